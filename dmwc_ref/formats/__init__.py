"""Reading instances: bytes → text (``source``) → a format (``detect``) → a graph (``readers``) → an
instance (``assemble``).
"""

import gc
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from os import PathLike

from dmwc_ref.formats.assemble import Loaded, assemble
from dmwc_ref.formats.detect import NAMED, READERS, TABLES, detect
from dmwc_ref.formats.graph import Request
from dmwc_ref.formats.source import Source
from dmwc_ref.formats.spreadsheet import error_among
from dmwc_ref.instance import Instance


def read_instance(
    path: str | PathLike[str],
    *,
    terminals: Iterable[object] | None = None,
    kind: str | None = None,
    weight: str | int | None = None,
    format: str | None = None,
    header: bool | None = None,
    columns: tuple[str | int, str | int] | None = None,
    label: str | None = None,
    sheet: str | None = None,
    relation: str | None = None,
    ignore: Iterable[str] = (),
    encoding: str | None = None,
) -> Instance:
    """Read a ``.dmwc`` file, or a graph in any format that ``crosscheck solve`` takes.

    ``terminals`` are in the file's own labels. Decimal weights are all multiplied by the least
    factor that makes them whole. Raises ``InputError`` for a file that cannot be read.
    """
    request = Request(
        terminals=None if terminals is None else tuple(map(str, terminals)),
        kind=kind,
        weight=None if weight is None else str(weight),
        format=format,
        header=header,
        columns=None if columns is None else tuple(map(str, columns)),
        label=label,
        relation=relation,
        ignore=(ignore,) if isinstance(ignore, str) else tuple(ignore),
    )
    return load(Source.read(path, encoding=encoding, sheet=sheet), request).instance


def load(source: Source, request: Request) -> Loaded:
    name = request.format or detect(source, request)
    if name not in READERS:
        raise source.error(f"unknown format {name!r}; the formats are {', '.join(READERS)}")
    if request.columns is not None and name not in TABLES:
        raise source.error(f"--columns is for an edge list, and this is {name}")
    if request.label is not None and name not in NAMED:
        raise source.error(f"--label is for {', '.join(NAMED)}, and this is {name}")
    if request.relation is not None and name != "pajek":
        raise source.error(f"--relation is for a Pajek file, and this is {name}")
    with collector_paused():
        graph = READERS[name](source, request)
        if isinstance(graph.labels, list) and (broken := error_among(graph.labels)):
            raise source.error(f"{broken}, where a vertex belongs; correct it, or delete its row")
        return assemble(source, name, graph, request)


@contextmanager
def collector_paused() -> Iterator[None]:
    """Else it walks a million new edges again and again, and frees none."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()
