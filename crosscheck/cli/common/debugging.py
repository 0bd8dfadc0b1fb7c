"""``replay --pdb``: a finding's question once more, in this process and under the debugger.

The verdict has been given by then. The solver has had this very question, and its answer is in the
record.
"""

import bdb
import inspect
import pdb
import pkgutil
import sys
import traceback
from collections.abc import Callable
from contextlib import suppress
from functools import wraps
from pathlib import Path
from typing import Any

from crosscheck.check.finding import Finding
from crosscheck.commands.catalogue import Screen
from crosscheck.execute.io_formats import FILE
from crosscheck.execute.solver import Solver, split_command
from crosscheck.generate.question import Question, closed
from crosscheck.report.replaying import pasted
from crosscheck.report.report import Report
from crosscheck.report.saving import file_of, save
from dmwc_ref.formats.source import Source

#: Under ``--out``, the folder for what a program is to be given by hand.
_INPUTS = ".inputs"
#: Nobody who steps through a solver should meet its time limit.
_ENDLESS_SECONDS = 1e6


def debug(report: Report, screen: Screen) -> None:
    """The first finding against a solver."""
    finding = next((each for each in report.all_findings if not each.against_oracles), None)
    if finding is None:
        screen.note("--pdb: there is no finding to stop at")
        return
    solver = report.plan.solver(finding.solver)
    if solver.is_command:
        command = _by_hand(report, finding, solver)
        screen.say(f"--pdb is for Python. This runs the program on the finding:\n  {command}")
        return
    if str(Path.cwd()) not in sys.path:
        sys.path.append(str(Path.cwd()))
    function = pkgutil.resolve_name(str(solver.target))
    *earlier, question = (each.plain() for each in _questions(finding))
    call = report.plan.system.call
    # A cause that starts with a signal or an exit code would end this process too.
    has_raised = finding.crash_cause and not finding.crash_cause.startswith(("killed", "exit code"))
    try:
        for each in earlier:
            with suppress(Exception):
                call(function, each, _ENDLESS_SECONDS)
        call(function if has_raised else _stepped(function), question, _ENDLESS_SECONDS)
    except _DoneError:
        pass
    except (Exception, SystemExit) as error:
        screen.say("".join(traceback.format_exception(error)))
        with suppress(bdb.BdbQuit):
            pdb.post_mortem(error.__traceback__)


class _DoneError(Exception):
    """The function has returned, or the user has quit."""


def _stepped(function: Callable[..., Any]) -> Callable[..., Any]:
    @wraps(function)
    def stepped(*arguments: Any, **keywords: Any) -> None:
        if inspect.isgeneratorfunction(function):
            pdb.runcall(list, function(*arguments, **keywords))
        else:
            pdb.runcall(function, *arguments, **keywords)
        raise _DoneError

    return stepped


def _questions(finding: Finding) -> list[Question]:
    earlier = (
        Question.parse(Source("a question", text), verbatim=True) for text in finding.earlier
    )
    return [*earlier, finding.question]


def _by_hand(report: Report, finding: Finding, solver: Solver) -> str:
    """It saves the very text that the program got."""
    plan = report.plan
    texts = [plan.running.io.written(question).text for question in _questions(finding)]
    file = report.out / _INPUTS / (file_of(report, finding).stem + plan.running.io.format.suffix)
    save(file, "".join(map(closed, texts)) if plan.running.stream else texts[-1])
    argv = split_command(str(solver.target))
    words = plan.running.io.arguments(argv, finding.question, file, file.with_suffix(".answer"))
    command = " ".join(map(pasted, words))
    return command if any(FILE in word for word in argv) else f"{command} < {pasted(str(file))}"
