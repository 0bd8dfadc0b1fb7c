"""The small instances that go with each of a campaign's own. Most mistakes show on such ones."""

from crosscheck.instances import conform, edits, mutations
from crosscheck.instances.families import Family
from crosscheck.instances.generator import Objection, Pose, posed, shuffle
from crosscheck.instances.packing import by_packing
from crosscheck.instances.question import Case, Question
from crosscheck.instances.randomness import Randomness
from crosscheck.instances.recipe import Recipe
from crosscheck.instances.sketch import Sketch
from crosscheck.instances.versions import SMALL_FAMILIES, VERSIONS
from dmwc_ref import Kind

#: After an instance with up to so many edges, these shares of the companions are edits of it, and
#: the same graph with another terminal. A stale cache shows on the second sort.
_FEW_EDGES = 40
_EDITED = 0.1
_RELATED = 0.05
#: Of the others, these shares get weights whose sum leaves a narrow type, and so many idle vertices
#: that a set of them no longer fits a machine word.
_HEAVY = 0.05
_PADDED = 0.02
#: With fewer paths than this an instance is trivial. A family gets so many tries to do better.
_LEAST_PACKING = 2
_TRIES = 3
_TURNS = [family.turns for family in SMALL_FAMILIES]


def companions(
    recipe: Recipe, case: Case, pose: Pose, objection: Objection = lambda question: None
) -> list[Case]:
    """Like the instance itself, they depend on the recipe and on its index alone."""
    count = 0 if recipe.families else VERSIONS[recipe.generator].companions
    random = Randomness(f"{recipe.seed}/{case.index}/companions")
    random.recipe = recipe
    cases: list[Case] = []
    for _ in range(count):
        family, question = _following(random, cases[-1] if cases else case, pose)
        if objection(question) is None:
            cases.append(Case(case.index, family, question, brief=True))
    return cases


def _following(random: Randomness, previous: Case, pose: Pose) -> tuple[str, Question]:
    """A companion and its family's name."""
    lot = random.random()
    if lot < _EDITED + _RELATED and 0 < previous.instance.m <= _FEW_EDGES:
        sketch = Sketch.of(previous.question)
        if lot < _RELATED:
            edits.move_terminal(random, sketch)
        else:
            edits.edited(random, sketch, random.randint(1, 4))
        return edits.edited_name(previous.family), posed(random, sketch, None)
    family, sketch = small_sketch(random)
    if random.chance(_HEAVY):
        edits.make_heavy(random, sketch)
    if random.chance(_PADDED):
        edits.pad(random, sketch)
    return family.name, posed(random, sketch, pose)


def small_sketch(random: Randomness) -> tuple[Family, Sketch]:
    """A graph of one of the small families. One that is trivial, or too dear, is drawn again."""
    (family,) = random.choices(SMALL_FAMILIES, _TURNS)
    for _ in range(_TRIES):
        sketch = _drawn(random, family)
        if _LEAST_PACKING <= by_packing(sketch.instance()).lower <= random.recipe.max_optimum:
            break
    if random.chance(0.5):
        mutations.magnify(random, sketch)
    shuffle(random, sketch)
    return family, sketch


def _drawn(random: Randomness, family: Family) -> Sketch:
    # Most solvers make vertices of edges, and then share the rest of their work.
    random.kind = Kind(random.recipe.kind or (Kind.VERTEX if random.chance(0.65) else Kind.EDGE))
    random.scale = random.uniform(0.4, 1)
    random.round = 0
    sketch = family.draw(random)
    if sketch.kind is Kind.VERTEX and random.chance(0.3):
        edits.thicken(random, sketch)
    if random.recipe.kind:
        sketch = conform.to_kind(random, sketch)
    if random.chance(0.4):
        edits.edited(random, sketch, random.randint(1, 4))
    conform.to_features(random, sketch, rewriting=False)
    return sketch
