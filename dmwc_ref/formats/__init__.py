"""Reading instances: bytes → text (``source``) → a format (``detect``) → a graph → an instance."""

import gc
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from os import PathLike

from dmwc_ref.formats.assemble import Loaded, assemble
from dmwc_ref.formats.detect import READERS, detect
from dmwc_ref.formats.graph import Request
from dmwc_ref.formats.source import Source
from dmwc_ref.instance import Instance


def read_instance(
    path: str | PathLike[str],
    *,
    terminals: Iterable[object] | None = None,
    kind: str | None = None,
    weight: str | int | None = None,
    format: str | None = None,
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
    )
    return load(Source.read(path), request).instance


def load(source: Source, request: Request) -> Loaded:
    name = request.format or detect(source, request)
    if name not in READERS:
        raise source.error(f"unknown format {name!r}; the formats are {', '.join(READERS)}")
    with collector_paused():
        return assemble(source, name, READERS[name](source, request), request)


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
