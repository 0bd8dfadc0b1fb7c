"""What the parts add to the program: the command ``part``, and a system under test for each."""

from dataclasses import replace

from crosscheck.check.system import AnySystem
from crosscheck.commands.catalogue import Context, Feature, Trial
from crosscheck.commands.planning import plan_of
from crosscheck.commands.trials import CAMPAIGN
from crosscheck.features.parts import shadows
from crosscheck.features.parts.covering import Covering
from crosscheck.features.parts.cuts import StCut, TwoPairMulticut
from crosscheck.features.parts.rules import LowerBound, Reduction
from crosscheck.features.parts.separators import ImportantSeparators
from crosscheck.features.parts.torso import Torso
from crosscheck.options import of_trials
from crosscheck.options.table import UNDER_TEST, Option
from crosscheck.options.values import choice, function
from crosscheck.runner.source import Source

_SYSTEMS: tuple[AnySystem, ...] = (
    StCut(),
    ImportantSeparators(),
    shadows.ReverseShadow(),
    shadows.ForwardShadow(),
    shadows.ExactReverseShadow(),
    shadows.ExactForwardShadow(),
    Covering(),
    Torso(),
    TwoPairMulticut(),
    Reduction(),
    LowerBound(),
)
PARTS = tuple(system.part for system in _SYSTEMS)

_PART = Option(
    "part",
    choice(PARTS, "NAME"),
    "A building block, as for 'part'.",
    heading=UNDER_TEST,
    joins=("fuzz",),
)
_SOLVER = replace(
    of_trials.SOLVER, value=function(), help="A Python function; may repeat. By default our own."
)


def _source(context: Context) -> Source:
    choices = context.choices
    (name,) = choices.arguments
    is_open_ended = choices["duration"] and "n" not in choices.given
    is_local = not (choices["resume"] or choices["scheduler"])
    search = context.catalogue.trials.get("fuzz")
    if search and name == Reduction.part and is_open_ended and is_local:
        searching = replace(choices, options=context.catalogue.options[search.name])
        return search.source(replace(context, choices=searching.with_given(part=name)))
    return Source(plan_of(context, CAMPAIGN, part=name))


FEATURE = Feature(
    trials=[
        Trial(
            name="part",
            help="""Try a building block: a cut, separators, a shadow, a sampler, a torso, a rule or
            a bound.

            A reduction with only a --duration is tried by the search of 'crosscheck fuzz'.
            """,
            examples={"part st-cut --solver networkx:minimum_cut": "Try a minimum s-t cut."},
            options=(*of_trials.CAMPAIGN, _SOLVER),
            source=_source,
            names=PARTS,
        )
    ],
    options=[_PART],
    systems=_SYSTEMS,
)
