"""One graph of five towns, in every format and saved in every way."""

import bz2
import codecs
import gzip
import lzma
import re
from pathlib import Path

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

from dmwc_ref import InputError, format_instance, read_instance
from dmwc_ref.formats.detect import READERS
from tests.dmwc_ref.formats.support import assert_read_or_refused, loaded, steps, zipped
from tests.support import DATA, instances, needs_data

SAMPLES = {path.name: path.read_text("utf-8") for path in Path(__file__).parent.glob("samples/*")}
TOWNS = {"Zürich": 1, "Bern": 2, "Genève": 3, "Basel": 4, "Chur": 5}
ARCS = [(1, 2, 3), (1, 3, 2), (2, 3, 1), (2, 4, 2), (3, 1, 1), (3, 4, 4), (4, 5, 7), (5, 1, 6)]
BY_LINES = [name for name in SAMPLES if not name.endswith(("ml", "json", "gexf", "dot"))]


def assert_is_the_sample(name, content):
    weight = None if name.endswith((".dmwc", ".max", ".gr", ".dgf")) else "weight"
    instance = loaded(name, content, kind="edge", weight=weight).instance
    found = sorted((TOWNS.get(u, u), TOWNS.get(v, v), w) for u, v, w in steps(instance))
    back = [(v, u, w) for u, v, w in ARCS] if name.startswith("edges") else []
    assert (instance.n, instance.m, found) == (5, 8, sorted(ARCS + back))


@pytest.mark.parametrize("name", sorted(SAMPLES))
@pytest.mark.parametrize(
    "save",
    [
        pytest.param(str.encode, id="clean"),
        pytest.param(lambda text: text.encode("utf-8-sig"), id="byte-order mark"),
        pytest.param(lambda text: text.encode("utf-16"), id="UTF-16"),
        pytest.param(lambda text: text.encode("utf-16-le"), id="UTF-16 without a mark"),
        pytest.param(lambda text: codecs.BOM_UTF16_BE + text.encode("utf-16-be"), id="big-endian"),
        pytest.param(lambda text: text.replace("\n", "\r\n"), id="CRLF"),
        pytest.param(lambda text: text.replace("\n", "\r"), id="CR"),
        pytest.param(lambda text: text.replace("\n", " \n ").rstrip(), id="spaces"),
        pytest.param(lambda text: "\n" + text.replace("\n", "\n\n"), id="empty rows"),
        pytest.param(lambda text: gzip.compress(text.encode()), id="gzip"),
        pytest.param(lambda text: bz2.compress(text.encode()), id="bz2"),
        pytest.param(lambda text: lzma.compress(text.encode("utf-16"), preset=0), id="xz"),
        pytest.param(lambda text: zipped({"a/": "", "a/b": text, "__MACOSX/._b": "?"}), id="zip"),
    ],
)
def test_any_way_of_saving(name, save):
    assert_is_the_sample(name, save(SAMPLES[name]))


@pytest.mark.parametrize("name", sorted(BY_LINES))
@pytest.mark.parametrize(
    "retype",
    [
        pytest.param(lambda text: re.sub(r"(?<=\d)[ \t](?=\d)|,", "\t", text), id="tabs"),
        pytest.param(lambda text: re.sub(r"(?<=\d)[ \t](?=\d)|,", ";", text), id="semicolons"),
        pytest.param(lambda text: re.sub(r"(?m)(?<=[\s,]\d)$", ".0", text), id="3.0"),
        pytest.param(lambda text: f"Roads\n{text}", id="title"),
        pytest.param(lambda text: re.sub(r"\b[a-z]+\b", lambda m: m[0].upper(), text), id="case"),
    ],
)
def test_any_way_of_typing(name, retype):
    assert_is_the_sample(name, retype(SAMPLES[name]))


@pytest.mark.parametrize("name", sorted(set(SAMPLES) - {"arcs.tsv"}))
def test_the_content_alone_tells_the_format(name):
    assert loaded("graph", SAMPLES[name]).format == loaded(name, SAMPLES[name]).format


@pytest.mark.parametrize(
    "name", sorted(set(SAMPLES) - {"arcs.tsv", "towns.csv", "towns.net", "edges.dgf"})
)
def test_a_lost_last_line_is_noticed(name):
    with pytest.raises(InputError, match=rf"^{name}:\d+: .*truncated"):
        loaded(name, SAMPLES[name].rstrip().rpartition("\n")[0])


