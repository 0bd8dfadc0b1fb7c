"""A solver may fail on what it never claimed to take. These are the options that would say so."""

from crosscheck.instances.assumptions import ASSUMPTIONS
from crosscheck.instances.question import Question
from crosscheck.instances.recipe import Recipe, features_of
from crosscheck.judging.finding import Finding
from dmwc_ref import Kind

#: How many instances must share a trait before it is more than chance, by the option's start.
_ENOUGH = {"--kind": 7, "--min-terminals": 1, "--assume solvable": 1, "": 3}


def options_against(question: Question, recipe: Recipe) -> tuple[str, ...]:
    """Each option under which the question would not have been asked."""
    instance, options = question.instance, []
    if not question.part and len(instance.terminals) < 2:
        options.append("--min-terminals 2")
    if not question.part and recipe.question is None:
        options.append(f"--question {'decide' if question.budget is None else 'minimize'}")
    if recipe.kind is None:
        options.append(f"--kind {'edge' if instance.kind is Kind.VERTEX else 'vertex'}")
    features = features_of(instance) - ({"two-way"} if recipe.undirected else set())
    options += [f"--without {feature}" for feature in sorted(features)]
    # Most instances have a cycle, so that says nothing of a finding.
    broken = [
        name for name in ASSUMPTIONS if name != "acyclic" and not ASSUMPTIONS[name].holds(question)
    ]
    return (*options, *(f"--assume {name}" for name in broken))


def worth_telling(finding: Finding, recipe: Recipe) -> list[str]:
    """What all its instances share, and the shrunk one too."""
    still = options_against(finding.question, recipe) if finding.hints else ()
    return [
        option
        for option in finding.hints
        if option in still
        and finding.count >= next(_ENOUGH[start] for start in _ENOUGH if option.startswith(start))
    ]
