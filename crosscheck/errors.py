"""How a run can end: the exit codes, and what can go wrong on our own side."""

from enum import IntEnum


class Exit(IntEnum):
    AGREED = 0
    WRONG = 1
    BAD_INPUT = 2
    SUITE_FAILED = 3
    INCONCLUSIVE = 4
    INTERRUPTED = 130


class SuiteError(Exception):
    """The suite itself failed, and can say nothing of the solver under test."""


#: In place of a solver's name, when our own methods are at fault.
ORACLES = "oracles"


class DisagreementError(Exception):
    """The sources of expected result contradict each other about an instance.

    ``check`` is the one that saw it. ``culprit`` is our oracles, or a back end of PuLP's.
    """

    def __init__(self, check: str, details: str, culprit: str = ORACLES) -> None:
        super().__init__(check, details, culprit)
        self.check = check
        self.details = details
        self.culprit = culprit


class NoVerdictError(Exception):
    """An oracle gave no answer within its limits."""


class StoppedError(Exception):
    """The campaign is ending, and the work was abandoned."""
