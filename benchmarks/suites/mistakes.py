"""What the search catches, and where the suspects point, on solvers with subtle mistakes.

One solver is ``benchmarks/mistakes``. Another is a program in C++ that is given by ``--program``:
``PROGRAM --table`` lists its mistakes, and ``PROGRAM NAME --stream`` has one of them. In its
source, each stands beside a call ``bug(NAME)``. A third follows the paper, in the folder
``--paper``. Its ``variants.py`` has ``MODES``, and ``write(folder, mode)``, which returns the
guilty lines.
"""

import re
import runpy
import shlex
import subprocess
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import chdir, contextmanager, suppress
from pathlib import Path
from typing import Any, NamedTuple

from benchmarks.mistakes import solver
from benchmarks.mistakes.catalogue import MISTAKES, mistaken
from benchmarks.suites import Headlines, row
from crosscheck.check.cut_answers import check_answer
from crosscheck.execute.solver import Promise
from crosscheck.features.fuzz.feature import compiler_flags
from crosscheck.generate.companions import small_graph_of
from crosscheck.generate.families import Family
from crosscheck.generate.randomness import Randomness
from crosscheck.generate.settings import LARGEST_TOTAL, SMALL_OPTIMUM, GeneratorSettings
from crosscheck.generate.versions import VERSIONS
from crosscheck.runner.pool import usable_cores
from crosscheck.testing import run
from dmwc_ref import Instance, format_instance, solve_sat
from dmwc_ref.formats.answers import parse_answer
from dmwc_ref.formats.source import Source

_FEATURES = ("weights", "two-way")
_FUZZ_SECONDS = 20
_OF_A_FAMILY = 150
_FIRST_SUSPECTS = 3


class _Mistake(NamedTuple):
    language: str
    name: str
    #: What puts it under test, and the lines of the function that it is in.
    options: dict[str, Any]
    function: range


@contextmanager
def _mistakes(
    source: Path | None, paper: Path | None = None, has_coverage: bool = True
) -> Iterator[list[_Mistake]]:
    source = source and source.resolve()
    paper = paper and paper.resolve()
    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        mistakes = []
        for name in MISTAKES:
            text, lines = mistaken(name)
            module = name.replace("-", "_")
            Path(f"{module}.py").write_text(text)
            function = _function_around(text, lines[0], r" *def ")
            mistakes.append(_Mistake("Python", name, {"solver": f"{module}:solve"}, function))
        if source:
            flags = shlex.split(compiler_flags()) if has_coverage else []
            subprocess.run(["g++", "-O2", "-std=c++17", *flags, source, "-o", "p"], check=True)
            text = source.read_text()
            for line in subprocess.check_output(["./p", "--table"], text=True).splitlines():
                name = line.split()[0]
                number = text.count("\n", 0, text.index(f"bug({name})")) + 1
                start = r"( {4})?(?!(if|for|while|else|auto)\b)\w[\w<>&*:, ]* [&*]?\w+\(.*\).*\{"
                options = {"command": f"./p {name} --stream", "stream": True}
                mistakes.append(
                    _Mistake("C++", name, options, _function_around(text, number, start))
                )
        if paper:
            sys.path.append(str(paper))
            variants = runpy.run_path(str(paper / "variants.py"))
            for mode in variants["MODES"]:
                options = {"solver": f"{mode}:run", "with_features": ()}
                mistakes.append(_Mistake("paper", mode, options, variants["write"](Path(), mode)))
        yield mistakes


def _function_around(text: str, line: int, start: str) -> range:
    starts = [n for n, each in enumerate(text.splitlines(), 1) if re.match(start, each)]
    return range(
        max(n for n in starts if n <= line), min(n for n in [*starts, sys.maxsize] if n > line)
    )


def campaigns(source: Path | None, paper: Path | None) -> Headlines:
    yield from _hunt(source, paper, "a campaign", "campaign", n=2000)


def searches(source: Path | None, paper: Path | None) -> Headlines:
    yield from _hunt(source, paper, f"{_FUZZ_SECONDS} s of fuzz", "fuzz", duration=_FUZZ_SECONDS)


