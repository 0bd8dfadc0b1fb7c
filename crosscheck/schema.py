"""The stored formats: the JSON report of schema 1, and the journal of version 1.

These types are the only description of those files, and nothing else in the program is. A member
that a release has written is never renamed or dropped. A new one has a default, so that older
files still open. ``runner/storing.py`` converts between these types and the inner ones.
"""

from typing import Annotated, Literal

from msgspec import Meta, Struct, field

Count = Annotated[int, Meta(ge=0)]
Counts = dict[str, Count]
Score = int | float | str


class Solver(Struct):
    name: str
    is_command: bool
    expect: str
    is_baseline: bool = False
    #: How it was given, if it is shown under another name.
    typed: str | None = None


class IOFormat(Struct):
    input: str | None = None
    output: str = "dmwc"
    match: str | None = None
    weighted: bool = False


class Options(Struct, kw_only=True):
    """All that decides what a run finds."""

    generator: int
    seed: int = 0
    kind: str | None = None
    features: tuple[str, ...]
    undirected: bool = False
    max_vertices: int | None = None
    max_terminals: int | None = None
    max_optimum: int
    min_optimum: int = 0
    max_cut: int | None = None
    max_weight: int | None = None
    min_terminals: int = 0
    assume: tuple[str, ...] = ()
    families: tuple[str, ...] = ()
    question: str | None = None
    solvers: tuple[Solver, ...]
    part: str = ""
    timeout: float = 10.0
    memory: int = 2048
    certify: bool = False
    oracles: tuple[str, ...] = ()
    stream: bool = False
    dialect: IOFormat = field(default_factory=IOFormat)
    repeat: int = 1
    min_rate: str | None = None
    min_rate_each: str | None = None
    at_most: str | None = None
    max_slowdown: float | None = None
    counters: tuple[str, ...] = ()
    timeout_is_fault: bool = False
    mode: str = "campaign"
    axes: tuple[str, ...] = ()
    set: str | None = None
    checksum: str | None = None
    n: int | None = None
    shard: tuple[int, int] | None = None
    duration: float | None = None
    known: tuple[str, ...] = ()
    allow_inconclusive: int = 0
    build_id: str | None = None
    given: tuple[str, ...] = ()
    without: tuple[str, ...] = ()


class Build(Struct):
    dmwc: str | None = None
    id: str | None = None
    files: dict[str, str] = {}
    outputs: tuple[str, ...] = ()
    changed: tuple[str, ...] = ()


class Provenance(Struct):
    dmwc: str = ""
    python: str = ""
    libraries: dict[str, str] = {}
    system: str = ""
    processor: str = ""
    command: str = ""
    timeout: float | None = None
    memory: int | None = None
    set: str | None = None
    checksum: str | None = None


class Construction(Struct):
    cut: tuple[int, ...]
    pieces: tuple[tuple[int, ...], ...]


class Suspect(Struct):
    file: str
    function: str
    lines: tuple[int, ...]
    source: tuple[tuple[int, str], ...] = ()


class Finding(Struct, kw_only=True):
    solver: str
    fault: str
    signature: str
    index: int
    family: str
    instance: str
    original: str
    reason: str
    answer: str | None = None
    cheapest: str | None = None
    output: str = ""
    printed: str = ""
    suspect_code: tuple[Suspect, ...] = ()
    no_suspects: str = ""
    passes: str = ""
    flaky: bool = False
    count: int = 1
    aside: bool = False
    causes: tuple[str, ...] = ()
    excused: bool = False
    replayed: str | None = None
    converted: bool = False
    also_in: tuple[str, ...] = ()
    ended_questions: bool | None = None
    unshrunk: str = ""
    shown: tuple[int, int] | None = None
    fresh: bool = False
    earlier: tuple[str, ...] = ()
    hints: tuple[str, ...] = ()
    layout: tuple[str, ...] = ()
    axis: str = ""
    construction: Construction | None = None
    original_construction: Construction | None = None


class ReportedFinding(Finding, kw_only=True):
    """With what a reader would otherwise have to work out."""

    cause: str = ""
    file: str
    original_file: str
    vertices: Count
    edges: Count
    replay: str


