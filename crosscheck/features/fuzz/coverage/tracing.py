"""Coverage of a Python function, by the interpreter's own hook for tracing.

A step from one line to the next is counted in the same file of counters that a compiled program
writes. When it first runs, it is also noted in a log beside that file.
"""

import importlib.util
import json
import mmap
import sys
import threading
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cache, partial
from pathlib import Path
from types import FrameType
from typing import Any

import dmwc_fpt
import dmwc_ref
from crosscheck.execute import hosting
from crosscheck.execute.tracing import Tracing
from crosscheck.generate.user_code import PACKAGES, is_local

#: A program that was built for coverage finds the file for its counters in this variable.
_VARIABLE = "CROSSCHECK_COVERAGE"
#: How many cells a Python function counts in.
CELLS = 1 << 16
#: In place of a line: outside the function, and an exception.
OUTSIDE = 0
RAISED = -1
#: The rows of a log: a step, one that ran during the import, a file of the solver's, why lines may
#: have run unseen, and that whole functions may have.
STEP = "step"
IMPORT = "import"
FILE = "file"
GAP = "gap"
COMPILED = "compiled"

_LARGEST_COUNT = 255
#: The files of a larger package are listed only once some line of theirs has run.
_FEW_FILES = 40
#: A solver that has loaded one of these starts interpreters that we do not trace.
_SPAWNERS = (
    "multiprocessing.popen_spawn_posix",
    "multiprocessing.popen_spawn_win32",
    "multiprocessing.popen_forkserver",
    "joblib.externals.loky.backend.popen_loky_posix",
)
_COMPILERS = ("numba", "jax", "cython", "taichi")


def log_of(counters: Path) -> Path:
    return counters.with_suffix(".log")


def tracing_into(counters: Path) -> Tracing:
    """For a program or a function."""
    return Tracing({_VARIABLE: str(counters)}, partial(_preload, counters))


def _preload(counters: Path, target: str | bytes) -> None:
    def load() -> Callable[..., Any]:
        hosting.preload(target)
        return hosting.load(target)

    tracer = Tracer(counters)
    tracer.follow(target, load)
    hosting.AROUND_EACH_CALL.append(tracer.tracing)


class Tracer:
    """It follows the function's own package, and all modules that are the user's own.

    It counts straight into the shared file, so threads and forked children count too.
    """

    def __init__(self, counters: Path) -> None:
        with counters.open("r+b") as file:
            self._counts = mmap.mmap(file.fileno(), CELLS)
        self._log = log_of(counters).open("a", encoding="utf-8", buffering=1)
        self._note_once = cache(self._note)
        self._folders: list[Path] = []
        self._own_file = ""
        self._cells_of = cache(partial(self._cells, IMPORT))
        threading.settrace(self._on_call)

    def follow(self, target: str | bytes, load: Callable[[], Callable[..., Any]]) -> None:
        """The import is traced too, since it may call functions and start threads."""
        self._folders = _package_of(target)
        with self.tracing():
            function = load()
        self._folders = _folders_of(function)
        self._own_file = getattr(getattr(function, "__code__", None), "co_filename", "")
        self._cells_of = cache(partial(self._cells, STEP))
        self._counts[:] = bytes(CELLS)
        loaded = [getattr(module, "__file__", None) or "" for module in list(sys.modules.values())]
        own = [file for file in loaded if file.endswith(".py") and self._is_traced(file)]
        if len(own) <= _FEW_FILES:
            for file in own:
                self._note(FILE, file)

    @contextmanager
    def tracing(self) -> Iterator[None]:
        sys.settrace(self._on_call)
        try:
            yield
        finally:
            was_lost = sys.gettrace() != self._on_call
            sys.settrace(None)
            if was_lost:
                self._note_once(GAP, "a RecursionError, or the solver itself, turned tracing off")
            if not sys.modules.keys().isdisjoint(_SPAWNERS):
                self._note_once(GAP, "it starts new interpreters, which are not traced")
            if not sys.modules.keys().isdisjoint(_COMPILERS):
                self._note_once(COMPILED)

    def _note(self, *row: str | int) -> None:
        self._log.write(json.dumps(row) + "\n")

    def _is_traced(self, file: str) -> bool:
        path = Path(file)
        is_in_package = any(path.is_relative_to(folder) for folder in self._folders)
        is_own = is_in_package or is_local(path)
        return (is_own and path.is_file()) or (file == self._own_file and is_local(path))

    def _cells(self, sort: str, file: str) -> "_Cells | None":
        return _Cells(file, partial(self._note, sort)) if self._is_traced(file) else None

    def _on_call(self, frame: FrameType, *_: Any) -> Any:
        cells = self._cells_of(frame.f_code.co_filename)
        if cells is None:
            return None
        counts = self._counts
        last = OUTSIDE
        has_raised = False

        def on_event(frame: FrameType, event: str, _: object) -> Any:
            nonlocal last, has_raised
            if event == "line":
                line = frame.f_lineno or OUTSIDE
                cell = cells[last, line]
                last = line
                has_raised = False
            elif has_raised:  # it only leaves the function
                return on_event
            else:
                has_raised = event == "exception"
                cell = cells[last, RAISED if has_raised else OUTSIDE]
            if (count := counts[cell]) < _LARGEST_COUNT:
                counts[cell] = count + 1
            return on_event

        return on_event


class _Cells(dict[tuple[int, int], int]):
    """The cell of each step in one file."""

    def __init__(self, file: str, note: Callable[..., None]) -> None:
        self._file = file
        self._name = Path(file).name
        self._note = note

    def __missing__(self, step: tuple[int, int]) -> int:
        cell = zlib.crc32(f"{self._name}{step}".encode(errors="replace")) % CELLS
        self._note(self._file, *step, cell)
        self[step] = cell
        return cell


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
