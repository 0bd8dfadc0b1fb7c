"""What instances and questions a campaign may use."""

from collections.abc import Callable
from dataclasses import dataclass

from crosscheck.generate import user_code
from crosscheck.generate.assumptions import ASSUMPTIONS
from dmwc_ref import INF, InputError, Instance, Kind
from dmwc_ref.errors import quoted

FEATURES = ("undeletable", "parallel", "loops", "weights", "two-way")
#: What an outside solver is given unless it asks for more.
BASIC_FEATURES = FEATURES[:3]
#: A feature of the text and not of the graph. It is only ever had by asking for it.
LAYOUTS = "layouts"
#: Features of the networkx graph that a function gets, and likewise only had by asking.
NAMES = "names"
FRACTIONS = "fractions"
EVERY_FEATURE = (*FEATURES, LAYOUTS, NAMES, FRACTIONS)
#: Solvers that are exponential in the optimum can still finish here.
SMALL_OPTIMUM = 10
#: Drawn weights sum to at most this, which leaves a solver of 64 bits room for its infinity.
LARGEST_TOTAL = 2**59
#: As a limit on the optimum, this stands for none. No option can be as large.
NO_LIMIT = 2**63
#: Journals and shards are matched by the generator's version.
NEWEST_GENERATOR = 5


@dataclass(frozen=True, kw_only=True)
class GeneratorSettings:
    """Instance i depends on this and on i alone. ``families`` narrows the choice, if not empty."""

    generator: int = NEWEST_GENERATOR
    seed: int = 0
    kind: str | None = None
    features: tuple[str, ...] = FEATURES
    undirected: bool = False
    max_vertices: int | None = None
    max_terminals: int | None = None
    max_optimum: int = SMALL_OPTIMUM
    min_optimum: int = 0
    #: A cheapest cut has at most this many elements that weigh anything.
    max_cut: int | None = None
    #: The finite weights of an instance sum to at most this, and no budget is above it.
    max_weight: int | None = None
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
        least_values = {"max_vertices": 2, "max_terminals": 2, "max_optimum": 0, "max_weight": 1}
        for name, least in least_values.items():
            if (value := getattr(self, name)) is not None and value < least:
                raise InputError(f"{name} must be at least {least}, not {value}")
        if self.min_terminals > min(self.max_terminals or INF, self.max_vertices or INF):
            raise InputError("--min-terminals is above --max-terminals or --max-vertices")
        if self.min_optimum > self.max_optimum:
            raise InputError(f"--min-optimum is above --max-optimum, which is {self.max_optimum}")
        for name in self.assume:
            if name not in ASSUMPTIONS and not user_code.is_users(name):
                known = f"{', '.join(ASSUMPTIONS)}, or module:function"
                raise InputError(f"there is no assumption {quoted(name)}; there are {known}")
        if self.undirected and "acyclic" in self.assume:
            raise InputError("--undirected cannot be acyclic: a two-way edge is a cycle")

    @property
    def most_paths(self) -> int:
        """How many disjoint paths between terminals an instance can have."""
        return min(self.max_optimum, self.max_cut or NO_LIMIT)

    @property
    def users_code(self) -> list[tuple[str, str]]:
        """The user's own families and assumptions, each with its option."""
        named = [("--family", name) for name in self.families]
        named += [("--assume", name) for name in self.assume]
        return [(option, name) for option, name in named if user_code.is_users(name)]


def largest_number(instance: Instance) -> int:
    """The sum of the finite weights, or the budget if that is larger."""
    return max(sum(instance.deletable().values()), instance.budget or 0)


def features_of(instance: Instance) -> set[str]:
    return {feature for feature, is_in in FEATURE_TESTS.items() if is_in(instance)}


def _weights(instance: Instance) -> set[float]:
    return {*instance.vertex_weights.values(), *(edge.weight for edge in instance.edges)}


def _has_parallel_edges(instance: Instance) -> bool:
    steps = [(u, v) for u, v, _ in set(instance.arcs())]
    return len(set(steps)) < len(steps)


FEATURE_TESTS: dict[str, Callable[[Instance], bool]] = {
    "undeletable": lambda instance: INF in _weights(instance),
    "parallel": _has_parallel_edges,
    "loops": lambda instance: any(edge.tail == edge.head for edge in instance.edges),
    "weights": lambda instance: not _weights(instance) <= {1, INF},
    "two-way": lambda instance: any(edge.two_way for edge in instance.edges),
}
