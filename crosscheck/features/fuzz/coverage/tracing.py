"""Coverage of a Python function, by probes that are put into its source as it is loaded.

They count in the same file of counters that a compiled program writes. A log beside that file says
which source files have probes.
"""

import ast
import builtins
import gc
import importlib.util
import json
import mmap
import re
import sys
import traceback
import zlib
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import cache, partial
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from pathlib import Path
from types import CodeType, FunctionType
from typing import Any

import dmwc_fpt
import dmwc_ref
from crosscheck.execute import hosting
from crosscheck.execute.hosting import Tracing
from crosscheck.features.fuzz.coverage import probes
from crosscheck.features.fuzz.coverage.probes import CELLS
from crosscheck.generate.user_code import PACKAGES, is_local

#: A program that was built for coverage finds the file for its counters in this variable.
_VARIABLE = "CROSSCHECK_COVERAGE"
#: The rows of a log: a file with probes, the cells that ran during the import, a line that raised
#: an exception, and why lines may have run unseen.
FILE = "file"
IMPORT = "import"
RAISED = "raised"
GAP = "gap"
#: A solver that has loaded one of these starts interpreters that have no probes.
_SPAWNERS = (
    "multiprocessing.popen_spawn_posix",
    "multiprocessing.popen_spawn_win32",
    "multiprocessing.popen_forkserver",
)
#: These compile a function, or send its code to another interpreter, where a probe would fail.
_TAKES_CODE = re.compile(
    rb"\b(?:import|from) +(numba|taichi|joblib|loky|dask|distributed|ray|cloudpickle|dill|pathos)\b"
)


def log_of(counters: Path) -> Path:
    return counters.with_suffix(".log")


def tracing_into(counters: Path) -> Tracing:
    """For a program or a function."""
    return Tracing({_VARIABLE: str(counters)}, partial(_preload, counters))


def _preload(counters: Path, target: str | bytes) -> None:
    tracer = Tracer(counters)
    tracer.load(target)
    hosting.AROUND_EACH_CALL.append(tracer.watching)


class Tracer:
    """It follows the function's own package, and all modules that are the user's own.

    Probes count straight into the shared file, so threads and forked children count too.
    """

    def __init__(self, counters: Path) -> None:
        with counters.open("r+b") as file:
            self._counts = mmap.mmap(file.fileno(), CELLS)
        setattr(builtins, probes.COUNTS, self._counts)
        setattr(builtins, probes.NEXT, (*range(1, 256), 255))
        self._log = log_of(counters).open("a", encoding="utf-8", buffering=1)
        self._note = cache(self._write)
        self._folders: list[Path] = []
        self._probed: set[str] = set()
        self._has_given_up = False

    def load(self, target: str | bytes) -> None:
        self._folders = _package_of(target)
        sys.meta_path.insert(sys.meta_path.index(PathFinder), self)
        function = hosting.load(target)
        self._folders = _folders_of(function)
        # Our own modules were loaded before, and a pickled function was never imported.
        files = {each.__code__.co_filename for each in live_functions()} - self._probed
        for file in sorted(filter(self._is_own, files)):
            replace_functions(self.compiled(file))
        self._write(IMPORT, *(cell for cell, count in enumerate(self._counts[:]) if count))
        self._counts[:] = bytes(CELLS)
        hosting.preload(target)

    def find_spec(
        self, name: str, path: Sequence[str] | None, target: object = None
    ) -> ModuleSpec | None:
        """As a finder of ``sys.meta_path``."""
        spec = PathFinder.find_spec(name, path)
        if spec and isinstance(spec.loader, SourceFileLoader) and self._is_own(spec.loader.path):
            spec.loader = _Loader(name, spec.loader.path, self.compiled)
        return spec

    def compiled(self, file: str) -> CodeType:
        source = Path(file).read_bytes()
        if library := _TAKES_CODE.search(source):
            self._give_up(library[1].decode())
        tree = ast.parse(source, file)
        if not self._has_given_up:
            probes.insert_probes(tree, file)
            self._probed.add(file)
            self._note(FILE, file)
        return compile(tree, file, "exec", dont_inherit=True)

    @contextmanager
    def watching(self) -> Iterator[None]:
        try:
            yield
        except Exception as error:
            self._count_line_of(error)
            raise
        finally:
            if not sys.modules.keys().isdisjoint(_SPAWNERS):
                self._note(GAP, "it starts new interpreters, which are not traced")

    def _count_line_of(self, error: Exception) -> None:
        frames = traceback.extract_tb(error.__traceback__)
        for frame in [each for each in frames if each.filename in self._probed][-1:]:
            cell = 1 + zlib.crc32(f"{frame.name} {frame.lineno}".encode()) % (CELLS - 1)
            self._note(RAISED, frame.filename, frame.lineno, cell)
            self._counts[cell] = 1

    def _give_up(self, library: str) -> None:
        self._has_given_up = True
        self._note(GAP, f"it uses {library}, which cannot take code with probes in it")
        while self._probed:
            file = self._probed.pop()
            replace_functions(compile(Path(file).read_bytes(), file, "exec", dont_inherit=True))

    def _write(self, *row: object) -> None:
        self._log.write(json.dumps(row) + "\n")

    def _is_own(self, file: str) -> bool:
        path = Path(file)
        is_in_package = any(path.is_relative_to(folder) for folder in self._folders)
        return path.suffix == ".py" and (is_in_package or is_local(path)) and path.is_file()


class _Loader(SourceFileLoader):
    """It neither reads nor writes cached bytecode."""

    def __init__(self, name: str, path: str, compiled: Callable[[str], CodeType]) -> None:
        super().__init__(name, path)
        self._compiled = compiled

    def get_code(self, fullname: str) -> CodeType:
        return self._compiled(self.path)


def live_functions() -> list[FunctionType]:
    gc.unfreeze()  # the collector does not list what is frozen
    return [each for each in gc.get_objects() if type(each) is FunctionType]


def replace_functions(module: CodeType, functions: Sequence[FunctionType] = ()) -> None:
    """Give each live function of a file the code that it has in another compilation of it."""
    codes = {
        _identity(code): code for code in probes.functions_in(module) if code.co_name[0] != "<"
    }
    for function in functions or live_functions():
        if function.__code__.co_filename == module.co_filename:
            function.__code__ = codes.get(_identity(function.__code__), function.__code__)


def _identity(code: CodeType) -> tuple[object, ...]:
    return code.co_name, code.co_firstlineno, code.co_freevars


def _package_of(target: str | bytes) -> list[Path]:
    """The folders of an outside package that a name points to, before it is imported."""
    package = target.partition(":")[0].partition(".")[0] if isinstance(target, str) else ""
    with suppress(ImportError, ValueError):
        if package not in PACKAGES and (spec := importlib.util.find_spec(package)):
            return list(map(Path, spec.submodule_search_locations or ()))
    return []


def _folders_of(function: Callable[..., Any]) -> list[Path]:
    module = getattr(function, "__module__", None) or ""
    package = module.partition(".")[0]
    if package == "crosscheck":  # an adapter of ours, or a planted fault
        own = Path(sys.modules[module].__file__ or "")
        return [own, Path(dmwc_fpt.__file__).parent, Path(dmwc_ref.__file__).parent / "fast"]
    if package in PACKAGES and package != "dmwc_fpt":
        return [Path(sys.modules[module].__file__ or "").parent]
    home = sys.modules.get(package)
    places = getattr(home, "__path__", None) or [getattr(home, "__file__", None)]
    return [Path(place) for place in places if place and package != "__main__"]
