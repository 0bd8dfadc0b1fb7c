"""The other ways to write an instance that the format allows. Each is a change to its lines."""

from collections.abc import Callable, Sequence
from random import Random

Lines = list[str]
_COMMENTS = ("c", "c a 1 2", "created by hand", "c p dmwc edge 1 0", "c end", "c t 1", "c b 0")


def _last(key: str) -> Callable[[Lines], Lines]:
    return lambda lines: sorted(lines, key=lambda line: line[0] == key)


def _terminals_apart(lines: Lines) -> Lines:
    apart = ([f"t {v}" for v in line.split()[1:]] if line[0] == "t" else [line] for line in lines)
    return [line for group in apart for line in group]


def _interleaved(lines: Lines) -> Lines:
    """The other lines, last first, between the edges, whose own order is their numbering."""
    edges = [line for line in lines[1:] if line[0] in "ae"]
    others = [line for line in lines[:0:-1] if line[0] not in "ae"]
    ranked = sorted([*enumerate(edges), *enumerate(others)], key=lambda row: row[0])
    return [lines[0], *(line for _, line in ranked)]


def _weights_of_one(lines: Lines) -> Lines:
    """Also for a terminal, which stays undeletable."""
    _, _, kind, n, _ = lines[0].split()
    if kind == "edge":
        return [f"{line} 1" if line[0] in "ae" and line.count(" ") == 2 else line for line in lines]
    weighed = {int(line.split()[1]) for line in lines if line[0] == "w"}
    return [*lines, *(f"w {v} 1" for v in range(1, int(n) + 1) if v not in weighed)]


def _after_each(extras: Sequence[str]) -> Callable[[Lines], Lines]:
    return lambda lines: [
        x for i, line in enumerate(lines) for x in (line, extras[i % len(extras)])
    ]


def _long_comment(length: int) -> Callable[[Lines], Lines]:
    """Wherever a buffer ends, what is left over looks like data."""
    return lambda lines: [lines[0], "c " + "a 1 2 " * (length // 6), *lines[1:]]


#: In the order in which they are applied.
CHANGES: dict[str, Callable[[Lines], Lines]] = {
    "weights of 1 written out": _weights_of_one,
    "a t line for each terminal": _terminals_apart,
    "lines interleaved": _interleaved,
    "w lines last": _last("w"),
    "t lines last": _last("t"),
    "the b line last": _last("b"),
    "a comment of 300 characters": _long_comment(300),
    "a comment of 5,000 characters": _long_comment(5000),
    "a comment of 70,000 characters": _long_comment(70_000),
    "comments between the lines": _after_each(_COMMENTS),
    "empty lines between the lines": _after_each([""]),
    "a comment first": lambda lines: ["c an instance", *lines],
    "an empty line first": lambda lines: ["", *lines],
}
_UNFINISHED = "no line end at the end"


def some_layout(random: Random, weights: bool) -> tuple[str, ...]:
    """A solver that takes no weights need not expect even a 1."""
    names = [*CHANGES, _UNFINISHED]
    if not weights:
        del names[0]  # the change that writes out the weights of 1
    share = random.choice([0.1, 0.25, 0.5])
    return tuple(name for name in names if random.random() < share)


def laid_out(text: str, layout: Sequence[str]) -> str:
    lines = text.splitlines()
    for name in layout:
        lines = CHANGES.get(name, list)(lines)
    ending = "" if _UNFINISHED in layout else "\n"
    return "\n".join(lines) + ending
