"""The small instances that go with each of a campaign's own. Most mistakes show on such ones."""

from crosscheck.generate import conform, edits, scales
from crosscheck.generate.builder import Builder
from crosscheck.generate.families import Family
from crosscheck.generate.generator import Pose, Violation, enlarge_weights, grow, posed, shuffle
from crosscheck.generate.packing import by_packing
from crosscheck.generate.question import Case, Question
from crosscheck.generate.randomness import Randomness
from crosscheck.generate.regression import has_a_turn
from crosscheck.generate.settings import GeneratorSettings
from crosscheck.generate.versions import VERSIONS
from dmwc_ref import Kind

#: A companion may be made from the instance before it, if that has at most this many edges.
_FEW_EDGES = 40
#: The share of the companions that are edits of it.
_EDITED = 0.1
#: The share that are the same graph with another terminal, on which a stale cache shows.
_RELATED = 0.05
#: The share of the others that get weights whose sum leaves a narrow type.
_HEAVY = 0.05
#: The share that get idle vertices, until a set of them no longer fits a machine word.
_PADDED = 0.02
#: With fewer disjoint paths than this, an instance is trivial.
_LEAST_PACKING = 2
#: How often a family may draw again, to do better.
_TRIES = 3
#: The share of kind vertex. Most solvers make vertices of edges, and share the rest of their work.
_OF_VERTICES = 0.65
#: The shares of the graphs that are thickened, and that are edited.
_THICKENED = 0.3
_EDITED_AT_ONCE = 0.4
_LEAST_SCALE = 0.4


def companions(
    settings: GeneratorSettings,
    case: Case,
    pose: Pose,
    violation: Violation = lambda question: None,
) -> list[Case]:
    """Like the instance itself, they depend on the settings and on its index alone."""
    random = Randomness(f"{settings.seed}/{case.index}/companions")
    random.settings = settings
    version = VERSIONS[settings.generator]
    count = version.companions + (version.companions_for_weights if scales.has_room(random) else 0)
    count -= has_a_turn(settings, case.index)  # the regression suite takes the place of one
    cases: list[Case] = []
    for _ in range(0 if settings.families else count):
        family, question = _following(random, cases[-1] if cases else case, pose)
        if violation(question) is None:
            cases.append(Case(case.index, family, question, brief=True))
    return cases


def _following(random: Randomness, previous: Case, pose: Pose) -> tuple[str, Question]:
    """A companion and its family's name."""
    lot = random.random()
    if lot < _EDITED + _RELATED and 0 < previous.instance.m <= _FEW_EDGES:
        builder = Builder.of(previous.question)
        if lot < _RELATED:
            edits.move_terminal(random, builder)
        else:
            edits.edited(random, builder, random.randint(1, 4))
        return edits.edited_name(previous.family), posed(random, builder, None)
    family, builder = small_graph(random)
    if random.chance(_HEAVY):
        edits.make_heavy(random, builder)
    if random.chance(_PADDED):
        edits.pad(random, builder)
    return family.name, posed(random, builder, pose)


def small_graph(random: Randomness) -> tuple[Family, Builder]:
    """A graph of one of the small families."""
    families = VERSIONS[random.settings.generator].small_families
    (family,) = random.choices(families, [each.turns for each in families])
    return family, small_graph_of(random, family)


def small_graph_of(random: Randomness, family: Family) -> Builder:
    """One that is trivial, or too costly, is drawn again."""
    for _ in range(_TRIES):
        builder = _drawn(random, family)
        if _is_worth_asking(random.settings, builder):
            break
    grow(random, builder, lambda: _drawn(random, family))
    enlarge_weights(random, builder, family)
    shuffle(random, builder, family)
    return builder


def _is_worth_asking(settings: GeneratorSettings, builder: Builder) -> bool:
    bounds = by_packing(builder.instance())
    is_wide = settings.max_cut is not None and len(bounds.cut) > 2 * settings.max_cut
    return _LEAST_PACKING <= bounds.lower <= settings.max_optimum and not is_wide


def _drawn(random: Randomness, family: Family) -> Builder:
    random.kind = Kind(
        random.settings.kind or (Kind.VERTEX if random.chance(_OF_VERTICES) else Kind.EDGE)
    )
    random.scale = random.uniform(_LEAST_SCALE, 1)
    random.round = 0
    builder = family.draw(random)
    if builder.kind is Kind.VERTEX and random.chance(_THICKENED) and not family.ordered:
        edits.thicken(random, builder)
    if random.settings.kind:
        builder = conform.to_kind(random, builder)
    if random.chance(_EDITED_AT_ONCE) and not family.ordered:
        edits.edited(random, builder, random.randint(1, 4))
    conform.to_features(random, builder, rewriting=False)
    return builder
