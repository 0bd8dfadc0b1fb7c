"""The instance on some of the edges. Each cut of the whole is a cut of it too."""

from collections.abc import Sequence

from dmwc_ref.instance import Edge, Instance, Kind


def subgraph(instance: Instance, numbers: Sequence[int]) -> tuple[Instance, Sequence[int]]:
    """The instance, and the original number of each of its elements."""
    edges = [instance.edges[number - 1] for number in numbers]
    vertices = sorted({end for edge in edges for end in edge[:2]})
    new = {v: i for i, v in enumerate(vertices, 1)}
    part = Instance(
        instance.kind,
        len(vertices),
        (Edge(new[u], new[v], weight, two_way) for u, v, weight, two_way in edges),
        (new[t] for t in instance.terminals if t in new),
        vertex_weights={new[v]: instance.vertex_weights.get(v, 1) for v in vertices},
        budget=instance.budget,
    )
    return part, vertices if instance.kind is Kind.VERTEX else numbers
