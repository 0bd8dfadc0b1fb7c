"""Text as LaTeX sets it."""

import unicodedata

from crosscheck.report.escaping import printable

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


def as_tex(text: str) -> str:
    r"""A character that LaTeX cannot set with no package is written as its code point.

    >>> print(as_tex("Łódź & 東"))
    \L{}\'{o}d\'{z} \texttt{\char38} [U+6771]
    """
    return "".join(map(_character, printable(unicodedata.normalize("NFC", text))))


def _character(character: str) -> str:
    if character in _SPECIALS:
        return rf"\texttt{{\char{ord(character)}}}"
    if character == "-":
        return r"-\kern0pt{}"  # else two of them would become a dash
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
