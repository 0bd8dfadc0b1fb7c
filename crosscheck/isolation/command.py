"""One run of an outside program."""

import subprocess
import tempfile
import threading
import time
from collections.abc import Sequence
from pathlib import Path

from crosscheck.isolation.processes import (
    Capture,
    Ending,
    Limits,
    Nursery,
    Result,
    describe_exit,
    kill,
)

MAX_OUTPUT = 1 << 20
_STDERR_KEPT = 2000


def run_command(nursery: Nursery, argv: Sequence[str], text: str, limits: Limits) -> Result:
    """Hand ``text`` over on standard input, or as the file that replaces ``{}``.

    The result's value is the standard output. Raises ``OSError`` if the program cannot start.
    """
    with tempfile.TemporaryDirectory(prefix="crosscheck-", ignore_cleanup_errors=True) as folder:
        path = Path(folder, "instance.dmwc")
        path.write_text(text)
        filled = [argument.replace("{}", str(path)) for argument in argv]
        started = time.perf_counter()
        with path.open("rb") as file:
            process = nursery.start(filled, file if filled == list(argv) else subprocess.DEVNULL)
        stdout, stderr = Capture(process.stdout, MAX_OUTPUT), Capture(process.stderr, _STDERR_KEPT)
        exited = threading.Event()
        threading.Thread(target=_await, args=(process, exited), daemon=True).start()
        try:
            ending = nursery.watch(process.pid, exited, limits, stdout)
        finally:
            kill(process)
    seconds = time.perf_counter() - started
    value, output = stdout.finish(), stderr.finish().decode(errors="replace")
    if stdout.overflowed:
        ending = Ending.FLOODED
    if ending is Ending.RETURNED and process.returncode != 0:
        return Result(Ending.CRASHED, value, describe_exit(process.returncode), output, seconds)
    return Result(ending, value, "", output, seconds)


def _await(process: "subprocess.Popen[bytes]", exited: threading.Event) -> None:
    process.wait()
    exited.set()
