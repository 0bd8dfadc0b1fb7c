"""Every command from Python, a campaign as one test, and its instances for Hypothesis."""

import inspect
import os
import warnings
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from crosscheck.commands import outputs
from crosscheck.commands.planning import Settings, plan_of
from crosscheck.commands.result import Result
from crosscheck.commands.running import run_trial
from crosscheck.commands.screen import Screen
from crosscheck.errors import Exit
from crosscheck.instances.recipe import NEWEST_GENERATOR
from crosscheck.instances.saved import files_in
from crosscheck.instances.user_code import Handed
from crosscheck.judging.subjects import PARTS
from crosscheck.options.choices import Choices, nearest, typed
from crosscheck.options.file import with_file
from crosscheck.options.option import TRIALS
from crosscheck.options.table import options_of
from crosscheck.solvers.processes import PLATFORM_GAPS
from crosscheck.trial.plan import Plan
from dmwc_ref import INF, InputError, Instance

if TYPE_CHECKING:
    from hypothesis.strategies import SearchStrategy

__all__ = ["check_part", "check_solver", "instances", "run"]


_OTHER_NAMES = {"generator": "generator_version", "families": "family"}
_ENDLESS_SECONDS = 1e9
_TAKING_FILES = ("replay", "bench")
_ONLY_FOR_A_TERMINAL = {"cflags", "pdb"}
#: A name, or a function of the user's own; or several.
_Named = str | Callable[..., Any] | Iterable[str | Callable[..., Any]]


def run(command: str = "campaign", /, *files: str | os.PathLike[str], **options: Any) -> Result:
    """Run a command that tries a solver, print nothing, and return its result.

    A keyword is an option's long name with ``_`` for ``-``; ``--with`` and ``--without`` are
    ``with_features`` and ``without_features``. A function may stand wherever an option names one.
    Bad usage raises ``InputError``.

    >>> import dmwc_ref
    >>> run(solver=lambda instance: dmwc_ref.solve(instance), n=3, jobs=1, no_config=True)
    <Result PASS: no discrepancy in 3 instances>
    """
    if command not in TRIALS:
        raise InputError(f"run has no command {command!r}; {nearest(str(command), TRIALS)}")
    for keyword in sorted(options.keys() & _ONLY_FOR_A_TERMINAL):
        raise InputError(f"{keyword}: this option is for the command line")
    if files and command not in _TAKING_FILES:
        raise InputError(f"{command} takes no files")
    if not all(isinstance(file, str | os.PathLike) for file in files):
        raise InputError(f"{command}: expected the paths of files or folders")
    if command == "replay" and not files:
        raise InputError("replay needs a file or a folder")
    paths = tuple(map(Path, files))
    if command == "replay":
        options.pop("part", None)  # its files say what they are about
    if command == "part" or (command == "campaign" and options.get("part")):
        if (part := options.pop("part", None)) not in PARTS:
            raise InputError(f"there is no part {part!r}; there are {', '.join(PARTS)}")
        choices = _choices("part", (part,), options)
    else:
        choices = _choices(command, paths, options)
    choices = with_file(choices)
    # A passing test needs no folder for findings, and may run where it could not write one.
    outputs.claim(Settings.of(choices).outputs | {"--out": None}, *files_in(paths))
    return Result(run_trial(choices, Screen()))


