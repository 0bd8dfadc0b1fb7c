"""All the options, in the order in which they are shown."""

from functools import cache

from crosscheck.options import of_graphs, of_trials
from crosscheck.options.option import Option

OPTIONS: tuple[Option, ...] = (
    *of_graphs.SOLVING,
    *of_trials.POWER,
    *of_trials.ON_TRIAL,
    *of_trials.EXTENT,
    *of_trials.INSTANCES,
    *of_graphs.READING,
    *of_trials.PROGRAM,
    *of_trials.VERDICT,
    *of_trials.GATES,
    *of_trials.REPORTS,
    *of_trials.LONG_RUNS,
    *of_trials.FILE,
)
#: What most people need of a command that tries a solver. Its help shows these first.
MOST_NEEDED = (
    "solver",
    "command",
    "stream",
    "set",
    "n",
    "duration",
    "with",
    "kind",
    "fail-fast",
    "html",
)


@cache
def options_of(command: str) -> dict[str, Option]:
    """By their fields. Where a name is declared twice for a command, the later one holds."""
    return {option.field: option for option in OPTIONS if command in option.commands}
