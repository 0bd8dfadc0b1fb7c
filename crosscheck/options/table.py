"""What is declared of an option, and the table of each command's options by their fields."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any

from crosscheck.generate.user_code import PickledFunction
from crosscheck.options.values import FLAG, Value

Options = Mapping[str, "Option"]
Table = Mapping[str, Options]

#: In the order in which they are shown.
HEADINGS = (
    DONE := "What is done",
    UNDER_TEST := "What is under test",
    EXTENT := "How much is tried",
    INSTANCES := "Which instances",
    READING := "How a graph is read",
    PROGRAM := "How a program is spoken to",
    VERDICT := "Limits and the verdict",
    COMPARING := "Comparisons and gates",
    REPORTS := "Reports",
    LONG_RUNS := "Long runs",
    FILE := "Options in a file",
)


@dataclass(frozen=True)
class Option:
    #: Without its dashes. It is also its key in a file.
    name: str
    value: Value
    help: str
    default: Any = None
    heading: str = ""
    #: Whether it may be given again; and whether each of its values is a list with commas.
    repeats: bool = False
    commas: bool = False
    #: Its name in the code, if that is not its keyword.
    stored_as: str = ""
    #: A feature's option is added to the commands that have one of these names or options.
    joins: tuple[str, ...] = ()
    #: Whether it names what is under test; and whether it is a promise that is made of that.
    names_a_solver: bool = False
    is_a_promise: bool = False
    #: Whether its value is a path that the command writes; and whether a report is written there.
    writes: bool = False
    is_a_report: bool = False
    #: With this, the command only prints a text. Neither a file nor Python can give such an option.
    prints: Callable[[], str] | None = None

    @property
    def flag(self) -> str:
        return f"--{self.name}"

    @property
    def keyword(self) -> str:
        """In Python, where ``with`` cannot be one."""
        suffix = "_features" if self.name in ("with", "without") else ""
        return self.name.replace("-", "_") + suffix

    @property
    def field(self) -> str:
        return self.stored_as or self.keyword

    @property
    def unless_given(self) -> Any:
        if self.repeats:
            return ()
        return False if self.value is FLAG and self.default is None else self.default

    def joined(self, values: Iterable[Any]) -> Any:
        """Its value, from all that was given for it. It raises ``ValueError``."""
        converted = tuple(map(self.value.convert, values))
        if self.commas:
            return _in_order(converted)
        return converted if self.repeats else converted[-1]


def under(heading: str, *options: Option) -> tuple[Option, ...]:
    return tuple(replace(option, heading=heading) for option in options)


def _in_order(lists: Iterable[str]) -> tuple[str, ...]:
    """The names in some lists, sorted so that equal sets compare equal."""
    names: set[str] = set()
    for listed in lists:
        is_function = isinstance(listed, PickledFunction)
        parts = [listed] if is_function else map(str.strip, listed.split(","))
        names.update(name if ":" in name else name.lower() for name in parts if name)
    return tuple(sorted(names))


def by_field(options: Iterable[Option]) -> dict[str, Option]:
    """Where a field is declared twice, the later one holds."""
    in_order = sorted(options, key=lambda option: HEADINGS.index(option.heading))
    return {option.field: option for option in in_order}


def is_joined(joins: Iterable[str], command: str, options: Options) -> bool:
    return not {command, *(option.flag for option in options.values())}.isdisjoint(joins)


def is_a_trial(options: Options) -> bool:
    """Whether the command puts a user's solver under test."""
    return "solvers" in options
