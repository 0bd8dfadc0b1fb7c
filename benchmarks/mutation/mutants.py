"""The solvers that are mutated, and their mutants. The operators are those of Cosmic Ray."""

import importlib
import runpy
import sys
import tempfile
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from importlib.machinery import SourceFileLoader
from pathlib import Path
from random import Random
from typing import NamedTuple
from unittest.mock import patch

import parso
from cosmic_ray.ast import ast_nodes
from cosmic_ray.mutating import mutate_code
from cosmic_ray.operators.operator import Operator
from cosmic_ray.plugins import get_operator, operator_names

import dmwc_fpt
from benchmarks.mistakes import catalogue, solver, textbook
from crosscheck.generate.settings import BASIC_FEATURES, GeneratorSettings
from dmwc_ref import Answer, Instance

Solve = Callable[[Instance], Answer]
#: Most replacements of one binary operator by another crash at once, and tell nothing.
_USEFUL_BINARY = ("Add_Sub", "Sub_Add", "BitOr_BitAnd", "BitAnd_BitOr", "BitOr_Sub", "Sub_BitOr")
_USEFUL_COMPARISONS = ("Lt_LtE", "LtE_Lt", "Gt_GtE", "GtE_Gt", "Eq_GtE", "Eq_LtE", "Gt_Eq", "Lt_Eq")
_USEFUL_OTHERS = ("With", "NumberReplacer", "ZeroIteration", "Delete_Not")
_USUAL = GeneratorSettings(seed=4711)
_UNWEIGHTED = replace(_USUAL, features=BASIC_FEATURES)
_SMALL = replace(_UNWEIGHTED, kind="vertex", max_vertices=60, max_optimum=4)


class Subject(NamedTuple):
    name: str
    #: As ``module:function``.
    entry: str
    files: tuple[str, ...]
    settings: GeneratorSettings
    #: Mistakes that were written one by one: for each name, the whole text of the only file.
    mistakes: Mapping[str, str]
    #: Files whose text is replaced in the solver and in all its mutants.
    changes: Mapping[str, str]


class Mutant(NamedTuple):
    subject: Subject
    name: str
    changes: Mapping[str, str]
    is_written: bool = False
    #: Whether its witnesses are put in shadows, where no solver can get by with one flow.
    in_shadows: bool = False


def subjects(paper: Path | None) -> Iterator[Subject]:
    """``paper`` is a folder whose ``variants.py`` writes a module for each mistake of a solver."""
    home = Path(dmwc_fpt.__file__).parent
    steps = "solver", "sampling", "separators", "shadows", "torsos", "flow", "normal_form", "driver"
    files = tuple(str(home / f"{name}.py") for name in (*steps, "undirected/by_separators"))
    speedups = tuple(map(str, sorted(home.glob("speedups/[a-z]*.py"))))
    entry = "dmwc_fpt.variants:solve_fpt"
    yield Subject("fpt", entry, files + speedups, _USUAL, {}, {})
    reduction = home / "speedups/data_reduction.py"
    unreduced = {str(reduction): reduction.read_text() + "RULES = ()\n_REDUCE_ABOVE = 10**9\n"}
    yield Subject("fpt, unreduced", entry, files, _USUAL, {}, unreduced)
    written = {name: catalogue.mistaken(name)[0] for name in catalogue.MISTAKES}
    yield Subject("branching", f"{solver.__name__}:solve", (solver.__file__,), _USUAL, written, {})
    backwards = Path(textbook.__file__).read_text()
    forwards = backwards.replace("FLOWS_BACKWARDS = True", "FLOWS_BACKWARDS = False")
    for name, text in (("textbook", backwards), ("textbook, forwards", forwards)):
        written = {key: text.replace(*pair) for key, pair in catalogue.TEXTBOOK_MISTAKES.items()}
        entry = f"{textbook.__name__}:solve"
        yield Subject(name, entry, (textbook.__file__,), _SMALL, written, {textbook.__file__: text})
    if paper:
        folder = Path(tempfile.mkdtemp(prefix="mutation-"))
        sys.path += [str(paper), str(folder)]
        with patch("sys.argv", ["variants.py", str(folder)]):
            runpy.run_path(str(paper / "variants.py"), run_name="__main__")
        written = {each.stem: each.read_text() for each in sorted(folder.glob("*.py"))}
        del written["correct"]
        files = (str(folder / "correct.py"),)
        yield Subject("paper", "correct:run", files, _UNWEIGHTED, written, {})


