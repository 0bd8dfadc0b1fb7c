"""The regression suite: small instances on which some mutant of a solver went wrong.

``python -m benchmarks.mutation`` makes the file. The model is the MaxSAT Regression Suite (Paxian
and Biere, POS 2023).
"""

from collections import Counter
from collections.abc import Iterator
from functools import cache
from importlib.resources import files

from crosscheck.generate import conform, edits
from crosscheck.generate.builder import Builder
from crosscheck.generate.families.irreducible import put_in_shadows
from crosscheck.generate.generator import Pose, posed
from crosscheck.generate.question import END, Case, Question
from crosscheck.generate.randomness import Randomness
from crosscheck.generate.settings import GeneratorSettings
from crosscheck.generate.versions import VERSIONS
from dmwc_ref import Kind
from dmwc_ref.formats.source import Source

FAMILY = "regression"
#: After its first round, the suite has a turn at one index in this many.
_LATER_STRIDE = 6
#: How often a later instance gets each disguise.
_SHADED = 0.4
_REVERSED = 0.4
_OF_THE_OTHER_KIND = 0.1
_JOINED = 0.1
_REPEATED = 0.15
_EDITED = 0.2


def regression_cases(settings: GeneratorSettings, index: int, pose: Pose) -> Iterator[Case]:
    """What goes with a campaign's instance: each of the suite as it is, and later in disguise."""
    if has_a_turn(settings, index):
        size = suite_size(settings)
        random = Randomness(f"{settings.seed}/{index}/regression")
        random.settings = settings
        place = index if index < size else index // _LATER_STRIDE
        builder = from_the_suite(random, place % size, is_disguised=index >= size)
        yield Case(index, FAMILY, posed(random, builder, pose), brief=True)


def has_a_turn(settings: GeneratorSettings, index: int) -> bool:
    size = suite_size(settings)
    return size > 0 and (index < size or index % _LATER_STRIDE == 0)


def suite_size(settings: GeneratorSettings) -> int:
    """A campaign that names its families has none."""
    file = VERSIONS[settings.generator].regression_suite
    return len(_texts(file)) if file and not settings.families else 0


def from_the_suite(random: Randomness, place: int, is_disguised: bool) -> Builder:
    """In the settings' kind and features."""
    settings = random.settings
    file = VERSIONS[settings.generator].regression_suite
    builder = Builder.of(_question(file, place))
    random.kind = Kind(settings.kind or builder.kind)
    random.scale = 1
    random.round = 0
    if is_disguised:
        _disguise(random, builder, other=Builder.of(_question(file, random.randrange(place + 1))))
    builder = conform.to_kind(random, builder)
    conform.to_features(random, builder, rewriting=False)
    return builder


def _disguise(random: Randomness, builder: Builder, other: Builder) -> None:
    """Which augmenting path a flow takes first depends on the order of the arcs."""
    if random.chance(_SHADED) and len(builder.terminals) == 2:
        in_degree = Counter(edge.head for edge in builder.edges)
        builder.terminals.sort(key=lambda terminal: in_degree[terminal])  # the source comes first
        put_in_shadows(builder)
    if random.chance(_JOINED) and other.kind is builder.kind:
        edits.join(random, builder, other)
    if random.chance(_REPEATED):
        edits.repeat_with_a_change(random, builder)
    if random.chance(_EDITED):
        edits.edited(random, builder, 1)
    if random.chance(_REVERSED):
        builder.reverse()
    if random.chance(_OF_THE_OTHER_KIND) and not random.settings.kind:
        random.kind = Kind.EDGE if builder.kind is Kind.VERTEX else Kind.VERTEX
    builder.shuffle(random)


@cache
def _texts(file: str) -> list[str]:
    return files("crosscheck.generate").joinpath(file).read_text("utf-8").split(f"\n{END}\n")[:-1]


@cache
def _question(file: str, place: int) -> Question:
    return Question.parse(Source(file, _texts(file)[place]))
