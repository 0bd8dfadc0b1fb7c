"""The file in which a solver counts its steps. ``coverage.h`` has the same layout."""

import mmap
import os
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

_CELLS = 1 << 17
_LAYOUT = np.dtype(
    [
        ("counts", np.uint8, _CELLS),
        ("steps", np.uint64, _CELLS),
        ("names", "S1024", 32),
        ("is_full", np.uint64),
        ("was_counted", np.bool_, _CELLS),  # only we write this
    ]
)
#: A step of a program has the numbers of two blocks, of this many bits each.
_BLOCK_BITS = 32
_OFFSET_BITS = 27

Numbers = NDArray[np.uint64]


class Counters:
    """A step is known by a number that is the same in every process.

    For a program that is made of its two blocks. For a Python function it is the cell itself.
    """

    def __init__(self, path: Path) -> None:
        self.path = path
        with path.open("a+b") as file:
            file.truncate(_LAYOUT.itemsize)
            content = np.frombuffer(mmap.mmap(file.fileno(), 0), _LAYOUT)
        self._content = content
        self._counts = content["counts"][0]
        self._steps = content["steps"][0]
        self._was_counted = content["was_counted"][0]

    def take(self) -> tuple[Numbers, NDArray[np.uint8]]:
        """The steps since the last call, and how often each ran, up to 255."""
        cells = (self._counts != 0).nonzero()[0]
        counts = self._counts[cells]
        self._counts[cells] = 0
        self._was_counted[cells] = True
        steps = self._steps[cells]
        return np.where(steps != 0, steps, cells.astype(np.uint64)), counts

    @property
    def is_full(self) -> bool:
        """Whether some steps found no cell."""
        return bool(self._content["is_full"][0])

    def cells_ever_counted(self) -> list[int]:
        return list(map(int, (self._was_counted | (self._counts != 0)).nonzero()[0]))

    def all_steps(self) -> list[int]:
        """That a program has ever taken."""
        return list(map(int, self._steps[self._steps != 0]))

    def blocks(self, step: int) -> list[tuple[str, int]]:
        """Where a program's step leads, and then where it starts: a file and an offset each."""
        blocks = []
        for number in reversed(divmod(step, 1 << _BLOCK_BITS)):
            module, offset = divmod(number, 1 << _OFFSET_BITS)
            name = os.fsdecode(self._content["names"][0][module])
            if number and name:
                blocks.append((name, offset - (1 << _OFFSET_BITS - 1)))
        return blocks
