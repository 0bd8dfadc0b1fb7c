import json
from dataclasses import replace
from itertools import permutations

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pysat.solvers import Glucose4

from dmwc_ref import Answer, InputError, Instance, Status, solve_sat
from dmwc_ref.formats.source import Source
from dmwc_ref.proofs.certificate import Certificate, digest, format_certificate, parse_certificate
from dmwc_ref.proofs.checker import NotProvedError, check_answer, check_bound, hitting_formula
from dmwc_ref.proofs.prover import OutOfReachError, prove
from tests.support import cheapest, instances, vertex_cover

BY_PACKING = Instance("edge", 3, [(1, 3), (3, 2), (2, 1), (1, 2)], [1, 2])
BY_DRUP = vertex_cover(7)


def certified(instance):
    answer = solve_sat(instance)
    return answer, prove(instance, answer)


def satisfiable(clauses):
    with Glucose4(bootstrap_with=[clause for clause in clauses if clause]) as solver:
        return all(clauses) and solver.solve()


@given(instances(), st.sampled_from([None, 0, 1, 2]))
def test_every_answer_is_proved_and_the_proof_survives_its_file(instance, budget):
    instance = instance.with_budget(budget)
    answer, certificate = certified(instance)
    read = parse_certificate(Source("proof", format_certificate(certificate)))
    assert read == certificate
    check_answer(instance, answer, read)


def test_drup_is_used_only_where_no_packing_is_enough():
    assert certified(BY_PACKING)[1].drup is None
    assert certified(BY_DRUP)[1].drup


@pytest.mark.parametrize("instance", [BY_PACKING, BY_DRUP])
class TestForgery:
    def test_truncated_anywhere(self, instance):
        text = format_certificate(certified(instance)[1]).rstrip()
        for length in range(0, len(text), 1 + len(text) // 200):
            with pytest.raises(InputError):
                parse_certificate(Source("proof", text[:length]))

    def test_claims_too_much(self, instance):
        certificate = certified(instance)[1]
        for bound in (certificate.lower_bound + 1, None):
            with pytest.raises(NotProvedError):
                check_bound(instance, replace(certificate, lower_bound=bound))

    def test_too_weak_for_the_answer(self, instance):
        certificate = certified(instance)[1]
        for answer in (Answer.from_cut(instance, instance.deletable()), Answer(Status.NO)):
            with pytest.raises(NotProvedError, match="the answer needs"):
                check_answer(instance, answer, certificate)

    def test_beside_a_set_that_is_no_cut(self, instance):
        with pytest.raises(NotProvedError, match="survives"):
            check_answer(instance, Answer.from_cut(instance, []), certified(instance)[1])

    def test_made_for_another_instance_even_with_its_digest_replaced(self, instance):
        certificate = certified(instance)[1]
        other = instance.changed(terminals=instance.terminals[1:])
        with pytest.raises(NotProvedError, match="another instance"):
            check_bound(other, certificate)
        with pytest.raises(NotProvedError, match="does not join two terminals"):
            check_bound(other, replace(certificate, instance=digest(other)))

    @pytest.mark.parametrize("edit", [lambda p: p[:-1], lambda p: [*p, 999], lambda p: [3, *p[1:]]])
    def test_with_a_path_edited(self, instance, edit):
        certificate = certified(instance)[1]
        paths = [edit(certificate.paths[0]), *certificate.paths[1:]]
        with pytest.raises(NotProvedError, match="path"):
            check_bound(instance, replace(certificate, paths=paths))


@pytest.mark.parametrize("packing", [[2, 1, 0], [1, 1, 0], [1, 1], [1, 1, 1, 1], None])
def test_an_edited_packing_is_rejected(packing):
    with pytest.raises(NotProvedError, match="packing"):
        check_bound(BY_PACKING, replace(certified(BY_PACKING)[1], packing=packing))


@pytest.mark.parametrize("drup", [[], ["0"], ["1 0", "-1 0", "0"], ["99999 0", "0"], ["1 x 0"]])
def test_an_edited_refutation_is_rejected(drup):
    with pytest.raises(NotProvedError, match="DRUP"):
        check_bound(BY_DRUP, replace(certified(BY_DRUP)[1], drup=drup))


@pytest.mark.parametrize("member", ["lower_bound", "paths", "packing", "denominator", "version"])
@pytest.mark.parametrize("value", [-1, 1.5, "2", [[-1]], {}])
def test_a_malformed_member_is_named(member, value):
    data = json.loads(format_certificate(certified(BY_PACKING)[1])) | {member: value}
    with pytest.raises(InputError, match=member):
        parse_certificate(Source("proof", json.dumps(data)))


def test_an_arc_cannot_be_walked_backwards():
    instance = Instance("edge", 2, [(1, 2)], [1, 2])
    with pytest.raises(NotProvedError, match="cannot"):
        check_bound(instance, Certificate(digest(instance), 1, [[2, 1]], [1]))


@given(instances(), st.randoms(use_true_random=True), st.integers(0, 4))
def test_the_formula_says_what_it_should(instance, random, budget):
    weights = instance.deletable()
    sets = [random.sample(sorted(weights), min(2, len(weights))) for _ in range(4)]
    least = cheapest(weights, lambda chosen: all(chosen.intersection(s) for s in sets))
    fits = least is not None and least <= budget
    assert satisfiable(hitting_formula(instance, sets, budget)) == fits


def test_a_wrong_answer_gets_no_proof():
    with pytest.raises(NotProvedError, match="there is a cut of weight 6"):
        prove(BY_DRUP, Answer.from_cut(BY_DRUP, range(1, 8)))


def test_a_proof_out_of_reach_is_said_to_be():
    with pytest.raises(OutOfReachError):
        prove(BY_DRUP, solve_sat(BY_DRUP), time_limit=0)


def test_the_digest_ignores_only_the_budget_and_the_order_of_terminals():
    same = [BY_PACKING.changed(terminals=t, budget=t[0]) for t in permutations([1, 2])]
    other = BY_PACKING.changed(edges=BY_PACKING.edges[::-1])
    assert {digest(instance) for instance in same} == {digest(BY_PACKING)} != {digest(other)}
