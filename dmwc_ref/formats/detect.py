"""The readers, and which one a file needs. Its content speaks first, and then its name."""

import re
from collections.abc import Callable
from importlib import import_module
from itertools import islice
from pathlib import PurePath

from dmwc_ref.errors import InputError
from dmwc_ref.formats import adjacency, dimacs, dmwc, edge_list, matrix_market, node_link, pajek
from dmwc_ref.formats.graph import FileGraph, Request
from dmwc_ref.formats.source import Source, is_number

Reader = Callable[[Source, Request], FileGraph]


def _late(module: str) -> Reader:
    """A reader whose library is imported only when a file needs it."""
    return lambda *args: import_module(f"dmwc_ref.formats.{module}").read(*args)


READERS: dict[str, Reader] = {
    "dmwc": dmwc.read,
    "edgelist": edge_list.read,
    "csv": edge_list.read,
    "tsv": edge_list.read,
    "snap": edge_list.read,
    "konect": edge_list.read,
    "dimacs": dimacs.read,
    "metis": adjacency.read_metis,
    "pace": adjacency.read_pace,
    "graphml": _late("graphml"),
    "gml": _late("gml"),
    "pajek": pajek.read,
    "dot": _late("dot"),
    "mtx": matrix_market.read,
    "json": node_link.read,
}

_SIGNATURES = {
    "graphml": r"\A\s*<(\?xml|!--|!doctype|graphml)",
    "json": r'\A\s*\{\s*["}]',
    "dmwc": r"^[ \t]*p[\s;]+dmwc\b",
    "dimacs": r"^[ \t]*p[ \t;]+[a-z]+[ \t;]+[\d.]+[ \t;]+[\d.]+[ \t;]*$",
    "mtx": r"^[ \t]*%%?matrixmarket",
    "pajek": r"^[ \t]*\*vertices",
    "dot": r'^[ \t]*(strict\s+)?(di)?graph\b\s*("[^"\n]*"|[\w.]+)?\s*\{(?!\')',
    "gml": r"^[ \t]*graph\s*\[",
}
_SUFFIXES = {
    **{f".{name}": name for name in ("dmwc", "graphml", "gml", "dot", "mtx", "json", "dimacs")},
    **dict.fromkeys((".csv", ".tsv", ".edgelist", ".edges", ".el", ".konect"), "edgelist"),
    ".gv": "dot",
    ".max": "dimacs",
    ".pace": "pace",
    ".metis": "metis",
}


def detect(source: Source, request: Request) -> str:
    lines = (line for _, line in source.lines() if not re.match(r"c\s.*\s|\s*(#|$)", line))
    head = "\n".join(line[:1000] for line in islice(lines, 100))
    for name, signature in _SIGNATURES.items():
        if re.search(signature, head, re.IGNORECASE | re.MULTILINE):
            return name
    suffix = PurePath(source.name.lower().removesuffix(".gz")).suffix
    if suffix in _SUFFIXES:
        return _SUFFIXES[suffix]
    if request.header is not None:
        return "edgelist"
    if re.match(r"(c\b.*\n)*[tbwae]( +\d+)+\n[tbwae] +\d", head):
        return "dmwc"  # its header is missing, which its reader will say

    fitting = [name for name in ("metis", "pace") if _may_be_lists(source) and _fits(name, source)]
    if suffix == ".graph" and (fitting or not _fits("edgelist", source)):
        return (fitting or ["metis"])[0]
    if fitting and _fits("edgelist", source):
        cause = f"this reads both as an edge list and as {fitting[0].upper()} adjacency lists"
        raise source.error(f"{cause}; say --format edgelist or --format {fitting[0]}")
    return (fitting or ["edgelist"])[0]


def _may_be_lists(source: Source) -> bool:
    """A cheap test that spares a large edge list from being read three times."""
    header = next((fields for _, fields in source.rows() if is_number(fields[0])), [])
    if not (2 <= len(header) <= 4 and re.fullmatch(r"[0-9]{1,9}", header[0])):
        return False
    lists = (fields for _, fields in source.rows() if is_number(fields[0]))
    n = int(header[0])
    return sum(1 for _ in islice(lists, n + 2)) <= n + 1


def _fits(name: str, source: Source) -> bool:
    try:
        return bool(READERS[name](source, Request(header=False)).edges)
    except InputError:
        return False
