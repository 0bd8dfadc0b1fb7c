"""The options of the commands that try a solver, and of those that share their instances.

A command lists the groups that it takes. A feature declares its own options in its folder.
"""

from dataclasses import replace
from pathlib import Path

from crosscheck.execute.io_formats import FORMATS, OUTPUTS
from crosscheck.execute.solver import BUILT_IN
from crosscheck.generate.settings import SMALL_OPTIMUM
from crosscheck.options import table, values
from crosscheck.options.of_files import EVERYWHERE, READING
from crosscheck.options.table import Option, under
from crosscheck.options.values import FLAG, choice, function, path, text, whole

SOLVER, COMMAND, EXPECT, QUESTION = under(
    table.UNDER_TEST,
    Option(
        "solver",
        function("NAME|module:function"),
        f"A Python function; may repeat. Built in, the default first: {', '.join(BUILT_IN)}.",
        repeats=True,
        stored_as="solvers",
        names_a_solver=True,
    ),
    Option(
        "command",
        text("'PROGRAM ARGS'"),
        "A program; may repeat. It reads standard input, or the file put for {}.",
        repeats=True,
        stored_as="commands",
        names_a_solver=True,
    ),
    Option(
        "expect", text("exact|one-sided|approx:R|superset"), "What it promises.", is_a_promise=True
    ),
    Option("question", choice(["decide", "minimize"]), "One question only."),
)

N, DURATION, SEED, FAIL_FAST, FRESH, JOBS, SHRINK, PDB = under(
    table.EXTENT,
    Option("n", whole(0), "The number of instances.", 2000),
    Option(
        "duration",
        values.DURATION,
        "Go on for this long (90s, 10m, 8h), or to --n if that is given and comes first.",
    ),
    Option("seed", values.SEED, "The seed.", 0),
    Option("fail-fast", FLAG, "Stop as soon as the run cannot pass."),
    Option("fresh", FLAG, "Do not start by retrying the findings that are saved in --out."),
    Option("jobs", whole(1, "J"), "Jobs at once; all cores by default."),
    Option("shrink", FLAG, "Shrink what fails, and save it under --out."),
    Option(
        "pdb",
        FLAG,
        "Stop in a Python solver at the first finding. For a program, print how to run it on that.",
    ),
)

SHAPES = under(
    table.INSTANCES,
    Option("kind", values.KIND, "One kind only."),
    Option("undirected", FLAG, "Make every edge two-way."),
)
FEATURES = under(
    table.INSTANCES,
    Option(
        "with",
        text("F,..."),
        "Add features: undeletable, parallel, loops, weights, two-way, layouts, names, fractions. "
        "Built-in solvers get the first five, any other the first three.",
        repeats=True,
        commas=True,
    ),
    Option("without", text("F,..."), "Leave features out.", repeats=True, commas=True),
)
MAX_VERTICES = Option("max-vertices", whole(2), "At most N vertices.", heading=table.INSTANCES)
LIMITS = under(
    table.INSTANCES,
    Option(
        "assume",
        function("A,..."),
        "What every instance is: connected, solvable, positive, acyclic, no-isolated, "
        "or what module:function says is true.",
        repeats=True,
        commas=True,
    ),
    Option("min-terminals", whole(0), "At least N terminals.", 0),
    Option("max-terminals", whole(2), "At most N terminals."),
    MAX_VERTICES,
    Option("max-weight", whole(1, "W"), "The weights sum to at most W, and no budget is above it."),
    Option(
        "generator-version",
        whole(1, "V"),
        "The instances and questions of that version; by default the journal's, or the newest.",
        stored_as="generator",
    ),
)
MAX_OPTIMUM, DRAWN_OPTIMUM, MIN_OPTIMUM, MAX_CUT, FAMILY = under(
    table.INSTANCES,
    Option("max-optimum", whole(0), "At most this optimum."),
    Option(
        "max-optimum",
        whole(0),
        f"At most this optimum. By default it is {SMALL_OPTIMUM}; but a solver that is tried with "
        "weights gets them at every scale.",
    ),
    Option("min-optimum", whole(0, "P"), "At least this optimum."),
    Option("max-cut", whole(0, "K"), "A cheapest cut has at most K elements."),
    Option(
        "family",
        function(),
        "Instances come from this function, or family of ours; may repeat. Your own come with "
        "every feature and any optimum, unless an option says otherwise.",
        repeats=True,
        stored_as="families",
    ),
)

PROGRAM = under(
    table.PROGRAM,
    Option("stream", FLAG, "One process answers many questions."),
    Option(
        "input",
        choice(FORMATS),
        "The text that it gets. The command may then hold {terminals}, {terminals0}, "
        "{terminal}, {terminal0}, {budget} and {answer}.",
    ),
    Option(
        "output",
        choice(OUTPUTS),
        "What it gives back: our answer, a label for each vertex, or one number.",
        "dmwc",
    ),
    Option("match", text("REGEX"), "The answer is the first group. All matches have to agree."),
)