@given(instances(), st.sampled_from([None, 0, 3]))
def test_an_instance_survives_its_file(instance, budget):
    instance = instance.with_budget(budget)
    assert loaded("x", format_instance(instance, "two\nlines")).instance == instance


@pytest.mark.parametrize("graph_class", [nx.MultiGraph, nx.MultiDiGraph])
@pytest.mark.parametrize("write", [nx.write_graphml, nx.write_gml, nx.write_pajek])
def test_what_networkx_writes_keeps_its_parallel_edges(graph_class, write, tmp_path):
    graph = graph_class()
    graph.add_weighted_edges_from([("a b", "c", 2.0), ("a b", "c", 3.0), ("c", "c", 1.0)])
    write(graph, tmp_path / "graph")
    instance = read_instance(tmp_path / "graph", kind="edge", weight="weight")
    assert [edge[2:] for edge in instance.edges] == [
        (w, not graph.is_directed()) for w in (2, 3, 1)
    ]
    assert list(instance.vertex_labels) == ["a b", "c"]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("weight,to,from\n2,b,a\n", [("a", "b", 2)]),
        (",source,target,weight\n0,a,b,2\n", [("a", "b", 2)]),
        ("# weight\tsource\ttarget\n2\t7\t8\n", [(7, 8, 2)]),
        ("sep=;\nsource;target;weight\na;b;1,5\n", [("a", "b", 3)]),
        ("Source,Target,Type,Weight\na,b,Undirected,2\n", [("a", "b", 2), ("b", "a", 2)]),
        ("1e+05 1 2\n1.0 100000 3\n", [(1, 100000, 3), (100000, 1, 2)]),
        ("007 7 2\n7 1e5 3\n", [("007", "7", 2), ("7", "1e5", 3)]),
        ("a b {'weight': 4}\n", [("a", "b", 4)]),
        ("% sym\n1 2 4\n", [(1, 2, 4), (2, 1, 4)]),
        ("digraph { edge [weight=5]; a -> {b c} }", [("a", "b", 5), ("a", "c", 5)]),
        ("*Vertices 2\n*Arcs\n1 2 1\n*Edges\n1 2 2\n", [(1, 2, 1), (1, 2, 2), (2, 1, 2)]),
    ],
)
def test_dialects(text, expected):
    assert steps(loaded("graph", text, kind="edge", weight="weight").instance) == expected


def test_a_code_page_is_read_only_by_name(tmp_path):
    path = tmp_path / "x.csv"
    path.write_bytes("Bern,Chur\nZürich,Chur\n".encode("cp1252"))
    with pytest.raises(InputError, match=r"x.csv:2: .*--encoding cp1252"):
        read_instance(path)
    assert read_instance(path, encoding="cp1252").vertex_labels == ["Bern", "Chur", "Zürich"]


def test_decimal_weights_are_scaled_and_never_rounded():
    result = loaded("x.csv", "a,b,0.1\nb,c,1.0000000000000001\n", kind="edge", weight="3")
    assert result.scale == 10**16
    assert [edge.weight for edge in result.instance.edges] == [10**15, 10**16 + 1]


def test_weights_that_are_left_out_get_a_note():
    result = loaded("towns.csv", SAMPLES["towns.csv"], kind="edge")
    assert {edge.weight for edge in result.instance.edges} == {1}
    assert "--weight" in result.notes[0]


