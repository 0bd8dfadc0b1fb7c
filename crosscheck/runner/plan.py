"""Everything that decides what a run finds, composed of small values."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any

from crosscheck.check.checker import Terms
from crosscheck.check.system import AnySystem
from crosscheck.check.whole_solver import WholeSolver
from crosscheck.execute.run_options import RunOptions
from crosscheck.execute.solver import Solver
from crosscheck.generate.settings import GeneratorSettings
from crosscheck.members import built, members
from dmwc_ref import InputError

if TYPE_CHECKING:
    from crosscheck.runner.extension import Extension

#: The limits that may have a value where the user gave none.
LIMITS_WITH_DEFAULTS = ("kind", "undirected", "max_vertices", "max_optimum", "max_cut")


@dataclass(frozen=True)
class Mode:
    """What sort of run a command makes. Shared code asks for these traits, and not for the name."""

    name: str = "campaign"
    #: What the record counts as ``tried``.
    unit: str = "instances"
    #: Whether the generator's families supply the instances.
    draws: bool = True
    #: Whether no instance depends on the answers about earlier ones.
    is_independent: bool = True
    #: Whether the instances are a user's own, or a named set.
    reads_files: bool = False
    #: Whether running out of time or memory is a result, and not an inconclusive question.
    measures: bool = False


@dataclass(frozen=True)
class Extent:
    """How much is tried."""

    n: int | None = None
    shard: tuple[int, int] | None = None
    duration: float | None = None
    #: Of instances that are fixed beforehand: the name of their set, and their checksum.
    set: str | None = None
    checksum: str | None = None

    def __post_init__(self) -> None:
        if self.shard and not 1 <= self.shard[0] <= self.shard[1]:
            raise InputError(f"there is no shard {self.shard[0]} of {self.shard[1]}")

    @property
    def share(self) -> slice:
        """This shard's share of the instances."""
        number, shards = self.shard or (1, 1)
        return slice(number - 1, None, shards)

    @property
    def due(self) -> int | None:
        """How many instances this shard has, if their number is set."""
        return None if self.n is None else len(range(self.n)[self.share])


@dataclass(frozen=True, kw_only=True)
class Plan:
    """``commands/fitting.py`` checks that its parts make sense together."""

    solvers: tuple[Solver, ...]
    mode: Mode = field(default_factory=Mode)
    system: AnySystem = field(default_factory=WholeSolver)
    instances: GeneratorSettings = field(default_factory=GeneratorSettings)
    extent: Extent = field(default_factory=Extent)
    running: RunOptions = field(default_factory=RunOptions)
    terms: Terms = field(default_factory=Terms)
    extensions: tuple["Extension", ...] = ()
    build_id: str | None = None
    #: The limits that the user gave, by their fields, and the features that the user ruled out.
    #: All other limits are defaults, which rule out no file of the user's.
    given: tuple[str, ...] = ()
    without: tuple[str, ...] = ()

    @staticmethod
    def of(values: Mapping[str, Any]) -> "Plan":
        """From the values of options, by their fields."""
        parts: dict[str, Any] = {name: built(kind, values) for name, kind in _PARTS.items()}
        return built(Plan, {**values, **parts})

    def values(self) -> dict[str, Any]:
        """The way back from ``of``."""
        values = {name: value for name, value in members(self).items() if name not in _PARTS}
        for part in (*(getattr(self, name) for name in _PARTS), *self.extensions):
            values |= members(part)
        return values

    @property
    def counts_kernels(self) -> bool:
        """Whether it looks at what data reduction leaves of its instances."""
        return self.instances.generator >= 5 and not self.part

    def changed(self, **changes: Any) -> "Plan":
        """With other values for some options, whichever part has them."""
        return Plan.of(self.values() | changes)

    @property
    def part(self) -> str:
        """Empty for a whole solver."""
        return self.system.part

    @property
    def under_test(self) -> tuple[Solver, ...]:
        return tuple(solver for solver in self.solvers if not solver.is_baseline)

    def solver(self, name: str) -> Solver:
        return next(solver for solver in self.solvers if solver.name == name)

    def only(self, *solvers: Solver) -> "Plan":
        return replace(self, solvers=solvers)


_PARTS = {"instances": GeneratorSettings, "extent": Extent, "running": RunOptions, "terms": Terms}
