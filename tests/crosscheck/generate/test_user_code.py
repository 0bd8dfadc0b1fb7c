"""A user's own class of graphs."""

from itertools import combinations

import pytest

from dmwc_ref import Instance, read_instance
from tests.crosscheck.rogues import as_function


def tournament(random):
    n = random.randint(4, 5)
    return Instance(
        "edge", n, [random.sample(pair, 2) for pair in combinations(range(1, n + 1), 2)], [1, 2]
    )


def is_tournament(instance):
    pairs = sorted(tuple(sorted(edge[:2])) for edge in instance.edges)
    return pairs == list(combinations(instance.vertices, 2))


def raising(random):
    raise KeyError("no such size")


def rubbish(random):
    return "a graph"


def never(instance):
    return False


@pytest.mark.parametrize("command", [(), ("fuzz",)])
@pytest.mark.slow
def test_a_tournament_is_shrunk_to_a_tournament(cli, command):
    own = "--family", f"{__name__}:tournament", "--assume", f"{__name__}:is_tournament"
    report = cli(*command, "--n", 3, *own, *as_function("false_no"), "--json", "-").json
    shrunk = read_instance(report["discrepancies"][0]["file"])
    assert (is_tournament(shrunk), shrunk.n) == (True, 4)


@pytest.mark.parametrize(
    ("option", "function", "cause"),
    [
        ("--family", "raising", "no such size"),
        ("--family", "rubbish", "Instance"),
        ("--assume", "never", "ruled out"),
    ],
)
def test_bad_code_is_bad_input(cli, option, function, cause):
    result = cli("--n", 1, "--max-vertices", 8, option, f"{__name__}:{function}")
    assert (result.code, cause in result.err) == (2, True)
