"""The options of the commands that try a solver, and of those that share their instances."""

from dataclasses import replace
from pathlib import Path

from crosscheck.instances.ladder.axes import AXES
from crosscheck.instances.recipe import SMALL_OPTIMUM
from crosscheck.instances.sets.catalogue import SETS
from crosscheck.judging.subjects import PARTS
from crosscheck.options import values
from crosscheck.options.option import OTHERS, TRIALS, Option, but, section
from crosscheck.options.values import FLAG, choice, function, path, text, whole
from crosscheck.solvers.dialects import FORMATS, OUTPUTS
from crosscheck.solvers.solver import BUILT_IN

#: The commands that draw instances, and those of them whose instances are numbered.
_DRAWING = ("campaign", "part", "fuzz", "ladder", "generate", "power")
_NUMBERED = ("campaign", "part", "generate")
_LIMITING = (*TRIALS, "generate", "power")
#: These take files, and so have the options for reading a graph.
_READING = ("replay", "bench")
_REPORTING = (*TRIALS, "merge")
_LONG = ("campaign", "part", "exhaustive", "bench")

_solver = Option(
    "solver",
    function("NAME|module:function"),
    f"A Python function; may repeat. Built in, the default first: {', '.join(BUILT_IN)}.",
    repeats=True,
    stored_as="solvers",
)
ON_TRIAL = section(
    "What is on trial",
    TRIALS,
    _solver,
    replace(
        _solver,
        value=function(),
        help="A Python function; may repeat. By default it is our own.",
        commands=("part",),
    ),
    Option(
        "command",
        text("'PROGRAM ARGS'"),
        "A program; may repeat. It reads standard input, or the file put for {}.",
        repeats=True,
        stored_as="commands",
    ),
    Option("expect", text("exact|one-sided|approx:R"), "What it promises."),
    Option("question", choice(["decide", "minimize"]), "One question only."),
    Option("part", choice(PARTS, "NAME"), "A building block, as for 'part'.", commands=("fuzz",)),
    Option(
        "maximize",
        function(),
        "No solver, but a score: a function that is sought to be high on some instance.",
        commands=("fuzz", "replay"),
    ),
    Option(
        "at-most",
        values.NUMBER,
        "With --maximize: a score above X is a finding.",
        commands=("fuzz", "replay"),
    ),
)

_n = Option("n", whole(0), "The number of instances.", 2000, (*_NUMBERED, "power"))
EXTENT = section(
    "How much is tried",
    (),
    _n,
    replace(_n, help="Stop after so many instances.", default=None, commands=("fuzz",)),
    replace(_n, help="Rounds, each of a few small graphs.", default=1500, commands=("lemmas",)),
    Option(
        "duration",
        values.DURATION,
        "Go on for so long (90s, 10m, 8h), or to --n if that is given and comes first.",
        commands=("campaign", "part", "fuzz"),
    ),
    Option("set", choice(SETS), "A named set of instances.", commands=("bench", "generate")),
    Option("seed", values.SEED, "The seed.", 0, (*_DRAWING, "lemmas")),
    Option("fail-fast", FLAG, "Stop as soon as the run cannot pass.", commands=TRIALS),
    Option(
        "fresh",
        FLAG,
        "Do not start by retrying the findings that are saved in --out.",
        commands=but(TRIALS, *_READING),
    ),
    Option("jobs", whole(1, "J"), "Jobs at once; all cores by default.", commands=_LIMITING),
    Option(
        "axis",
        text("A,..."),
        f"Only these of: {', '.join(AXES)}.",
        commands=("ladder",),
        repeats=True,
        commas=True,
    ),
    Option(
        "corpus",
        path("DIR"),
        "Start from the instances there too, and add those worth keeping.",
        commands=("fuzz",),
    ),
    Option("cflags", FLAG, "Print a C or C++ compiler's flags for coverage.", commands=("fuzz",)),
    Option("shrink", FLAG, "Shrink what fails, and save it under --out.", commands=("replay",)),
    Option(
        "pdb",
        FLAG,
        "Stop in a Python solver at the first finding. For a program, print how to run it on that.",
        commands=("replay",),
    ),
)

