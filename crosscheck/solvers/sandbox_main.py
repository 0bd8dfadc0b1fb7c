"""The inside of a sandbox: read a call, make it, write the result."""

import os
import pickle
import queue
import signal
import sys
import threading
import time
import traceback
from contextlib import suppress
from pathlib import Path
from typing import IO

from crosscheck.solvers.result import Ending, MalformedError, Result

#: At the top of a traceback, before the solver's own.
_OWN_FRAMES = 3


def serve() -> None:
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # else Ctrl-C would look like a solver's crash
    # The pipes move out of the way, so that a solver may print and read as it likes.
    requests, results = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    if hasattr(os, "register_at_fork"):  # a forked child that kept the pipe would hide our death
        null = os.open(os.devnull, os.O_WRONLY)
        os.register_at_fork(after_in_child=lambda: os.dup2(null, results.fileno()))
    inbox: queue.SimpleQueue[bytes] = queue.SimpleQueue()
    threading.Thread(target=_listen, args=(requests, inbox), daemon=True).start()
    while True:
        results.write(pickle.dumps(_call(inbox.get())))
        results.flush()


def _call(request: bytes) -> Result:
    started = time.perf_counter()
    try:
        function, *arguments = pickle.loads(request)
        return Result(Ending.RETURNED, function(*arguments), seconds=time.perf_counter() - started)
    except MemoryError:
        return Result(Ending.OUT_OF_MEMORY, seconds=time.perf_counter() - started)
    except MalformedError as error:
        return Result(Ending.MALFORMED, None, str(error), seconds=time.perf_counter() - started)
    except BaseException as error:
        place = traceback.extract_tb(error.__traceback__)[-1]
        cause = f"{type(error).__name__} at {Path(place.filename).name}:{place.lineno}"
        cause = "RecursionError" if isinstance(error, RecursionError) else cause  # at any place
        frames = len(traceback.extract_tb(error.__traceback__)) - _OWN_FRAMES
        output = traceback.format_exc(limit=-min(4, max(1, frames)))[-2000:]
        return Result(Ending.CRASHED, None, cause, output, time.perf_counter() - started)


def _listen(requests: IO[bytes], inbox: "queue.SimpleQueue[bytes]") -> None:
    """The pipe closes if the campaign dies. Then so does this group, even in mid-call."""
    with suppress(Exception):
        while True:
            inbox.put(pickle.load(requests))
    if sys.platform != "win32":
        os.killpg(0, signal.SIGKILL)
    os._exit(1)
