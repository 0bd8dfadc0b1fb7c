import shutil
import subprocess
from pathlib import Path

import pytest

from dmwc_ref import Answer, Status, read_instance, solve_sat
from tests.support import BUGGY, ROOT, module, posix_only, start, wait_until, without_times

SMALL = "--max-optimum", 4, "--jobs", 1


def fuzz(cli, *options):
    return cli("fuzz", *SMALL, *options, "--json", "-")


def with_a_dead_branch(instance):
    if instance.n < 0:
        return Answer(Status.NO)
    return solve_sat(instance)


@pytest.mark.slow
def test_a_seed_repeats_and_the_lines_that_never_ran_are_listed(cli):
    options = "--n", 150, "--solver", f"{__name__}:with_a_dead_branch"
    first = fuzz(cli, *options)
    assert first.code == 0
    assert without_times(first.json) == without_times(fuzz(cli, *options).json)
    dead_line = with_a_dead_branch.__code__.co_firstlineno + 2
    (lines,) = [
        lines for file, lines in first.json["search"]["never_ran"].items() if "test_search" in file
    ]
    assert dead_line in lines
    assert dead_line + 1 not in lines


def test_a_finding_is_shrunk_and_replays(cli):
    finding, *_ = fuzz(cli, "--n", 2000, "--fail-fast", *BUGGY).json["discrepancies"]
    assert finding["vertices"] <= 6
    assert cli("replay", finding["file"], *BUGGY).code == 1


@pytest.mark.slow
def test_a_part_is_fuzzed(cli):
    solver = "--solver", "examples.rule:plausible"
    assert fuzz(cli, "--part", "reduction", "--n", 2000, "--fail-fast", *solver).code == 1


@pytest.mark.slow
def test_shards_are_searches_of_their_own_that_merge(cli):
    for shard in (1, 2):
        cli("fuzz", *SMALL, "--n", 60, "--solver", "sat", "--shard", f"{shard}/2", "--json", shard)
    merged = cli("merge", 1, 2, "--json", "-")
    assert (merged.code, merged.json["counts"]["tried"]) == (0, 60)


@posix_only
@pytest.mark.slow
def test_a_killed_search_leaves_a_corpus_that_replays(cli):
    search = start("fuzz", *SMALL, "--solver", "sat", "--corpus", "corpus")
    wait_until(lambda: list(Path().glob("corpus/*.dmwc")))
    search.kill()
    search.communicate()
    assert cli("replay", "corpus", "--solver", "sat").code == 0


@pytest.mark.parametrize("compiler", ["g++", "clang++"])
@pytest.mark.slow
def test_cflags_give_coverage(cli, compiler):
    if not shutil.which(compiler):
        pytest.skip(f"there is no {compiler}")
    flags = ["-std=c++17", *cli("fuzz", "--cflags").out.split()]
    subprocess.run([compiler, *flags, "-o", "traced", ROOT / "examples/solver.cpp"], check=True)
    result = fuzz(cli, "--n", 100, "--command", "./traced", "--stream")
    assert (result.code, result.json["search"]["blind"]) == (0, [])


def test_a_program_without_coverage_is_told_how_to_get_it(cli):
    result = fuzz(cli, "--n", 50, "--command", f"python3 -S {ROOT}/examples/solver.py", "--stream")
    assert (result.code, "--cflags" in result.err) == (0, True)


def optimum(instance):
    return solve_sat(instance).weight


def raising(instance):
    raise ZeroDivisionError("no bound")


def maximize(cli, *options):
    score = "--maximize", f"{__name__}:optimum"
    return cli(
        "fuzz", "--n", 60, "--kind", "edge", "--max-vertices", 6, *score, *options, "--json", "-"
    )


@pytest.mark.slow
def test_the_best_instance_is_shrunk_and_keeps_its_score(cli):
    best = maximize(cli).json["best"]
    Path("best.dmwc").write_text(best["instance"])
    instance = read_instance("best.dmwc")
    assert optimum(instance) == best["value"] >= 4
    assert instance.m <= 2 * best["value"]


@pytest.mark.slow
def test_a_false_conjecture_is_refuted_by_a_least_instance(cli):
    result = maximize(cli, "--at-most", 1)
    (finding,) = result.json["discrepancies"]
    assert (finding["fault"], finding["edges"]) == ("refuted", 2)


@pytest.mark.slow
def test_a_score_that_raises_is_named(cli):
    result = cli("fuzz", "--n", 10, "--maximize", f"{__name__}:raising")
    assert result.code in (1, 2)
    assert "no bound" in result.out + result.err


@pytest.mark.slow
def test_a_score_climbs_beyond_the_seeds_and_is_shown_and_replayed(cli):
    module("def score(i): return sum(u * v % 97 for u, v, _, _ in i.edges) if i.n < 9 else None")
    score = "--maximize", "mine:score"
    seeds = cli("fuzz", *score, "--n", 500, "--json", "-").json["best"]
    outputs = "--corpus", "corpus", "--html", "r.html", "--json", "-"
    best = cli("fuzz", *score, "--n", 4000, *outputs).json["best"]
    assert best["value"] > seeds["value"]
    assert "best: a score of" in Path("r.html").read_text()
    too_low = "--at-most", best["value"] - 1, "--html", "refuted.html"
    assert cli("replay", best["file"], *score, *too_low).code == 1
    assert "<svg" in Path("refuted.html").read_text()
    assert cli("replay", "corpus", *score, "--at-most", best["value"]).code == 0


@pytest.mark.slow
def test_related_instances_show_a_cache_that_forgets_the_terminals(cli):
    module("""
        seen = {}
        def solve(i):
            key = i.kind, i.n, i.edges, i.budget, str(i.vertex_weights)
            return seen.setdefault(key, solve_sat(i)) if i.m > 4 else solve_sat(i)
    """)
    (finding,) = fuzz(cli, "--solver", "mine:solve", "--n", 9000, "--fail-fast").json[
        "discrepancies"
    ]
    assert finding["earlier"]


@pytest.mark.slow
def test_a_search_soon_meets_the_families_that_survive_data_reduction(cli):
    options = "--solver", "sat", "--jobs", 1, "--n", 1000, "--json", "-"
    families = cli("fuzz", *options).json["families"]
    assert min(families[name] for name in ("hourglasses", "large-kernels", "crowds")) >= 4