_max_vertices = Option("max-vertices", whole(2), "At most so many vertices.")
_max_optimum = Option(
    "max-optimum",
    whole(0),
    f"At most this optimum. By default it is {SMALL_OPTIMUM}, or as much as the solver can take "
    "in weights.",
    commands=_DRAWING,
)
_with = Option(
    "with",
    text("F,..."),
    "Add features: undeletable, parallel, loops, weights, two-way, layouts, names, fractions. "
    "Built-in solvers get the first five, any other the first three.",
    commands=but(_LIMITING, "exhaustive"),
    repeats=True,
    commas=True,
)
INSTANCES = section(
    "Which instances",
    _LIMITING,
    Option("kind", values.KIND, "One kind only.", commands=but(_LIMITING, *_READING)),
    Option("undirected", FLAG, "Make every edge two-way.", commands=but(_LIMITING, *_READING)),
    _with,
    replace(_with, name="without", help="Leave features out."),
    Option(
        "assume",
        function("A,..."),
        "What every instance is: connected, solvable, positive, acyclic, no-isolated, "
        "or what module:function says is true.",
        repeats=True,
        commas=True,
    ),
    Option("min-terminals", whole(0), "At least so many terminals.", 0),
    Option("max-terminals", whole(2), "At most so many terminals."),
    _max_vertices,
    replace(_max_vertices, default=4, commands=("exhaustive",)),
    _max_optimum,
    replace(_max_optimum, help="At most this optimum.", commands=("ladder", *_READING)),
    Option("min-optimum", whole(0, "P"), "At least this optimum.", commands=_NUMBERED),
    Option(
        "max-cut",
        whole(0, "K"),
        "A cheapest cut has at most so many elements.",
        commands=(*_NUMBERED, "fuzz", "replay"),
    ),
    Option("max-weight", whole(1, "W"), "The weights sum to at most W, and no budget is above it."),
    Option(
        "family",
        function(),
        "Instances come from this function, or family of ours; may repeat. Your own come with "
        "every feature and any optimum, unless an option says otherwise.",
        commands=(*_NUMBERED, "fuzz"),
        repeats=True,
        stored_as="families",
    ),
    Option(
        "generator-version",
        whole(1, "V"),
        "The instances and questions of that version; by default the journal's, or the newest.",
        stored_as="generator",
    ),
)

PROGRAM = section(
    "How a program is spoken to",
    TRIALS,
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
    Option("match", text("REGEX"), "The answer is the first group in its output."),
)

_allowed = Option("allow-inconclusive", whole(0, "K"), "Pass with up to K questions unanswered.", 0)
VERDICT = section(
    "Limits and the verdict",
    TRIALS,
    Option("timeout", values.SECONDS, "For each call of a solver.", 10.0),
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
    _allowed,
    replace(_allowed, help="In all; by default as run.", default=None, commands=("merge",)),
    Option(
        "known",
        text("TEXT"),
        "A finding whose fault or cause holds TEXT is listed, and fails nothing; may repeat.",
        commands=_REPORTING,
        repeats=True,
    ),
)

GATES = section(
    "Gates",
    but(TRIALS, "bench"),
    Option(
        "baseline",
        function("X"),
        "What the others are timed against: a program beside --command, a function beside "
        "--solver. It is not on trial.",
    ),
    Option(
        "max-slowdown",
        values.RATIO,
        "A solver may take at most R times as long as the baseline, or the first one named.",
    ),
    Option(
        "counter",
        text("NAME"),
        "The number in a solver's line 'c NAME NUMBER' takes the place of its time.",
        repeats=True,
        stored_as="counters",
    ),
    Option(
        "counter",
        text("NAME"),
        "The number in a solver's line 'c NAME NUMBER' is a column too; may repeat.",
        commands=("bench",),
        repeats=True,
        stored_as="counters",
    ),
    Option(
        "min-rate",
        values.text_or_number("R"),
        "A one-sided solver has to find this share of the cuts, on average over the instances.",
    ),
    Option("min-rate-each", values.text_or_number("R"), "The same on each instance."),
)

_out = Option("out", path("DIR"), "Where findings are saved.", Path("crosscheck-findings"))
REPORTS = section(
    "Reports",
    _REPORTING,
    _out,
    replace(
        _out,
        help="Where the instances and optima.tsv go.",
        default=Path("instances"),
        commands=("generate",),
    ),
    Option(
        "json",
        path(),
        "Write JSON; '-' is standard output.",
        commands=(*TRIALS, *OTHERS),
        stored_as="json_file",
    ),
    Option("junit", path(), "Write JUnit XML."),
    Option("html", path(), "Write a page with every finding drawn."),
    Option("csv", path(), "Write a row for each measurement.", commands=("bench", "merge")),
    Option("tex", path(), "Write the table and the cactus plot.", commands=("bench", "merge")),
    Option("verbose", FLAG, "Print the counts by family, optimum and trait."),
)

LONG_RUNS = section(
    "Long runs",
    _LONG,
    Option("shard", values.SHARD, "Run the I-th of K parts.", commands=(*_LONG, "fuzz")),
    Option(
        "build-id",
        text("TEXT"),
        "What journals and shards know the code on trial by; by default its content.",
        commands=(*_LONG, "fuzz"),
    ),
    Option("resume", path(), "Keep a journal, and go on from it."),
    Option("scheduler", text("ADDRESS"), "Run on this Dask scheduler's workers."),
)

FILE = section(
    "Options in a file",
    (*TRIALS, *OTHERS),
    Option("config", path(), "Read this in place of crosscheck.toml or pyproject.toml."),
    Option("no-config", FLAG, "Read no file of options."),
)

POWER = section(
    "Planted faults",
    ["power"],
    Option("seeds", whole(1), "How many seeds, counting up from --seed.", 3),
    Option("fault", text("NAME"), "Only this one; may repeat.", repeats=True),
    Option("baseline", FLAG, "Measure uniform random graphs too.", True),
    Option("list", FLAG, "Print the faults and the families, and stop."),
)
