"""A solver may fail on what it never claimed to take. These are the options that would say so."""

from crosscheck.check.finding import Finding
from crosscheck.generate.assumptions import ASSUMPTIONS
from crosscheck.generate.question import Question
from crosscheck.generate.settings import GeneratorSettings, features_of, largest_number
from dmwc_ref import Kind

ONLY_DECIDE = "--question decide"
#: How many instances must share a trait before it is more than chance, by how common the trait is.
_RARE = 1
_COMMON = 3
_EVERY_OTHER = 7
#: Most instances have a cycle, so that says nothing of a finding.
_TELLING_ASSUMPTIONS = {"positive": _COMMON, "connected": _COMMON, "solvable": _RARE}
#: Twice this still fits 32 bits, as the residual capacity of a flow has to.
_NARROW_WEIGHT = 10**9


def options_against(question: Question, settings: GeneratorSettings) -> dict[str, int]:
    """Each option that rules the question out, with how many instances make that telling."""
    instance = question.instance
    options = {}
    if not question.part and len(instance.terminals) < 2:
        options["--min-terminals 2"] = _RARE
    if not question.part and settings.question is None:
        options[ONLY_DECIDE if question.budget is None else "--question minimize"] = _COMMON
    if settings.kind is None:
        other = Kind.EDGE if instance.kind is Kind.VERTEX else Kind.VERTEX
        options[f"--kind {other}"] = _EVERY_OTHER
    if largest_number(instance) > _NARROW_WEIGHT:
        options[f"--max-weight {_NARROW_WEIGHT}"] = _RARE
    for feature in sorted(features_of(instance)):
        if not (feature == "two-way" and settings.undirected):
            options[f"--without {feature}"] = _COMMON
    for name, enough in _TELLING_ASSUMPTIONS.items():
        if not ASSUMPTIONS[name].holds(question):
            options[f"--assume {name}"] = enough
    return options


def worth_telling(finding: Finding, settings: GeneratorSettings, only_decides: bool) -> list[str]:
    """What all its instances share, and the shrunk one too.

    A failure to minimize is a matter of the question only if the solver was seen to decide.
    """
    still = options_against(finding.question, settings) if finding.hints else {}
    if not only_decides:
        still.pop(ONLY_DECIDE, None)
    return [
        option for option in finding.hints if option in still and finding.count >= still[option]
    ]