ALLOW_INCONCLUSIVE, KNOWN = under(
    table.VERDICT,
    Option("allow-inconclusive", whole(0, "K"), "Pass with up to K questions unanswered.", 0),
    Option(
        "known",
        text("TEXT"),
        "A finding whose fault or cause holds TEXT is listed, and fails nothing; may repeat.",
        repeats=True,
    ),
)
TIMEOUT = Option("timeout", values.SECONDS, "For each call of a solver.", 10.0, table.VERDICT)
_VERDICT = under(
    table.VERDICT,
    TIMEOUT,
    Option("memory", whole(1, "MB"), "For a solver and its children.", 2048),
    Option("timeout-is-fault", FLAG, "Running out of time is a finding."),
    Option("repeat", whole(1, "K"), "Ask each question K times.", 1),
    Option("certify", FLAG, "Prove every optimum, and check the proof."),
    Option(
        "oracle",
        text("NAME"),
        "This back end of PuLP's (HiGHS, COIN_CMD, GUROBI...) solves every instance too.",
        repeats=True,
        stored_as="oracles",
    ),
    ALLOW_INCONCLUSIVE,
    KNOWN,
)

BASELINE, COUNTER = COMPARING = under(
    table.COMPARING,
    Option(
        "baseline",
        function("X"),
        "What the others are timed against: a program beside --command, a function beside "
        "--solver. It is not under test.",
    ),
    Option(
        "counter",
        text("NAME"),
        "The number in a solver's line 'c NAME NUMBER' takes the place of its time.",
        repeats=True,
        stored_as="counters",
    ),
)

OUT = Option(
    "out",
    path("DIR"),
    "Where findings are saved.",
    Path("crosscheck-findings"),
    table.REPORTS,
    writes=True,
)
_REPORTS = under(
    table.REPORTS,
    OUT,
    Option("junit", path(), "Write JUnit XML.", writes=True, is_a_report=True),
    Option("html", path(), "Write a page with every finding drawn.", writes=True, is_a_report=True),
    Option("plots", path("DIR"), "Write each plot of the report as PDF.", writes=True),
    Option("verbose", FLAG, "Print all counts, limits and versions."),
)

SHARDING = under(
    table.LONG_RUNS,
    Option("shard", values.SHARD, "Run the I-th of K parts."),
    Option(
        "build-id",
        text("TEXT"),
        "What journals and shards know the code under test by; by default its content.",
    ),
)
LONG_RUNS = (
    *SHARDING,
    Option(
        "resume", path(), "Keep a journal, and go on from it.", None, table.LONG_RUNS, writes=True
    ),
)

#: Every command that tries a solver has these.
_UNDER_TEST = SOLVER, COMMAND, EXPECT, QUESTION
TRIAL = (*_UNDER_TEST, FAIL_FAST, JOBS, *LIMITS, *PROGRAM, *_VERDICT, *_REPORTS, *EVERYWHERE)
#: These choose the instances that are drawn.
DRAWING = (SEED, *SHAPES, *FEATURES, DRAWN_OPTIMUM)
_NUMBERED = (N, *DRAWING, MIN_OPTIMUM, MAX_CUT, FAMILY)
#: These take the instances from files.
ON_FILES = (*READING, *FEATURES, MAX_OPTIMUM)

CAMPAIGN = (*_NUMBERED, DURATION, FRESH, *TRIAL, *COMPARING, *LONG_RUNS)
REPLAY = (*TRIAL, SHRINK, PDB, *ON_FILES, MAX_CUT, *COMPARING)
EXHAUSTIVE = (
    *(FRESH, *SHAPES, *TRIAL, *COMPARING, *LONG_RUNS),
    replace(MAX_VERTICES, default=4),
)

_POWER = under(
    table.DONE,
    Option("seeds", whole(1), "How many seeds, counting up from --seed.", 3),
    Option("fault", text("NAME"), "Only this planted fault; may repeat.", repeats=True),
    Option("baseline", FLAG, "Measure uniform random graphs too.", True, stored_as="uniform"),
    Option("list", FLAG, "Print the faults and the families, and stop."),
)
#: The commands that try no solver of a user's, and read no graph.
OTHER_COMMANDS = {
    "generate": (
        *(*_NUMBERED, JOBS, *LIMITS, *EVERYWHERE),
        replace(OUT, help="Where the instances and optima.tsv go.", default=Path("instances")),
    ),
    "merge": (
        *(KNOWN, *_REPORTS, *EVERYWHERE),
        replace(ALLOW_INCONCLUSIVE, help="In all; by default as run.", default=None),
    ),
    "power": (*_POWER, N, *DRAWING, JOBS, *LIMITS, *EVERYWHERE),
    "lemmas": (
        replace(N, help="Rounds, each of a few small graphs.", default=1500),
        SEED,
        *EVERYWHERE,
    ),
}
