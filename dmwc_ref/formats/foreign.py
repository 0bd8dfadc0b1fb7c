"""Formats that are told, in order to be refused by name and with a way out."""

import re

from dmwc_ref.errors import InputError

_EXPORT = "export it as GraphML, or as an edge list in CSV"
_UNPACK = "unpack it first"
_SAVE = "save the sheet as .xlsx or CSV"

_BINARY = {
    rb"\x28\xb5\x2f\xfd": ("a Zstandard archive", _UNPACK),
    rb"7z\xbc\xaf": ("a 7-Zip archive", _UNPACK),
    rb"Rar!\x1a": ("a RAR archive", _UNPACK),
    rb".{257}ustar(\0|  \0)": ("a tar archive", _UNPACK),
    rb"\x1f\x8b|PK\x03\x04|\xfd7zXZ|BZh.1AY&SY": ("an archive inside an archive", _UNPACK),
    rb"\xd0\xcf\x11\xe0": ("an old Excel workbook, or one with a password", _SAVE),
    rb"PAR1\x15": ("a Parquet table", _EXPORT),
    rb"ARROW1\0": ("an Arrow table", _EXPORT),
    rb"\x80[\x02-\x05]": ("a Python pickle", _EXPORT),
    rb"\x93NUMPY": ("a NumPy array", "write it with numpy.savetxt"),
    rb"MATLAB \d\.\d MAT": ("a MATLAB file", "export it as Matrix Market"),
    rb"\x89HDF": ("an HDF5 file", _EXPORT),
    rb"SQLite format 3\0": ("an SQLite database", _EXPORT),
    rb"\xe2\x9b\xbe gt": ("a graph-tool file", _EXPORT),
    rb"RD[AX][23]\n|X\n\0\0\0": ("an R data file", _EXPORT),
    rb"%PDF-|\x89PNG|\xff\xd8\xff": ("a picture or a PDF", _EXPORT),
}
_TEXT = {
    r"\Adl([\s,;]+n[rcm]?[\s=]|[ \t;]*$)": "UCINET's DL",
    r"^leda\.graph": "LEDA's format",
    r"\A>>(di)?(graph|sparse)6<<": "graph6",
    r"^nodedef>": "GDF",
    r"\A\(tlp\b": "Tulip's TLP",
    r"^\*(node|tie) data": "Netdraw's VNA",
    r"^(node_coord|edge_weight|edge_data)_section": "TSPLIB",
    r"^p[ \t;]+w?cnf[ \t;]+\d": "a formula in DIMACS CNF",
    r"^p[ \t;]+hs[ \t;]+\d+[ \t;]+\d": "a hypergraph",
}
_SUFFIXES = {
    ".dl": "UCINET's DL",
    ".lgl": "LGL",
    ".sif": "Cytoscape's SIF",
    ".tgf": "the Trivial Graph Format",
    ".hgr": "a hypergraph",
    **dict.fromkeys((".g6", ".s6", ".d6"), "graph6"),
}


def refusal(name: str, format: str, way_out: str = _EXPORT) -> InputError:
    return InputError(f"{name}: this is {format}, which is not read here; {way_out}")


def refuse_bytes(data: bytes, name: str) -> None:
    for mark, (format, way_out) in _BINARY.items():
        if re.match(mark, data, re.DOTALL):
            raise refusal(name, format, way_out)


def refuse_text(head: str, name: str) -> None:
    for signature, format in _TEXT.items():
        if re.search(signature, head.lstrip(), re.IGNORECASE | re.MULTILINE):
            raise refusal(name, format)


def refuse_lookalike(text: str, suffix: str, name: str) -> None:
    """These could pass for an edge list."""
    start = text[:20_000].lstrip()
    format = _SUFFIXES.get(suffix)
    if re.match(r"#[ \t]*\S+[ \t]*\n", start) and _is_lgl(start):
        format = "LGL"
    if re.match(r"(\d+\b.*\n)++#[ \t]*\n\d+[ \t]+\d", start) and _is_tgf(start):
        format = _SUFFIXES[".tgf"]
    if format:
        raise refusal(name, format, f"{_EXPORT}; if it is one, say --format edgelist")


def _is_lgl(text: str) -> bool:
    """'# vertex' over its neighbours, one on each line and maybe with a weight."""
    rows = [line.replace("#", "# ", 1).split() for line in text.split("\n")[:-1] if line.strip()]
    owners = {row[-1] for row in rows if row[0] == "#"}
    listed = [row for row in rows if row[0] != "#"]
    named = any(row[0] in owners for row in listed) or all(len(row) == 1 for row in listed)
    return bool(listed) and named and all(len(row) <= 2 for row in rows)


def _is_tgf(text: str) -> bool:
    """Numbered vertices with their names, a '#', and the edges."""
    vertices = [line.split() for line in text.partition("\n#")[0].split("\n")]
    return all(len(row) == 1 or not row[1][0].isdigit() for row in vertices)
