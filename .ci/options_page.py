"""Write what follows from the table of options: docs/options.md and crosscheck/keywords.py.

A test holds both files to it.
"""

from collections.abc import Callable
from numbers import Integral, Real
from os import PathLike
from pathlib import Path

from crosscheck.features.table import CATALOGUE
from crosscheck.options.table import HEADINGS

ROOT = Path(__file__).parent.parent
PAGE = """# Options

`python .ci/options_page.py` makes this page from the declarations of the options. A *trial* is any
of {trials}.
The command with no name is `campaign`. `--no-stream` and its like turn a flag off.
"""
KEYWORDS = '''"""The keywords of ``check_solver``, as ``.ci/options_page.py`` writes them."""

from collections.abc import Callable, Iterable
from os import PathLike
from typing import Any, TypedDict

Function = Callable[..., Any]


class Keywords(TypedDict, total=False):
'''
TYPES = {
    bool: "bool",
    Integral: "int",
    Real: "float",
    str: "str",
    PathLike: "PathLike[str]",
    Callable: "Function",
}


def page():
    lines = [PAGE.format(trials=", ".join(f"`{name}`" for name in CATALOGUE.trials))]
    everywhere = (option for own in CATALOGUE.options.values() for option in own.values())
    options = list(dict.fromkeys(everywhere))
    for heading in HEADINGS:
        commands = {option: commands_of(option) for option in options if option.heading == heading}
        usual = max(commands.values(), key=list(commands.values()).count)
        lines += [f"## {heading}", "", f"For {usual}, unless it says otherwise.", ""]
        names = [option.name for option in commands]
        for option in sorted(commands, key=lambda option: names.index(option.name)):
            name = f"{option.flag} {option.value.metavar}".strip()
            default = "" if option.default in (None, True) else f" Default: {option.default}."
            where = "" if commands[option] == usual else f" ({commands[option]})"
            lines.append(f"- `{name}`{where}: {option.help}{default}")
        lines.append("")
    return "\n".join(lines)


def commands_of(option):
    own = [name for name, options in CATALOGUE.options.items() if option in options.values()]
    lacking = [name for name in CATALOGUE.trials if name not in own]
    others = [name for name in own if name not in CATALOGUE.trials]
    if len(own) == len(CATALOGUE.options):
        return "every command"
    if len(lacking) > 2:
        return ", ".join(own)
    return ", ".join([f"trials but {' and '.join(lacking)}" if lacking else "trials", *others])


def keywords():
    lines = [KEYWORDS]
    for option in CATALOGUE.options["campaign"].values():
        one = " | ".join(TYPES[kind] for kind in option.value.types)
        several = f" | Iterable[{one}]" if option.repeats else ""
        if option.name not in ("solver", "n"):
            lines.append(f"    {option.keyword}: {one}{several} | None\n")
    return "".join(lines)


FILES = {"docs/options.md": page, "crosscheck/keywords.py": keywords}

if __name__ == "__main__":
    for name, content in FILES.items():
        (ROOT / name).write_text(content(), encoding="utf-8")
