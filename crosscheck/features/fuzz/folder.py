"""A corpus on disk: for the user, and for the other workers of a search."""

import hashlib
import pickle
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path

import numpy as np

from crosscheck.features.fuzz.corpus import Entry
from crosscheck.features.fuzz.feedback import BLOCK, BUCKETS, CoverageFeatures
from crosscheck.report.saving import save

#: A search adds at most this many files.
_MOST_FILES = 400


class Folder:
    """It is usable at every moment, and no file that was there before is touched."""

    def __init__(self, path: Path, texts_before: Iterable[str]) -> None:
        self._path = path
        self._texts_before = set(texts_before)
        self._added: set[Path] = set()

    def keep(self, entries: list[Entry]) -> None:
        """Add few enough files to show all that these entries do, and drop our own earlier ones."""
        old = [entry for entry in entries if entry.question.text in self._texts_before]
        new = [entry for entry in entries if entry.question.text not in self._texts_before]
        texts = [entry.question.text for entry in _fewest(new, old)]
        files = {self._path / f"{_digest(text)}.dmwc": text for text in texts}
        for file, text in files.items():
            if not file.exists():
                save(file, text)
                self._added.add(file)
        for file in self._added - files.keys():
            file.unlink(missing_ok=True)
        self._added &= files.keys()


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:16]


def _fewest(new: list[Entry], old: list[Entry]) -> list[Entry]:
    """Entries for each branch and each trait that the old ones lack, the richest first."""
    if any(entry.score is not None for entry in new):
        return sorted(new, key=lambda entry: (-(entry.score or 0), entry.cost))[: _MOST_FILES // 4]
    shown = np.zeros(1 + max((int(entry.features.max()) for entry in new + old), default=0), bool)
    for entry in old:
        shown[_branches(entry.features)] = True
    chosen = []
    for entry in sorted(new, key=lambda entry: -len(entry.features)):
        if not shown[_branches(entry.features)].all():
            shown[_branches(entry.features)] = True
            chosen.append(entry)
    return chosen[:_MOST_FILES]


def _branches(features: CoverageFeatures) -> CoverageFeatures:
    """The branches, however often each ran; or where there is no coverage, the traits."""
    of_code = features[features >= BLOCK]
    return of_code - of_code % BUCKETS if len(of_code) else features


class Sharing:
    """As in AFL, each worker appends to a file of its own, and reads those of all the others."""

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
