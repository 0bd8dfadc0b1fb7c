"""What the search adds to the program: ``fuzz``, scores to maximize, and suspects."""

import shutil
import tempfile
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from crosscheck.check.finding import Finding
from crosscheck.commands.catalogue import Context, Feature, Trial
from crosscheck.commands.collecting import Collection, collect
from crosscheck.commands.planning import function_named, plan_of
from crosscheck.commands.problem import Input
from crosscheck.features.fuzz import searched
from crosscheck.features.fuzz.conjecture import Conjecture
from crosscheck.features.fuzz.maximizing import AT_MOST, MAXIMIZE, Maximizing
from crosscheck.generate.settings import NO_LIMIT
from crosscheck.generate.user_code import is_users
from crosscheck.options import of_trials
from crosscheck.options.choices import Choices
from crosscheck.options.table import EXTENT, Option, under
from crosscheck.options.values import FLAG, path, whole
from crosscheck.report.report import Report
from crosscheck.report.section import Section
from crosscheck.runner.extension import Extension
from crosscheck.runner.plan import Mode
from crosscheck.runner.source import Source
from crosscheck.runner.worker import Worker
from dmwc_ref import InputError

_FUZZ = Mode("fuzz", is_independent=False)
_USUAL_SECONDS = 60.0


def compiler_flags() -> str:
    header = Path(__file__).parent / "coverage" / "coverage.h"
    if len(str(header).split()) > 1:  # a shell would split it
        header = Path(shutil.copy(header, tempfile.mkdtemp(prefix="crosscheck-")))
    # Some releases of binutils read a line of DWARF 5 as one of another file.
    return f"-fsanitize-coverage=trace-pc -gdwarf-4 -include {header}"


_OWN_OPTIONS = under(
    EXTENT,
    Option("n", whole(0), "Stop after this many instances."),
    Option(
        "corpus", path("DIR"), "Start from the instances there too, and add those worth keeping."
    ),
    Option(
        "cflags", FLAG, "Print a C or C++ compiler's flags for coverage.", prints=compiler_flags
    ),
)


@dataclass(frozen=True)
class Searching(Extension):
    joins = (_FUZZ.name,)
    state = searched.SearchState

    def section(self, report: Report) -> Section:
        return searched.section(report.plan, report.record)


@dataclass(frozen=True)
class Suspects(Extension):
    joins = ("--solver",)

    def diagnosed(self, worker: Worker, finding: Finding) -> Finding:
        from crosscheck.features.fuzz.suspects.neighbours import diagnosed

        return diagnosed(worker, finding)


def _source(context: Context) -> Source:
    from crosscheck.features.fuzz.search import Search

    choices = context.choices
    extent = {"duration": choices["duration"] or _USUAL_SECONDS} if choices["n"] is None else {}
    plan = plan_of(context, _FUZZ, **extent)
    folder = choices["corpus"]
    found = Collection()
    if folder and folder.exists():
        if not folder.is_dir():
            raise InputError(f"--corpus {folder}: this is not a folder")
        found = collect([folder], Input(), context.screen.note)
    return Search(plan, found.cases, folder, left_out=found.left_out)


def _settle(choices: Choices) -> Mapping[str, Any]:
    """A score takes the place of a solver."""
    if (score := choices["maximize"]) is None:
        if choices["at_most"] is not None:
            raise InputError("--at-most bounds a score: name it with --maximize")
        return {}
    if any(choices[field] for field in ("solvers", "commands", "part", "expect", "baseline")):
        raise InputError("--maximize takes the place of --solver, --command, --part and --expect")
    if not is_users(score):
        raise InputError(f"--maximize: expected module:function, not {score!r}")
    if "max_optimum" in choices.given:
        raise InputError("--max-optimum: no oracle is asked about a score; use --assume")
    solvers = (function_named(score, None),)
    return {"part": Conjecture.part, "solvers": solvers, "max_optimum": NO_LIMIT}


_OPTIONS = (
    *(*_OWN_OPTIONS, of_trials.DURATION, of_trials.FRESH),
    *(*of_trials.DRAWING, of_trials.MAX_CUT, of_trials.FAMILY),
    *(*of_trials.TRIAL, *of_trials.COMPARING, *of_trials.SHARDING),
)

FEATURE = Feature(
    trials=[
        Trial(
            name=_FUZZ.name,
            help="""Search for a wrong answer, guided by the solver's coverage.

            It edits small instances, and keeps those that reach something new. It runs for a
            minute, unless --duration or --n says otherwise.
            """,
            examples={
                "fuzz --solver mycut:solve": "Search for a minute.",
                "fuzz --command ./solver --stream --corpus corpus --duration 1h": "Keep a corpus.",
            },
            options=_OPTIONS,
            source=_source,
            mode=_FUZZ,
        )
    ],
    options=[MAXIMIZE, AT_MOST],
    extensions=[Searching, Maximizing, Suspects],
    systems=[Conjecture()],
    settle=_settle,
)
