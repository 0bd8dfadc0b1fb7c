from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from crosscheck.generate.layouts import laid_out, some_layout
from crosscheck.generate.question import Question
from dmwc_ref import format_instance
from dmwc_ref.formats.source import Source
from tests.support import instances, posix_only, script


@given(instances(), st.randoms(use_true_random=True), st.none() | st.integers(0, 3))
def test_a_layout_never_changes_the_instance(instance, random, budget):
    text = format_instance(instance.with_budget(budget))
    read = Question.parse(
        Source("text", laid_out(text, some_layout(random, weights=True)))
    ).instance
    assert format_instance(read.changed(terminals=instance.terminals)) == text
    assert sorted(read.terminals) == sorted(instance.terminals)


@posix_only
@pytest.mark.slow
def test_a_finding_keeps_the_one_change_that_matters(cli):
    body = """
        read = solver.read
        solver.read = lambda lines: read("".join(lines).split("\\n\\n")[0].splitlines())
        main()
    """
    options = "--command", script("solver", body), "--stream", "--fail-fast", "--kind", "edge"
    assert cli("--n", 20, *options).code == 0
    (finding,) = cli(*options, "--with", "layouts", "--json", "-").json["discrepancies"]
    assert finding["layout"] == ["empty lines between the lines"]
    assert "\n\n" in Path(finding["file"]).read_text()
    assert cli("replay", finding["file"], *options[:3]).code == 1
