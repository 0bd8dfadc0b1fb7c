"""Plots, drawn by matplotlib. Curves differ by marker too, for print, and the legend is outside."""

import io
import re
import warnings
from itertools import cycle
from typing import Any

import matplotlib
from markupsafe import Markup
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator, NullFormatter

from crosscheck.report.escaping import printable
from crosscheck.report.section import Axis, Curve, Plot

#: The palette of Okabe and Ito, which readers with colour blindness can tell apart.
_COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000")
_MARKERS = "os^DvPX*"
_INCHES = 4.8, 3.2
_INCHES_OF_A_LEGEND_ROW = 0.2
_MOST_MARKERS_ON_A_LINE = 25
_STYLE: Any = {
    "font.size": 9,
    "text.parse_math": False,  # a solver's name is no formula
    "svg.fonttype": "none",
    "pdf.fonttype": 42,  # publishers refuse fonts of type 3
}


def as_svg(plot: Plot) -> Markup:
    """For a place inside a page."""
    no_metadata = dict.fromkeys(["Creator", "Date", "Format", "Type"])
    text = _drawn(plot, "svg", no_metadata).decode()
    return Markup(re.sub(r"(?s)^.*?(?=<svg)|<style.*?</style>", "", text))


def as_pdf(plot: Plot) -> bytes:
    return _drawn(plot, "pdf", {"CreationDate": None})


def _drawn(plot: Plot, format: str, metadata: dict[str, Any]) -> bytes:
    curves = [curve for curve in plot.curves if curve.points]
    names = [f" {printable(curve.name)}" for curve in curves if curve.name]
    width, height = _INCHES
    size = width, height + _INCHES_OF_A_LEGEND_ROW * len(names)
    content = io.BytesIO()
    with matplotlib.rc_context(_STYLE | {"svg.hashsalt": plot.name}), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure = Figure(figsize=size, layout="constrained")
        axes = figure.add_subplot(
            xscale="log" if plot.across.is_log else "linear",
            yscale="log" if plot.up.is_log else "linear",
        )
        styles = zip(curves, cycle(_COLOURS), cycle(_MARKERS))
        lines = [_draw(axes, curve, colour, marker) for curve, colour, marker in styles]
        if plot.has_diagonal:
            values = [value for curve in curves for point in curve.points for value in point]
            ends = [min(values), max(values)]
            axes.plot(ends, ends, color="grey", linestyle="--", linewidth=0.8, zorder=1)
        _label(axes.xaxis, plot.across)
        _label(axes.yaxis, plot.up)
        axes.grid(alpha=0.3)
        if names:
            figure.legend(lines, names, loc="outside lower center", frameon=False)
        figure.savefig(content, format=format, metadata=metadata)
    return content.getvalue()


def _draw(axes: Any, curve: Curve, colour: str, marker: str) -> Any:
    style = {"color": colour, "marker": marker, "markersize": 4, "linewidth": 1}
    every = 1 + len(curve.points) // _MOST_MARKERS_ON_A_LINE if curve.is_joined else 1
    joining = {"linestyle": "-" if curve.is_joined else "", "markevery": every}
    (line,) = axes.plot(*zip(*curve.points, strict=True), **style, **joining)
    if curve.hollow:
        hollow = style | {"markersize": 7, "markerfacecolor": "white", "linestyle": ""}
        axes.plot(*zip(*curve.hollow, strict=True), **hollow)
    return line


def _label(drawn: Any, axis: Axis) -> None:
    drawn.set_label_text(printable(axis.label))
    plain = FuncFormatter(lambda value, _: f"{value:g}")
    drawn.set_major_formatter(plain)
    low, high = drawn.get_view_interval()
    is_within_a_decade = axis.is_log and high < 10 * low
    drawn.set_minor_formatter(plain if is_within_a_decade else NullFormatter())
    if not axis.is_log:
        drawn.set_major_locator(MaxNLocator(6, integer=True, steps=[1, 2, 5, 10]))
