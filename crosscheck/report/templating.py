"""The templates beside this file. Every value that goes into one is escaped."""

from functools import cache
from typing import Any

from crosscheck.report.escaping import printable_lines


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
