import re
import shutil
from html.parser import HTMLParser
from pathlib import Path
from xml.etree import ElementTree

import pytest

from tests.crosscheck.rogues import as_command, as_function

REPORTS = "--html", "r.html", "--junit", "r.xml"


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self.text = [], ""
        self.feed(Path(path).read_text("utf-8"))

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes)))

    def handle_data(self, data):
        self.text += data

    def count(self, name):
        return sum(tag == name for tag, _ in self.tags)


def test_a_finding_is_told_in_full_and_drawn(cli, ring):
    out = cli("replay", ring, *as_function("invalid_cut"), *REPORTS).out
    for row in (
        "instance +p dmwc vertex 5 4",
        "answered +s CUT",
        "right +s CUT / v 3 4",
        "why +the path 1 -> 3 -> 2 survives",
        "replay +.*crosscheck replay ring.dmwc --solver",
    ):
        assert re.search(row, out)
    page = Page("r.html")
    assert page.count("svg") >= 2
    assert "the path 1 -> 3 -> 2 survives" in page.text
    assert not any({"src", "href"} & attributes.keys() for _, attributes in page.tags)


@pytest.mark.parametrize(
    ("name", "failures", "errors"), [("honest", 0, 0), ("false_no", 1, 0), ("gives_up", 0, 1)]
)
def test_junit_is_green_only_for_a_pass(cli, ring, name, failures, errors):
    cli("replay", ring, *as_function(name), *REPORTS)
    suite = ElementTree.parse("r.xml").find("testsuite")
    assert (suite.get("failures"), suite.get("errors")) == (str(failures), str(errors))


@pytest.mark.parametrize("trial", [as_command, as_function])
@pytest.mark.parametrize("name", ["malformed", "crash"])
@pytest.mark.slow
def test_what_a_solver_prints_stays_text(cli, ring, trial, name):
    result = cli("replay", ring, *trial(name), *REPORTS)
    page, xml = Page("r.html"), "".join(ElementTree.parse("r.xml").getroot().itertext())
    assert page.count("script") == 0
    for text in (result.out, page.text, xml):
        assert '<script>alert("x")</script>' in text
        assert "\x1b" not in text
        assert not re.search(r"(?m)^\s*::error|##\[", result.out + result.err)


def test_a_report_that_cannot_be_written_costs_no_other(cli, ring):
    if not Path("/dev/full").exists():
        pytest.skip("there is no /dev/full")
    result = cli("replay", ring, "--json", "/dev/full", *REPORTS)
    assert result.code == 3
    assert "No space left" in result.err
    assert "SUITE FAILED: /dev/full" in Page("r.html").text


def test_one_bug_on_files_of_one_base_name_is_one_case_that_names_both(cli, ring):
    for folder in "ab":
        Path(folder).mkdir()
        shutil.copy(ring, folder)
    cli("replay", "a", "b", *as_function("false_no"), *REPORTS)
    names = [case.get("name") for case in ElementTree.parse("r.xml").iter("testcase")]
    assert len(set(names)) == len(names) == 2
    assert "a/ring.dmwc" in names[0]
    assert "b/ring.dmwc" in Path("r.xml").read_text()


def test_json_on_standard_output_commands_no_runner_and_is_the_same_json(cli, ring):
    result = cli("replay", ring, *as_function("crash"), "--json", "-")
    assert "##[" not in result.out
    assert "##[error]" in result.json["discrepancies"][0]["output"]


def test_the_headline_has_short_names_and_the_families_are_only_in_full_views(cli, ring):
    assert "families" not in cli("replay", ring, *as_function("false_no"), *REPORTS).out
    assert (
        '<h1 class="wrong">WRONG: 1 finding against rogues:false_no<' in Path("r.html").read_text()
    )
    assert "families" in Page("r.html").text
    assert "families" in cli("replay", ring, "--verbose").out
