"""How a solver is made to leave its coverage."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Tracing:
    #: For a program: more variables of its environment.
    env: Mapping[str, str]
    #: For a function: what loads it in its sandbox, in place of ``hosting.preload``.
    preload: Callable[[Any], None]
