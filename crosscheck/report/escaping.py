"""Other people's text, made harmless for a terminal and for the templates beside this file."""

import re
from functools import cache
from typing import Any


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


def render(template: str, **values: Any) -> str:
    """The result is markup, which another template takes as it is."""
    from markupsafe import Markup

    return Markup(_templates().get_template(f"{template}.jinja").render(**values) + "\n")


@cache
def _templates() -> Any:
    from jinja2 import Environment, PackageLoader, StrictUndefined

    return Environment(
        loader=PackageLoader("crosscheck", "report"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=lambda value: printable_lines(value) if type(value) is str else value,
    )
