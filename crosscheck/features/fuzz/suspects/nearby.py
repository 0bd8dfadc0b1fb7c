"""The questions that are one plain edit away from a given one, each with that edit in words."""

from collections.abc import Iterator
from functools import partial

from crosscheck.generate.builder import Builder, changed
from crosscheck.generate.question import Question
from dmwc_ref import INF, Edge, Kind


def one_edit_away(question: Question) -> Iterator[tuple[str, Question]]:
    """The plainest edits come first."""
    instance = question.instance

    edited = partial(changed, question)
    for place, edge in enumerate(instance.edges):
        yield f"without {_named(edge)}", edited(Builder.replace_edge, place)
    for element in instance.elements:
        is_edge = instance.kind is Kind.EDGE
        if not is_edge and element in instance.terminals:
            continue
        name = _named(instance.edges[element - 1]) if is_edge else f"vertex {element}"
        weight = instance.weight(element)
        for other in (1,) if weight == INF else (weight - 1, weight + 1):
            if other > 0:
                yield f"with a weight of {other} on {name}", edited(Builder.weigh, element, other)
    for place, edge in enumerate(instance.edges):
        tail, head, weight, two_way = edge
        arc = Edge(tail, head, weight) if two_way else Edge(head, tail, weight)
        yield (
            f"with {_named(arc)} in place of {_named(edge)}",
            edited(Builder.replace_edge, place, arc),
        )
    for v in instance.terminals:
        yield f"if {v} is no terminal", edited(Builder.as_inner, v)
    if instance.n > 1:
        for v in instance.vertices:
            yield f"without vertex {v}", edited(Builder.drop, [v])


def _named(edge: Edge) -> str:
    if edge.two_way:
        return f"the edge {edge.tail} - {edge.head}"
    return f"the arc {edge.tail} -> {edge.head}"
