"""A figure as SVG, with a cut, a surviving path, shadows or blocks marked on it."""

from collections.abc import Hashable, Mapping
from typing import Any

from crosscheck.check.system import Figure
from crosscheck.report.escaping import render
from crosscheck.report.layout import BORDER
from crosscheck.report.scene import RADIUS, Curve, scene_of

_LEAST_WIDTH = 400
_LEGEND = {
    "terminal": "terminal",
    "undeletable": "undeletable",
    "right": "{}",
    "wrong": "the solver's {}",
    "path": "surviving path",
    "forward": "forward shadow",
    "reverse": "reverse shadow",
    "both": "both shadows",
    "z1": "in Z1",
    "z2": "in Z2",
}
#: The corners of an arrow's head, from its tip.
_ARROW = (0, 11 + 4.5j, 11 - 4.5j)


def draw(figure: Figure, positions: Mapping[Hashable, complex] | None = None) -> str:
    scene = scene_of(figure, positions)
    used = {style for node in scene.nodes for style in node.styles}
    used |= {style for curve in scene.curves for style in curve.styles}
    legend = [(style, text.format(figure.noun)) for style, text in _LEGEND.items() if style in used]
    right = max((node.at.real for node in scene.nodes), default=0)
    bottom = max((node.at.imag for node in scene.nodes), default=0)
    return render(
        "graph.svg",
        width=round(max(right + BORDER, _LEAST_WIDTH)),
        height=round(bottom + BORDER),
        radius=RADIUS,
        nodes=scene.nodes,
        edges=[_shape(c) | {"label": c.label, "styles": c.styles} for c in scene.curves],
        legend=legend,
        note=scene.note,
    )


def _shape(curve: Curve) -> dict[str, Any]:
    if curve.tail is curve.head:
        return _loop(curve.tail.at, curve.rank)
    control = curve.control
    start, end = (
        p + (control - p) / abs(control - p) * (RADIUS + 3) for p in (curve.tail.at, curve.head.at)
    )
    arrows = [_arrow(end, control)]
    if curve.two_way:
        arrows.append(_arrow(start, control))
    middle = (start + end) / 4 + control / 2
    return {"line": f"M{_xy(start)} Q{_xy(control)} {_xy(end)}", "arrows": arrows, "at": middle}


def _loop(at: complex, rank: float) -> dict[str, Any]:
    height = 52 + 12 * rank
    start, left, right, end = (
        at + z for z in (-9 - 14j, -26 - height * 1j, 26 - height * 1j, 9 - 15j)
    )
    line = f"M{_xy(start)} C{_xy(left)} {_xy(right)} {_xy(end)}"
    return {"line": line, "arrows": [_arrow(end, right)], "at": at - 0.85j * height}


def _arrow(tip: complex, behind: complex) -> str:
    back = (behind - tip) / abs(behind - tip or 1)
    return " ".join(_xy(tip + back * corner) for corner in _ARROW)


def _xy(point: complex) -> str:
    return f"{point.real:.1f},{point.imag:.1f}"
