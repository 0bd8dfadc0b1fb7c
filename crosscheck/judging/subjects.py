"""Everything that can be on trial, by the name of its part."""

from crosscheck.judging.subject import Subject
from crosscheck.judging.whole_solver import WholeSolver

SUBJECTS: dict[str, Subject] = {subject.part: subject for subject in (WholeSolver(),)}
