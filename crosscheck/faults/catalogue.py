"""Every planted fault, by name."""

from crosscheck.faults import algorithm, encodings, heuristics, programs, rules
from crosscheck.faults.planting import CATALOGUE

__all__ = ["CATALOGUE", "algorithm", "encodings", "heuristics", "programs", "rules"]
