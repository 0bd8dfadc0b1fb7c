"""Wrong solvers, each with one realistic mistake. ``power`` measures how soon they are caught."""

from crosscheck.faults import algorithm, encodings, heuristics, programs, rules
from crosscheck.faults.planting import CATALOGUE
from dmwc_ref.answer import Solver

__all__ = ["CATALOGUE", "algorithm", "encodings", "heuristics", "programs", "rules"]


def __getattr__(name: str) -> Solver:
    """Lets each be put on trial as ``crosscheck.faults:its_name``."""
    if planted := CATALOGUE.get(name.replace("_", "-")):
        return planted.solver
    raise AttributeError(f"there is no planted fault {name!r}")
