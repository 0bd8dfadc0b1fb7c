"""Which entries a search keeps."""

from random import Random

import numpy as np

from crosscheck.features.fuzz.corpus import Corpus, Entry
from crosscheck.features.fuzz.feedback import BLOCK, BUCKETS
from crosscheck.generate.question import Question
from dmwc_ref import Instance


def entry(vertices, *features):
    question = Question(Instance("vertex", vertices, [], []))
    return Entry(question, "", BLOCK + np.array(features, np.int32), 100 + vertices)


def test_a_branch_keeps_its_smallest_instance_beside_the_cheapest():
    corpus = Corpus(solvers=1)
    first, smaller, smallest = (entry(vertices, 0) for vertices in (20, 19, 18))
    assert all(map(corpus.offer, (first, smaller, smallest)))
    assert not corpus.offer(entry(18, 0))
    assert corpus.entries() == [first, smallest]
    random = Random(0)
    assert {corpus.choose(random) for _ in range(50)} == {first, smallest}


def test_another_count_is_a_new_sign_but_no_new_branch():
    corpus = Corpus(solvers=1)
    assert corpus.offer(entry(5, 0))
    assert corpus.offer(entry(50, 1))
    assert corpus.branches == 1
    assert corpus.offer(entry(50, BUCKETS))
    assert corpus.branches == 2
