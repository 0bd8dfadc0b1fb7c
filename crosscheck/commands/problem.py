"""A user's graph and the options for reading it, made into an instance."""

import csv
import re
import sys
from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING

from crosscheck.commands.outputs import STDOUT
from crosscheck.generate.question import Question, instance_text
from dmwc_ref import Edge, InputError, Instance
from dmwc_ref.formats import load
from dmwc_ref.formats.detect import detect
from dmwc_ref.formats.graph import Request
from dmwc_ref.formats.labels import Labels
from dmwc_ref.formats.source import MOST_IDLE, Source
from dmwc_ref.scaling import as_decimal

if TYPE_CHECKING:
    from crosscheck.check.system import AnySystem

#: What a saved finding has beside its instance.
_FINDINGS_LINE = re.compile(r"(?mi)^[ \t]*(q[ \t]+[a-z-]+|end)[ \t]*$")
_TERMINALS_LISTED = 8


@dataclass(frozen=True, kw_only=True)
class Input:
    """A file, and the options that say how it is read."""

    file: Path = STDOUT
    terminals: str | None = None
    kind: str | None = None
    budget: str | None = None
    weight: str | None = None
    format: str | None = None
    columns: str | None = None
    label: str | None = None
    sheet: str | None = None
    relation: str | None = None
    ignore: str | None = None
    undirected: bool = False
    header: bool | None = None
    encoding: str | None = None
    deletable_terminals: bool = False
    pairs: str | None = None

    @property
    def request(self) -> Request:
        return Request(
            terminals=_names(self.terminals),
            kind=self.kind,
            weight=self.weight,
            format=self.format and self.format.lower(),
            undirected=self.undirected,
            header=self.header,
            columns=_names(self.columns),
            label=self.label,
            mentioned=_names(self.pairs) or (),
            relation=self.relation,
            ignore=_names(self.ignore) or (),
        )


@dataclass(frozen=True)
class Problem:
    """``instance`` is what gets solved, ``as_read`` what the file holds.

    They differ after a reduction, which keeps the number of every element.
    """

    instance: Instance
    as_read: Instance
    scale: int
    format: str
    #: Where the file puts its vertices, by their labels.
    positions: Mapping[Hashable, complex] = field(default_factory=dict)
    #: The source, if it is a question about an s-t cut.
    source: int | None = None

    def weight(self, scaled: int | float) -> str:
        """In the file's own units."""
        return as_decimal(int(scaled), self.scale)


def read_source(path: Path, encoding: str | None = None, sheet: str | None = None) -> Source:
    if path == STDOUT:
        return Source.from_stream(sys.stdin.buffer, "standard input", encoding, sheet)
    return Source.read(path, encoding, sheet)


def is_mostly_idle(instance: Instance) -> bool:
    return instance.n > MOST_IDLE + 2 * instance.m + len(instance.terminals)


def read_problem(
    given: Input,
    tell: Callable[[str], None],
    keep_idle: Callable[[Instance], bool] = lambda _: False,
    source: Source | None = None,
    systems: Callable[[], Mapping[str, "AnySystem"]] = dict,
) -> Problem:
    """A graph that is mostly idle vertices loses them, unless ``keep_idle`` says otherwise."""
    request = given.request
    pairs = _names(given.pairs)
    if pairs is not None and (request.terminals or given.deletable_terminals or len(pairs) != 4):
        raise InputError("--pairs takes four labels, and no --terminals or --deletable-terminals")
    source = source or read_source(given.file, given.encoding, given.sheet)
    finding = None
    if (request.format or detect(source, request)) == "dmwc" and _FINDINGS_LINE.search(source.text):
        finding = Question.parse(source)
        source = replace(source, text=instance_text(source.text))
    loaded = load(source, request)
    if loaded.format != "dmwc" and not loaded.instance.terminals and not pairs:
        raise source.error("the file names no terminals; give them with --terminals A,B,C")
    as_read = loaded.with_budget(given.budget)
    tell(f"read {source.name}: {loaded.format}, {_described(as_read)}")
    for note in loaded.notes:
        tell(f"note: {note}")
    if is_mostly_idle(as_read) and not keep_idle(as_read):
        as_read = _without_idle(as_read, [_vertex(as_read, name) for name in pairs or ()])
    instance = as_read
    if pairs:
        from dmwc_fpt import two_pair_multicut

        s1, t1, s2, t2 = (_vertex(as_read, name) for name in pairs)
        instance = two_pair_multicut(as_read, [(s1, t1), (s2, t2)]).instance
    elif given.deletable_terminals:
        from dmwc_fpt import deletable_terminals

        instance = deletable_terminals(as_read).instance
    elif finding and finding.part and request.terminals is None:
        instance = _of_a_part(replace(finding, instance=as_read), systems().get(finding.part), tell)
    start = next(iter(finding.marked("source")), None) if finding else None
    return Problem(instance, as_read, loaded.scale, loaded.format, loaded.positions, start)


def _of_a_part(
    question: Question, system: "AnySystem | None", tell: Callable[[str], None]
) -> Instance:
    """A question about a cut keeps its meaning. Of any other, only the instance counts."""
    if system and system.is_well_formed(question) and (cut := system.as_multiway_cut(question)):
        tell(f"note: this is a question about {question.part}, and is taken as such")
        return cut.with_budget(question.budget)
    tell(f"note: this is a question about {question.part}; only its instance is read")
    return question.instance


def _without_idle(instance: Instance, named: list[int]) -> Instance:
    """The other vertices keep their labels, and the edges their numbers."""
    kept = sorted({*instance.terminals, *named, *(v for edge in instance.edges for v in edge[:2])})
    new = {v: number for number, v in enumerate(kept, 1)}
    return instance.changed(
        n=len(kept),
        edges=[Edge(new[u], new[v], w, two_way) for u, v, w, two_way in instance.edges],
        terminals=[new[v] for v in instance.terminals],
        vertex_weights={new[v]: w for v, w in instance.vertex_weights.items() if v in new},
        vertex_labels=[instance.label(v) for v in kept],
    )


def _names(listed: str | None) -> tuple[str, ...] | None:
    if listed is None:
        return None
    rows = csv.reader(listed.splitlines(), skipinitialspace=True)
    return tuple(name.strip() for row in rows for name in row if name.strip())


def _vertex(instance: Instance, name: str) -> int:
    labels = Labels(instance.vertex_labels or instance.vertices)
    if (vertex := labels.find(name)) is None:
        raise InputError(f"--pairs: {labels.explain_missing(name)}")
    return vertex


def _described(instance: Instance) -> str:
    two_way = sum(edge.two_way for edge in instance.edges)
    directions = {instance.m: "undirected", 0: "directed"}.get(two_way, "mixed")
    names = [str(instance.label(terminal)) for terminal in instance.terminals]
    shown = names if len(names) <= _TERMINALS_LISTED else [*names[:_TERMINALS_LISTED], "..."]
    listed = f" ({', '.join(shown)})" if names else ""
    sizes = f"{instance.n} vertices, {instance.m} edges"
    return f"{sizes}, {directions}, {len(names)} terminals{listed}, kind {instance.kind}"
