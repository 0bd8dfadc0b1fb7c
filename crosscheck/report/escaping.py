"""Other people's text, made harmless for a terminal and legal in XML."""

import re


def printable(text: str) -> str:
    """Control characters become escapes, line ends included.

    >>> print(printable("\\x1b[2J\\n"))
    \\x1b[2J\\n
    """
    return (
        text
        if text.isprintable()
        else "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)
    )


def printable_lines(text: str) -> str:
    return "\n".join(map(printable, text.split("\n")))


def inert(text: str) -> str:
    """Without what a CI runner would take for a command. JSON stays the same JSON.

    >>> print(inert("a ##[error]b\\n ::warning::c"))
    a ##\\u005berror]b
     \\u003a:warning::c
    """
    text = re.sub(r"(?i)(##(?:vso|teamcity)?)\[", r"\1\\u005b", text)
    return re.sub(r"(?m)^(\s*)::", r"\1\\u003a:", text)
