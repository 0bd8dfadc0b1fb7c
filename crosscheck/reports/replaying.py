"""The command that replays a finding. It has each of the run's options that ``replay`` takes."""

import shlex
import shutil
import sys
from dataclasses import replace
from pathlib import Path
from typing import Any

from crosscheck.gates import GATES
from crosscheck.judging.conjecture import Conjecture
from crosscheck.judging.finding import Finding
from crosscheck.options import of_trials
from crosscheck.options.choices import Choices
from crosscheck.options.file import default_file
from crosscheck.options.option import Option
from crosscheck.options.table import options_of
from crosscheck.options.values import FLAG
from crosscheck.reports.escaping import inert, printable
from crosscheck.reports.report import Report
from crosscheck.reports.saving import file_of
from crosscheck.trial.plan import LIMITS_WITH_DEFAULTS, Plan
from dmwc_ref.oracles.backends import DEFAULT_BACKEND


def replay_words(report: Report, finding: Finding, shrink: bool = False) -> list[str]:
    file = str(file_of(report, finding))
    words = [*_program(), "replay", f"./{file}" if file.startswith("-") else file]
    options = options_of("replay")
    chosen = _on_trial(report.plan, finding) | {"shrink": shrink}
    chosen["no_config"] = default_file() is not None
    for field, value in (chosen | _carried_over(report.plan, finding) | chosen).items():
        words += _words(options[field], value)
    return words


def replay_command(report: Report, finding: Finding, shrink: bool = False) -> str:
    """As it is shown, and pasted into a shell."""
    return " ".join(map(pasted, replay_words(report, finding, shrink)))


def command_of(choices: Choices) -> str:
    """A run's own command, with the options that came from a file or from Python."""
    words = ["crosscheck", *([] if choices.command == "campaign" else [choices.command])]
    words += map(str, choices.arguments)
    options = options_of(choices.command)
    for field, value in choices.given.items():
        words += _words(options[field], value)
    return shlex.join(words)


def _on_trial(plan: Plan, finding: Finding) -> dict[str, Any]:
    """The finding's solver alone, with the gate that convicted it."""
    chosen: dict[str, Any] = {}
    for gate in GATES:
        chosen |= gate.replayed(plan, finding)
    solvers = [solver for solver in plan.solvers if solver.name == finding.solver]
    for solver in solvers:
        if plan.part == Conjecture.part:
            chosen["maximize"] = solver.name
        else:
            field = "commands" if solver.is_command else "solvers"
            chosen[field] = (*chosen.get(field, ()), solver.name)
        if solver.expect != "exact":
            chosen["expect"] = solver.expect
    if "commands" not in chosen:
        chosen |= {option.field: option.unless_given for option in of_trials.PROGRAM}
    elif plan.dialect.weighted:
        chosen["with_features"] = ("weights",)
    return chosen


def _carried_over(plan: Plan, finding: Finding) -> dict[str, Any]:
    if finding.layout:  # such a file has no room for a comment that says how often
        plan = replace(plan, repeat=max(plan.repeat, finding.repeats))
    if finding.is_known(plan.known):
        plan = replace(plan, known=())
    if finding.against_oracles and plan.subject.uses_oracles:
        plan = replace(plan, oracles=plan.oracles or (DEFAULT_BACKEND,))
    values = vars(plan) | vars(plan.dialect) | {"without_features": plan.without}
    # A lambda has no name that could be typed.
    values["assume"] = tuple(name for name in plan.assume if "<" not in name)
    left_out = {"solvers", "allow_inconclusive", *(option.field for option in of_trials.GATES)}
    left_out.update(set(LIMITS_WITH_DEFAULTS) - set(plan.given))
    if plan.generator == Plan.generator:
        left_out.add("generator")
    return {
        field: values[field] for field in options_of("replay") if field in values.keys() - left_out
    }


def _words(option: Option, value: Any) -> list[str]:
    if value == option.unless_given:
        return []
    if option.value is FLAG:
        return [option.flag if value else f"--no-{option.name}"]
    value = option.value.spell(value)
    values = [",".join(value)] if option.commas else value if option.repeats else [value]
    words = []
    for text in map(str, values):
        words += [f"{option.flag}={text}"] if text.startswith("-") else [option.flag, text]
    return words


def pasted(word: str) -> str:
    """A word that a report would have to escape is put together by the shell."""
    if inert(printable(word)) == word:
        return shlex.quote(word)
    bytes_ = word.encode(errors="surrogateescape")
    escaped = "".join(
        chr(byte) if byte < 128 and (chr(byte).isalnum() or chr(byte) in " ./") else f"\\{byte:03o}"
        for byte in bytes_
    )
    return f"\"$(printf '{escaped}')\""


def _program() -> list[str]:
    """How the user can start this same installation."""
    script = shutil.which("crosscheck")
    python = Path(sys.executable)
    if script and Path(script).parent == python.parent:
        return ["crosscheck"]
    return [str(python), "-m", "crosscheck"]
