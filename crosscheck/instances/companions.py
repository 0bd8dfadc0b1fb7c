"""The small instances that go with each of a campaign's own. Most mistakes show on such ones."""

from crosscheck.instances import conform, edits, scales
from crosscheck.instances.families import Family
from crosscheck.instances.generator import Objection, Pose, enlarge_weights, grow, posed, shuffle
from crosscheck.instances.packing import by_packing
from crosscheck.instances.question import Case, Question
from crosscheck.instances.randomness import Randomness
from crosscheck.instances.recipe import Recipe
from crosscheck.instances.sketch import Sketch
from crosscheck.instances.versions import VERSIONS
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
#: Most solvers make vertices of edges and then share the rest of their work, so this share of the
#: graphs is of kind vertex. The next shares are thickened, and edited.
_OF_VERTICES = 0.65
_THICKENED = 0.3
_EDITED_AT_ONCE = 0.4
_LEAST_SCALE = 0.4


def companions(
    recipe: Recipe, case: Case, pose: Pose, objection: Objection = lambda question: None
) -> list[Case]:
    """Like the instance itself, they depend on the recipe and on its index alone."""
    random = Randomness(f"{recipe.seed}/{case.index}/companions")
    random.recipe = recipe
    version = VERSIONS[recipe.generator]
    count = version.companions + (version.companions_for_weights if scales.has_room(random) else 0)
    cases: list[Case] = []
    for _ in range(0 if recipe.families else count):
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
    """A graph of one of the small families."""
    families = VERSIONS[random.recipe.generator].small_families
    (family,) = random.choices(families, [each.turns for each in families])
    return family, small_sketch_of(random, family)


def small_sketch_of(random: Randomness, family: Family) -> Sketch:
    """One that is trivial, or too dear, is drawn again."""
    for _ in range(_TRIES):
        sketch = _drawn(random, family)
        if _is_worth_asking(random.recipe, sketch):
            break
    grow(random, sketch, lambda: _drawn(random, family))
    enlarge_weights(random, sketch, family)
    shuffle(random, sketch, family)
    return sketch


def _is_worth_asking(recipe: Recipe, sketch: Sketch) -> bool:
    bounds = by_packing(sketch.instance())
    is_wide = recipe.max_cut is not None and len(bounds.cut) > 2 * recipe.max_cut
    return _LEAST_PACKING <= bounds.lower <= recipe.max_optimum and not is_wide


def _drawn(random: Randomness, family: Family) -> Sketch:
    random.kind = Kind(
        random.recipe.kind or (Kind.VERTEX if random.chance(_OF_VERTICES) else Kind.EDGE)
    )
    random.scale = random.uniform(_LEAST_SCALE, 1)
    random.round = 0
    sketch = family.draw(random)
    if sketch.kind is Kind.VERTEX and random.chance(_THICKENED) and not family.ordered:
        edits.thicken(random, sketch)
    if random.recipe.kind:
        sketch = conform.to_kind(random, sketch)
    if random.chance(_EDITED_AT_ONCE) and not family.ordered:
        edits.edited(random, sketch, random.randint(1, 4))
    conform.to_features(random, sketch, rewriting=False)
    return sketch
