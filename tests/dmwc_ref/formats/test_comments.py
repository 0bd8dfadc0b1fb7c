import pytest

from dmwc_ref import InputError
from dmwc_ref.formats import load
from dmwc_ref.formats.graph import Request
from dmwc_ref.formats.source import Source


def loaded(text, **request):
    return load(Source("graph", text), Request(**request))


def arcs(text, **request):
    instance = loaded(text, **request).instance
    return " ".join(f"{instance.label(e.tail)}>{instance.label(e.head)}" for e in instance.edges)


@pytest.mark.parametrize("mark", ["#", "%", "//"])
@pytest.mark.parametrize("gap", [" ", ",", "\t"])
def test_a_vertex_may_start_with_the_mark_of_a_comment(mark, gap):
    rows = ["# a comment on ?a", "?a_?b", "s_?a", "?b_t", "b_t"]
    text = "\n".join(rows).replace("?", mark).replace("_", gap)
    assert arcs(text) == "?a>?b s>?a ?b>t b>t".replace("?", mark)


def test_so_it_may_in_lists_and_matrices():
    assert arcs("s b #a\n#a t\n", format="adjlist") == "s>b s>#a #a>t"
    assert arcs(",s,#a\ns,0,1\n#a,1,0\n", format="matrix") == "s>#a #a>s"


def test_a_row_in_doubt_is_named_and_real_comments_are_not():
    assert loaded("s t\n#s t\n# x t\n#from to\nt u #why\n").notes == ()
    (note,) = loaded("s t\nt u\n#x t\n").notes
    assert "line 3" in note


def test_a_key_that_is_not_used_gets_a_note():
    stp = "SECTION Graph\nNodes 2\nArcs 1\nHopLimit 4\nA 1 2 7\nEND\n"
    assert "'HopLimit'" in loaded(stp).notes[0]
    assert "'x'" in loaded("p edge 2 1\nx seed 4\ne 1 2\n").notes[0]
    with pytest.raises(InputError, match="says 1 arcs"):
        loaded(stp.replace("A 1", "AA 1"))


def test_a_long_number_is_read_or_refused_by_the_limit():
    text = "p dmwc edge 2 1\nt 1 2\na 1 2 {}\n"
    assert loaded(text.format(10**80)).instance.edges[0].weight == 10**80
    with pytest.raises(InputError, match="1,000 digits, the limit"):
        loaded(text.format("9" * 1001))
