"""The fields of an edge that bear on its arcs. Each is applied, or the file is refused."""

import re
from collections.abc import Iterable, Mapping
from typing import Any

from dmwc_ref.errors import quoted
from dmwc_ref.formats.graph import Request
from dmwc_ref.formats.source import Source
from dmwc_ref.formats.tables.columns import plain_name

_BOOLEANS = dict.fromkeys(["true", "t", "yes", "y", "1", "1.0"], True)
_BOOLEANS |= dict.fromkeys(["false", "f", "no", "n", "0", "0.0"], False)
#: The fields that say true or false, each with its value for a two-way edge.
_TWO_WAY_IF = {"directed": False, "isdirected": False, "undirected": True, "isundirected": True}
_TWO_WAY_IF |= {"twoway": True, "bidirectional": True, "bidirected": True}
#: Gephi's words. A type that is none of them says something else about the edge.
_TYPES = {"directed": False, "undirected": True, "mutual": True}
#: These have no one meaning: beside oneway=False, OSMnx has a row for the way back.
_UNCLEAR = {"oneway", "isoneway", "direction", "dir", "dirflag"}
_FORWARD = {"true", "yes", "forward", "directed"}
#: As in pgRouting's reverse_cost, where a negative number stands for no arc.
_OF_THE_WAY_BACK = re.compile(
    r"(reverse|rev|r|back|backward|ba)(cost|capacity|cap|weight|length)\w*"
    r"|(cost|capacity|cap|weight|length)(reverse|rev|back|backward|ba)"
)


class Directions:
    """``names`` are the fields that a file's edges have."""

    def __init__(self, source: Source, request: Request, names: Iterable[str]) -> None:
        self._source = source
        self._request = request
        self._plain = {name: plain_name(str(name)) for name in names}
        #: The fields that matter.
        self.names = [
            name
            for name, plain in self._plain.items()
            if not is_ignored(request, plain)
            and (plain in {"type", *_TWO_WAY_IF, *_UNCLEAR} or _OF_THE_WAY_BACK.fullmatch(plain))
        ]

    def is_two_way(self, fields: Mapping[str, Any], usual: bool, line: int | None = None) -> bool:
        two_way = usual
        for name in self.names:
            if fields.get(name) is not None:
                two_way = self._applied(name, str(fields[name]).strip().lower(), two_way, line)
        return two_way

    def _applied(self, name: str, word: str, two_way: bool, line: int | None) -> bool:
        plain = self._plain[name]
        if plain == "type":
            return _TYPES.get(word, two_way)
        if plain in _TWO_WAY_IF and word in _BOOLEANS:
            return _BOOLEANS[word] == _TWO_WAY_IF[plain]
        if plain in _TWO_WAY_IF:
            cause = f"{quoted(name)} must be true or false, not {quoted(word)}"
        elif plain in _UNCLEAR:
            if self._request.undirected or not word or (word in _FORWARD and not two_way):
                return two_way
            cause = (
                f"{quoted(name)} is {quoted(word)}, which files use in different senses; "
                "a field 'directed' of true or false would be applied"
            )
        elif word and not word.startswith("-"):
            cause = f"{quoted(name)} weighs an arc back, which needs an edge of its own"
        else:
            return two_way
        raise self._source.error(
            f"{cause}; --ignore {quoted(name)} reads the file without it", line
        )


def is_ignored(request: Request, plain: str) -> bool:
    return plain in map(plain_name, request.ignore)
