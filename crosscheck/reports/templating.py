"""The templates beside this file. Every value that goes into one is escaped."""

from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from crosscheck.reports.escaping import printable_lines

_TEMPLATES = Environment(
    loader=PackageLoader("crosscheck", "reports"),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
    finalize=lambda value: printable_lines(value) if type(value) is str else value,
)


def render(template: str, **values: Any) -> Markup:
    return Markup(_TEMPLATES.get_template(f"{template}.jinja").render(**values) + "\n")
