"""The checker, as someone with a false claim would try it. Nothing here may be accepted."""

import json
from dataclasses import replace
from functools import cache
from itertools import combinations
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pysat.solvers import Glucose4

from dmwc_ref import Answer, InputError, Status, solve_brute
from dmwc_ref.formats.source import Source
from dmwc_ref.proofs.certificate import Certificate, digest, format_certificate, parse_certificate
from dmwc_ref.proofs.checker import NotProvedError, check_answer, check_bound
from dmwc_ref.proofs.prover import prove
from dmwc_ref.proofs.rup import refutes
from tests.support import vertex_cover

randoms = st.randoms(use_true_random=True)
json_values = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text("d -0123456789\n²"),
    lambda inner: st.lists(inner, max_size=4) | st.dictionaries(st.text(max_size=2), inner),
)


@cache
def honest(seed):
    """An instance, its optimum by brute force, and a true certificate."""
    random = Random(seed)
    n = random.randint(3, 6)
    pairs = [pair for pair in combinations(range(1, n + 1), 2) if random.random() < 0.85]
    instance = vertex_cover(n, [(1, 2), *pairs], {1: random.randint(0, 3), 2: random.randint(1, 2)})
    answer = solve_brute(instance)
    return instance, answer.weight, prove(instance, answer)


def random_clause(random, variables):
    size = random.choice([0, 1, 1, 2, 2, 3, 3, 3])
    return [random.choice([1, -1]) * random.randint(1, variables) for _ in range(size)]


def mutated(random, items, invent):
    items = list(items)
    for _ in range(random.randint(0, 6)):
        place = random.randint(0, len(items))
        items[place : place + random.choice([0, 0, 1, 3])] = [invent()] * random.randint(0, 2)
    return items


@settings(max_examples=1000)
@given(randoms)
def test_a_bound_above_the_optimum(random):
    instance, optimum, real = honest(random.randrange(40))
    other = honest(random.randrange(40))[2]

    def line():
        lines = [*(other.drup or ()), " ".join(map(str, [*random_clause(random, 12), 0]))]
        return random.choice(["", "d "]) + random.choice([random.choice(lines), lines[-1]])

    def path():
        walk = [random.randint(0, instance.m + 1) for _ in range(random.randint(1, 4))]
        return random.choice([walk, *real.paths, *other.paths])

    paths = random.choice([real.paths, mutated(random, real.paths, path)])
    amounts = [random.randint(0, 3) for _ in paths]
    forged = replace(
        real,
        lower_bound=random.choice([optimum + 1, optimum + 1, optimum + 2, 10**30, None]),
        paths=paths,
        packing=random.choice([real.packing, amounts, mutated(random, amounts, lambda: 10**400)]),
        denominator=random.choice([real.denominator, 1, 2, 10**400]),
        drup=random.choice([None, [*mutated(random, real.drup or (), line), "0"]]),
    )
    with pytest.raises(NotProvedError):
        check_bound(instance, forged)


@settings(max_examples=400)
@given(st.integers(0, 9), st.integers(0, 20), json_values)
def test_any_json_in_any_member(seed, member, value):
    instance, optimum, real = honest(seed)
    data = json.loads(format_certificate(replace(real, lower_bound=optimum + 1)))
    data[list(data)[member % len(data)]] = value
    with pytest.raises((NotProvedError, InputError)):
        certificate = parse_certificate(Source("proof", json.dumps(data)))
        check_answer(instance.with_budget(optimum), Answer(Status.NO), certificate)


@settings(max_examples=1000)
@given(randoms)
def test_no_steps_refute_a_satisfiable_formula(random):
    model = [random.choice([v, -v]) for v in range(1, 7)]
    clauses = (random_clause(random, 6) for _ in range(random.randint(1, 30)))
    formula, steps = [clause for clause in clauses if set(clause) & set(model)], []
    for _ in range(25):  # only steps that pass are kept, so that the proof gets somewhere
        step = random.choice(
            [(False, random_clause(random, 7)), (True, random.choice([[], *formula]))]
        )
        assert not refutes(formula, [*steps, step])
        if step[0] or refutes([*formula, *([-x] for x in step[1])], steps):
            steps.append(step)


@given(randoms)
def test_a_solvers_own_refutation_is_accepted(random):
    formula = [[random.choice([v, -v]) for v in random.sample(range(1, 26), 3)] for _ in range(140)]
    with Glucose4(bootstrap_with=formula, with_proof=True) as solver:
        satisfiable, lines = solver.solve(), [line.split() for line in solver.get_proof()]
    steps = [("d" in line, [int(x) for x in line[:-1] if x != "d"]) for line in lines if line]
    assert refutes(formula, steps) != satisfiable


def test_a_unit_whose_reason_was_deleted_admits_no_rat_step():
    k5 = vertex_cover(5)
    drup = [
        "d 1 2 0",
        "d -1 3 0",
        "d -2 4 0",
        "d -2 -3 5 0",
        "1 0",
        "2 -1 0",
        "d 2 -1 0",
        "-2 0",
        "0",
    ]
    with pytest.raises(NotProvedError, match="does not refute"):
        check_bound(k5, Certificate(digest(k5), 5, [[6, 11, 1, 12]], drup=drup))


def test_only_a_verified_cut_or_a_no_can_be_proved():
    instance, optimum, real = honest(0)
    with pytest.raises(NotProvedError):
        check_answer(instance, Answer(Status.VALUE, frozenset(), optimum), real)
