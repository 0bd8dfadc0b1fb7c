"""Work in another thread, so that this one can keep time and hear Ctrl-C."""

import threading
from collections.abc import Callable
from concurrent.futures import Future
from typing import TypeVar

T = TypeVar("T")
_THREAD = "background"


def in_background(work: Callable[[], T]) -> Future[T]:
    """Unlike an executor's thread, this one may be left behind."""
    future: Future[T] = Future()

    def perform() -> None:
        try:
            future.set_result(work())
        except BaseException as error:
            future.set_exception(error)

    threading.Thread(target=perform, name=_THREAD, daemon=True).start()
    return future


def is_still_working() -> bool:
    return any(thread.name == _THREAD for thread in threading.enumerate())
