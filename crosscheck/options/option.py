"""What is declared of an option."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any

from crosscheck.instances.user_code import Handed
from crosscheck.options.values import FLAG, Value

#: The commands that put a user's solver on trial. ``campaign`` is the one with no name.
TRIALS = ("campaign", "part", "fuzz", "ladder", "exhaustive", "replay", "bench")
OTHERS = ("solve", "verify", "export", "generate", "merge", "power", "lemmas")


@dataclass(frozen=True)
class Option:
    #: Without its dashes. It is also its key in a file.
    name: str
    value: Value
    help: str
    default: Any = None
    commands: tuple[str, ...] = ()
    heading: str = ""
    #: Whether it may be given again; and whether each of its values is a list with commas.
    repeats: bool = False
    commas: bool = False
    #: Its name in the code, if that is not its keyword.
    stored_as: str = ""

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


def section(heading: str, commands: Iterable[str], *options: Option) -> list[Option]:
    """Options under one heading. Those that name no commands of their own get these."""
    return [
        replace(option, heading=heading, commands=option.commands or tuple(commands))
        for option in options
    ]


def but(commands: Iterable[str], *left_out: str) -> tuple[str, ...]:
    return tuple(command for command in commands if command not in left_out)


def _in_order(lists: Iterable[str]) -> tuple[str, ...]:
    """The names in some lists, sorted so that equal sets compare equal."""
    names: set[str] = set()
    for listed in lists:
        parts = [listed] if isinstance(listed, Handed) else map(str.strip, listed.split(","))
        names.update(name if ":" in name else name.lower() for name in parts if name)
    return tuple(sorted(names))
