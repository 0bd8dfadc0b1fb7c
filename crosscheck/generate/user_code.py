"""A user's own family of instances, or assumption about them, named as ``module:function``."""

import os
import pickle
import pkgutil
import sys
import traceback
from collections.abc import Callable
from functools import cache
from pathlib import Path
from random import Random
from typing import Any, TypeVar

from dmwc_ref import InputError, Instance
from dmwc_ref.errors import quoted

T = TypeVar("T")
PACKAGES = ("crosscheck", "dmwc_fpt", "dmwc_ref")
#: For each name, the files that loading it brought in.
_FILES: dict[str, list[Path]] = {}


class PickledFunction(str):
    """The name of a function that was handed over. It takes the function to other processes."""

    pickled: bytes
    #: Whether a command in this folder could import it by that name.
    is_importable: bool

    @staticmethod
    def of(function: Callable[..., Any], name: str) -> "PickledFunction":
        import cloudpickle

        named = PickledFunction(name)
        try:
            named.pickled = cloudpickle.dumps(function)
        except (pickle.PicklingError, TypeError) as error:
            cause = f"cannot be pickled, and so cannot run in a process of its own: {error}"
            raise InputError(f"{name} {cause}") from None
        named.is_importable = _is_importable(function, name)
        return named


class UserCode:
    """Calls the functions in this process. Whatever goes wrong in them is an ``InputError``."""

    def drawn(self, name: str, random: Random) -> Instance:
        instance, state = self._call("--family", name, _draw, random.getstate())
        random.setstate(state)
        return instance

    def holds(self, name: str, instance: Instance) -> bool:
        return self._call("--assume", name, _holds, instance.with_budget(None))

    def files(self, option: str, name: str) -> list[Path]:
        """The code behind a name, by whose content journals and shards know it."""
        return self._call(option, name, _files, None)

    def _call(self, option: str, name: str, job: Callable[[str, Any], T], argument: object) -> T:
        try:
            return job(name, argument)
        except InputError as error:
            raise InputError(f"{option} {error}") from None


def _is_importable(function: Callable[..., Any], name: str) -> bool:
    """A test runner adds folders to ``sys.path`` that a plain command would not have."""
    module, _, attribute = name.partition(":")
    loaded = sys.modules.get(module)
    file = getattr(loaded, "__file__", None)
    if not file or getattr(loaded, attribute, None) is not function:
        return False
    path = Path(file).absolute()
    root = path.parents[module.count(".") + (path.stem == "__init__")]
    searched = [
        Path(each).absolute() for each in os.environ.get("PYTHONPATH", "").split(os.pathsep)
    ]
    return not is_local(path) or root in (Path.cwd(), *searched)


def is_users(name: str) -> bool:
    return ":" in name


def _draw(name: str, state: Any) -> tuple[Instance, Any]:
    random = Random()
    random.setstate(state)
    instance = _called(name, random)
    if not isinstance(instance, Instance):
        raise InputError(f"{name}: expected an Instance, not {quoted(repr(instance))}")
    return instance.changed(budget=None), random.getstate()


def _holds(name: str, instance: Instance) -> bool:
    verdict = _called(name, instance)
    is_numpy_scalar = hasattr(verdict, "dtype") and getattr(verdict, "size", 1) == 1
    if not (isinstance(verdict, int) or is_numpy_scalar):
        raise InputError(f"{name}: expected True or False, not {quoted(repr(verdict))}")
    return bool(verdict)


def _files(name: str, _: None) -> list[Path]:
    _load(name)
    return _FILES.get(name, [])


def _called(name: str, argument: object) -> Any:
    function = _load(name)
    try:
        return function(argument)
    except (Exception, SystemExit) as error:
        frame = traceback.extract_tb(error.__traceback__)[-1]
        place = f"{Path(frame.filename).name}:{frame.lineno}"
        raise InputError(f"{name} raised {error!r} at {place}") from None


def _load(name: str) -> Any:
    try:
        if isinstance(name, PickledFunction):
            return _unpickled(name.pickled)
        function = _imported(name)
    except (Exception, SystemExit) as error:
        raise InputError(f"{quoted(name)} cannot be loaded: {error!r}") from None
    if not callable(function):
        raise InputError(f"{quoted(name)} is not a function")
    return function


_unpickled: Callable[[Any], Any] = cache(pickle.loads)


@cache
def _imported(name: str) -> object:
    if str(Path.cwd()) not in sys.path:
        sys.path.append(str(Path.cwd()))
    loaded_before = set(sys.modules)
    function = pkgutil.resolve_name(name)
    home = name.partition(":")[0]
    _FILES[name] = []
    for module in sorted({home} | (sys.modules.keys() - loaded_before)):
        file = getattr(sys.modules.get(module), "__file__", None)
        if file and (module == home or is_local(Path(file))):
            _FILES[name].append(Path(file))
    return function


def is_local(file: Path) -> bool:
    """Whether a module is a user's own: neither Python's, nor installed, nor part of dmwc."""
    if {"site-packages", "dist-packages"} & set(file.parts):
        return False
    ours = [Path(__file__).parents[2] / package for package in PACKAGES]
    return not any(
        file.is_relative_to(folder) for folder in (Path(traceback.__file__).parent, *ours)
    )
