"""From a solver's counters to its source."""

from collections.abc import Sequence

from crosscheck.features.fuzz.coverage.code import Code
from crosscheck.features.fuzz.coverage.counters import Counters
from crosscheck.features.fuzz.coverage.native_code import NativeCode
from crosscheck.features.fuzz.coverage.python_code import PythonCode
from crosscheck.features.fuzz.coverage.tracing import log_of


def code_behind(counters: Sequence[Counters]) -> Code:
    """They are all of one solver."""
    is_python = any(log_of(each.path).exists() for each in counters)
    return PythonCode(counters) if is_python else NativeCode(counters)
