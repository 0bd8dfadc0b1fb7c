"""The screen of a run that was started from the command line."""

import os
import threading
from collections.abc import Callable
from contextlib import AbstractContextManager
from pathlib import Path
from typing import Any

from crosscheck.cli.common import console
from crosscheck.commands.catalogue import Screen
from crosscheck.commands.outputs import STDOUT
from crosscheck.report import github
from crosscheck.report.report import Report


class Terminal(Screen):
    def __init__(self, json_file: Path | None) -> None:
        self._is_aside = json_file == STDOUT

    def say(self, text: str = "", colour: str | None = None) -> None:
        console.say(text, aside=self._is_aside, colour=colour)

    def note(self, message: str) -> None:
        console.complain(message)

    def show_json(self, data: Any) -> None:
        console.write_json(STDOUT, data)

    def tell_ci(self, report: Report) -> None:
        summary = os.environ.get("GITHUB_STEP_SUMMARY")
        if summary or os.environ.get("GITHUB_ACTIONS") == "true":
            for annotation in github.annotations(report):
                console.command_the_runner(annotation, aside=self._is_aside)
        if summary:
            with Path(summary).open("a", encoding="utf-8") as file:
                file.write(github.job_summary(report))

    def progress(
        self, total: int | None, done: int, unit: str
    ) -> AbstractContextManager[Callable[[int, str | None], None]]:
        return console.progress(total, done, unit)

    def stop_on_signals(self) -> AbstractContextManager[threading.Event]:
        return console.stop_on_signals()
