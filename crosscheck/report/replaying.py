"""The command that replays a finding. It has each of the run's options that ``replay`` takes."""

import shlex
import shutil
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

from crosscheck.check.finding import Finding
from crosscheck.generate.settings import NEWEST_GENERATOR
from crosscheck.members import members
from crosscheck.options import of_trials
from crosscheck.options.choices import Choices
from crosscheck.options.file import default_file
from crosscheck.options.table import Option, by_field
from crosscheck.options.values import FLAG
from crosscheck.report.escaping import inert, printable
from crosscheck.report.report import Report
from crosscheck.report.saving import file_of
from crosscheck.runner.plan import LIMITS_WITH_DEFAULTS, Plan
from dmwc_ref.oracles.backends import DEFAULT_BACKEND

_OPTIONS = by_field(of_trials.REPLAY)


def replay_command(report: Report, finding: Finding, shrink: bool = False) -> str:
    """As it is pasted into a shell; or into Python, for a function that no shell can name."""
    return _replay(report, finding, shrink, pasted)


def stored_replay_command(report: Report, finding: Finding) -> str:
    return _replay(report, finding, False, shlex.quote)


def command_of(choices: Choices) -> str:
    """A run's own command, with the options that came from a file or from Python."""
    words = ["crosscheck", *([] if choices.command == "campaign" else [choices.command])]
    words += map(str, choices.arguments)
    for field, value in choices.given.items():
        words += _words(choices.options[field], value)
    return shlex.join(words)


def _replay(report: Report, finding: Finding, shrink: bool, quote: Callable[[str], str]) -> str:
    file = str(file_of(report, finding))
    chosen = _chosen(report.plan, finding, shrink)
    unnamed = {solver.as_typed for solver in report.plan.solvers if not solver.can_be_named}
    if any(name in unnamed for value in chosen.values() for name in _each(value)):
        keywords = (f"{o.keyword}={_in_python(value, unnamed)}" for o, value in chosen.items())
        return f"crosscheck.testing.run({', '.join([repr('replay'), repr(file), *keywords])})"
    words = [*_program(), "replay", f"./{file}" if file.startswith("-") else file]
    for option, value in chosen.items():
        words += _words(option, value)
    return " ".join(map(quote, words))


def _chosen(plan: Plan, finding: Finding, shrink: bool) -> dict[Option, Any]:
    """The finding's solver alone, with the gate that rejected it, and the run's preconditions."""
    values: dict[str, Any] = {}
    for solver in (each for each in plan.solvers if each.name == finding.solver):
        values["commands" if solver.is_command else "solvers"] = (solver.as_typed,)
        values["expect"] = None if solver.expect == "exact" else solver.expect
    chosen = {_OPTIONS[field]: value for field, value in values.items()}
    for extension in plan.extensions:
        chosen |= extension.needs(plan, finding.fault, finding.solver)
    values = _carried_over(plan, finding) | {"shrink": shrink, "no_config": bool(default_file())}
    if not chosen.get(of_trials.COMMAND):
        values |= {option.field: option.unless_given for option in of_trials.PROGRAM}
    elif plan.running.io.weighted:
        values["with_features"] = ("weights",)
    chosen |= {_OPTIONS[field]: value for field, value in values.items()}
    return {
        option: value
        for option, value in chosen.items()
        if value not in (None, option.unless_given)
    }


def _carried_over(plan: Plan, finding: Finding) -> dict[str, Any]:
    values = plan.values() | members(plan.running.io) | {"without_features": plan.without}
    if finding.evidence.layout:  # such a file has no room for a comment that says how often
        values["repeat"] = max(plan.terms.repeat, finding.repeats)
    if finding.is_known(plan.terms.known):
        values["known"] = ()
    if finding.against_oracles and plan.system.uses_oracles:
        values["oracles"] = plan.terms.oracles or (DEFAULT_BACKEND,)
    # A lambda has no name that could be typed.
    values["assume"] = tuple(name for name in plan.instances.assume if "<" not in name)
    left_out = {"solvers", "allow_inconclusive", "counters"}
    left_out.update(set(LIMITS_WITH_DEFAULTS) - set(plan.given))
    if plan.instances.generator == NEWEST_GENERATOR:
        left_out.add("generator")
    return {field: values[field] for field in _OPTIONS if field in values.keys() - left_out}


def _each(value: Any) -> tuple[Any, ...]:
    return value if isinstance(value, tuple) else (value,)


def _in_python(value: Any, functions: set[str]) -> str:
    """A function stands there by its own name, and a lambda as ``solver``."""

    def spelled(one: Any) -> str:
        if one not in functions:
            return repr(str(one) if isinstance(one, str) else one)
        name = one.rpartition(":")[2].rpartition(".")[2].rstrip("'")
        return str(name) if name.isidentifier() else "solver"

    first, *others = map(spelled, _each(value))
    return f"[{', '.join([first, *others])}]" if others else first


def _words(option: Option, value: Any) -> list[str]:
    if value == option.unless_given:
        return []
    if option.value is FLAG:
        return [option.flag if value else f"--no-{option.name}"]
    value = option.value.spell(value)
    values = [",".join(value)] if option.commas else _each(value)
    words = []
    for text in map(str, values):
        words += [f"{option.flag}={text}"] if text.startswith("-") else [option.flag, text]
    return words


def pasted(word: str) -> str:
    """A word that a report would have to escape is put together by the shell."""
    if inert(printable(word)) == word:
        return shlex.quote(word)
    escaped = "".join(
        chr(byte) if byte < 128 and (chr(byte).isalnum() or chr(byte) in " ./") else f"\\{byte:03o}"
        for byte in word.encode(errors="surrogateescape")
    )
    return f"\"$(printf '{escaped}')\""


def _program() -> list[str]:
    """How the user can start this same installation."""
    script = shutil.which("crosscheck")
    python = Path(sys.executable)
    if script and Path(script).parent == python.parent:
        return ["crosscheck"]
    return [str(python), "-m", "crosscheck"]
