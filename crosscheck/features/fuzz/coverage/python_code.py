"""The source of a Python solver, beside the logs of its tracers."""

import ast
import json
from collections.abc import Iterable, Sequence
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

from crosscheck.features.fuzz.coverage import tracing
from crosscheck.features.fuzz.coverage.code import Place, Reach, shortened
from crosscheck.features.fuzz.coverage.counters import Counters
from crosscheck.features.fuzz.coverage.probes import FUNCTIONS, Probe, functions_in, insert_probes

#: The files of a larger package are listed only once some line of theirs has run.
_FEW_FILES = 40


class PythonCode:
    def __init__(self, counters: Sequence[Counters]) -> None:
        self._probes: dict[str, list[Probe]] = {}
        self._ran = {cell for each in counters for cell in each.cells_ever_counted()}
        self._by_cell: dict[int, tuple[str, Sequence[int]]] = {}
        self._gaps: set[str] = set()
        for log in filter(Path.exists, (tracing.log_of(each.path) for each in counters)):
            for row in log.read_text("utf-8").splitlines():
                with suppress(ValueError):  # the solver was killed in the middle of a row
                    self._read(json.loads(row))

    def _read(self, row: list[Any]) -> None:
        match row:
            case [tracing.FILE, file] if file not in self._probes and (tree := _parsed(file)):
                self._probes[file] = insert_probes(tree, file)
                self._by_cell |= {each.cell: (file, each.place) for each in self._probes[file]}
            case [tracing.IMPORT, *cells]:
                self._ran.update(cells)
            case [tracing.RAISED, file, line, cell]:
                self._by_cell[cell] = file, [line]
            case [tracing.GAP, reason]:
                self._gaps.add(reason)

    def places(self, steps: Iterable[int]) -> dict[int, list[Place]]:
        functions = cache(functions_by_line)
        places = {}
        for step in self._by_cell.keys() & steps:
            file, lines = self._by_cell[step]
            places[step] = [Place(file, functions(file).get(n, "<function>"), n) for n in lines]
        return places

    def lines(self, steps: Iterable[int]) -> dict[str, set[int]]:
        """The lines of each file that ran with these steps."""
        cells = set(steps)
        return {
            file: {line for each in probes if each.cell in cells for line in each.lines}
            for file, probes in self._probes.items()
        }

    def reach(self) -> Reach:
        if self._gaps:
            return Reach(gaps=sorted(self._gaps))
        reach = Reach()
        for file, ran in sorted(self.lines(self._ran).items()):
            if ran or len(self._probes) <= _FEW_FILES:
                probes = self._probes[file]
                lines = {line for each in probes for line in each.lines} & _lines_with_code(file)
                reach.never_ran[shortened(file)] = sorted(lines - ran)
                taken = [each.cell in self._ran for each in probes if each.is_a_branch]
                reach.branches_taken += sum(taken)
                reach.branches_in_all += len(taken)
        return reach


def _parsed(file: str) -> ast.Module | None:
    try:
        return ast.parse(Path(file).read_bytes(), file)
    except (OSError, SyntaxError, ValueError):
        return None


def functions_by_line(file: str) -> dict[int, str]:
    """The innermost function around each line, under its dotted name."""
    names: dict[int, str] = {}

    def visit(node: ast.AST, prefix: str) -> None:
        if isinstance(node, (*FUNCTIONS, ast.ClassDef)):
            lines = range(node.lineno, (node.end_lineno or 0) + 1)
            names.update(dict.fromkeys(lines, prefix + node.name))
            prefix += f"{node.name}."
        for child in ast.iter_child_nodes(node):
            visit(child, prefix)

    if tree := _parsed(file):
        visit(tree, "")
    return names


def _lines_with_code(file: str) -> set[int]:
    module = compile(Path(file).read_bytes(), file, "exec", dont_inherit=True)
    return {line for code in functions_in(module) for *_, line in code.co_lines() if line}
