"""Numbers and names in a sentence."""

import re


def counted(count: int, noun: str) -> str:
    """A count with its noun.

    >>> counted(1, "answer"), counted(2000, "answer")
    ('1 answer', '2,000 answers')
    """
    return f"{count:,} {noun}{'s' * (count != 1)}"


def short_name(solver: str) -> str:
    """A command or a function without its folders and packages.

    >>> short_name("/usr/bin/python3 /home/me/src/solve.py -q"), short_name("my.pkg.cuts:solve")
    ('python3 solve.py -q', 'cuts:solve')
    """
    name = re.sub(r"\S*[/\\]|^[\w.]*\.(?=\w+:)", "", solver)
    return name if len(name) <= 40 else f"{name[:39]}…"
