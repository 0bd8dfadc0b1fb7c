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
    """The suite itself failed, and can say nothing of the solver on trial."""


class DisagreementError(Exception):
    """Our own methods contradict each other about an instance. ``check`` is the one that saw it."""

    def __init__(self, check: str, details: str) -> None:
        super().__init__(check, details)
        self.check, self.details = check, details


class NoVerdictError(Exception):
    """An oracle gave no answer within its limits."""


class StoppedError(Exception):
    """The campaign is ending, and the work was abandoned."""
