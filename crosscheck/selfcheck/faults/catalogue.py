"""Every planted fault, by name. Each sandbox loads them all, so they import SciPy only on use."""

from importlib import import_module

from crosscheck.selfcheck.faults.planting import CATALOGUE

__all__ = ["CATALOGUE"]

for _stage in (
    "algorithm",
    "encodings",
    "heuristics",
    "programs",
    "rules",
    "sizes",
    "readers",
    "graph_parts",
    "covering_parts",
    "rule_parts",
):
    import_module(f"{__package__}.{_stage}")
