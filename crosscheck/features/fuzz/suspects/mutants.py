"""Small changes to a line of Python, one of which may undo a mistake in it."""

import ast
import copy
from collections.abc import Iterator
from typing import NamedTuple

from crosscheck.features.fuzz.coverage.probes import COUNTS

_OTHER_OPERATORS: dict[type, tuple[type, ...]] = {
    ast.Lt: (ast.LtE,),
    ast.LtE: (ast.Lt,),
    ast.Gt: (ast.GtE,),
    ast.GtE: (ast.Gt,),
    ast.Eq: (ast.GtE, ast.LtE),
    ast.NotEq: (ast.Gt, ast.Lt),
    ast.Add: (ast.Sub,),
    ast.Sub: (ast.Add,),
    ast.BitOr: (ast.BitAnd,),
    ast.BitAnd: (ast.BitOr,),
}
_OTHER_NAMES = {"min": "max", "max": "min", "any": "all", "all": "any"}


class Mutant(NamedTuple):
    """``old`` is a node below ``parent``, and both are in the module's statement ``top``."""

    top: ast.stmt
    parent: ast.AST
    old: ast.stmt | ast.expr
    new: ast.AST

    def applied(self) -> ast.Module:
        """It changes the tree in place, and returns the part that has to be compiled again."""
        for field, value in ast.iter_fields(self.parent):
            if value is self.old:
                setattr(self.parent, field, self.new)
            elif isinstance(value, list):
                value[:] = [self.new if each is self.old else each for each in value]
        ast.copy_location(self.new, self.old)
        return ast.fix_missing_locations(ast.Module([self.top], []))


def mutants_of(tree: ast.Module) -> Iterator[Mutant]:
    for top in tree.body:
        pending: list[ast.AST] = [top]
        for parent in pending:
            for old in ast.iter_child_nodes(parent):
                if not _is_a_probe(old):
                    pending.append(old)
                    if isinstance(old, ast.stmt | ast.expr):
                        yield from (Mutant(top, parent, old, new) for new in _others(parent, old))


def _is_a_probe(node: ast.AST) -> bool:
    match node:
        case ast.Assign(targets=[ast.Subscript(value=ast.Name(id=name))]):
            return name == COUNTS
    return False


def _others(parent: ast.AST, node: ast.AST) -> Iterator[ast.AST]:
    if isinstance(parent, ast.If | ast.IfExp) and node is parent.test:
        yield from (ast.Constant(True), ast.Constant(False))
    if isinstance(parent, ast.comprehension) and node in parent.ifs:
        yield ast.Constant(True)
    match node:
        case ast.Expr(value=ast.Call()) | ast.Break() | ast.Continue():
            yield ast.Pass()
        case ast.Assign(targets=[ast.Subscript() | ast.Attribute()]):
            yield ast.Pass()
        case ast.AugAssign(op=operator):
            yield ast.Pass()
            yield from (_with(node, op=other()) for other in _others_of(operator))
        case ast.BoolOp(values=values):
            yield from values
        case ast.BinOp(left=left, op=operator, right=right):
            yield from (left, right)
            yield from (_with(node, op=other()) for other in _others_of(operator))
        case ast.Compare(ops=[operator]):
            yield from (_with(node, ops=[other()]) for other in _others_of(operator))
        case ast.Constant(value=bool(value)):
            yield ast.Constant(not value)
        case ast.Constant(value=int(value)):
            yield from (ast.Constant(value + 1), ast.Constant(value - 1))
        case ast.Name(id=name) if name in _OTHER_NAMES:
            yield _with(node, id=_OTHER_NAMES[name])
        case ast.Call(func=ast.Name(), args=[only], keywords=[]):
            yield only


def _others_of(operator: ast.AST) -> tuple[type, ...]:
    return _OTHER_OPERATORS.get(type(operator), ())


def _with(node: ast.AST, **fields: object) -> ast.AST:
    other = copy.copy(node)
    vars(other).update(fields)
    return other
