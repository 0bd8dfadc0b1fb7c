"""Which lines of a table are comments. A name may start with a comment's mark, as ``#a`` does."""

import re
from collections.abc import Hashable, Iterable, Iterator
from dataclasses import dataclass

from dmwc_ref.errors import quoted
from dmwc_ref.formats.source import Row, Source

#: A spreadsheet's error, such as #N/A, stands where data should, and is no comment.
COMMENT = re.compile(r"\s*(#(?!N/A|[A-Z/0]+[!?]([\s,;]|$))|%|//)")
#: A mark with no space after it, which alone could be the start of a name.
_NAME = re.compile(r"(?:#+|%+|//+)[^\s#%/]")
_MARK = re.compile(r"[#%/]")


@dataclass(frozen=True)
class Comments:
    source: Source
    delimiter: str | None
    #: What looks like the start of a comment, but is a name in some row of data.
    names: frozenset[str]

    @staticmethod
    def of(source: Source, delimiter: str | None) -> "Comments":
        rows = [fields for _, fields in _marked_rows(source, delimiter)]
        firsts = {fields[0] for fields in rows}
        following: dict[str | None, list[str]] = {}
        for first, *rest in rows:
            # Among spaces a comment may follow an edge, so a later field has to start a row too.
            named = [
                field
                for place, field in enumerate(rest)
                if _NAME.match(field)
                and (delimiter or place == 0 or (field in firsts and field == rest[-1]))
            ]
            following.setdefault(first if COMMENT.match(first) else None, []).extend(named)
        names: set[str] = set()
        pending = following.get(None, [])
        while pending:
            if (name := pending.pop()) not in names:
                names.add(name)
                pending += following.get(name, [])
        return Comments(source, delimiter, frozenset(names))

    def starts(self, text: str) -> bool:
        """Whether a line, or the rest of one, is a comment."""
        if not COMMENT.match(text):
            return False
        return not self.names or _fields(text, self.delimiter)[0] not in self.names

    def doubts(self, labels: Iterable[Hashable], width: int | None) -> list[str]:
        """A note on the comments that have the shape of the data, and name one of its vertices."""
        skipped = [
            (line, fields)
            for line, fields in _marked_rows(self.source, self.delimiter)
            if _NAME.match(fields[0]) and self.starts(fields[0]) and width in (None, len(fields))
        ]
        known = set(map(str, labels)) if skipped else set()
        doubted = [
            (line, first)
            for line, (first, *rest) in skipped
            # A row whose mark stands before a vertex has been commented out.
            if known.intersection(rest) and first.lstrip("#%/") not in known
        ]
        if not doubted:
            return []
        line, name = doubted[0]
        more = f", as were {len(doubted) - 1:,} more" if len(doubted) > 1 else ""
        advice = f"if {quoted(name)} is a vertex, put it in double quotes"
        return [f"line {line} looks like data, but was skipped as a comment{more}; {advice}"]


def _marked_rows(source: Source, delimiter: str | None) -> Iterator[Row]:
    """The lines in which some mark could start a name. Finding none takes one quick search."""
    text = source.text
    line = 1
    position = 0
    while mark := _MARK.search(text, position):
        start = text.rfind("\n", 0, mark.start()) + 1
        end = text.find("\n", mark.start())
        end = len(text) if end < 0 else end
        line += text.count("\n", position, start)
        if _NAME.search(text, mark.start(), end):
            yield line, _fields(text[start:end], delimiter)
        position = end


def _fields(line: str, delimiter: str | None) -> list[str]:
    return [field.strip().strip('"') for field in line.split(delimiter)]
