"""A figure as DOT and as TikZ. Whatever a label holds, it stays text."""

from collections.abc import Hashable, Mapping

from crosscheck.check.system import Figure
from crosscheck.report.escaping import printable
from crosscheck.report.scene import Curve, Node, scene_of
from crosscheck.report.tex import as_tex
from dmwc_ref import INF, Kind

Positions = Mapping[Hashable, complex]

_PIXELS_PER_CM = 70
#: A longer label stands beside its vertex.
_SHORT_LABEL = 3
_FILLS = {"forward": "lightblue", "reverse": "khaki", "both": "plum", "right": "palegreen"}
_TIKZ_STYLES = r"""
  vertex/.style={circle, draw, minimum size=5.5mm, inner sep=1pt, font=\small},
  terminal/.style={rectangle, fill=black!75, text=white},
  undeletable/.style={very thick},
  cut/.style={draw=green!50!black, densely dashed, very thick},
  forward/.style={fill=blue!20}, reverse/.style={fill=yellow!40}, both/.style={fill=violet!25},
  remark/.style={font=\scriptsize, text=black, fill=white, inner sep=1pt}"""


def as_dot(figure: Figure, positions: Positions) -> str:
    """The whole graph. ``neato -n`` keeps its positions, which are there if it is small."""
    instance = figure.instance
    place = {node.number: node.at for node in scene_of(figure, positions).nodes}
    lines = ["digraph {", "  node [shape=circle];"]
    for v in instance.vertices:
        attributes = {"label": printable(str(instance.label(v)))}
        if len(place) == instance.n:
            attributes["pos"] = f"{place[v].real:.0f},{-place[v].imag:.0f}"
        if v in instance.terminals:
            attributes["shape"] = "box"
        is_cut = instance.kind is Kind.VERTEX and v in figure.marked
        if fill := _FILLS.get("right" if is_cut else figure.shades.get(v, "")):
            attributes |= {"style": "filled,dashed" if is_cut else "filled", "fillcolor": fill}
        attributes |= _weighed("xlabel", instance.vertex_weights.get(v, 1))
        lines.append(f"  {v}{_dot_attributes(attributes)};")
    for number, (u, v, weight, two_way) in enumerate(instance.edges, 1):
        attributes = _weighed("label", weight)
        if two_way:
            attributes["dir"] = "both"
        if instance.kind is Kind.EDGE and number in figure.marked:
            attributes |= {"style": "dashed", "color": "darkgreen"}
        lines.append(f"  {u} -> {v}{_dot_attributes(attributes)};")
    return "\n".join([*lines, "}"]) + "\n"


def _weighed(attribute: str, weight: float) -> dict[str, str]:
    if weight == INF:
        return {"penwidth": "3", "capacity": "inf"}
    return {} if weight == 1 else {attribute: str(weight), "capacity": str(weight)}


def _dot_attributes(attributes: Mapping[str, str]) -> str:
    def escaped(text: str) -> str:
        return text.replace("&", "&amp;").replace("\\", "\\\\").replace('"', '\\"')

    listed = ", ".join(f'{key}="{escaped(value)}"' for key, value in attributes.items())
    return f" [{listed}]" if listed else ""


def as_tikz(figure: Figure, positions: Positions) -> str:
    """A whole document, whose ``tikzpicture`` needs no library, and can be copied into a paper."""
    scene = scene_of(figure, positions)
    width = max((node.at.real for node in scene.nodes), default=0) / _PIXELS_PER_CM
    height = max((node.at.imag for node in scene.nodes), default=0) / _PIXELS_PER_CM
    lines = [
        r"\documentclass{article}",
        (
            rf"\usepackage[paperwidth={width + 5:.1f}cm, paperheight={height + 4:.1f}cm, "
            rf"margin=5mm]{{geometry}}"
        ),
        r"\usepackage{tikz}",
        r"\pagestyle{empty}",
        r"\begin{document}",
        r"\centering",
        rf"\begin{{tikzpicture}}[>=stealth,{_TIKZ_STYLES}]",
        *map(_tikz_node, scene.nodes),
        *map(_tikz_curve, scene.curves),
        r"\end{tikzpicture}",
    ]
    if scene.note:
        lines.append(rf"\par {scene.note}")
    return "\n".join([*lines, r"\end{document}"]) + "\n"


def _tikz_node(node: Node) -> str:
    options = ["vertex", *_tikz_styles(node.styles)]
    is_short = len(node.label) <= _SHORT_LABEL
    if not is_short:
        options.append(f"label={{[remark]above:{{{as_tex(node.label)}}}}}")
    if node.remark:
        options.append(f"label={{[remark]below:{{{as_tex(node.remark)}}}}}")
    inside = as_tex(node.label) if is_short else ""
    return rf"  \node[{', '.join(options)}] (v{node.number}) at {_cm(node.at)} {{{inside}}};"


def _tikz_curve(curve: Curve) -> str:
    options = ", ".join(["<->" if curve.two_way else "->", *_tikz_styles(curve.styles)])
    label = f" node[remark] {{{as_tex(curve.label)}}}" if curve.label else ""
    if curve.tail is curve.head:
        route = f"to[loop above, min distance={6 + 2 * curve.rank:.1f}mm]"
    else:  # a parabola, as the cubic curve that TikZ draws
        first, second = ((end.at + 2 * curve.control) / 3 for end in (curve.tail, curve.head))
        route = f".. controls {_cm(first)} and {_cm(second)} .."
    return rf"  \draw[{options}] (v{curve.tail.number}) {route}{label} (v{curve.head.number});"


def _tikz_styles(styles: list[str]) -> list[str]:
    """TikZ has a key ``right`` of its own."""
    return ["cut" if style == "right" else style for style in styles]


def _cm(point: complex) -> str:
    return f"({point.real / _PIXELS_PER_CM:.2f}, {-point.imag / _PIXELS_PER_CM:.2f})"
