"""Pictures for a notebook: an instance with a cut, and the paper's algorithm step by step."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass

from crosscheck.check.system import Figure
from crosscheck.report import drawing
from crosscheck.report.escaping import render
from crosscheck.report.explanation import Paragraph, account, shades
from crosscheck.report.layout import MOST_VERTICES, layout
from dmwc_ref import Answer, InputError, Instance, verify
from dmwc_ref.deadline import Deadline

__all__ = ["draw", "explain"]


@dataclass(frozen=True)
class Picture:
    svg: str

    def _repr_svg_(self) -> str:
        return self.svg

    def __repr__(self) -> str:
        return "<a picture, as SVG>"


@dataclass(frozen=True)
class Account:
    paragraphs: list[Paragraph]

    def _repr_html_(self) -> str:
        places: dict[tuple[Hashable, ...], dict[Hashable, complex]] = {}

        def picture(figure: Figure | None) -> str:
            if figure is None or figure.instance.n > MOST_VERTICES:
                return ""
            graph = figure.instance
            labels = tuple(map(graph.label, graph.vertices))
            if labels not in places:  # the first picture of these vertices, which is of G1
                points = layout(graph, set(), {}).items()
                places[labels] = {graph.label(v): point.conjugate() for v, point in points}
            return drawing.draw(figure, places[labels])

        pictured = [(each, picture(each.figure)) for each in self.paragraphs]
        return str(render("account.html", paragraphs=pictured))

    def __repr__(self) -> str:
        return "\n".join(line for paragraph in self.paragraphs for line in paragraph.lines)


def draw(instance: Instance, cut: Iterable[int] | Answer | None = None) -> Picture:
    """The instance; and a cut with its shadows, or with a path that survives it."""
    elements = cut.cut if isinstance(cut, Answer) else cut
    if elements is None:
        return Picture(str(drawing.draw(Figure("", instance))))
    chosen = frozenset(elements)
    for stranger in chosen.difference(instance.elements):
        raise InputError(f"there is no {instance.kind} {stranger!r}")
    verdict = verify(instance.with_budget(None), chosen)
    style = "right" if verdict else "wrong"
    figure = Figure("", instance, chosen, style, verdict.path_edges, shades(instance, chosen))
    return Picture(str(drawing.draw(figure)))


def explain(
    instance: Instance, p: int | None = None, sampler: str = "small", seed: int = 0
) -> Account:
    """The passes of ``dmwc_fpt.passes``, with pictures, up to the first that finds a cut.

    Without p it is of the instance's budget, or else of each p up to the optimum. Printing it gives
    the text alone.
    """
    return Account(list(account(instance, p, sampler, seed, Deadline())))