def test_a_flow_network_names_its_kind_and_terminals():
    instance = loaded("x", SAMPLES["arcs.max"]).instance
    assert (instance.kind, instance.terminals) == ("edge", (1, 5))


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("p dmwc edge 2 1\na 1 3\n", {}, "x:2: vertex 3 is out of range"),
        ("p dmwc edge 2 1\na 1 2\na 1 2\n", {}, "x:1: the header says 1 edges, but there are 2"),
        ("p dmwc edge 2 1\na 1 2 -1\n", {}, "x:2: a weight"),
        ("p dmwc edge 2 1\na 1 2 1.5\n", {}, "x:2: a weight"),
        ("p dmwc vertex 2 1\na 1 2 3\n", {}, "x:2: a weight for this edge"),
        ("p dmwc vertex 2 0\nb 1\nb 2\n", {}, "x:3: a second budget"),
        ("p dmwc vertex 2 0\nq 1\n", {}, "x:2: a line starts with"),
        ("p dmwc arc 2 0\n", {}, "x:1: the kind"),
        ("t 1 2\na 1 2\n", {}, "x:1: data before the header"),
        ("p dmwc edge 1000000000000 0\n", {}, "x:1: 1,000,000,000,000 vertices are over the limit"),
        ("p max 2 1\na 1 2 3\n", {}, "x:1: 'p max' needs a source"),
        ("1,2\n#N/A,3\n", {}, "x:2: the vertices are numbers, and '#N/A' marks a missing one"),
        ("1 2\n2 3\n3\n", {}, "x:3: 1 fields"),
        ("3 2\n1 2\n2 3\n", {}, "x:1: this may be an edge, or the numbers"),
        ("source,target\ntarget,a\n", {}, "x:1: this may be a header or an edge"),
        ("a,b,-2\n", {"weight": "3"}, "x:1: the weight '-2' is negative"),
        ("a;b;1,234\n", {"weight": "3"}, "x:1: in the weight '1,234' the comma may mark"),
        ("from,to,km\na,b,1\n", {"weight": "cost"}, "no edge has a weight 'cost'; the file has"),
        ("Bern,Chur\n", {"terminals": ("bren",)}, "the nearest label is 'Bern'"),
        ('<?xml version="1.0"?>\n<!DOCTYPE g [<!ENTITY a "b">]><graphml/>', {}, "x:2: XML entity"),
        (gzip.compress(b"1 2\n" * 100, mtime=0)[:-9], {}, "x: damaged or truncated gzip"),
        (b"\x7fELF\2\1\1\0", {}, "x:1: a NUL byte"),
    ],
)
def test_bad_input_names_the_place_and_the_cause(text, options, message):
    with pytest.raises(InputError, match=re.escape(message)):
        loaded("x", text, **options, kind="edge" if "weight" in options else None)


@pytest.mark.parametrize(
    "pack",
    [
        lambda data: gzip.compress(data) * 20,
        lambda data: bz2.compress(data) * 20,
        lambda data: lzma.compress(data, preset=0) * 20,
        lambda data: zipped({"x": data * 20}),
    ],
)
def test_a_bomb_or_a_torn_archive_is_refused(pack):
    with pytest.raises(InputError, match="unpacks to over"):
        loaded("x", pack(b"\n" * 2**20))
    with pytest.raises(InputError, match="damaged or truncated"):
        loaded("x", pack(b"1 2\n")[:-5])


@given(
    st.binary() | st.text('0123456789 \n\t,;.-"#%*{}aeptwbinf'), st.sampled_from([None, *READERS])
)
def test_any_bytes_give_an_instance_or_a_clear_error(data, format):
    assert_read_or_refused("x", data, format=format)


@pytest.mark.parametrize("name", sorted(SAMPLES))
@given(random=st.randoms(use_true_random=True))
def test_a_damaged_sample_gives_an_instance_or_a_clear_error(name, random):
    pieces = re.findall(r"\w+|.|\n", SAMPLES[name])
    junk = [*pieces, "", "", "-1", "0", "99", "inf", "1e99", "²", "\x1b", "\\", "{", "'", "\x85"]
    for _ in range(random.randint(1, 3)):
        pieces[random.randrange(len(pieces))] = random.choice(junk[random.choice([0, -14]) :])
    assert_read_or_refused(
        name, "".join(pieces), kind="edge", weight=random.choice([None, "weight"])
    )


@needs_data
@pytest.mark.parametrize(
    ("name", "n", "m", "two_way"),
    [
        ("3__sparse_planar600_3.dgf", 559, 890, True),
        ("cycle_ratio_s382.90.dot", 112, 256, False),
        ("foodweb-baydry.konect", 128, 2137, False),
        ("grateful-dead.xml", 808, 8049, False),
        ("hartford_drug.edgelist", 212, 337, False),
        ("max_flow.dat", 8, 20, False),
        ("p2p-Gnutella08.txt", 6301, 20777, False),
        ("west0067.mtx", 67, 294, False),
        ("wiki-Vote.txt", 7115, 103689, False),
    ],
)
def test_outside_graphs_have_the_right_counts(name, n, m, two_way):
    instance = read_instance(DATA / "graphs" / name)
    assert (instance.n, instance.m) == (n, m)
    assert {edge.two_way for edge in instance.edges} == {two_way}
