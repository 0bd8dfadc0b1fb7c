"""Rows of fields may be edges, a matrix or lists of neighbours. This tells which, or asks."""

import re
from itertools import islice

from dmwc_ref.formats.foreign import refusal
from dmwc_ref.formats.graph import Request
from dmwc_ref.formats.labels import bare
from dmwc_ref.formats.source import Row, Source, is_number
from dmwc_ref.formats.tables.columns import named_ends
from dmwc_ref.formats.tables.table import all_rows

#: An edge list shows itself within this many rows, and need not be read twice.
_SAMPLE = 200
_NETWORKX_LISTS = re.compile(r"#.*\n+\s*#\s*GMT ")
_OWNER = re.compile(r"[^\s:]+ ?:( |$)")


def format_of_table(source: Source, request: Request) -> str:
    rows = list(islice(all_rows(source), _SAMPLE))
    if _NETWORKX_LISTS.match(source.text.lstrip()[:5000]):
        if any(fields[-1].startswith("{") for _, fields in rows):
            raise refusal(source.name, "networkx's multiline adjacency list", "use write_adjlist")
        return "adjlist"
    titles = _titles(rows)
    if len(rows) - titles < 2 or any(named_ends(fields) for _, fields in rows[: titles + 2]):
        return "edgelist"
    if all(_OWNER.match(" ".join(fields[:2])) for _, fields in rows[titles:]):
        return "adjlist"
    if _is_matrix(source, rows[titles:], titles):
        return "matrix"
    if request.header or request.weight is not None:
        return "edgelist"
    return "adjlist" if _is_lists(source, rows, titles) else "edgelist"


def _titles(rows: list[Row]) -> int:
    """How many leading rows have one field: a title, or a count."""
    return next((i for i, (_, fields) in enumerate(rows) if sum(map(bool, fields)) > 1), len(rows))


def _is_matrix(source: Source, rows: list[Row], titles: int) -> bool:
    top, *rest = [fields for _, fields in rows]
    n = len(rest[0]) - 1
    if n > 1 and len(top) >= n and [row[0] for row in rest] == top[-n:][: len(rest)]:
        labelled = len(rest) > 1 and all(_is_entry(x) for row in rest for x in row[1:50])
        if labelled and (len(top) == n or not is_number(top[0])):
            return True
    if _heads_rows_and_columns(top, rest):
        return True  # if their order differs, its reader will say so

    body = rest if not all(map(_is_entry, top)) or _counts_columns(top) else [top, *rest]
    width = len(top)
    if width < 3 or any(len(row) != width or not all(map(_is_entry, row[:50])) for row in body):
        return False
    binary = all(
        _is_zero(x) or re.fullmatch(r"1(\.0*)?(e\+0+)?", x) for row in body for x in row[:50]
    )
    hollow = all(_is_zero(row[i]) for i, row in enumerate(body[:width]))
    skipped = titles + len(rows) - len(body)
    height = sum(1 for _ in islice(all_rows(source), skipped, skipped + width + 1))
    if binary and (height >= 3 or width > 3):
        return True  # if it is not square, its reader will say so
    if height == width and hollow and width > 4:
        return True
    if (height == width and (hollow or width > 5)) or (hollow and width > height > 4):
        cause = "this may be an adjacency matrix or an edge list"
        raise source.error(f"{cause}; say --format matrix or --format edgelist", rows[0][0])
    return False


def _heads_rows_and_columns(top: list[str], rest: list[list[str]]) -> bool:
    """Whether rows of numbers have one name each, and most of those head a column too."""
    if sum(not _is_entry(field) for field in rest[0]) != 1:
        return False
    names = [[field for field in row if not _is_entry(field)] for row in rest[:20]]
    heads = set(map(bare, top))
    matches = {bare(row[0]) for row in names if len(row) == 1} & heads
    return len(matches) > max(1, len(names) / 2)


def _counts_columns(fields: list[str]) -> bool:
    """pandas heads the columns 0, 1, 2..."""
    return len(fields) > 3 and all(field == str(c) for c, field in enumerate(fields))


def _is_entry(field: str) -> bool:
    return not field or is_number(field)


def _is_zero(field: str) -> bool:
    return bool(re.fullmatch(r"-?0*[.,]?0*(e[+-]0+)?", field))


def _is_lists(source: Source, sample: list[Row], titles: int) -> bool:
    """Lists of neighbours begin each with another vertex, and name no vertex twice."""
    data = [[field for field in fields if field] for _, fields in sample[titles:]]
    if all(len(fields) == 2 for fields in data[:-1]) and len(data[-1]) <= 2:
        return False
    if len({fields[0] for fields in data}) < len(data):
        return False
    lists = [[field for field in fields if field] for _, fields in all_rows(source)]
    owners = {fields[0] for fields in lists}
    if len(owners) < len(lists) or not all(owners.issuperset(fields) for fields in lists):
        return False
    lengths = {len(fields) for fields in lists}
    if len(lengths) > 1 and (lengths != {2, 3} or not all(map(is_number, owners))):
        return True
    if all(len(set(fields)) == len(fields) for fields in lists):
        cause = "this may be adjacency lists, or an edge list with more columns"
        raise source.error(f"{cause}; say --format adjlist or --format edgelist", sample[0][0])
    return False
