"""A child's pipes, in a form that never blocks and that ``select`` can wait for."""

import os
import socket
import sys
import threading
from contextlib import suppress
from typing import IO, Any

#: Windows can wait only for sockets, so there a thread relays each pipe to one.
NEEDS_RELAY = sys.platform == "win32"
CHUNK = 1 << 16


def selectable(pipe: IO[bytes] | None) -> Any:
    """A raw stream. Where it would block, ``read`` and ``write`` return None."""
    assert pipe
    if not NEEDS_RELAY:
        os.set_blocking(pipe.fileno(), False)
        return pipe
    ours, theirs = socket.socketpair()
    with ours, theirs:  # each stays open until its file is closed too
        ours.setblocking(False)
        near = ours.makefile("rwb", buffering=0)
        far = theirs.makefile("rwb", buffering=0)
    source, sink = (pipe, far) if pipe.readable() else (far, pipe)
    threading.Thread(target=_relay, args=(source, sink), daemon=True).start()
    return near


def _relay(source: Any, sink: Any) -> None:
    with suppress(OSError), source, sink:
        while chunk := source.read(CHUNK):
            while chunk:
                chunk = chunk[sink.write(chunk) :]
