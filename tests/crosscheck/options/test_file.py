import shlex
from pathlib import Path

import pytest

from crosscheck.cli import command_line
from crosscheck.features.table import CATALOGUE
from crosscheck.options.choices import Choices
from crosscheck.options.file import with_file
from tests.support import BUGGY

crosscheck = command_line()


@pytest.fixture
def chosen(cli):
    def read(text, command="campaign", name="crosscheck.toml", **given):
        Path(name).write_text(text)
        return with_file(
            Choices(command, CATALOGUE.options[command], given), lambda: CATALOGUE.options
        ).given

    return read


def test_the_command_line_wins_over_a_table_and_that_over_the_top_level(chosen):
    text = "n = 5\nseed = 1\ntimeout = 2\n[fuzz]\nn = 6\nseed = 2\n"
    assert chosen(text, "fuzz", seed=3) == {"n": 6, "seed": 3, "timeout": 2}
    assert chosen(text, "ladder") == {"seed": 1, "timeout": 2}
    assert chosen(text, "generate") == {}


def test_the_project_file_is_read_unless_our_own_is_there(chosen):
    assert chosen("[tool.other]\nn = 'x'", name="pyproject.toml") == {}
    assert chosen("[tool.crosscheck]\nn = 1", name="pyproject.toml") == {"n": 1}
    assert chosen("n = 2") == {"n": 2}
    assert chosen("n = 2", no_config=True) == {"no_config": True}


def test_another_solver_replaces_the_one_in_the_file(chosen):
    text = 'command = "./a"\nstream = true\nwith = ["layouts", "weights", "two-way"]'
    given = chosen(text, solvers=("sat",), without_features=("two-way",))
    assert (given["with_features"], "commands" in given, "stream" in given) == (("weights",), 0, 0)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("max_vertices = 3", ["max_vertices", "'max-vertices'"]),
        ("n = 'many'", ["n:", "a whole number"]),
        ("stream = 1", ["stream", "true or false"]),
        ("[fuz]\nn = 1", ["fuz", "'fuzz'"]),
        ("[ladder]\naxes = 'edges'", ["ladder.axes", "'axis'"]),
        ("kind = 'arc'", ["kind", "'edge'"]),
        ("n = ", ["not TOML", "line 1"]),
    ],
)
def test_a_mistake_is_named(cli, text, words):
    Path("crosscheck.toml").write_text(text + "\n")
    message = cli().refusal()
    assert [word for word in ["crosscheck.toml", *words] if word not in message] == []


def test_a_run_names_its_file_and_its_replay_needs_none(cli):
    Path("crosscheck.toml").write_text(f"solver = {BUGGY[1]!r}\nfail-fast = true\nkind = 'vertex'")
    result = cli("--json", "-")
    assert "options from crosscheck.toml" in result.err
    replay = shlex.split(result.json["discrepancies"][0]["replay"])
    Path("crosscheck.toml").write_text("known = ''")
    assert cli(*replay[replay.index("replay") :]).code == 1


def test_what_the_solver_takes_converts_no_file_of_ours(cli, ring):
    Path("crosscheck.toml").write_text("solver = 'sat'\nkind = 'edge'")
    assert "does not keep to --kind edge" in cli("replay", ring).refusal()
    assert cli("replay", ring, "--kind", "edge").code == 0


@pytest.mark.parametrize("name", ["", *crosscheck.commands])
def test_help_has_examples_that_parse(cli, name):
    command = crosscheck.commands.get(name, crosscheck)
    text = cli(*name.split(), "--help").out
    assert 0 < text.index("Examples:") < text.index("--config")
    for words in map(shlex.split, command.examples):
        named = crosscheck.commands[words.pop(0)] if words[0].isalpha() else crosscheck
        assert not named.make_context("crosscheck", words).args


def test_a_file_with_no_solver_does_not_hide_the_one_in_the_project_file(cli):
    Path("pyproject.toml").write_text("[tool.crosscheck]\nsolver = 'sat'")
    Path("crosscheck.toml").write_text("")
    assert "hides the one in pyproject.toml" in cli("--n", 1).refusal()
    assert "under test: sat" in cli("--n", 1, "--config", "pyproject.toml").out


def test_a_promise_goes_with_the_solver_that_it_was_made_for(chosen):
    text = 'solver = "a:b"\nexpect = "one-sided"\nmin-rate = 0.5'
    assert chosen(text, solvers=("sat",)) == {"solvers": ("sat",)}
    assert chosen(text, solvers=("a:b",))["expect"] == "one-sided"
    assert chosen(text, solvers=("sat",), expect="one-sided")["min_rate"] == "0.5"
