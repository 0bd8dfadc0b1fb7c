"""Lines that few files have: each is read, or refused with its cause."""

import pytest

from dmwc_ref import InputError
from tests.dmwc_ref.formats.support import loaded, sketch

NODES = '<node id="a"/><node id="b"/>'
EDGE = '<edge source="a" target="b"/>'
STP = "33D32945 STP File\nSECTION Graph\nNodes 2\nEdges 1\nE 1 2 5\nEND\n"


def graphml(inside, keys="", default=' edgedefault="directed"'):
    return f"<graphml>{keys}<graph{default}>{inside}</graph></graphml>"


@pytest.mark.parametrize(
    ("name", "text", "edges"),
    [
        ("g.net", "*Vertices 3\n*Arcslist\n1 2 3\n", "1>2 1>3"),
        (
            "g.graphml",
            graphml(
                NODES + EDGE, '<key id="w" for="edge" attr.name="weight"><default>4</default></key>'
            ),
            "a>b:4",
        ),
        (
            "g.gexf",
            '<gexf><graph defaultedgetype="directed"><attributes class="edge"><attribute id="0" title="weight">'
            f"<default>4</default></attribute></attributes><nodes>{NODES}</nodes><edges>{EDGE}</edges></graph></gexf>",
            "a>b:4",
        ),
    ],
)
def test_what_is_read(name, text, edges):
    weight = "weight" if ":" in edges else None
    assert sketch(loaded(name, text, kind="edge", weight=weight).instance) == edges


def test_a_root_is_a_terminal():
    text = (
        STP
        + "SECTION Terminals\nTerminals 1\nRoot 1\nT 2\nEND\nSECTION Coordinates\nDD 1 3 4\nEND\nEOF\n"
    )
    graph = loaded("g.stp", text)
    assert (sorted(graph.instance.terminals), list(graph.positions.values())) == ([1, 2], [3 + 4j])


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("g.dmwc", "p dmwc vertex 2 0\nw 1 2\nw 1 3\n", "a second, different weight"),
        ("g.gml", "graph [ node [ id 1 ] node [ id 1 ] ]", "the id"),
        ("g.gml", "graph [ node [ id 1 ] ]\ngraph [ node [ id 1 ] ]", "a second graph"),
        ("g.gml", "graph [ node [ id 1 ] edge [ source 1 ] ]", "this edge has"),
        ("g.gml", "graph [ node [ id 1 ] edge [ source 1 source 2 target 1 ] ]", "is given"),
        ("g.gml", "graph [ directed 2 node [ id 1 ] ]", "'directed' must be"),
        ("g.graphml", graphml(NODES + "<hyperedge/>"), "a hyperedge"),
        ("g.graphml", graphml(NODES + EDGE, default=""), "does not say"),
        ("g.graphml", graphml(NODES + EDGE, default=' edgedefault="both"'), "must be"),
        ("g.graphml", "<graphml><graph/><graph/></graphml>", "expected one <graph>"),
        ("g.json", '{"directed": "yes", "nodes": [], "links": []}', "'directed' must be"),
        (
            "g.json",
            '{"directed": true, "nodes": [{"id": 1}, {"id": 1}], "links": []}',
            r"nodes\[1\]",
        ),
        ("g.json", '{"nodes": ' + "[" * 100_000, "nested too"),
        ("g.net", '*Vertices 2\n1 "a"\n1 "b"\n*Arcs\n1 2\n', "vertex 1 is listed"),
        ("g.net", "*Vertices 2\n*Matrix\n0 1 1\n", "2 rows of 2 entries"),
        ("g.stp", STP + STP.partition("\n")[2], "a second graph"),
        ("g.txt", "a pp x\nb pp y\n", "Cytoscape"),
    ],
    ids=lambda value: value[:24],
)
def test_what_is_refused(name, text, cause):
    with pytest.raises(InputError, match=cause) as refusal:
        loaded(name, text)
    assert str(refusal.value).startswith(name)
