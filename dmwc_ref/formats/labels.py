"""From a label that a user typed to a vertex."""

import difflib
import re
import unicodedata
from collections.abc import Hashable, Sequence
from fractions import Fraction
from functools import cached_property

from dmwc_ref.errors import quoted

_WHOLE = re.compile(r"(0|-?[1-9]\d{0,17})(\.0+)?", re.ASCII)
#: As R and NumPy write numbers. From 1e+11 up a spreadsheet may have dropped digits.
_SCIENTIFIC = re.compile(r"-?\d(\.\d{1,30})?e\+0?\d", re.IGNORECASE | re.ASCII)
_FULL_WIDTH_DIGITS = {0xFF10 + digit: str(digit) for digit in range(10)}
_INVISIBLE = dict.fromkeys([0xAD, 0x200B, 0x200E, 0x200F, 0x2060, 0xFEFF])


def as_whole(label: str) -> int | None:
    """The number that a label spells, if any.

    >>> [as_whole(label) for label in ("7.0", "1e+05", "007", "1e5")]
    [7, 100000, None, None]
    """
    label = label if label.isascii() else label.translate(_FULL_WIDTH_DIGITS)
    if match := _WHOLE.fullmatch(label):
        return int(match[1])
    if _SCIENTIFIC.fullmatch(label) and (value := Fraction(label)).denominator == 1:
        return int(value)
    return None


def as_seen(label: str) -> str:
    """One spelling for all that look the same: in kinds of space, accents and invisible marks.

    >>> as_seen("old\\xa0mill\\u200b")
    'old mill'
    """
    if label.isascii():
        return label
    return re.sub(r"\s", " ", unicodedata.normalize("NFC", label.translate(_INVISIBLE))).strip()


def bare(label: str) -> str:
    """What is left of a name that a program made into a column's, as R does.

    >>> bare("New York"), bare("NEW.YORK")
    ('newyork', 'newyork')
    """
    return re.sub(r"[\s._-]", "", as_seen(label).casefold())


def lookalikes(labels: Sequence[Hashable]) -> list[tuple[str, str]]:
    """The pairs of labels that differ only in case or spacing."""
    first: dict[str, str] = {}
    words = () if isinstance(labels, range) else (x for x in labels if isinstance(x, str))
    pairs = ((first.setdefault("".join(as_seen(x).casefold().split()), x), x) for x in words)
    return [(one, other) for one, other in pairs if one != other]


class Labels:
    def __init__(self, labels: Sequence[Hashable]) -> None:
        self._labels = labels

    @cached_property
    def _numbers(self) -> dict[str, int]:
        return {str(label): v for v, label in enumerate(self._labels, 1)}

    @cached_property
    def _numbers_as_seen(self) -> dict[str, int]:
        return {as_seen(label): v for label, v in self._numbers.items()}

    def find(self, name: str) -> int | None:
        whole = as_whole(name)
        if isinstance(self._labels, range):
            known = whole is not None and whole in self._labels
            return self._labels.index(whole or 0) + 1 if known else None
        exact = self._numbers.get(name) or (whole is not None and self._numbers.get(str(whole)))
        return exact or self._numbers_as_seen.get(as_seen(name))

    def explain_missing(self, name: str) -> str:
        missing = f"there is no vertex {quoted(name)}"
        if not self._labels:
            return f"{missing}: the graph has none"
        if isinstance(self._labels, range):
            return f"{missing}: the vertices are {self._labels[0]}..{self._labels[-1]}"
        folded = {label[:100].casefold(): label for label in self._numbers}
        nearest = difflib.get_close_matches(name[:100].casefold(), folded, n=1)
        nearest = nearest or difflib.get_close_matches(name[:100].casefold(), folded, n=1, cutoff=0)
        return f"{missing}; the nearest label is {quoted(folded[nearest[0]])}"
