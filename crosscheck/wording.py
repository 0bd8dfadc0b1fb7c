"""Numbers and names in a sentence."""

import re

NO_BREAK = "\xa0"


def counted(count: int, noun: str) -> str:
    """A count with its noun.

    >>> counted(1, "answer"), counted(2000, "answer")
    ('1 answer', '2,000 answers')
    """
    return f"{count:,} {noun}" if count == 1 else f"{count:,} {noun}s"


def sizes_in(instance: str) -> str:
    """The sizes in the header of an instance's text."""
    header = re.search(r"(?m)^p dmwc \w+ (\d+) (\d+)", instance)
    return f"{header[1]} vertices and {header[2]} edges" if header else "a larger instance"


def short_name(solver: str) -> str:
    """A command or a function without its folders and packages.

    >>> short_name("/usr/bin/python3 /home/me/src/solve.py -q"), short_name("my.pkg.cuts:solve")
    ('python3 solve.py -q', 'cuts:solve')
    """
    name = re.sub(r"\S*[/\\]|^[\w.]*\.(?=\w+:)", "", solver)
    return name if len(name) <= 40 else f"{name[:39]}…"


def unbroken(text: str) -> str:
    """So that it is not wrapped."""
    return text.replace(" ", NO_BREAK)