def _hunt(
    source: Path | None, paper: Path | None, title: str, command: str, **extent: int
) -> Headlines:
    """Each has one job, and as many run at once as there are cores."""

    def outcome(mistake: _Mistake) -> list[str]:
        common = {"with_features": _FEATURES, "jobs": 1, "fail_fast": True, "fresh": True}
        result = run(command, **(common | mistake.options), **extent)
        if not result.findings:
            row(mistake.name, "survived")
            return ["in all"]
        places = [
            not set(suspect.lines).isdisjoint(mistake.function)
            for suspect in result.findings[0].suspect_code
        ]
        rank = places.index(True) + 1 if True in places else None
        row(mistake.name, result.to_dict()["counts"].get("tried", 0), f"suspect {rank}")
        return ["in all", "caught", *(["named"] if any(places[:_FIRST_SUSPECTS]) else [])]

    with _mistakes(source, paper) as mistakes, ThreadPoolExecutor(usable_cores()) as pool:
        outcomes = zip(mistakes, pool.map(outcome, mistakes), strict=True)
        counts = Counter((mistake.language, word) for mistake, words in outcomes for word in words)
    for language in dict.fromkeys(language for language, _ in counts):
        in_all, caught, named = (counts[language, word] for word in ("in all", "caught", "named"))
        yield f"{language}: caught by {title}", f"{caught} of {in_all}"
        yield f"{language}: the guilty function is among the first three", f"{named} of {caught}"


def families(source: Path | None) -> Headlines:
    """A family earns a share of each mistake: the share of all its catches that are its own."""
    catches: dict[str, Counter[str]] = {}
    seconds = {}
    with _mistakes(source, has_coverage=False) as mistakes:
        for family in VERSIONS[max(VERSIONS)].small_families:
            started = time.perf_counter()
            questions = _questions(family)
            seconds[family.name] = time.perf_counter() - started
            catches[family.name] = Counter(
                {each.name: _shown(each, questions) for each in mistakes}
            )
    in_all = sum(catches.values(), Counter())
    row("family", "caught", "its share", "seconds")
    for name, own in catches.items():
        share = sum(count / in_all[mistake] for mistake, count in (+own).items())
        row(name, len(+own), f"{share:.2f}", f"{seconds[name]:.1f}")
    yield "mistakes that some family caught", f"{len(in_all)} of {len(mistakes)}"


def _questions(family: Family) -> list[tuple[Instance, int | None]]:
    """Each with its optimum. Their cost is to draw them, and to solve them twice."""
    random = Randomness(family.name)
    random.settings = GeneratorSettings(max_optimum=LARGEST_TOTAL, max_cut=SMALL_OPTIMUM)
    questions = []
    while len(questions) < _OF_A_FAMILY:
        instance = small_graph_of(random, family).instance()
        answer = solve_sat(instance)
        if len(answer.cut or ()) <= SMALL_OPTIMUM:
            assert solver.solve(instance).status is answer.status
            budget = answer.weight if len(questions) % 3 == 0 else None
            questions.append((instance.with_budget(budget), answer.weight))
    return questions


def _shown(mistake: _Mistake, questions: list[tuple[Instance, int | None]]) -> int:
    """On how many of them it shows. A crash counts for all that come after it."""
    if mistake.language == "Python":
        solve = runpy.run_path(mistake.options["solver"].replace(":solve", ".py"))["solve"]
        answers = (solve(instance) for instance, _ in questions)
    else:
        text = "".join(f"{format_instance(instance)}end\n" for instance, _ in questions)
        command = mistake.options["command"].split()
        replies = subprocess.run(command, input=text, capture_output=True, text=True).stdout
        answers = (parse_answer(Source("a reply", each)) for each in replies.split("end\n")[:-1])
    right = 0
    with suppress(Exception):
        for (instance, optimum), answer in zip(questions, answers, strict=False):
            right += not check_answer(instance, optimum, answer, Promise()).fault
    return len(questions) - right
