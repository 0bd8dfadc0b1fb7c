import re
from xml.etree import ElementTree

import pytest

from crosscheck.notebook import draw, explain
from dmwc_ref import Edge, InputError, Instance, read_instance
from tests.support import ROOT, SHADED

HOURGLASS = read_instance(ROOT / "examples/shadows.dmwc")


def test_a_picture_is_svg_and_labels_stay_text():
    instance = Instance("vertex", 3, [(1, 3), (3, 2)], [1, 2], vertex_labels=["<b>", "&", "c"])
    texts = set(ElementTree.fromstring(draw(instance, {3})._repr_svg_()).itertext())
    assert {"<b>", "&"} <= set(map(str.strip, texts))


def test_a_cut_of_another_instance_is_refused():
    with pytest.raises(InputError, match="no vertex 99"):
        draw(HOURGLASS, {99})


def test_each_vertex_keeps_its_place_in_every_picture():
    pictures = re.findall(r"(?s)<svg.*?</svg>", explain(HOURGLASS, 1)._repr_html_())
    places = [re.findall(r"(translate\S+ \S+)\s+<title>(\d)", each) for each in pictures]
    assert len(pictures) == 5
    assert places[0]
    assert all(set(each) <= set(places[0]) for each in places)


def test_a_pass_that_fails_says_why():
    accounts = [repr(explain(HOURGLASS, 1, "coins", seed)) for seed in range(6)]
    assert any("of its reverse shadow in the torso" in each for each in accounts)
    assert "there are too many disjoint paths" in repr(explain(HOURGLASS, 0))


def test_the_command_line_tells_the_same(cli):
    out = cli(
        "solve", ROOT / "examples/shadows.dmwc", "--method", "fpt", "--explain", "--budget", 1
    )
    told = "".join(f"c {line}\n" for line in repr(explain(HOURGLASS, 1)).splitlines())
    assert out.out.startswith(told)
    page = (ROOT / "docs/paper.md").read_text("utf-8")
    assert told.startswith(re.search(r"(?s)```text\n(.*?)```", page)[1])


@pytest.mark.parametrize(
    ("instance", "options", "told"),
    [
        (Instance("vertex", 2, [(1, 2)], [1, 2]), {}, "there is no cut"),
        (Instance("edge", 2, [Edge(1, 2, 4)], [1, 2]), {}, "become a vertex"),
        (SHADED, {"p": 0, "sampler": "splitter"}, "every pass has to fail"),
        (SHADED, {"p": 0, "sampler": "splitter"}, "no cut of weight 0"),
    ],
)
def test_an_account_says_how_it_ends(instance, options, told):
    assert told in repr(explain(instance, **options))


def test_an_instance_is_drawn_with_no_cut_and_prints_as_one_line():
    picture = draw(SHADED)
    assert "<svg" in picture._repr_svg_()
    assert "\n" not in repr(picture)
