"""Files that a release wrote open whole in every later one. They are never edited."""

import hashlib
import json
import shutil
from pathlib import Path

import pytest

from crosscheck.features.bench.sets import cases_of, checksum
from crosscheck.generate.companions import companions
from crosscheck.generate.generator import candidates
from crosscheck.generate.regression import regression_cases
from crosscheck.generate.settings import NEWEST_GENERATOR, GeneratorSettings
from tests.crosscheck.rogues import as_function
from tests.support import BUGGY

RELEASED = Path(__file__).parent / "released"


def assert_holds_the_report(result):
    stored = json.loads((RELEASED / "report-1.json").read_text())
    assert result.code == 1
    for key in ("instances", "families", "optima", "coverage", "answers"):
        assert result.json[key] == stored[key]
    for now, then in zip(result.json["discrepancies"], stored["discrepancies"], strict=True):
        assert now.items() >= {key: then[key] for key in then.keys() - {"replay"}}.items()


@pytest.mark.parametrize(
    ("name", "version"), [("arcs", 1), ("cover", 1), ("cover", 2), ("cover", "2-unsplit")]
)
def test_instances_answers_and_certificates(cli, name, version):
    files = [RELEASED / f"{name}{suffix}" for suffix in (".dmwc", ".answer")]
    result = cli("verify", *files, "--certificate", RELEASED / f"{name}-certificate-{version}.json")
    assert result.out.startswith("PROVED")


def test_a_report(cli):
    assert_holds_the_report(cli("merge", RELEASED / "report-1.json", "--json", "-"))


def test_a_journal(cli):
    journal = shutil.copy(RELEASED / "journal-1.jsonl", ".")
    result = cli("--n", 6, *BUGGY, "--shard", "1/1", "--resume", journal, "--json", "-")
    assert "going on after 6 instances" in result.err
    assert_holds_the_report(result)


@pytest.mark.parametrize("version", range(1, NEWEST_GENERATOR + 1))
def test_a_generator_gives_the_same_instances(cli, version):
    options = "--with", "weights,two-way", "--generator-version", version, "--out", "drawn"
    assert cli("generate", "--n", 120, *options).code == 0
    optima = Path("drawn/optima.tsv")
    if version < 4:  # the sizes came later, as new last columns
        rows = (row.split("\t")[:4] for row in optima.read_text().splitlines())
        optima.write_text("".join("\t".join(row) + "\n" for row in rows))
    texts = b"".join(path.read_bytes() for path in sorted(Path("drawn").iterdir()))
    stored = (RELEASED / f"generator-{version}.sha256").read_text()
    assert hashlib.sha256(texts).hexdigest() == stored.strip()


@pytest.mark.parametrize(
    ("name", "settings"),
    [
        ("companions-3", GeneratorSettings(generator=3)),
        ("companions-4", GeneratorSettings(generator=4, max_optimum=2**59, max_cut=10)),
        ("companions-5", GeneratorSettings(generator=5, max_optimum=2**59, max_cut=10)),
    ],
)
def test_the_companions_of_a_generator(name, settings):
    stored = (RELEASED / f"{name}.sha256").read_text()
    assert hashlib.sha256(companions_text(settings).encode()).hexdigest() == stored.strip()


def companions_text(settings):
    cases = [next(candidates(settings, index)) for index in range(120)]
    drawn = [each for case in cases for each in companions(settings, case, lambda *_: None)]
    return "".join(case.question.text for case in drawn + cases * (settings.generator > 3))


@pytest.mark.parametrize("name", ["small-1", pytest.param("large-1", marks=pytest.mark.slow)])
def test_a_named_set(name):
    assert checksum(cases_of(name)) == (RELEASED / f"{name}.sha256").read_text().strip()


@pytest.mark.parametrize("name", ["report-1-fuzz", "report-1-crash", "report-1-gates"])
def test_other_reports(cli, name):
    stored = json.loads((RELEASED / f"{name}.json").read_text())
    merged = cli("merge", RELEASED / f"{name}.json", "--json", "-").json
    for key in ("exit_code", "instances", "answers", "trials", "successes"):
        assert merged[key] == stored[key]
    assert (merged["search"] or {}).items() >= (stored["search"] or {}).items()
    for now, then in zip(merged["discrepancies"], stored["discrepancies"], strict=True):
        assert now.items() >= {key: then[key] for key in then.keys() - {"replay"}}.items()


def test_a_journal_with_gates(cli):
    journal = shutil.copy(RELEASED / "journal-1-gates.jsonl", ".")
    options = ["--n", 30, "--max-vertices", 8, "--kind", "edge", "--shard", "1/1"]
    options += [*as_function("false_no"), "--solver", "sat", "--expect", "one-sided"]
    result = cli(*options, "--min-rate", 0.9, "--max-slowdown", 1000, "--resume", journal)
    assert "going on after 30 instances" in result.out
    assert (result.code, "unlucky" in result.out) == (1, True)


def test_a_corpus(cli):
    corpus = shutil.copytree(RELEASED / "corpus-1", "corpus")
    files = len(list(Path(corpus).iterdir()))
    report = cli("fuzz", "--n", 0, "--corpus", corpus, "--solver", "sat", "--json", "-").json
    assert (report["exit_code"], report["instances"]) == (0, files)


def test_a_report_of_bench_is_drawn_again_with_the_same_rows(cli):
    assert cli("merge", RELEASED / "report-1-bench.json", "--csv", "r.csv").code == 0
    rows = [row.rpartition(",")[0] for row in Path("r.csv").read_text().splitlines()]
    assert rows == (RELEASED / "bench-1.csv").read_text().splitlines()


def test_a_shard_of_our_own_samplers_joins_a_new_one(cli):
    options = "--n", 5, "--shard", "2/2", "--generator-version", 4, "--json", "new.json"
    assert cli("part", "covering", *options).code == 0
    assert cli("merge", RELEASED / "report-1-covering.json", "new.json").code == 0


def test_the_regression_suite():
    cases = (
        each
        for index in range(900)
        for each in regression_cases(GeneratorSettings(generator=5), index, None)
    )
    digest = hashlib.sha256("".join(case.question.text for case in cases).encode()).hexdigest()
    assert digest == (RELEASED / "regression-5.sha256").read_text().strip()
