"""The input options of ``solve``, ``verify`` and ``export``, made into an instance."""

import csv
import sys
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from crosscheck.cli import console
from dmwc_fpt import deletable_terminals, two_pair_multicut
from dmwc_ref import INF, InputError, Instance
from dmwc_ref.formats import load
from dmwc_ref.formats.graph import Request
from dmwc_ref.formats.labels import Labels
from dmwc_ref.formats.source import Source
from dmwc_ref.scaling import as_decimal


@dataclass(frozen=True)
class Problem:
    """``instance`` is what gets solved, ``as_read`` what the file holds.

    They differ after a reduction, which keeps the number of every element.
    """

    instance: Instance
    as_read: Instance
    scale: int

    def weight(self, scaled: int | float) -> str:
        """In the file's own units."""
        return as_decimal(int(scaled), self.scale)


def read_source(path: Path, encoding: str | None = None) -> Source:
    if path == console.STDOUT:
        return Source.from_stream(sys.stdin.buffer, "standard input", encoding)
    return Source.read(path, encoding)


def read_problem(given: Mapping[str, Any]) -> Problem:
    terminals, pairs = _names(given, "terminals"), _names(given, "pairs")
    if pairs is not None and (terminals or given["deletable_terminals"] or len(pairs) != 4):
        raise InputError("--pairs takes four labels, and no --terminals or --deletable-terminals")
    source = read_source(given["file"], given["encoding"])
    request = Request(
        terminals,
        given["kind"],
        given["weight"],
        given["format"] and given["format"].lower(),
        given["undirected"],
        given["header"],
    )
    loaded = load(source, request)
    as_read = loaded.instance
    if loaded.format != "dmwc" and not as_read.terminals and not pairs:
        raise source.error("the file names no terminals; give them with --terminals A,B,C")
    if given["budget"] is not None:
        budget = Source("--budget", "").amount(given["budget"], None)
        as_read = as_read.with_budget(None if budget == INF else int(budget * loaded.scale))

    console.complain(f"read {source.name}: {loaded.format}, {_described(as_read)}")
    for note in loaded.notes:
        console.complain(f"note: {note}")
    instance = as_read
    if pairs:
        s1, t1, s2, t2 = (_vertex(as_read, name) for name in pairs)
        instance = two_pair_multicut(as_read, [(s1, t1), (s2, t2)]).instance
    elif given["deletable_terminals"]:
        instance = deletable_terminals(as_read).instance
    return Problem(instance, as_read, loaded.scale)


def _names(given: Mapping[str, Any], option: str) -> tuple[str, ...] | None:
    if given[option] is None:
        return None
    rows = csv.reader(given[option].splitlines(), skipinitialspace=True)
    return tuple(name.strip() for row in rows for name in row if name.strip())


def _vertex(instance: Instance, name: str) -> int:
    labels = Labels(instance.vertex_labels or instance.vertices)
    if (vertex := labels.find(name)) is None:
        raise InputError(f"--pairs: {labels.explain_missing(name)}")
    return vertex


def _described(instance: Instance) -> str:
    two_way = sum(edge.two_way for edge in instance.edges)
    directions = "directed" if not two_way else "undirected" if two_way == instance.m else "mixed"
    names = [str(instance.label(terminal)) for terminal in instance.terminals]
    listed = f" ({', '.join(names[:8])}{', ...' * (len(names) > 8)})" * bool(names)
    sizes = f"{instance.n} vertices, {instance.m} edges"
    return f"{sizes}, {directions}, {len(names)} terminals{listed}, kind {instance.kind}"
