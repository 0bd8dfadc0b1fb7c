"""Other people's text, made harmless for a terminal and legal in XML."""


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
