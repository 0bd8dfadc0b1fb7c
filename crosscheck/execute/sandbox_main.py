"""The inside of a sandbox: read a call, make it, write the result."""

import ctypes
import io
import os
import pickle
import select
import signal
import struct
import subprocess
import sys
import threading
import time
import traceback
from collections.abc import Callable
from contextlib import suppress
from functools import partial

from crosscheck.execute import crashes
from crosscheck.execute.result import Ending, MalformedError, Result
from crosscheck.execute.watchdog import kill_descendants

#: Each message is its length, and then a pickle. A request is a function and its arguments. A reply
#: is the function's value, a ``Result`` if it gave none, and the seconds that it took.
HEADER = struct.Struct("<Q")
#: At the top of a traceback, before the solver's own.
_OWN_FRAMES = 4
_MOST_FRAMES = 4
_MOST_CHARACTERS = 2000
if sys.platform != "win32":
    _C_LIBRARY = ctypes.CDLL(None)


def framed(message: object) -> bytes:
    body = pickle.dumps(message)
    return HEADER.pack(len(body)) + body


def serve() -> None:
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # else Ctrl-C would look like a solver's crash
    # The pipes move out of the way, so that a solver may print and read as it likes.
    requests = os.fdopen(os.dup(0), "rb")
    results = os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    if isinstance(sys.stdout, io.TextIOWrapper):  # so that no line is lost if it is killed
        sys.stdout.reconfigure(line_buffering=True)
    if sys.platform != "win32":
        # A forked child that kept the pipe would hide our death.
        null = os.open(os.devnull, os.O_WRONLY)
        os.register_at_fork(after_in_child=lambda: os.dup2(null, results.fileno()))
        threading.Thread(target=_end_with, args=(requests.fileno(),), daemon=True).start()
    while header := requests.read(HEADER.size):
        request = requests.read(*HEADER.unpack(header))
        started = time.perf_counter()
        value, failure = outcome_of(partial(_call, request))
        seconds = time.perf_counter() - started
        _flush_prints()
        results.write(framed((value, failure, seconds)))
        results.flush()
    kill_descendants()
    os._exit(1)


def _flush_prints() -> None:
    with suppress(OSError, ValueError, AttributeError):  # a solver may have closed or replaced them
        sys.stdout.flush()
        sys.stderr.flush()
    if sys.platform != "win32":
        _C_LIBRARY.fflush(None)


def _call(request: bytes) -> object:
    function, *arguments = pickle.loads(request)
    return function(*arguments)


def outcome_of(call: Callable[[], object]) -> tuple[object, Result | None]:
    """Its value, or how it failed."""
    try:
        return call(), None
    except MemoryError:
        return None, Result(Ending.OUT_OF_MEMORY)
    except MalformedError as error:
        return None, Result(Ending.MALFORMED, cause=str(error))
    except BaseException as error:
        return None, _crash(error)


def _crash(error: BaseException) -> Result:
    frames = traceback.extract_tb(error.__traceback__)
    shown = min(_MOST_FRAMES, max(1, len(frames) - _OWN_FRAMES))
    output = traceback.format_exc(limit=-shown)[-_MOST_CHARACTERS:]
    place = f"{frames[-1].filename}:{frames[-1].lineno}"
    message = traceback.format_exception_only(error)[0].partition(": ")[2].partition("\n")[0]
    general, in_full = crashes.cause(type(error).__name__, place, message)
    result = Result(Ending.CRASHED, None, general, output, in_full=in_full)
    if isinstance(error, subprocess.CalledProcessError) and error.stderr:
        printed = error.stderr.encode() if isinstance(error.stderr, str) else error.stderr
        return crashes.with_printed(result, printed)
    return result


def _end_with(requests: int) -> None:
    """The pipe closes if the campaign dies. Then so does all below it, even in mid-call."""
    hang_up = select.poll()
    hang_up.register(requests, select.POLLHUP)
    hang_up.poll()
    try:
        kill_descendants()
    finally:
        os.killpg(0, signal.SIGKILL)
