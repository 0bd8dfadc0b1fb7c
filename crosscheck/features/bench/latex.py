"""A benchmark's tables and its cactus plot, for a paper."""

from crosscheck.features.bench.charts import cactus
from crosscheck.features.bench.ranking import Ranking
from crosscheck.features.bench.tables import tables_of
from crosscheck.report.escaping import printable
from crosscheck.report.report import Report
from crosscheck.report.section import Plot, Table
from crosscheck.report.tex import as_tex

_AT_MOST_THE_TEXT_WIDTH = r"\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}"
_LEGEND_BELOW = "legend style={at={(0.5,-0.2)}, anchor=north, draw=none}, legend cell align=left"
_MOST_MARKERS = 25


def as_latex(report: Report) -> str:
    """A whole document.

    Its tables and its figure can be copied into a paper that loads pgfplots.
    """
    ranking = Ranking(report.plan, report.record)
    lines = [
        *(f"% {label}: {printable(text)}" for label, text in report.provenance.rows()),
        r"\documentclass{article}",
        r"\usepackage{graphicx}",
        r"\usepackage{pgfplots}",
        r"\pgfplotsset{compat=1.14}",
        r"\begin{document}",
        *(line for table in tables_of(ranking) for line in _table(table)),
        *_figure(cactus(ranking)),
        r"\mbox{}\end{document}",
    ]
    return "\n".join(lines) + "\n"


def _table(table: Table) -> list[str]:
    head, *rows = table.cells
    return [
        r"\begin{table}[htp]\centering",
        _AT_MOST_THE_TEXT_WIDTH + rf"{{\begin{{tabular}}{{l{'r' * (len(head) - 1)}}}",
        r"\hline",
        _row(head),
        r"\hline",
        *map(_row, rows),
        r"\hline",
        r"\end{tabular}}",
        rf"\caption{{{as_tex(table.caption)}}}",
        r"\end{table}",
    ]


def _row(cells: list[str]) -> str:
    """The braces keep a name that starts with a bracket or a star from the line before."""
    return " & ".join(f"{{{as_tex(cell)}}}" for cell in cells) + r" \\"


def _figure(plot: Plot) -> list[str]:
    if not plot.curves:
        return []
    curves = []
    for curve in plot.curves:
        points = " ".join(f"({x},{y:.4f})" for x, y in curve.points)
        every = 1 + len(curve.points) // _MOST_MARKERS
        curves.append(rf"\addplot+[mark size=1.5pt, mark repeat={every}] coordinates {{{points}}};")
        curves.append(rf"\addlegendentry{{{{{as_tex(curve.name)}}}}}")
    labels = f"xlabel={{{plot.across.label}}}, ylabel={{{plot.up.label}}}"
    return [
        r"\begin{figure}[htp]\centering",
        r"\begin{tikzpicture}",
        rf"\begin{{semilogyaxis}}[{labels}, cycle list name=color, {_LEGEND_BELOW}]",
        *curves,
        r"\end{semilogyaxis}",
        r"\end{tikzpicture}",
        rf"\caption{{{plot.caption}}}",
        r"\end{figure}",
    ]
