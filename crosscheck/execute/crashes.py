"""What tells one crash from another: its place and its message, without the instance's numbers.

Standard error is anyone's text, so its lines are cut short before any pattern is tried on them.
"""

import re
import signal
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from crosscheck.execute.result import STDERR_KEPT, Ending, Result

#: An excerpt has this many lines from the start, from the cause on, and from the end.
_LINES_SHOWN = 9
_LONGEST_LINE = 300
_LONGEST_MESSAGE = 100
#: The place of a crash is sought in this many characters after its message.
_LONGEST_STACK = 5000
#: A shell reports a signal as an exit code from here up.
_SIGNAL_CODES = 128

#: Between the cause of a function's crash, and that of the program which it ran.
_WRAPPED = "; "
_COLOUR = re.compile(r"\x1b\[[0-9;]{0,30}m")
_UP_TO_THE_PLACE = re.compile(r".*? at [^\s:]+(?::\d+)+(?=: |$)")
_QUOTATION = re.compile(r"""(?<!\w)(?<!exception: )(['"]).*?\1(?!\w)""")
_LIBRARY = re.compile(r"^(java|jdk|sun|node)\b|^/usr/(include|lib)/|sanitizer|/src/runtime/|^\.\./")
_STACK_OVERFLOW = re.compile(r"(?i)stack.?overflow|RecursionError|call stack size")
#: How each runtime says that it was refused memory. That is a limit, and no bug.
_REFUSED_MEMORY = re.compile(
    r"""(?mx)
      ^memory\ allocation\ of\ \d+\ bytes\ failed                             # Rust
    | ^FATAL\ ERROR:\ .*out\ of\ memory | ^\#\ Fatal\ .*(?:OOM|out\ of\ memory)  # Node
    | ^RangeError:\ Array\ buffer\ allocation\ failed
    | ^fatal\ error:\ .*(?:out\ of|cannot\ allocate)\ memory                   # Go
    | java\.lang\.OutOfMemoryError | insufficient\ memory\ for\ the\ Java     # Java
    | std::bad_alloc | OutOfMemoryException | Sanitizer:\ out.of.memory        # C and C++
    | ^[\w.]*MemoryError\b | Cannot\ allocate\ memory$                        # Python, and errno
    | (?i:^(?:[^\n:]*:\ )*out\ of\ memory[.!]?\s?\Z)                          # a last word
    """
)


class Cause(NamedTuple):
    #: Without what varies with the instance, and as it was.
    general: str
    in_full: str


class _Found(NamedTuple):
    cause: Cause
    #: Where in the text it was found.
    position: int


def crashed(code: int, stderr: bytes | bytearray, seconds: float) -> Result:
    """The result of a process that ended when it should not have, or with a code other than 0."""
    text = _readable(stderr)
    if refusal := _REFUSED_MEMORY.search(text):
        output = _excerpt(text, refusal.start())
        return Result(Ending.OUT_OF_MEMORY, output=output, seconds=seconds, code=code)
    found = _known_crash(text)
    if not found and 0 <= code < _SIGNAL_CODES:
        found = _last_line(text)
    found = found or _Found(Cause("", ""), 0)
    general, in_full = (": ".join(filter(None, [describe_exit(code), c])) for c in found.cause)
    output = _excerpt(text, found.position)
    return Result(Ending.CRASHED, None, general, output, seconds, code=code, in_full=in_full)


def with_printed(crash: Result, stderr: bytes | bytearray) -> Result:
    """A function's crash, with what was printed before it: it may only wrap a program."""
    text = _readable(stderr)
    if not text.strip():
        return crash
    found = _known_crash(text)
    output = f"{_excerpt(text, found.position if found else 0).rstrip()}\n{crash.output}"
    if _REFUSED_MEMORY.search(text):
        return replace(crash, ending=Ending.OUT_OF_MEMORY, cause="", output=output)
    if not found:
        return replace(crash, output=output)
    general = crash.cause + _WRAPPED + found.cause.general
    in_full = crash.in_full + _WRAPPED + found.cause.in_full
    return replace(crash, cause=general, in_full=in_full, output=output)


