"""The exit codes."""

from enum import IntEnum


class Exit(IntEnum):
    AGREED = 0
    WRONG = 1
    BAD_INPUT = 2
    SUITE_FAILED = 3
    INCONCLUSIVE = 4
    INTERRUPTED = 130
