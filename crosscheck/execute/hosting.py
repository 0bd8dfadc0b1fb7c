"""What runs beside a Python function in its sandbox. Each start pays for what this imports."""

import gc
import inspect
import pickle
import pkgutil
import sys
from collections.abc import Callable, Mapping
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any, Protocol

from crosscheck.generate.question import Question
from crosscheck.generate.user_code import PACKAGES, is_local

#: At Python's default of 700, a search spends a tenth of its time in the garbage collector.
_ALLOCATIONS_PER_COLLECTION = 50_000
_BEFORE_LOADING: set[str] = set()
#: What surrounds each call of the function, such as a tracer.
AROUND_EACH_CALL: list[Callable[[], AbstractContextManager[None]]] = [nullcontext]


@dataclass(frozen=True)
class Tracing:
    """How a solver is made to leave its coverage."""

    #: For a program: more variables of its environment.
    env: Mapping[str, str]
    #: For a function: what loads it in its sandbox, in place of ``preload``.
    preload: Callable[[Any], None]


class Calling(Protocol):
    def call(self, function: Callable[..., Any], question: Question, seconds: float) -> Any:
        """The function's answer in plain types. Raises ``MalformedError`` if it gave none."""


def preload(*targets: str | bytes) -> None:
    _BEFORE_LOADING.update(sys.modules)
    for target in targets:
        load(target)
    gc.freeze()  # else every full collection would go through all that was imported
    gc.set_threshold(_ALLOCATIONS_PER_COLLECTION)


def answer(calling: Calling, target: str | bytes, question: Question, seconds: float) -> Any:
    function = load(target)
    with AROUND_EACH_CALL[-1]():
        return calling.call(function, question, seconds)


@cache
def load(target: str | bytes) -> Callable[..., Any]:
    function = pickle.loads(target) if isinstance(target, bytes) else pkgutil.resolve_name(target)
    if not callable(function):
        raise TypeError(f"{function!r} is not a function")
    loaded: Callable[..., Any] = function
    return loaded


def takes_a_graph(function: Callable[..., Any]) -> bool:
    """Whether it is a solver ``f(graph, terminals)``: one with two required parameters."""
    try:
        parameters = inspect.signature(function).parameters.values()
    except (TypeError, ValueError):  # a compiled function may not tell
        return False
    positional = (p for p in parameters if p.kind in (p.POSITIONAL_ONLY, p.POSITIONAL_OR_KEYWORD))
    return sum(p.default is p.empty and p.name != "time_limit" for p in positional) == 2


def target_takes_a_graph(target: str | bytes) -> bool:
    return takes_a_graph(load(target))


def modules(target: str | bytes) -> dict[str, list[Path]]:
    """The files of the function's package, and of all else loaded that is not installed."""
    homes = [getattr(load(target), "__module__", None) or "", str(target).partition(":")[0]]
    packages = {home.partition(".")[0] for home in homes}
    files: dict[str, list[Path]] = {}
    if isinstance(target, bytes) and (code := getattr(load(target), "__code__", None)):
        files["the function's file"] = [Path(code.co_filename)]
    for name in sorted(sys.modules.keys() - _BEFORE_LOADING):
        package = name.partition(".")[0]
        file = getattr(sys.modules[name], "__file__", None)
        if not isinstance(file, str) or package in PACKAGES:
            continue
        if is_local(Path(file)):
            files[f"module {name}"] = [Path(file)]
        elif package in packages:
            files.setdefault(f"package {package}", []).append(Path(file))
    return files


def versions() -> dict[str, str]:
    """Of the outside packages that are loaded, and that tell theirs."""
    names = sys.modules.keys() - {*_BEFORE_LOADING, *sys.stdlib_module_names}
    packages = (name for name in names if "." not in name and not name.startswith("_"))
    told = {
        name: getattr(sys.modules[name], "__dict__", {}).get("__version__") for name in packages
    }
    return {name: version for name, version in told.items() if isinstance(version, str)}
