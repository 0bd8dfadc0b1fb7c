"""The source of a Python solver, beside the logs of its tracers."""

import ast
import json
from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import cache
from inspect import CO_OPTIMIZED
from pathlib import Path
from types import CodeType
from typing import Any

from crosscheck.features.fuzz.coverage import tracing
from crosscheck.features.fuzz.coverage.code import Place, Reach, shortened

_Step = tuple[int, int]
_FUNCTIONS = ast.FunctionDef, ast.AsyncFunctionDef
_INNER_SCOPES = ast.Lambda, ast.GeneratorExp, ast.ListComp, ast.SetComp, ast.DictComp


class PythonCode:
    def __init__(self, logs: Iterable[Path]) -> None:
        self._steps: dict[str, set[_Step]] = defaultdict(set)
        self._at_import: dict[str, set[_Step]] = defaultdict(set)
        self._by_cell: dict[int, tuple[str, int, int]] = {}
        self._gaps: set[str] = set()
        self._may_be_compiled = False
        self._last_line = tracing.OUTSIDE
        for log in logs:
            for row in log.read_text("utf-8").splitlines():
                with suppress(ValueError):  # the solver was killed in the middle of a row
                    self._read(json.loads(row))

    def _read(self, row: list[Any]) -> None:
        match row:
            case [tracing.STEP, file, last, line, cell]:
                self._steps[file].add((last, line))
                # An exception is placed where it starts, and not in the callers that it passes.
                if not (line == tracing.RAISED == self._last_line):
                    self._by_cell[cell] = file, last, line
                self._last_line = line
            case [tracing.IMPORT, file, last, line, _]:
                self._at_import[file].add((last, line))
            case [tracing.FILE, file]:
                self._steps.setdefault(file, set())
            case [tracing.GAP, reason]:
                self._gaps.add(reason)
            case [tracing.COMPILED]:
                self._may_be_compiled = True

    def places(self, steps: Iterable[int]) -> dict[int, list[Place]]:
        functions = cache(_functions_by_line)
        places = {}
        for step in self._by_cell.keys() & steps:
            file, last, line = self._by_cell[step]
            lines = [each for each in (line, last) if each > 0]
            places[step] = [Place(file, functions(file).get(n, "<function>"), n) for n in lines]
        return {step: each for step, each in places.items() if each}

    def reach(self) -> Reach:
        if self._gaps:
            return Reach(gaps=sorted(self._gaps))
        reach = Reach()
        for file in sorted(self._steps):
            if (tree := _parsed(file)) is None:
                continue
            steps = self._steps[file] | self._at_import[file]
            ran = {line for _, line in steps}
            lines: set[int] = set()
            for own in _lines_of_functions(compile(tree, file, "exec", dont_inherit=True)):
                # A function that a compiler such as Numba has taken over runs with no trace.
                if not (self._may_be_compiled and ran.isdisjoint(own)):
                    lines |= own
            reach.never_ran[shortened(file)] = sorted(lines - ran)
            taken = list(_branches(tree, lines, steps))
            reach.branches_taken += sum(taken)
            reach.branches_in_all += len(taken)
        return reach


def _parsed(file: str) -> ast.Module | None:
    try:
        return ast.parse(Path(file).read_bytes(), file)
    except (OSError, SyntaxError, ValueError):
        return None


def _functions_by_line(file: str) -> dict[int, str]:
    """The innermost function around each line, under its dotted name."""
    names: dict[int, str] = {}

    def visit(node: ast.AST, prefix: str) -> None:
        if isinstance(node, (*_FUNCTIONS, ast.ClassDef)):
            first = node.body[0].lineno
            names.update(
                dict.fromkeys(range(first, (node.end_lineno or 0) + 1), prefix + node.name)
            )
            prefix += f"{node.name}."
        for child in ast.iter_child_nodes(node):
            visit(child, prefix)

    if tree := _parsed(file):
        visit(tree, "")
    return names


def _lines_of_functions(code: CodeType, is_inside: bool = False) -> Iterator[set[int]]:
    """What stands outside all functions does not count, and neither does a ``def`` line."""
    if code.co_name == "__annotate__":  # from Python 3.14 on, annotations run only on demand
        return
    is_inside |= bool(code.co_flags & CO_OPTIMIZED) and not code.co_name.startswith("<")
    if is_inside:
        yield {line for _, _, line in code.co_lines() if line and line != code.co_firstlineno}
    for inner in code.co_consts:
        if isinstance(inner, CodeType):
            yield from _lines_of_functions(inner, is_inside)


def _branches(tree: ast.Module, lines: set[int], steps: set[_Step]) -> Iterator[bool]:
    """For each ``if``, ``for`` and ``while``: whether its body was entered, and whether skipped."""
    onward = defaultdict(set)
    for last, line in steps:
        onward[last].add(line)
    for node in ast.walk(tree):
        if not isinstance(node, ast.If | ast.For | ast.While):
            continue
        test = node.iter if isinstance(node, ast.For) else node.test
        head = range(node.lineno, node.body[0].lineno)
        if lines.isdisjoint(head) or isinstance(test, ast.Constant):
            continue
        body = range(head.stop, (node.body[-1].end_lineno or 0) + 1)
        following = {line for last in head for line in onward[last]} - {*head, tracing.RAISED}
        if any(isinstance(inner, _INNER_SCOPES) for inner in ast.walk(test)):
            following.discard(tracing.OUTSIDE)  # that was the end of the inner scope
        yield not following.isdisjoint(body)
        yield bool(following.difference(body))