def cause(what: str, place: str, message: str) -> Cause:
    """A stack overflows wherever it happens to be, so its place says nothing.

    >>> cause("KeyError", "src/solve.py:7", "17")
    Cause(general='KeyError at solve.py:7: N', in_full='KeyError at solve.py:7: 17')
    """
    if _STACK_OVERFLOW.search(what):
        return Cause(what, what)
    if _STACK_OVERFLOW.search(message):
        return cause(f"{what}: stack overflow", place, message)
    place = re.split(r"[/\\]", place)[-1]
    where = f"{what} at {place}" if place else what
    messages = _general(message).replace(_WRAPPED, ", "), message.strip()[:_LONGEST_LINE]
    return Cause(*(": ".join(filter(None, [where, each])) for each in messages))


def signature(cause: str) -> str:
    """What crashes of one bug share. Where the place is known, the message is left out.

    >>> signature("exit code 1: KeyError at solve.py:7: 'north'")
    'exit code 1: KeyError at solve.py:7'
    >>> signature("exit code 1: no vertex 'north'")
    'exit code 1: no vertex N'
    """
    pieces = cause.split(_WRAPPED)
    placed = [match[0] for piece in pieces if (match := _UP_TO_THE_PLACE.match(piece))]
    if placed and _UP_TO_THE_PLACE.match(pieces[-1]):
        return _WRAPPED.join(placed)
    return _QUOTATION.sub("N", cause)


def describe_exit(code: int) -> str:
    """A return code in words.

    >>> describe_exit(-11), describe_exit(3)
    ('killed by SIGSEGV', 'exit code 3')
    """
    with suppress(ValueError):
        if code < 0:
            return f"killed by {signal.Signals(-code).name}"
    return f"exit code {code}"


def excerpt(stderr: bytes | bytearray) -> str:
    return _excerpt(_readable(stderr), 0) if stderr else ""


def _readable(stderr: bytes | bytearray) -> str:
    if len(stderr) > 2 * STDERR_KEPT:
        stderr = bytes(stderr[:STDERR_KEPT]) + bytes(stderr[-STDERR_KEPT:])
    lines = _COLOUR.sub("", stderr.decode(errors="replace")).split("\n")
    return "\n".join(line[:_LONGEST_LINE] for line in lines)


def _excerpt(text: str, position: int) -> str:
    """The first lines, those from a position on, and the last."""
    lines = text.split("\n")
    starts = (0, text.count("\n", 0, position), len(lines) - _LINES_SHOWN)
    numbers = {start + i for start in starts for i in range(_LINES_SHOWN)}
    shown = []
    for number in sorted(n for n in numbers if 0 <= n < len(lines)):
        if number > 0 and number - 1 not in numbers:
            shown.append("...")
        shown.append(lines[number])
    return "\n".join(shown)


def _general(message: str) -> str:
    """Numbers, temporary files, and whatever is in brackets, come from the instance.

    >>> _general("index 12 out of range for [1, 2] at 0x7ffe, in main.c:40")
    'index N out of range for N at N, in main.c:40'
    >>> _general("min() arg is an empty sequence")
    'min() arg is an empty sequence'
    """
    varying = r"\S*(?:crosscheck-|/tmp)\S*|\w*(?!\(\))[\[({].*[\])}]"
    message = re.sub(varying, "N", message[:_LONGEST_LINE])
    message = re.sub(r"(\w\.[a-z]+(?::\d+)+)|-?\b\d[\w.]*|\d+", lambda m: m[1] or "N", message)
    return re.sub(r"\bN(\W+N\b)+", "N", message).strip()[:_LONGEST_MESSAGE]


def _known_crash(text: str) -> _Found | None:
    return next(filter(None, (read(text) for read in _READERS)), None)


def _stack_after(match: re.Match[str]) -> str:
    return match.string[match.end() : match.end() + _LONGEST_STACK]


