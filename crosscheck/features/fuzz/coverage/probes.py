"""Counters written into Python source: one for each block of statements that run together."""

import ast
import zlib
from collections.abc import Iterator
from inspect import CO_OPTIMIZED
from pathlib import Path
from types import CodeType
from typing import NamedTuple

#: How many cells a Python function counts in.
CELLS = 1 << 16
#: The built-in names of the cells, and of the table that adds one to a count up to 255.
COUNTS = "__crosscheck_counts__"
NEXT = "__crosscheck_next__"
FUNCTIONS = ast.FunctionDef, ast.AsyncFunctionDef
_LOOPS = ast.For, ast.AsyncFor, ast.While
_JUMPS = ast.Return, ast.Raise, ast.Break, ast.Continue


class Probe(NamedTuple):
    cell: int
    #: The line that it leads to, and the one that it comes from.
    place: tuple[int, int]
    #: The lines that run when it does, unless one of them raises an exception.
    lines: frozenset[int]
    #: Whether it is one of the two ways on from an ``if`` or a loop.
    is_a_branch: bool


def insert_probes(tree: ast.Module, file: str) -> list[Probe]:
    """Change the functions of a module in place. No statement moves to another line."""
    inserter = _Inserter(first_cell=zlib.crc32(Path(file).name.encode(errors="replace")))
    for function in [node for node in ast.walk(tree) if isinstance(node, FUNCTIONS)]:
        start = int(ast.get_docstring(function, clean=False) is not None)
        function.body[start:] = inserter.block(function.body[start:], function)
    return inserter.probes


class _Inserter:
    def __init__(self, first_cell: int) -> None:
        self._first_cell = first_cell
        self.probes: list[Probe] = []

    def block(
        self, body: list[ast.stmt], origin: ast.stmt, is_a_branch: bool = False
    ) -> list[ast.stmt]:
        """A probe stands first, and after each statement that may jump out of the block."""
        length = next((i + 1 for i, each in enumerate(body) if _may_jump(each)), len(body))
        own, rest = body[:length], body[length:]
        lines = frozenset(line for statement in own for line in _head_lines(statement))
        line = (own[0] if own else origin).lineno
        cell = 1 + (self._first_cell + len(self.probes)) % (CELLS - 1)
        self.probes.append(Probe(cell, (line, origin.lineno), lines, is_a_branch))
        for statement in own:
            self._enter(statement)
        return [_increment(cell, line), *own, *(self.block(rest, own[-1]) if rest else ())]

    def _enter(self, statement: ast.stmt) -> None:
        if isinstance(statement, (ast.If, *_LOOPS)):
            has_a_choice = not isinstance(getattr(statement, "test", None), ast.Constant)
            statement.body = self.block(statement.body, statement, has_a_choice)
            statement.orelse = self.block(statement.orelse, statement, has_a_choice)
        elif not isinstance(statement, (*FUNCTIONS, ast.ClassDef)):
            cases = [*getattr(statement, "handlers", ()), *getattr(statement, "cases", ())]
            for owner in (statement, *cases):
                for field in ("body", "orelse", "finalbody"):
                    if body := getattr(owner, field, None):
                        setattr(owner, field, self.block(body, statement))


def _may_jump(statement: ast.stmt) -> bool:
    is_a_definition = isinstance(statement, (*FUNCTIONS, ast.ClassDef))
    return not is_a_definition and any(isinstance(node, _JUMPS) for node in ast.walk(statement))


def _head_lines(statement: ast.stmt) -> range:
    """A statement's lines, up to its first inner block."""
    body = getattr(statement, "body", None)
    last = body[0].lineno - 1 if body else statement.end_lineno or 0
    return range(
        statement.lineno, statement.lineno + 1 if hasattr(statement, "cases") else last + 1
    )


def _increment(cell: int, line: int) -> ast.stmt:
    (statement,) = ast.parse(f"{COUNTS}[{cell}] = {NEXT}[{COUNTS}[{cell}]]").body
    return ast.increment_lineno(statement, line - 1)


def functions_in(code: CodeType) -> Iterator[CodeType]:
    for inner in code.co_consts:
        if isinstance(inner, CodeType):
            if inner.co_flags & CO_OPTIMIZED:
                yield inner
            yield from functions_in(inner)
