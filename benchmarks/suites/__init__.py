"""The measurements. A suite prints a table, and yields its headlines."""

from collections.abc import Iterator

from benchmarks.measure import Timing

Headlines = Iterator[tuple[str, str]]


def row(name: str, *cells: object) -> None:
    print(f"{name:<58}" + "".join(f"{cell!s:>13}" for cell in cells), flush=True)


def check(name: str, optimum: int | None, *timings: Timing) -> None:
    if wrong := {t.value for t in timings if t.finished} - {optimum}:
        raise SystemExit(f"{name}: the optimum is {optimum}, but an answer was {wrong}")
