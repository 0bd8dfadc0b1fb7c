"""What a feature adds to the program, and the sum of the core and its features."""

import threading
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass, field
from threading import Event
from typing import Any, NamedTuple

from crosscheck.check.system import AnySystem
from crosscheck.check.whole_solver import WholeSolver
from crosscheck.generate.question import Case
from crosscheck.members import built
from crosscheck.options.choices import Choices
from crosscheck.options.of_files import GRAPH_COMMANDS
from crosscheck.options.of_trials import OTHER_COMMANDS
from crosscheck.options.table import Option, Options, by_field, is_joined
from crosscheck.report.report import Report
from crosscheck.runner.extension import Extension
from crosscheck.runner.plan import Mode, Plan
from crosscheck.runner.pool import Pool
from crosscheck.runner.source import Source
from dmwc_ref import InputError
from dmwc_ref.errors import quoted

#: Reports, each with the name of its file.
NamedReports = Sequence[tuple[str, Report]]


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


@dataclass(frozen=True, kw_only=True)
class Trial:
    """A command that tries a solver. It differs from the others only in its source of instances."""

    name: str
    help: str
    #: What follows ``crosscheck`` in a shell, and what that does.
    examples: Mapping[str, str]
    options: Sequence[Option]
    source: Callable[["Context"], Source]
    mode: Mode = field(default_factory=Mode)
    #: Whether it cannot do without files, if its mode reads any; and the names that it takes one
    #: of.
    needs_files: bool = False
    names: Sequence[str] = ()
    #: How ``merge`` joins its reports, if it can do more than join shards.
    join: Callable[[NamedReports, Choices], Report] | None = None


class NamedSet(NamedTuple):
    cases: Callable[[], list[Case]]
    checksum: str


@dataclass(frozen=True, kw_only=True)
class Feature:
    trials: Sequence[Trial] = ()
    #: Options for other commands than its own. Each says which ones it joins.
    options: Sequence[Option] = ()
    extensions: Sequence[type[Extension]] = ()
    systems: Sequence[AnySystem] = ()
    sets: Mapping[str, NamedSet] = field(default_factory=dict)
    #: The values of other options that follow from its own.
    settle: Callable[[Choices], Mapping[str, Any]] = lambda choices: {}
    #: What writes a report's file, by the field of the option that names it.
    pages: Mapping[str, Callable[[Report], str]] = field(default_factory=dict)
    #: Other pools, likewise. Each gets the plan, that option's value, and the count of workers.
    pools: Mapping[str, Callable[[Plan, Any, Event, int], Pool]] = field(default_factory=dict)


class Catalogue:
    def __init__(self, features: Iterable[Feature]) -> None:
        self.features = features = list(features)
        self.trials = {trial.name: trial for each in features for trial in each.trials}
        systems = (system for each in features for system in each.systems)
        self.systems = {system.part: system for system in (WholeSolver(), *systems)}
        self.sets = {name: found for each in features for name, found in each.sets.items()}
        self.pages = {name: page for each in features for name, page in each.pages.items()}
        self.pools = {name: pool for each in features for name, pool in each.pools.items()}
        own = {name: trial.options for name, trial in self.trials.items()} | OTHER_COMMANDS
        self.options = {name: self._with_joined(name, own[name]) for name in own} | GRAPH_COMMANDS

    def plan(self, values: Mapping[str, Any], mode: Mode) -> Plan:
        """From the values of options, by their fields."""
        part = values.get("part") or ""
        if part not in self.systems:
            parts = ", ".join(
                name for name, each in self.systems.items() if name and each.own_solvers
            )
            raise InputError(f"there is no part {quoted(part)}; there are {parts}")
        options = self.options[mode.name] if mode.name in self.trials else {}
        kinds = (kind for feature in self.features for kind in feature.extensions)
        joined = (kind for kind in kinds if is_joined(kind.joins, mode.name, options))
        extensions = tuple(built(kind, values) for kind in joined)
        return Plan.of(
            {**values, "mode": mode, "system": self.systems[part], "extensions": extensions}
        )

    def stored_plan(self, values: Mapping[str, Any]) -> Plan:
        if values["mode"] not in self.trials:
            raise InputError(f"there is no command {quoted(values['mode'])}")
        return self.plan(values, self.trials[values["mode"]].mode)

    def _with_joined(self, command: str, own: Sequence[Option]) -> Options:
        offered = (option for feature in self.features for option in feature.options)
        joined = (option for option in offered if is_joined(option.joins, command, by_field(own)))
        return by_field([*own, *joined])


@dataclass(frozen=True)
class Context:
    """One call of a command."""

    choices: Choices
    catalogue: Catalogue
    screen: Screen = field(default_factory=Screen)
