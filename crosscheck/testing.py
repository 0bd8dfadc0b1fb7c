"""Every command from Python, a campaign as one test, and its instances for Hypothesis."""

import os
import warnings
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any, Unpack

from crosscheck.commands.catalogue import Context
from crosscheck.commands.planning import plan_of
from crosscheck.commands.result import Result
from crosscheck.commands.running import run_trial
from crosscheck.commands.trials import CAMPAIGN
from crosscheck.errors import Exit
from crosscheck.execute.processes import PLATFORM_GAPS
from crosscheck.features.table import CATALOGUE
from crosscheck.generate.user_code import PickledFunction
from crosscheck.keywords import Keywords
from crosscheck.options.choices import Choices, nearest, typed
from crosscheck.options.file import with_file
from dmwc_ref import InputError, Instance

if TYPE_CHECKING:
    from hypothesis.strategies import SearchStrategy

__all__ = ["check_part", "check_solver", "instances", "run"]

#: A test says all that it wants itself, so it reads no file and retries nothing.
_IN_A_TEST = {"jobs": 1, "fail_fast": True, "fresh": True, "no_config": True}


def run(command: str = "campaign", /, *files: str | os.PathLike[str], **options: Any) -> Result:
    """Run a command that tries a solver, print nothing, and return its result.

    A keyword is an option's long name with ``_`` for ``-``; ``--with`` and ``--without`` are
    ``with_features`` and ``without_features``. A function may stand wherever an option names one.
    Bad usage raises ``InputError``.

    >>> import dmwc_ref
    >>> run(solver=lambda instance: dmwc_ref.solve(instance), n=3, jobs=1, no_config=True)
    <Result PASS: no discrepancy in 3 instances>
    """
    if command == "campaign" and options.get("part"):
        command = "part"
    if command not in CATALOGUE.trials:
        advice = nearest(str(command), CATALOGUE.trials)
        raise InputError(f"run has no command {command!r}; {advice}")
    trial = CATALOGUE.trials[command]
    if files and not trial.mode.reads_files:
        raise InputError(f"{command} takes no files")
    if not all(isinstance(file, str | os.PathLike) for file in files):
        raise InputError(f"{command}: expected the paths of files or folders")
    if trial.needs_files and not files:
        raise InputError(f"{command} needs a file or a folder")
    arguments: tuple[Any, ...] = tuple(map(Path, files))
    if trial.needs_files:
        options.pop("part", None)  # its files say what they are about
    if trial.names:
        if (part := options.pop("part", None)) not in trial.names:
            raise InputError(f"there is no part {part!r}; there are {', '.join(trial.names)}")
        arguments = (part,)
    choices = with_file(_choices(command, arguments, options), lambda: CATALOGUE.options)
    # A passing test needs no folder for findings, and may run where it could not write one.
    return Result(run_trial(Context(choices, CATALOGUE), checks_out=False))


def check_solver(solver: Callable[..., Any], n: int = 500, **options: Unpack[Keywords]) -> None:
    """Raise ``AssertionError``, with the shrunk instance, unless a campaign passes.

    The keywords are a campaign's options, as for ``run``; there is one job unless they ask for
    more. The solver runs in another process, to which it travels by cloudpickle.
    """
    __tracebackhide__ = True
    _check("campaign", solver=solver, n=n, **options)


def check_part(
    name: str, function: Callable[..., Any], n: int = 500, **options: Unpack[Keywords]
) -> None:
    """``check_solver`` for a building block, as ``crosscheck part NAME`` tries it."""
    __tracebackhide__ = True
    _check("part", part=name, solver=function, n=n, **options)


def instances(**options: Unpack[Keywords]) -> "SearchStrategy[Instance]":
    """A Hypothesis strategy over a campaign's instances. It takes ``check_solver``'s options for
    them: the features, ``kind``, ``undirected``, ``assume``, and the least and largest sizes.
    """
    from crosscheck.commands.strategy import strategy

    context = Context(_choices("campaign", (), options), CATALOGUE)
    return strategy(plan_of(context, CAMPAIGN, solvers=()))


def _check(command: str, /, **options: Any) -> None:
    __tracebackhide__ = True
    for gap in PLATFORM_GAPS:
        warnings.warn(gap, stacklevel=3)
    result = run(command, **(_IN_A_TEST | options))
    if result.exit_code == Exit.INTERRUPTED:
        raise KeyboardInterrupt
    if not result.passed:
        raise AssertionError(str(result))
    for known in result._report.known_not_seen:
        warnings.warn(f"no finding holds the known text {known!r}", stacklevel=3)


def _choices(command: str, arguments: tuple[Any, ...], keywords: Mapping[str, Any]) -> Choices:
    """A keyword that is None counts as not given."""
    options = {option.keyword: option for option in CATALOGUE.options[command].values()}
    names: set[str] = set()

    def pickled(value: Any) -> Any:
        if not callable(value):
            return value
        name = f"{value.__module__}:{getattr(value, '__qualname__', type(value).__name__)}"
        while name in names:  # lambdas share a name
            name += "'"
        names.add(name)
        return PickledFunction.of(value, name)

    given = {}
    for keyword, value in keywords.items():
        if keyword not in options:
            raise InputError(f"{command} has no option {keyword!r}; {nearest(keyword, options)}")
        option = options[keyword]
        if option.prints or keyword == "pdb":
            raise InputError(f"{keyword}: this option is for the command line")
        if option.repeats and isinstance(value, Iterable) and not isinstance(value, str):
            value = list(map(pickled, value))
        if value is not None:
            given[option.field] = typed(option, pickled(value), keyword)
    return Choices(command, CATALOGUE.options[command], given, arguments)
