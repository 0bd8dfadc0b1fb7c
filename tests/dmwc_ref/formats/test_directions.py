"""A field that may change the arcs is applied, or the file is refused with the way out."""

import json

import pytest

from dmwc_ref import InputError
from tests.dmwc_ref.formats.support import loaded, sketch

TNTP = "<NUMBER OF NODES> 2\n<NUMBER OF LINKS> 1\n<FIRST THRU NODE> 2\n1 2 ;\n"


def node_link(edge, key="id", **top):
    nodes = [{key: "a"}, {key: "b"}]
    return json.dumps({"nodes": nodes, "edges": [{"source": "a", "target": "b", **edge}], **top})


@pytest.mark.parametrize(
    ("text", "edges"),
    [
        (node_link({"type": "Directed"}), "a>b"),
        (node_link({"directed": True}), "a>b"),
        (node_link({"directed": False}, directed=True), "a-b"),
        (node_link({"type": "road"}), "a-b"),
        (node_link({}, "key", options={"type": "undirected"}), "a-b"),
        (node_link({}, "key", options={"type": "mixed"}), "a>b"),
        (node_link({"undirected": True}, "key", options={"type": "mixed"}), "a-b"),
        ("digraph { a -> b [directed=false] }", "a-b"),
        ("digraph { a -> b [dir=forward] }", "a>b"),
        ("from,to,oneway\na,b,yes\n", "a>b"),
        ("from,to,cost,reverse_cost\na,b,1,-1\n", "a>b"),
    ],
)
def test_what_is_clear_is_applied(text, edges):
    assert sketch(loaded("x", text).instance) == edges


@pytest.mark.parametrize(
    ("text", "field"),
    [
        ("from,to,oneway\na,b,no\n", "oneway"),
        ("from,to,Direction\na,b,-1\n", "Direction"),
        ("source,target,capacity,reverse_capacity\na,b,4,7\n", "reverse_capacity"),
        ("digraph { a -> b [dir=both] }", "dir"),
        (node_link({"oneway": True}), "oneway"),
        (node_link({"attributes": {"reverse_cost": 2}}, directed=True), "reverse_cost"),
        (TNTP, "first-thru-node"),
    ],
)
def test_what_is_unclear_is_refused_with_a_way_out_that_works(text, field):
    with pytest.raises(InputError, match=f"--ignore '?{field}"):
        loaded("x", text)
    assert loaded("x", text, ignore=(field,)).instance.m == 1


def test_graphology_has_its_weights_in_an_object():
    text = node_link({"attributes": {"weight": 5}}, "key")
    assert sketch(loaded("x", text, kind="edge", weight="weight").instance) == "a-b:5"


def test_a_matrix_with_no_banner_is_general():
    assert sketch(loaded("x.mtx", "3 3 2\n1 2\n2 3\n").instance) == "1>2 2>3"


def test_a_huge_exponent_names_the_limit():
    with pytest.raises(InputError, match=r"x:2: .* limit of 399"):
        loaded("x", "p dmwc vertex 3 0\nw 3 7e400\n")
