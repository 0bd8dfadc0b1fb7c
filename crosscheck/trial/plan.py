"""Everything that decides what a campaign finds. Reports and journals store it as ``options``."""

import json
from dataclasses import asdict, dataclass, field
from functools import cached_property
from typing import Any

from crosscheck.instances.recipe import Recipe
from crosscheck.judging.judge import Terms
from crosscheck.judging.subject import AnySubject
from crosscheck.judging.subjects import PARTS, SUBJECTS
from crosscheck.solvers.dialects import Dialect
from crosscheck.solvers.result import Limits
from crosscheck.solvers.solver import Solver
from crosscheck.truth.truth import Checks
from dmwc_ref import InputError
from dmwc_ref.errors import quoted

#: These may differ between the sittings of a journal, and between shards.
_FREE = ("duration", "known", "build_id", "allow_inconclusive", "given", "without")
#: A tight time limit is meant for the solver, so each oracle gets at least so long. A benchmark
#: can do without an optimum, and waits less.
_ORACLE_SECONDS = 60
_BENCH_ORACLE_SECONDS = 5
#: The limits that may have a value where the user gave none.
LIMITS_WITH_DEFAULTS = ("kind", "undirected", "max_vertices", "max_optimum", "max_cut")


@dataclass(frozen=True, kw_only=True)
class Plan(Recipe):
    """A recipe, who is tried on it, and for how long. ``fitting.py`` checks that it makes sense."""

    solvers: tuple[Solver, ...]
    part: str = ""
    timeout: float = 10.0
    memory: int = 2048
    certify: bool = False
    #: PuLP's back ends that solve every instance beside our oracles.
    oracles: tuple[str, ...] = ()
    stream: bool = False
    dialect: Dialect = field(default_factory=Dialect)
    #: How often each question is asked.
    repeat: int = 1
    min_rate: str | None = None
    min_rate_each: str | None = None
    at_most: str | None = None
    max_slowdown: float | None = None
    #: The counts that the solvers print, by name.
    counters: tuple[str, ...] = ()
    timeout_is_fault: bool = False
    #: The subcommand that supplies the instances.
    mode: str = "campaign"
    axes: tuple[str, ...] = ()
    #: Of a benchmark: its named set, if it has one, and the checksum of all that set or its files.
    set: str | None = None
    checksum: str | None = None
    n: int | None = None
    shard: tuple[int, int] | None = None
    duration: float | None = None
    known: tuple[str, ...] = ()
    allow_inconclusive: int = 0
    build_id: str | None = None
    #: The limits that the user gave, by their fields, and the features that the user ruled out.
    #: All other limits are defaults, which rule out no file of the user's.
    given: tuple[str, ...] = ()
    without: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.part not in SUBJECTS:
            raise InputError(f"there is no part {quoted(self.part)}; there are {', '.join(PARTS)}")
        if self.shard and not 1 <= self.shard[0] <= self.shard[1]:
            raise InputError(f"there is no shard {self.shard[0]} of {self.shard[1]}")
        if not all(text.strip() for text in self.known):
            raise InputError("--known: an empty text would excuse every finding")

    @property
    def subject(self) -> AnySubject:
        return SUBJECTS[self.part]

    @cached_property
    def limits(self) -> Limits:
        return Limits(self.timeout, self.memory)

    @property
    def on_trial(self) -> tuple[Solver, ...]:
        return tuple(solver for solver in self.solvers if not solver.is_baseline)

    @property
    def compares_times(self) -> bool:
        """Whether the first solver is a baseline for the others."""
        return len(self.solvers) > 1 and self.mode not in ("power", "bench")

    @property
    def is_a_benchmark(self) -> bool:
        return self.mode == "bench"

    @property
    def is_timed(self) -> bool:
        return self.compares_times or self.is_a_benchmark

    @cached_property
    def terms(self) -> Terms:
        return Terms(
            limits=self.limits,
            oracle_seconds=_BENCH_ORACLE_SECONDS if self.is_a_benchmark else _ORACLE_SECONDS,
            guards=Checks(certify=self.certify, backends=self.oracles),
            min_rate=self.min_rate or self.min_rate_each,
            at_most=self.at_most,
            timeout_is_fault=self.timeout_is_fault,
        )

    @property
    def share(self) -> slice:
        """This shard's share of the instances."""
        number, shards = self.shard or (1, 1)
        return slice(number - 1, None, shards)

    @property
    def due(self) -> int | None:
        """How many instances this shard has, if their number is set."""
        return None if self.n is None else len(range(self.n)[self.share])

    def solver(self, name: str) -> Solver:
        return next(solver for solver in self.solvers if solver.name == name)

    def difference(self, other: "Plan") -> str | None:
        """Why the two cannot be resumed or merged as one run, if they cannot."""
        theirs: dict[str, Any] = asdict(other)
        for key, value in asdict(self).items():
            if key not in _FREE and value != theirs[key]:
                name = "generator version" if key == "generator" else key.replace("_", "-")
                return f"{name} is {json.dumps(value)}, not {json.dumps(theirs[key])}"
        return None
