"""Large optima: shrink the graph, split it, and search the labellings of each part."""

from collections.abc import Iterator

from dmwc_ref.deadline import Deadline
from dmwc_ref.fast.bounds import Bounds
from dmwc_ref.fast.labelling.graph import LabelGraph
from dmwc_ref.fast.labelling.reductions import parts, reduced
from dmwc_ref.fast.labelling.search import FEW_TERMINALS, Search, side_by_side


def tightening(bounds: Bounds, deadline: Deadline, few: int = FEW_TERMINALS) -> Iterator[bool]:
    """Tighten the bounds of an instance that has a cut. Tells, each round, if the LP has a gap.

    It ends with the bounds apart if the graph is too large, or its weights had to be rounded.
    """
    graph = reduced(LabelGraph.of(bounds.instance))
    searches, shown = [Search(part, few=few) for part in parts(graph)], None
    for _ in side_by_side(searches, deadline):
        if (upper := sum(search.upper for search in searches)) != shown:
            cuts, shown = (search.graph.cut(search.best.labelling) for search in searches), upper
            bounds.tighten(cut=frozenset().union(*cuts))
        bounds.tighten(lower=graph.unit * sum(search.lower for search in searches))
        yield any(search.visited > 1 for search in searches)
