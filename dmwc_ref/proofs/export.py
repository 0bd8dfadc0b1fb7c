"""An instance as a formula, for outside solvers. Variable e, or ``xe``, deletes element e."""

from collections.abc import Iterable, Mapping
from textwrap import fill

from dmwc_ref.deadline import Deadline
from dmwc_ref.errors import InputError
from dmwc_ref.instance import INF, Instance
from dmwc_ref.oracles.model import Model, Steps
from dmwc_ref.oracles.program import Program
from dmwc_ref.oracles.sat import build_formula
from dmwc_ref.proofs.checker import NotProvedError, hitting_formula

#: Readers of LP and MPS files keep numbers as doubles, which hold no larger whole ones.
_LARGEST_EXACT = 2**53
#: Readers of the LP format limit the length of a line.
_LP_WIDTH = 200


def format_cnf(clauses: list[list[int]]) -> str:
    variables = max((abs(literal) for clause in clauses for literal in clause), default=0)
    return _text([f"p cnf {variables} {len(clauses)}", *(_line([*c, 0]) for c in clauses)])


def as_wcnf(instance: Instance) -> str:
    """*Minimize* as weighted MaxSAT."""
    formula = build_formula(instance, Deadline())
    top = sum(formula.wght) + 1
    rows = [[top, *clause, 0] for clause in formula.hard + _kept(instance)]
    rows += [[w, *clause, 0] for w, clause in zip(formula.wght, formula.soft, strict=True)]
    return _text([f"p wcnf {formula.nv} {len(rows)} {top}", *map(_line, rows)])


def as_cnf(instance: Instance) -> str:
    """*Decide* as SAT: the clauses of ``as_wcnf``, and the checker's counter over the elements."""
    if instance.budget is None:
        raise InputError("a CNF formula asks whether a cut fits a budget: give --budget")
    formula = build_formula(instance, Deadline())
    elements = list(instance.deletable())
    try:
        _, *counter = hitting_formula(instance, [elements], instance.budget)
    except NotProvedError as error:
        raise InputError(f"{error}; export WCNF instead") from None

    def renumbered(literal: int) -> int:
        v = abs(literal)
        return literal // v * int(elements[v - 1] if v <= len(elements) else formula.nv + v)

    counter = [list(map(renumbered, clause)) for clause in counter]
    return format_cnf(formula.hard + _kept(instance) + counter)


def as_lp(instance: Instance) -> str:
    """*Minimize* as an ILP, in the LP format of CPLEX."""
    program = _program(instance)

    def linear(terms: Mapping[int, int]) -> str:
        return " ".join(f"{value:+} {program.names[column]}" for column, value in terms.items())

    lines = ["Minimize", f"weight: {linear(dict(enumerate(program.costs)))}", "Subject To"]
    lines += [f"r{i}: {linear(terms)} >= {least}" for i, (terms, least) in enumerate(program.rows)]
    lines += ["Bounds", *(f"0 <= {name} <= 1" for name in program.names)]
    lines += ["Generals", *(program.names[column] for column in program.deleted.values()), "End"]
    return _text(map(_folded, lines))


def as_mps(instance: Instance) -> str:
    """*Minimize* as an ILP, in free MPS format."""
    program = _program(instance)
    entries = [[("weight", cost)] for cost in program.costs]
    for i, (terms, _) in enumerate(program.rows):
        for column, value in terms.items():
            entries[column].append((f"r{i}", value))
    lines = ["NAME dmwc FREE", "ROWS", " N weight", *(f" G r{i}" for i in range(len(program.rows)))]
    lines.append("COLUMNS")
    whole = set(program.deleted.values())
    for column, name in enumerate(program.names):
        cells = [f" {name} {row} {value}" for row, value in entries[column]]
        if column in whole:
            cells = [" MARKER 'MARKER' 'INTORG'", *cells, " MARKER 'MARKER' 'INTEND'"]
        lines += cells
    lines += ["RHS", *(f" RHS r{i} {least}" for i, (_, least) in enumerate(program.rows) if least)]
    return _text([*lines, "BOUNDS", *(f" UP BND {name} 1" for name in program.names), "ENDATA"])


def _kept(instance: Instance) -> list[list[int]]:
    """The oracle's clauses leave undeletable elements out, so a model could take them."""
    return [[-x] for x in instance.elements if instance.weight(x) == INF]


def _program(instance: Instance) -> Program:
    program = Model(Steps(instance), instance.deletable()).program
    if sum(program.costs) > _LARGEST_EXACT:
        cause = "the weights sum to over 2^53, and a reader of LP or MPS would round them"
        raise InputError(f"{cause}; export WCNF instead")
    return program.without_empty_rows()


def _folded(line: str) -> str:
    return line if len(line) <= _LP_WIDTH else fill(line, _LP_WIDTH, subsequent_indent=" ")


def _line(numbers: Iterable[int]) -> str:
    return " ".join(map(str, numbers))


def _text(lines: Iterable[str]) -> str:
    return "".join(f"{line}\n" for line in lines)
