"""Named ways to draw a graph. Each function's docstring says which mistakes it is after."""

from collections.abc import Callable
from dataclasses import dataclass

from crosscheck.instances.families import hardness, pitfalls, plain, structure
from crosscheck.instances.randomness import Randomness
from crosscheck.instances.sketch import Sketch


@dataclass(frozen=True)
class Family:
    draw: Callable[[Randomness], Sketch]
    #: How often it is drawn in a round.
    turns: int = 1
    #: Not mutated: its instances are too few to waste, and a mutation would spoil their counts.
    bare: bool = False
    #: Left as drawn, with no feature added.
    raw: bool = False

    @property
    def name(self) -> str:
        return self.draw.__name__.replace("_", "-")


_ROWS = (
    Family(plain.uniform, turns=3),
    Family(plain.planted),
    Family(structure.shadows, turns=2),
    Family(structure.many_shadows),
    Family(structure.funnels),
    Family(structure.pushing),
    Family(structure.separator_trees, turns=2),
    Family(structure.remark_4_8),
    Family(structure.layers),
    Family(structure.multicut, turns=2),
    Family(hardness.vertex_cover, turns=2),
    Family(hardness.two_terminal_gap),
    Family(hardness.mirages),
    Family(hardness.swollen, turns=2),
    Family(hardness.stars),
    Family(hardness.woven, turns=2),
    Family(hardness.zigzags),
    Family(hardness.decoys),
    Family(hardness.needles, turns=2),
    Family(hardness.one_way),
    Family(pitfalls.wide),
    Family(pitfalls.many_terminals),
    Family(pitfalls.long_paths),
    Family(pitfalls.bundles),
    Family(pitfalls.oversized, bare=True),
    Family(pitfalls.undeletable_regions),
    Family(pitfalls.weighted, turns=2),
    Family(pitfalls.degenerate, turns=2),
)
FAMILIES = {family.name: family for family in _ROWS}
#: Not among the families of a campaign, but what they are measured against.
BASELINE = Family(plain.baseline, raw=True)
