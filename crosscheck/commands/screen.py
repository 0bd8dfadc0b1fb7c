"""Where a run tells what it does."""

import threading
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from typing import Any

from crosscheck.report.report import Report


class Screen:
    """This one shows nothing, for a run from Python. The command line has one that prints."""

    def say(self, text: str = "", colour: str | None = None) -> None:
        """A part of the report."""

    def note(self, message: str) -> None:
        """A remark on the way."""

    def show_json(self, data: Any) -> None:
        """For ``--json -``."""

    def tell_ci(self, report: Report) -> None:
        """Annotations and a summary, where a CI service takes them."""

    def progress(
        self, total: int | None, done: int, unit: str
    ) -> AbstractContextManager[Callable[[int, str | None], None]]:
        """A function to call with the count of items in each step, and any line of status."""
        return nullcontext(lambda count, status: None)

    def stop_on_signals(self) -> AbstractContextManager[threading.Event]:
        return nullcontext(threading.Event())
