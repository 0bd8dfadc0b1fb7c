"""An instance as a formula, for outside solvers."""

import tempfile
from pathlib import Path

from dmwc_ref.deadline import Deadline
from dmwc_ref.errors import InputError
from dmwc_ref.instance import Instance
from dmwc_ref.oracles.ilp import build_program
from dmwc_ref.oracles.sat import build_formula
from dmwc_ref.proofs.checker import NotProvedError, format_cnf, hitting_formula


def as_wcnf(instance: Instance) -> str:
    """*Minimize* as weighted MaxSAT. Variable e is true if element e is deleted."""
    formula = build_formula(instance, Deadline())
    top = sum(formula.wght) + 1
    rows = [[top, *clause, 0] for clause in formula.hard]
    rows += [
        [weight, *clause, 0] for weight, clause in zip(formula.wght, formula.soft, strict=True)
    ]
    lines = [f"p wcnf {formula.nv} {len(rows)} {top}", *(" ".join(map(str, row)) for row in rows)]
    return "\n".join(lines) + "\n"


def as_cnf(instance: Instance) -> str:
    """*Decide* as SAT: the clauses of ``as_wcnf``, and the checker's counter over the elements."""
    if instance.budget is None:
        raise InputError("a CNF formula asks whether a cut fits a budget: give --budget")
    formula, elements = build_formula(instance, Deadline()), list(instance.deletable())
    try:
        _, *counter = hitting_formula(instance, [elements], instance.budget)
    except NotProvedError as error:
        raise InputError(f"{error}; export WCNF instead") from None

    def renumbered(literal: int) -> int:
        v = abs(literal)
        return literal // v * int(elements[v - 1] if v <= len(elements) else formula.nv + v)

    return format_cnf(formula.hard + [list(map(renumbered, clause)) for clause in counter])


def as_program(instance: Instance, format: str) -> str:
    """*Minimize* as an ILP, in format ``lp`` or ``mps``. ``x7`` is 1 if element 7 is deleted."""
    problem, _ = build_program(instance, Deadline())
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, f"program.{format}")
        (problem.writeLP if format == "lp" else problem.writeMPS)(str(path))
        return path.read_text()
