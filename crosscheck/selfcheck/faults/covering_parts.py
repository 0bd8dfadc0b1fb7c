"""Wrong versions of the sampling step, and of the exact shadows that it rests on."""

from collections.abc import Iterator, Set
from typing import Any

import dmwc_fpt
from crosscheck.features.parts.own_parts import important_sets
from crosscheck.features.parts.own_samplers import small_family
from crosscheck.selfcheck.faults.planting import wrong_block, wrong_blocks

Nodes = Set[Any]


@wrong_block("covering")
def one_exact_shadow_each(graph: Any, terminals: Nodes, limit: int) -> Iterator[Nodes]:
    """Each Z is the exact shadow of one member of I_p, though S may hold several."""
    yield set()
    for v in graph.nodes - terminals:
        for member in important_sets(graph, {v}, set(terminals), limit):
            yield dmwc_fpt.exact_reverse_shadow(graph, terminals, member)


@wrong_block("covering")
def sampled_for_a_smaller_limit(graph: Any, terminals: Nodes, limit: int) -> Iterator[Nodes]:
    """I_p holds only the separators of fewer than p vertices."""
    return small_family(graph, terminals, max(0, limit - 1))


@wrong_block("covering")
def forward_shadows_sampled(graph: Any, terminals: Nodes, limit: int) -> Iterator[Nodes]:
    """The first phase runs on the reversed graph."""
    return small_family(graph.reverse() if graph.is_directed() else graph, terminals, limit)


def _wrong_exact_shadows(side: str, other_side: str) -> None:
    plain = getattr(dmwc_fpt, f"{side}_shadow")
    opposite = getattr(dmwc_fpt, f"exact_{other_side}_shadow")

    def is_plain(graph: Any, terminals: Nodes, cut: Nodes) -> Any:
        """The cut need not be a minimal separator."""
        return plain(graph, terminals, cut)

    def turned_round(graph: Any, terminals: Nodes, cut: Nodes) -> Any:
        """The arcs are followed the wrong way."""
        return opposite(graph, terminals, cut)

    def tries_one_vertex(graph: Any, terminals: Nodes, cut: Nodes) -> Any:
        """Only the first vertex of the cut has to be needed."""
        spared = plain(graph, terminals, set(sorted(cut)[1:])) if cut else set()
        return plain(graph, terminals, cut) - spared

    wrong_blocks(f"exact-{side}-shadow", is_plain, turned_round, tries_one_vertex)


_wrong_exact_shadows("reverse", "forward")
_wrong_exact_shadows("forward", "reverse")
