"""The table of options: for each command, its options by their fields."""

from collections.abc import Iterable, Mapping

from crosscheck.options.option import Option

Options = Mapping[str, Option]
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


def by_field(options: Iterable[Option]) -> dict[str, Option]:
    """Where a field is declared twice, the later one holds."""
    in_order = sorted(options, key=lambda option: HEADINGS.index(option.heading))
    return {option.field: option for option in in_order}


def is_joined(joins: Iterable[str], command: str, options: Options) -> bool:
    return not {command, *(option.flag for option in options.values())}.isdisjoint(joins)


def is_a_trial(options: Options) -> bool:
    """Whether the command puts a user's solver under test."""
    return "solvers" in options
