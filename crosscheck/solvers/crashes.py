"""What tells one crash from another: its place and its message, without the instance's numbers."""

import re
import signal
from collections.abc import Callable
from contextlib import suppress

from crosscheck.solvers.result import Ending, Result

#: Of standard error, so many bytes are kept from each end, and so many lines are shown.
STDERR_KEPT, _LINES_SHOWN = 1 << 17, 9
_LIBRARY = re.compile(r"^(java|jdk|sun|node)\b|^/usr/(include|lib)/|sanitizer|/src/runtime/|^\.\./")
#: A cause, and where in the text it was found.
Found = tuple[str, int] | None


def crashed(code: int, stderr: bytes, seconds: float) -> Result:
    text = stderr.decode(errors="replace")
    readers = [*_READERS, *([_last_line] if 0 <= code < 128 else [])]
    cause, position = next(filter(None, (read(text) for read in readers)), ("", 0))
    cause = ": ".join(filter(None, [describe_exit(code), cause]))
    return Result(Ending.CRASHED, None, cause, excerpt(text, position), seconds, code)


def describe_exit(code: int) -> str:
    """A return code in words.

    >>> describe_exit(-11), describe_exit(3)
    ('killed by SIGSEGV', 'exit code 3')
    """
    with suppress(ValueError):
        if code < 0:
            return f"killed by {signal.Signals(-code).name}"
    return f"exit code {code}"


def excerpt(text: str, position: int = 0) -> str:
    """The first lines, those from a position on, and the last."""
    lines, middle, shown = text.split("\n"), text.count("\n", 0, position), list[str]()
    starts, previous = (0, middle, len(lines) - _LINES_SHOWN), -1
    for number in sorted({start + i for start in starts for i in range(_LINES_SHOWN)}):
        if 0 <= number < len(lines):
            shown += ["..."] * (number > previous + 1) + [lines[number][:300]]
            previous = number
    return "\n".join(shown)


def _general(message: str) -> str:
    """Numbers, and whatever is in brackets, come from the instance.

    >>> _general("index 12 out of range for [1, 2] at 0x7ffe, in main.c:40")
    'index N out of range for N at N, in main.c:40'
    """
    message = re.sub(r"\S*crosscheck-\S*|\w*[\[({].*[\])}]", "N", message[:300])
    message = re.sub(r"(\w\.[a-z]+(?::\d+)+)|-?\b\d[\w.]*|\d+", lambda m: m[1] or "N", message)
    return re.sub(r"\bN(\W+N\b)+", "N", message).strip()[:100]


def _cause(what: str, place: str, message: str, match: re.Match[str]) -> Found:
    """A stack overflows wherever it happens to be, so its place says nothing."""
    if re.search(r"(?i)stack.?overflow|RecursionError|call stack size", f"{what} {message}"):
        return (what if "overflow" in what.lower() else f"{what}: stack overflow"), match.start()
    place = re.sub(r".*[/\\]", "", place)
    parts = [f"{what} at {place}" if place else what, _general(message)]
    return ": ".join(filter(None, parts)), match.start()


def _own_frame(pattern: str, text: str) -> str:
    """The first place in a stack that is the program's own."""
    frames = re.finditer(pattern, text)
    return next((m["place"] for m in frames if not _LIBRARY.search(m["owner"])), "")


def _sanitizer(text: str) -> Found:
    if not (match := re.search(r"(?:ERROR|WARNING): (\w+Sanitizer): ([A-Za-z_-]+)", text)):
        return None
    frame = r"#\d+ (?:0x\w+ in )?.* (?P<owner>(?P<place>\S+:\d+?))(?::\d+)?\n"
    function = r"#\d+ 0x\w+ in (?P<owner>(?P<place>[A-Za-z][\w:]*))"  # built without -g
    stack = text[match.end() :].split("\n\n")[0] + "\n"
    place = _own_frame(frame, stack) or _own_frame(function, stack)
    return _cause(f"{match[1]} {match[2]}", place, "", match)


def _python(text: str) -> Found:
    frame = r'  File "(.*)", line (\d+).*\n'
    if match := re.search(rf"Fatal Python error: (.*)\n(?:.*\n){{0,4}}?{frame}", text):
        return _cause(match[1], f"{match[2]}:{match[3]}", "", match)
    for match in reversed(list(re.finditer(rf"{frame}(?:(?:    |  \[).*\n)*([\w.]+):?(.*)", text))):
        return _cause(match[3], f"{match[1]}:{match[2]}", match[4], match)
    return None


def _rust(text: str) -> Found:
    if match := re.search(r"has overflowed its stack", text):
        return "stack overflow", match.start()
    match = re.search(r"panicked at (?:'(.*)', )?(\S+:\d+:\d+)(?::\n(.*))?", text)
    return match and _cause("panicked", match[2], match[1] or match[3] or "", match)


def _go(text: str) -> Found:
    if not (match := re.search(r"(?m)^(panic|fatal error): (.*)", text)):
        return None
    place = _own_frame(r"\t(?P<owner>(?P<place>\S+\.go:\d+))", text[match.end() :])
    return _cause(match[1], place, match[2], match)


def _java(text: str) -> Found:
    """JavaScript's stacks have the same shape."""
    thrown = r'(?m)^(?:Exception in thread ".*?" |Caused by: )?([\w.$]+)(?::(.*))?\n(?=\s+at )'
    frame = r"at (?P<owner>\S*?)[^\n(]*\((?P<place>[^()\n]+?:\d+)"
    for match in reversed(list(re.finditer(thrown, text))):
        stack = re.sub(r"\s+at (java|jdk|sun)\..*|.*\(node:.*", "", text[match.end() :])
        return _cause(match[1], _own_frame(frame, stack), match[2] or "", match)
    return None


def _c(text: str) -> Found:
    for what, pattern in (
        ("assertion", r"(?P<place>[^\s:]{1,200}:\d+): .*Assertion (?P<message>.*) failed"),
        ("assertion", r"Assertion failed: (?P<message>.*)(?P<place>)"),
        (
            "exception",
            r"terminate called after throwing an instance of (?P<message>.*\n?.*)(?P<place>)",
        ),
        (
            "undefined behaviour",
            r"(?P<place>[^\s:]{1,200}:\d+):\d+: runtime error: (?P<message>[a-z ]*)",
        ),
    ):
        if match := re.search(rf"(?<!\S){pattern}", text):
            message = " ".join(match["message"].replace("what():", "").split())
            return _cause(what, match["place"], message, match)
    return None


def _last_line(text: str) -> Found:
    """What a program says before it exits by its own choice."""
    line = text.rstrip().rpartition("\n")[2]
    return None if line.startswith("c ") else (_general(line), len(text))


_READERS: tuple[Callable[[str], Found], ...] = (_sanitizer, _python, _rust, _go, _java, _c)
