"""What instances and questions a campaign may use."""

from dataclasses import dataclass

from crosscheck.instances.assumptions import ASSUMPTIONS
from crosscheck.instances.question import Question
from dmwc_ref import INF, InputError, Instance, Kind
from dmwc_ref.errors import quoted

FEATURES = ("undeletable", "parallel", "loops", "weights", "two-way")
#: What an outside solver is given unless it asks for more.
BASIC_FEATURES = FEATURES[:3]
#: A feature of the text and not of the graph. It is only ever had by asking for it.
LAYOUTS = "layouts"
#: Solvers that are exponential in the optimum can still finish here.
SMALL_OPTIMUM = 10
#: Journals and shards are matched by the generator's version.
NEWEST_GENERATOR = 2


@dataclass(frozen=True, kw_only=True)
class Recipe:
    """Instance i depends on this and on i alone. ``families`` narrows the choice, if not empty."""

    generator: int = NEWEST_GENERATOR
    seed: int = 0
    kind: str | None = None
    features: tuple[str, ...] = FEATURES
    undirected: bool = False
    max_vertices: int | None = None
    max_terminals: int | None = None
    max_optimum: int = SMALL_OPTIMUM
    min_terminals: int = 0
    assume: tuple[str, ...] = ()
    families: tuple[str, ...] = ()
    #: "decide" or "minimize", if only one is asked.
    question: str | None = None

    def __post_init__(self) -> None:
        if not 1 <= self.generator <= NEWEST_GENERATOR:
            raise InputError(
                f"the generator's versions are 1 to {NEWEST_GENERATOR}, not {self.generator}"
            )
        if self.kind not in (None, *Kind):
            raise InputError(f"the kind must be 'vertex' or 'edge', not {self.kind!r}")
        if self.question not in (None, "decide", "minimize"):
            raise InputError(f"the question must be 'decide' or 'minimize', not {self.question!r}")
        if self.undirected and "two-way" not in self.features:
            raise InputError("an undirected campaign needs the feature 'two-way'")
        for name, least in (("max_vertices", 2), ("max_terminals", 2), ("max_optimum", 0)):
            if (value := getattr(self, name)) is not None and value < least:
                raise InputError(f"{name} must be at least {least}, not {value}")
        if self.min_terminals > min(self.max_terminals or INF, self.max_vertices or INF):
            raise InputError("--min-terminals is above --max-terminals or --max-vertices")
        for name in sorted(set(self.assume) - ASSUMPTIONS.keys()):
            known = ", ".join(ASSUMPTIONS)
            raise InputError(f"there is no assumption {quoted(name)}; there are {known}")
        if self.undirected and "acyclic" in self.assume:
            raise InputError("--undirected cannot be acyclic: a two-way edge is a cycle")

    def admits(self, question: Question) -> bool:
        """Whether a question keeps to every limit but that on the optimum."""
        instance = question.instance
        return (
            instance.n <= (self.max_vertices or INF)
            and len(instance.terminals) <= (self.max_terminals or INF)
            and features_of(instance) <= set(self.features)
            and (not self.undirected or all(edge.two_way for edge in instance.edges))
            and not self.broken_precondition(question)
        )

    def broken_precondition(self, question: Question) -> str | None:
        """The option that rules a question out, if one does."""
        if len(question.instance.terminals) < self.min_terminals:
            return f"--min-terminals {self.min_terminals}"
        broken = (name for name in self.assume if not ASSUMPTIONS[name].holds(question))
        return next((f"--assume {name}" for name in broken), None)


def features_of(instance: Instance) -> set[str]:
    weights = {*instance.vertex_weights.values(), *(edge.weight for edge in instance.edges)}
    steps = [(u, v) for u, v, _ in set(instance.arcs())]
    present = {
        "undeletable": INF in weights,
        "parallel": len(set(steps)) < len(steps),
        "loops": any(u == v for u, v in steps),
        "weights": not weights <= {1, INF},
        "two-way": any(edge.two_way for edge in instance.edges),
    }
    return {feature for feature in FEATURES if present[feature]}
