import io
import zipfile

from dmwc_ref import InputError
from dmwc_ref.formats import load
from dmwc_ref.formats.graph import Request
from dmwc_ref.formats.source import Source


def loaded(name, content, **request):
    data = content if isinstance(content, bytes) else content.encode()
    return load(Source.from_bytes(data, name), Request(**request))


def steps(instance):
    """The graph in its own labels, whatever the order of its edges."""
    label = instance.label
    return sorted((label(u), label(v), instance.weight(e)) for u, v, e in instance.arcs())


def assert_read_or_refused(name, data, **request):
    try:
        assert loaded(name, data, **request).instance.n >= 0
    except InputError as error:
        assert str(error).startswith(name)
        assert str(error).isprintable()


def zipped(files):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return data.getvalue()


def sketch(instance):
    """The edges in order, as in "a>b:3 b-c", where a weight of 1 is left out."""
    label = instance.label
    return " ".join(
        f"{label(u)}{'>-'[two_way]}{label(v)}{f':{w}' * (w != 1)}"
        for u, v, w, two_way in instance.edges
    )