class Inconclusive(Struct):
    index: int
    solver: str
    reason: str
    instance: str
    about: str = ""
    file: str | None = None
    aside: bool = False
    is_heavy: bool = False


class Extreme(Struct):
    value: Score
    text: str
    instance: str = ""


class Times(Struct):
    count: int = 0
    a: float = 0
    b: float = 0
    aa: float = 0
    ab: float = 0
    bb: float = 0
    sessions: dict[int, tuple[float, float]] = {}


class Progress(Struct):
    seconds: float
    instances: int
    branches: int
    corpus: int


class Slow(Struct):
    seconds: float
    solver: str
    instance: str


class Search(Struct):
    curves: list[list[Progress]] = []
    blind: list[str] = []
    never_ran: dict[str, list[int]] = {}
    untraced: list[str] = []
    branches: dict[str, tuple[int, int]] = {}
    unsteady: dict[str, int] = {}
    slowest: list[Slow] = []


class Rung(Struct):
    solver: str
    axis: str
    series: str
    value: int
    seconds: float
    outcome: str
    count: float | None = None


class Measurement(Struct, kw_only=True):
    index: int
    instance: str
    family: str
    solver: str
    outcome: Literal["solved", "timeout", "memory", "unknown", "wrong"]
    seconds: float
    peak_mb: float | None
    value: int | None
    optimum: int | None
    lp_bound: float | None
    kind: str
    vertices: int
    edges: int
    terminals: int
    repeat: int
    is_proved: bool
    by_the_clock: bool
    counters: dict[str, float]
    #: None in a report whose time limit was on the wall clock.
    wall_seconds: float | None = None
    has_cut: bool = True


class Totals(Struct, kw_only=True):
    """What a run has seen, but for its findings."""

    counts: Counts = {}
    kinds: Counts = {}
    families: Counts = {}
    features: Counts = {}
    optima: Counts = {}
    coverage: Counts = {}
    answers: Counts = {}
    wrong: Counts = {}
    misses: Counts = {}
    hits: Counts = {}
    nos: Counts = {}
    trials: Counts = {}
    successes: Counts = {}
    by_second: dict[str, dict[int, bool]] = {}
    tallies: Counts = {}
    amounts: dict[str, dict[str, int]] = {}
    records: dict[str, dict[str, Extreme]] = {}
    times: dict[str, dict[str, Times]] = {}
    suspects: list[tuple[float, Finding]] = []
    search: Search | None = None
    seconds: dict[str, float] = {}
    largest: dict[str, int] = {}
    rungs: list[Rung] = []
    measurements: list[Measurement] = []
    start_up: dict[str, float] = {}
    remarks: list[str] = []
    doubts: list[Inconclusive] = []
    left_out: list[str] = []
    retried: dict[str, str] = {}
    libraries: dict[str, str] = {}
    only_decide: list[str] = []
    failures: list[str] = []
    interrupted: bool = False


class Best(Struct):
    value: Score
    instance: str
    file: str


class Report(Totals, kw_only=True):
    schema: Literal[1]
    verdict: str
    exit_code: Count
    seed: int
    instances: Count
    inconclusive: Count
    allow_inconclusive: Count
    complete: bool
    options: Options
    #: None if the run was stopped before any solver had answered.
    build: Build | None = field(default_factory=Build)
    provenance: Provenance = field(default_factory=Provenance)
    discrepancies: list[ReportedFinding]
    oracle_failures: list[ReportedFinding]
    known: list[ReportedFinding] = []
    reach: dict[str, dict[str, int]] = {}
    best: Best | None = None
    not_tried: list[str] = []


class Tally(Totals, kw_only=True):
    findings: list[Finding] = []


class Stretch(Struct):
    """A journal's line, after the first one, which has the options."""

    #: How many items had been tried before it.
    start: Count
    tally: Tally
    #: The code behind this stretch and all before it; None if no solver had answered yet.
    build: Build | None = field(default_factory=Build)
    #: Findings of this stretch or of earlier ones, now that they have been shrunk.
    shrunk: list[Finding] = []
    #: How many workers the run has had. Each has its own share of the chance of a false alarm.
    workers: Count = 0