def _own_frame(pattern: str, stack: str) -> str:
    """The first place in a stack that is the program's own."""
    frames = re.finditer(pattern, stack)
    return next((frame["place"] for frame in frames if not _LIBRARY.search(frame["owner"])), "")


def _sanitizer(text: str) -> _Found | None:
    match = re.search(r"(?:ERROR|WARNING): (\w+Sanitizer): ([A-Za-z_-]+)", text)
    if not match:
        return None
    frame = r"#\d+ (?:0x\w+ in )?.* (?P<owner>(?P<place>\S+:\d+?))(?::\d+)?\n"
    function = r"#\d+ 0x\w+ in (?P<owner>(?P<place>[A-Za-z][\w:]*))"  # built without -g
    stack = _stack_after(match).split("\n\n")[0] + "\n"
    place = _own_frame(frame, stack) or _own_frame(function, stack)
    return _Found(cause(f"{match[1]} {match[2]}", place, ""), match.start())


def _python(text: str) -> _Found | None:
    frame = r'  File "([^"\n]*)", line (\d+).*\n'
    if fatal := re.search(r"Fatal Python error: (.*)\n", text):
        # Every thread is listed, and ours may come first.
        _, _, own = text[fatal.end() :].rpartition("Current thread")
        if match := re.match(rf"(?:.*\n){{0,4}}?{frame}", own):
            return _Found(cause(fatal[1], f"{match[1]}:{match[2]}", ""), fatal.start())
    raised = list(re.finditer(rf"(?m)^{frame}(?:(?:    |  \[).*\n){{0,40}}([\w.]+):?(.*)", text))
    if not raised:
        return None
    match = raised[-1]
    return _Found(cause(match[3], f"{match[1]}:{match[2]}", match[4]), match.start())


def _rust(text: str) -> _Found | None:
    if match := re.search(r"has overflowed its stack", text):
        return _Found(cause("stack overflow", "", ""), match.start())
    match = re.search(r"panicked at (?:'(.*)', )?(\S+:\d+:\d+)(?::\n(.*))?", text)
    if not match:
        return None
    return _Found(cause("panicked", match[2], match[1] or match[3] or ""), match.start())


def _go(text: str) -> _Found | None:
    match = re.search(r"(?m)^(panic|fatal error): (.*)", text)
    if not match:
        return None
    place = _own_frame(r"\t(?P<owner>(?P<place>\S+\.go:\d+))", _stack_after(match))
    return _Found(cause(match[1], place, match[2]), match.start())


def _java(text: str) -> _Found | None:
    """JavaScript's stacks have the same shape."""
    pattern = r'(?m)^(?:Exception in thread ".*?" |Caused by: )?([\w.$]+)(?::(.*))?\n(?=[ \t]+at )'
    thrown = list(re.finditer(pattern, text))
    if not thrown:
        return None
    match = thrown[-1]
    library = re.compile(r"^\s+at (java|jdk|sun)\.|\(node:")
    lines = _stack_after(match).split("\n")
    stack = "\n".join(line for line in lines if not library.search(line))
    place = _own_frame(r"at (?P<owner>)[^\n(]*\((?P<place>[^()\n]+?:\d+)", stack)
    return _Found(cause(match[1], place, match[2] or ""), match.start())


_C_PATTERNS = (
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
)


def _c(text: str) -> _Found | None:
    for what, pattern in _C_PATTERNS:
        if match := re.search(rf"(?<!\S){pattern}", text):
            message = " ".join(match["message"].replace("what():", "").split())
            return _Found(cause(what, match["place"], message), match.start())
    return None


def _last_line(text: str) -> _Found | None:
    """What a program says before it exits by its own choice."""
    line = text.rstrip().rpartition("\n")[2]
    return None if line.startswith("c ") else _Found(Cause(_general(line), line), len(text))


_READERS: tuple[Callable[[str], _Found | None], ...] = (_sanitizer, _python, _rust, _go, _java, _c)
