"""A campaign as one test in another project's suite, and its instances for Hypothesis."""

import inspect
import warnings
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from crosscheck.commands.planning import plan_of
from crosscheck.commands.running import run_trial
from crosscheck.commands.screen import Screen
from crosscheck.errors import Exit
from crosscheck.instances.recipe import NEWEST_GENERATOR
from crosscheck.instances.user_code import Handed
from crosscheck.judging.subjects import PARTS
from crosscheck.options.choices import Choices, nearest, typed
from crosscheck.options.table import options_of
from crosscheck.reports import summary, text
from crosscheck.reports.escaping import inert
from crosscheck.solvers.processes import PLATFORM_GAPS
from crosscheck.trial.plan import Plan
from dmwc_ref import INF, InputError, Instance

if TYPE_CHECKING:
    from hypothesis.strategies import SearchStrategy

__all__ = ["check_part", "check_solver", "instances"]


_OTHER_NAMES = {"generator": "generator_version", "families": "family"}
_ENDLESS_SECONDS = 1e9
#: A name, or a function of the user's own; or several.
_Named = str | Callable[..., Any] | Iterable[str | Callable[..., Any]]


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
    _check("campaign", (), options)


def check_part(name: str, function: Callable[..., Any], n: int = 500, **options: Any) -> None:
    """``check_solver`` for a building block, as ``crosscheck part NAME`` tries it."""
    __tracebackhide__ = True
    if name not in PARTS:
        raise InputError(f"there is no part {name!r}; there are {', '.join(PARTS)}")
    bound = inspect.signature(check_solver).bind(function, n, **options)
    bound.apply_defaults()
    _check("part", (name,), bound.arguments)


def instances(
    *, with_features: Iterable[str] = (), without_features: Iterable[str] = (), **options: Any
) -> "SearchStrategy[Instance]":
    """A Hypothesis strategy over a campaign's instances. It takes ``check_solver``'s options for
    them: the features, ``kind``, ``undirected``, ``assume``, and the least and largest sizes.
    """
    from crosscheck.commands.strategy import strategy

    options |= {"with_features": with_features, "without_features": without_features}
    return strategy(plan_of(_choices("campaign", (), _as_released(options)), solvers=()))


def _check(command: str, arguments: tuple[str, ...], options: dict[str, Any]) -> None:
    __tracebackhide__ = True
    for gap in PLATFORM_GAPS:
        warnings.warn(gap, stacklevel=3)
    options = _as_released(options) | {"fail_fast": True}
    report = run_trial(_choices(command, arguments, options), Screen())
    code, verdict = report.outcome()
    if code is Exit.INTERRUPTED:
        raise KeyboardInterrupt
    if code is not Exit.AGREED:
        shown = [text.finding_text(report, finding) for finding in report.findings]
        raise AssertionError(inert("\n\n".join([verdict, *(shown or [summary.summary(report)])])))
    for known in report.known_not_seen:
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
