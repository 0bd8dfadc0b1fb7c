"""Text as LaTeX sets it, and a benchmark's table and cactus plot for a paper."""

import unicodedata

from crosscheck.reports import ranking
from crosscheck.reports.escaping import printable
from crosscheck.reports.report import Report

#: In the typewriter font, these have their places in ASCII under every font encoding.
_SPECIALS = set("\\{}$&#^_%~<>|\"`'")
#: The accents and the letters that LaTeX has with no package.
_ACCENTS = {
    "\u0300": "`",
    "\u0301": "'",
    "\u0302": "^",
    "\u0303": "~",
    "\u0304": "=",
    "\u0306": "u",
    "\u0307": ".",
    "\u0308": '"',
    "\u030a": "r",
    "\u030b": "H",
    "\u030c": "v",
    "\u0323": "d",
    "\u0327": "c",
    "\u0331": "b",
}
_ACCENTS_BELOW = "dcb"
_LETTERS = {"ß": "ss", "Ø": "O", "ø": "o", "Ł": "L", "ł": "l", "\u0131": "i"}
_LETTERS |= {"Æ": "AE", "æ": "ae", "Œ": "OE", "œ": "oe"}
#: These are in the font encoding T1, which LaTeX knows but does not start in.
_OF_T1 = {"Ð": "DH", "ð": "dh", "Þ": "TH", "þ": "th", "Đ": "DJ", "đ": "dj", "Ŋ": "NG", "ŋ": "ng"}
_OGONEK = "\u0328"
#: Those that do not look like Latin ones.
_GREEK = "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΥΦΨΩ"
#: A shorter time is drawn as this.
_QUICKEST = 1e-3


def as_tex(text: str) -> str:
    r"""A character that LaTeX cannot set with no package is written as its code point.

    >>> print(as_tex("Łódź & 東"))
    \L{}\'{o}d\'{z} \texttt{\char38} [U+6771]
    """
    return "".join(map(_character, printable(unicodedata.normalize("NFC", text))))


def _character(character: str) -> str:
    if character in _SPECIALS:
        return rf"\texttt{{\char{ord(character)}}}"
    if character.isascii():
        return character
    if character in _GREEK:
        name = unicodedata.name(character).split()[-1].lower().replace("lamda", "lambda")
        return rf"$\{name.title() if character.isupper() else name}$"
    if character in _OF_T1:
        return _in_t1(rf"\{_OF_T1[character]}{{}}")
    base, *accents = list(unicodedata.normalize("NFD", character))
    letter = rf"\{_LETTERS[base]}{{}}" if base in _LETTERS else base
    if not letter.isascii() or not {*accents} <= {*_ACCENTS, _OGONEK}:
        return f"[U+{ord(character):04X}]"
    for accent in accents:
        if accent == _OGONEK:
            letter = _in_t1(rf"\k{{{letter}}}")
            continue
        is_dotless = letter in "ij" and _ACCENTS[accent] not in _ACCENTS_BELOW
        letter = "\\" + _ACCENTS[accent] + ("{\\" if is_dotless else "{") + letter + "}"
    return letter


def _in_t1(command: str) -> str:
    return rf"{{\fontencoding{{T1}}\selectfont {command}}}"


def benchmark_page(report: Report) -> str:
    """A whole document. Its table and its figure can be copied into a paper that loads pgfplots."""
    head, *rows = (
        [as_tex(cell).replace("-", "{-}") for cell in row] for row in ranking.cells(report)
    )
    lines = [
        *(f"% {label}: {printable(text)}" for label, text in report.provenance.rows()),
        r"\documentclass{article}",
        r"\usepackage{pgfplots}",
        r"\pgfplotsset{compat=1.14}",
        r"\begin{document}",
        r"\begin{table}[h]\centering",
        rf"\begin{{tabular}}{{l{'r' * (len(head) - 1)}}}",
        r"\hline",
        _row(head),
        r"\hline",
        *map(_row, rows),
        r"\hline",
        r"\end{tabular}",
        rf"\caption{{{as_tex(ranking.caption(report))}}}",
        r"\end{table}",
        *_cactus(report),
        r"\end{document}",
    ]
    return "\n".join(lines) + "\n"


def _row(cells: list[str]) -> str:
    """The braces keep a name that starts with a bracket or a star from the line before."""
    return " & ".join(f"{{{cell}}}" for cell in cells) + r" \\"


def _cactus(report: Report) -> list[str]:
    plots = []
    for standing in ranking.standings(report):
        times = sorted(max(_QUICKEST, each.seconds) for each in standing.solved.values())
        points = " ".join(f"({count},{seconds:.4f})" for count, seconds in enumerate(times, 1))
        if points:
            plots.append(rf"\addplot+[mark size=1pt] coordinates {{{points}}};")
            plots.append(rf"\addlegendentry{{{{{as_tex(standing.solver)}}}}}")
    if not plots:
        return []
    options = "xlabel={instances solved}, ylabel={seconds}, legend pos=north west"
    return [
        r"\begin{figure}[h]\centering",
        r"\begin{tikzpicture}",
        rf"\begin{{semilogyaxis}}[{options}]",
        *plots,
        r"\end{semilogyaxis}",
        r"\end{tikzpicture}",
        r"\caption{How many instances each solver solves within a time for each.}",
        r"\end{figure}",
    ]
