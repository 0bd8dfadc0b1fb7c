"""Where the next instance of a search comes from."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import count
from typing import NamedTuple

from crosscheck.features.fuzz.corpus import Entry, Keeper
from crosscheck.generate import edits, regression
from crosscheck.generate.builder import Builder
from crosscheck.generate.companions import small_graph, small_graph_of
from crosscheck.generate.generator import candidates, posed
from crosscheck.generate.question import Question
from crosscheck.generate.randomness import Randomness
from crosscheck.generate.versions import VERSIONS
from crosscheck.runner.worker import Worker

#: The search starts with the regression suite, in this share of its turns.
_SUITE_AT_FIRST = 0.75
#: Beside that, this many instances are drawn afresh.
_SEEDS = 300
#: While they are drawn, this share of the other turns goes to any family.
_ANY_FAMILY_AT_FIRST = 0.3
#: Later, the share of the turns for each source. The rest are edits of the corpus.
_SMALL_FAMILY = 0.2
_ANY_FAMILY = 0.05
_REGRESSION = 0.2
_RELATED_RUN = 0.1
#: The share of the small families' turns that goes to those which survive data reduction.
_IRREDUCIBLE = 0.1
#: How many instances one turn of the corpus gives.
_CHILDREN = 6
#: Each of them gets one of these numbers of edits.
_EDIT_COUNTS = (1, 1, 2, 2, 3, 4, 6, 8)
#: The shares of those that are joined to a second entry, made symmetric, and padded.
_JOINED = 0.2
_MIRRORED = 0.08
_PADDED = 0.01
#: The limit on the vertices starts here, and grows slowly up to ``_MOST_VERTICES``.
_FIRST_VERTICES = 18
_INSTANCES_PER_VERTEX = 400
_MOST_VERTICES = 48
_EDGES_PER_VERTEX = 5


class Candidate(NamedTuple):
    question: Question
    family: str
    #: Whether it gets every question, in a random order.
    is_thorough: bool = False


class Mutator:
    def __init__(self, worker: Worker, corpus: Keeper, seed: str) -> None:
        self._worker = worker
        self._plan = plan = worker.plan
        self._corpus = corpus
        self.random = Randomness(seed)
        self.random.settings = plan.instances
        self.random.users = worker.users
        self._own_settings = replace(plan.instances, seed=self.random.getrandbits(32))
        self._indices = count()
        self._irreducible = VERSIONS[plan.instances.generator].irreducible
        self._has_memory = any(
            plan.running.stream or not (s.is_command or s.ours) for s in plan.solvers
        )
        #: How many instances have been tried, and whether the corpus has any of them.
        self.tried = 0
        self.has_parents = False

    def is_small(self, question: Question) -> bool:
        """Sizes grow slowly, since small instances are quick, and make better parents."""
        instance = question.instance
        vertices = min(_MOST_VERTICES, _FIRST_VERTICES + self.tried // _INSTANCES_PER_VERTEX)
        return instance.n <= vertices and instance.m <= _EDGES_PER_VERTEX * vertices

    def candidates(self) -> Iterator[Candidate]:
        """Without end. They may still break the plan's limits."""
        random = self.random
        suite = regression.suite_size(self._plan.instances)
        unasked = list(reversed(range(suite)))
        while True:
            is_seeding = self.tried < suite + _SEEDS or not self.has_parents
            if unasked and random.chance(_SUITE_AT_FIRST):
                yield self._of_the_suite(unasked.pop(), is_disguised=False)
            elif random.chance(_ANY_FAMILY_AT_FIRST if is_seeding else _ANY_FAMILY):
                yield self._of_any_family()
            elif suite and random.chance(_REGRESSION):
                yield self._of_the_suite(random.randrange(suite), is_disguised=True)
            elif is_seeding or random.chance(_SMALL_FAMILY):
                yield from (self._of_a_small_family() for _ in range(_CHILDREN))
            elif self._has_memory and random.chance(_RELATED_RUN):
                yield from self._related_run(self._corpus.choose(random))
            else:
                yield from self._children(self._corpus.choose(random))

    def _of_any_family(self) -> Candidate:
        """One of a campaign's instances. Raises ``InputError`` if none keeps to the limits."""
        index = next(self._indices)
        violation = self._worker.filter.violation
        pose = self._plan.system.pose
        case = next(candidates(self._own_settings, index, pose, violation, self._worker.users))
        return Candidate(case.question, case.family, is_thorough=True)

    def _of_the_suite(self, place: int, is_disguised: bool) -> Candidate:
        builder = regression.from_the_suite(self.random, place, is_disguised)
        question = posed(self.random, builder, self._plan.system.pose)
        return Candidate(question, regression.FAMILY, is_thorough=not is_disguised)

    def _of_a_small_family(self) -> Candidate:
        if self._plan.instances.families:
            return self._of_any_family()._replace(is_thorough=False)
        if self._irreducible and self.random.chance(_IRREDUCIBLE):
            family = self.random.choice(self._irreducible)
            builder = small_graph_of(self.random, family)
        else:
            family, builder = small_graph(self.random)
        return Candidate(posed(self.random, builder, self._plan.system.pose), family.name)

    def _children(self, parent: Entry) -> Iterator[Candidate]:
        random = self.random
        family = edits.edited_name(parent.family)
        for _ in range(_CHILDREN):
            builder = Builder.of(parent.question)
            if random.chance(_JOINED):
                other = self._corpus.choose(random).question
                if other.instance.kind is builder.kind:
                    edits.join(random, builder, Builder.of(other))
            edits.edited(random, builder, random.choice(_EDIT_COUNTS))
            if random.chance(_MIRRORED):
                edits.mirror_all(random, builder)
                edits.tidy(random, builder)
            is_padded = random.chance(_PADDED)
            if is_padded:
                edits.pad(random, builder)
            question = posed(random, builder, None)
            if is_padded or self.is_small(question) or builder.n <= parent.question.instance.n:
                yield Candidate(question, family)

    def _related_run(self, parent: Entry) -> Iterator[Candidate]:
        """One graph with other terminals, and budgets in any order: where stale caches show."""
        family = edits.edited_name(parent.family)
        builder = Builder.of(parent.question)
        edits.edited(self.random, builder, 1)
        for _ in range(2):
            yield Candidate(builder.question(), family, is_thorough=True)
            edits.move_terminal(self.random, builder)
