"""Everything that can be on trial, by the name of its part."""

from crosscheck.judging.parts.cuts import StCut, TwoPairMulticut
from crosscheck.judging.parts.rules import LowerBound, Reduction
from crosscheck.judging.parts.separators import ImportantSeparators
from crosscheck.judging.parts.shadows import ForwardShadow, ReverseShadow
from crosscheck.judging.parts.torso import Torso
from crosscheck.judging.subject import Subject
from crosscheck.judging.whole_solver import WholeSolver

SUBJECTS: dict[str, Subject] = {
    subject.part: subject
    for subject in (
        WholeSolver(),
        StCut(),
        ImportantSeparators(),
        ReverseShadow(),
        ForwardShadow(),
        Torso(),
        TwoPairMulticut(),
        Reduction(),
        LowerBound(),
    )
}
PARTS = tuple(filter(None, SUBJECTS))