def check_solver(
    solver: Callable[..., Any],
    n: int = 500,
    *,
    seed: int = 0,
    jobs: int = 1,
    kind: str | None = None,
    question: str | None = None,
    with_features: Iterable[str] = (),
    without_features: Iterable[str] = (),
    undirected: bool = False,
    max_vertices: int | None = None,
    max_terminals: int | None = None,
    max_optimum: int | None = None,
    max_weight: int | None = None,
    min_terminals: int = 0,
    family: _Named = (),
    assume: _Named = (),
    known: Iterable[str] = (),
    generator_version: int = NEWEST_GENERATOR,
    oracle: Iterable[str] = (),
    expect: str = "exact",
    repeat: int = 1,
    min_rate: float | str | None = None,
    min_rate_each: float | str | None = None,
    baseline: Callable[..., Any] | None = None,
    max_slowdown: float | None = None,
    counter: str | None = None,
    timeout_is_fault: bool = False,
    timeout: float = Plan.timeout,
    memory: int = Plan.memory,
    out: str | Path = "crosscheck-findings",
) -> None:
    """Raise ``AssertionError``, with the shrunk instance, unless a campaign passes.

    The arguments mean what the command line's options do. The solver runs in another process,
    to which it travels by cloudpickle. ``family`` and ``assume`` take functions as well as names,
    and ``max_slowdown`` compares the solver with the function ``baseline``.
    """
    options = dict(locals())
    __tracebackhide__ = True
    _check(options)


def check_part(name: str, function: Callable[..., Any], n: int = 500, **options: Any) -> None:
    """``check_solver`` for a building block, as ``crosscheck part NAME`` tries it."""
    __tracebackhide__ = True
    bound = inspect.signature(check_solver).bind(function, n, **options)
    bound.apply_defaults()
    _check({**bound.arguments, "part": name}, "part")


def instances(
    *, with_features: Iterable[str] = (), without_features: Iterable[str] = (), **options: Any
) -> "SearchStrategy[Instance]":
    """A Hypothesis strategy over a campaign's instances. It takes ``check_solver``'s options for
    them: the features, ``kind``, ``undirected``, ``assume``, and the least and largest sizes.
    """
    from crosscheck.commands.strategy import strategy

    options |= {"with_features": with_features, "without_features": without_features}
    return strategy(plan_of(_choices("campaign", (), _as_released(options)), solvers=()))


def _check(options: dict[str, Any], command: str = "campaign") -> None:
    """A test says all that it wants itself, so it reads no file and retries nothing."""
    __tracebackhide__ = True
    for gap in PLATFORM_GAPS:
        warnings.warn(gap, stacklevel=3)
    result = run(command, **_as_released(options), fail_fast=True, fresh=True, no_config=True)
    if result.exit_code == Exit.INTERRUPTED:
        raise KeyboardInterrupt
    if not result.passed:
        raise AssertionError(str(result))
    for known in result._report.known_not_seen:
        warnings.warn(f"no finding holds the known text {known!r}", stacklevel=3)


def _as_released(options: dict[str, Any]) -> dict[str, Any]:
    """These functions take a few spellings that the options themselves do not."""
    options = {_OTHER_NAMES.get(keyword, keyword): value for keyword, value in options.items()}
    for keyword in ("family", "oracle"):
        if isinstance(options.get(keyword), str):
            options[keyword] = list(filter(None, options[keyword].split(",")))
    if options.get("timeout") == INF:
        options["timeout"] = _ENDLESS_SECONDS
    return options


def _choices(command: str, arguments: tuple[Any, ...], keywords: Mapping[str, Any]) -> Choices:
    """A keyword that is None counts as not given."""
    options = {option.keyword: option for option in options_of(command).values()}
    functions: dict[str, object] = {}

    def handed(value: Any) -> Any:
        if not callable(value):
            return value
        name = f"{value.__module__}:{getattr(value, '__qualname__', type(value).__name__)}"
        while name in functions:  # lambdas share a name
            name += "'"
        functions[name] = value
        return Handed.of(value, name)

    given = {}
    for keyword, value in keywords.items():
        if keyword not in options:
            raise InputError(f"{command} has no option {keyword!r}; {nearest(keyword, options)}")
        option = options[keyword]
        if option.repeats and isinstance(value, Iterable) and not isinstance(value, str):
            value = list(map(handed, value))
        if value is not None:
            given[option.field] = typed(option, handed(value), keyword)
    return Choices(command, given, arguments)
