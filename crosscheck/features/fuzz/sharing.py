"""The workers of a search share what they keep through files, as the instances of AFL do."""

import pickle
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from crosscheck.features.fuzz.corpus import Entry


class Sharing:
    """Each worker appends to a file of its own, and reads those of all the others."""

    def __init__(self, folder: Path, number: int) -> None:
        self._folder = folder
        self._own = folder / f"{number}.entries"
        self._bytes_read: Counter[Path] = Counter()

    def give(self, entry: Entry) -> None:
        with self._own.open("ab") as file:
            pickle.dump(entry, file)

    def take(self) -> Iterator[Entry]:
        """Those that are new. One that is still being written comes with a later call."""
        for path in sorted(set(self._folder.glob("*.entries")) - {self._own}):
            with path.open("rb") as file, suppress(EOFError, pickle.UnpicklingError):
                file.seek(self._bytes_read[path])
                while True:
                    entry = pickle.load(file)
                    self._bytes_read[path] = file.tell()
                    yield entry