def mutants(subject: Subject, count: int) -> Iterator[Mutant]:
    """The written mistakes, and a seeded sample of the mechanical mutants."""
    for name, text in subject.mistakes.items():
        mutant = Mutant(subject, name, {subject.files[0]: text}, is_written=True)
        yield mutant
        if name.startswith("flow_"):
            yield mutant._replace(name=f"{name}, in shadows", in_shadows=True)
    texts = {file: subject.changes.get(file) or Path(file).read_text() for file in subject.files}
    sites = [(file, *site) for file in texts for site in _sites(texts[file])]
    for file, operator, occurrence, line in Random(subject.name).sample(sites, count):
        text = mutate_code(texts[file], operator, occurrence)
        name = f"{Path(file).name}:{line} {type(operator).__name__} {occurrence}"
        yield Mutant(subject, name, {file: text})


def _sites(text: str) -> Iterator[tuple[Operator, int, int]]:
    """Those in the body of a function: each with its operator, its number, and its line."""
    nodes = list(ast_nodes(parso.parse(text)))
    useful = _USEFUL_BINARY + _USEFUL_COMPARISONS + _USEFUL_OTHERS
    names = [name for name in sorted(operator_names()) if any(each in name for each in useful)]
    for operator in (_DropStatement(), _DropOperand(), *(get_operator(name)() for name in names)):
        spans = ((node, span) for node in nodes for span in operator.mutation_positions(node))
        for occurrence, (node, ((line, _), _)) in enumerate(spans):
            if (body := node.search_ancestor("suite")) and body.search_ancestor("funcdef"):
                yield operator, occurrence, line


class _DropStatement(Operator):
    """People leave things out, which none of the tool's own operators does."""

    def mutation_positions(self, node):
        if node.type == "simple_stmt" and node.children[0].type in ("expr_stmt", "atom_expr"):
            yield node.start_pos, node.end_pos

    def mutate(self, node, index):
        return parso.parse(node.get_first_leaf().prefix + "pass\n")

    @classmethod
    def examples(cls):
        return ()


class _DropOperand(_DropStatement):
    """One side of ``and``, ``or``, ``|``, ``&``, ``+`` or ``-``; or the last call of a method."""

    def mutation_positions(self, node):
        if node.type in ("and_test", "or_test", "expr", "and_expr", "arith_expr"):
            yield from [(node.start_pos, node.end_pos)] * 2
        elif node.type == "atom_expr" and node.parent.type != "simple_stmt":
            is_a_call = [each.get_code()[:1] for each in node.children[1:][-2:]] == [".", "("]
            yield from [(node.start_pos, node.end_pos)] * is_a_call

    def mutate(self, node, index):
        node.children = node.children[2:] if index else node.children[:-2]
        return node


def loaded(subject: Subject, changes: Mapping[str, str]) -> Solve:
    """A copy of the solver that shares no module with any other."""
    texts = {**subject.changes, **changes}
    module, function = subject.entry.split(":")
    own = "dmwc_fpt" if module.startswith("dmwc_fpt") else module
    for name in [name for name in sys.modules if name.startswith(own)]:
        del sys.modules[name]
    usual = SourceFileLoader.get_code

    def get_code(loader: SourceFileLoader, name: str):
        text = texts.get(loader.path)
        return usual(loader, name) if text is None else compile(text, loader.path, "exec")

    with patch.object(SourceFileLoader, "get_code", get_code):
        return getattr(importlib.import_module(module), function)
