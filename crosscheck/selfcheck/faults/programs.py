"""Slips of programming, around an algorithm that is right."""

from collections import Counter
from itertools import count

from crosscheck.selfcheck.faults.planting import wrong_solver
from crosscheck.selfcheck.faults.tools import NO, as_value, by_way_of, without_edges
from dmwc_ref import INF, Answer, Instance, Kind, Status, solve_sat


def _wrapped(instance: Instance, width: int) -> Answer:
    def bit(v: int) -> int:
        return (v - 1) % width + 1

    if instance.n <= width:
        return solve_sat(instance)
    edges = [edge._replace(tail=bit(edge.tail), head=bit(edge.head)) for edge in instance.edges]
    return by_way_of(
        instance, instance.changed(edges=edges, terminals=map(bit, instance.terminals))
    )


@wrong_solver
def sets_of_64_bits(instance: Instance) -> Answer:
    """Vertex sets are 64-bit words, and the shift wraps around."""
    return _wrapped(instance, 64)


@wrong_solver
def vertices_of_8_bits(instance: Instance) -> Answer:
    """A vertex number is kept in a byte."""
    return _wrapped(instance, 256)


@wrong_solver
def eight_terminals(instance: Instance) -> Answer:
    """The terminals that reach a vertex are the bits of a byte."""
    return by_way_of(instance, instance.changed(terminals=instance.terminals[:8]))


@wrong_solver
def sixty_four_terminals(instance: Instance) -> Answer:
    """The terminals that reach a vertex are the bits of a word, and a longer shift gives 0."""
    return by_way_of(instance, instance.changed(terminals=instance.terminals[:64]))


@wrong_solver
def multiplicity_of_8_bits(instance: Instance) -> Answer:
    """Parallel edges are counted in a byte."""
    edges = [edge for edge, times in Counter(instance.edges).items() for _ in range(times % 256)]
    return as_value(instance, solve_sat(instance.changed(edges=edges, budget=None)).weight)


@wrong_solver
def weights_of_8_bits(instance: Instance) -> Answer:
    """A weight is kept in a byte."""
    return by_way_of(
        instance, instance.reweighed({x: w % 256 for x, w in instance.deletable().items()})
    )


@wrong_solver
def degree_of_32(instance: Instance) -> Answer:
    """An adjacency list has room for 32 arcs, and drops the rest."""
    leaving = {v: count(1) for v in instance.vertices}
    late = [i for i, edge in enumerate(instance.edges, 1) if next(leaving[edge.tail]) > 32]
    return by_way_of(instance, without_edges(instance, late))


def _within_depth(instance: Instance, depth: int) -> Instance:
    reached = set(instance.terminals)
    for _ in range(depth):
        if not (new := {v for u, v, _ in instance.arcs() if u in reached} - reached):
            break
        reached |= new
    edges = enumerate(instance.edges, 1)
    return without_edges(instance, [i for i, edge in edges if not reached.issuperset(edge[:2])])


@wrong_solver
def reach_of_32_steps(instance: Instance) -> Answer:
    """Reachability is computed by five squarings of the adjacency matrix."""
    return by_way_of(instance, _within_depth(instance, 32))


@wrong_solver
def recursive_search(instance: Instance) -> Answer:
    """A recursive depth-first search, which Python ends at a depth of 1,000."""
    heads: dict[int, list[int]] = {v: [] for v in instance.vertices}
    for u, v, _ in instance.arcs():
        heads[u].append(v)

    def visit(u: int) -> None:
        for v in heads.pop(u, ()):
            visit(v)

    for terminal in instance.terminals:
        visit(terminal)
    return solve_sat(instance)


@wrong_solver
def loop_at_terminal_is_a_path(instance: Instance) -> Answer:
    """A loop at a terminal is taken for an arc between two terminals."""
    looped = any(u == v and u in instance.terminals for u, v, _ in instance.arcs())
    return NO if looped and instance.kind is Kind.VERTEX else solve_sat(instance)


@wrong_solver
def loops_shift_edge_numbers(instance: Instance) -> Answer:
    """Loops are skipped as they are read, and later edges get the wrong numbers."""
    return by_way_of(
        instance, instance.changed(edges=[e for e in instance.edges if e.tail != e.head])
    )


@wrong_solver
def no_terminal_crashes(instance: Instance) -> Answer:
    """The first terminal is used without asking whether there is one."""
    return solve_sat(instance.changed(terminals=[instance.terminals[0], *instance.terminals]))


@wrong_solver
def budget_zero_is_none(instance: Instance) -> Answer:
    """A budget of 0 is taken for no budget."""
    return solve_sat(instance.with_budget(instance.budget or None))


@wrong_solver
def budget_must_be_spent(instance: Instance) -> Answer:
    """Only sets of exactly p elements are tried, so a budget above their number gives NO."""
    too_much = (instance.budget or 0) > sum(instance.deletable().values())
    return NO if too_much else solve_sat(instance)


@wrong_solver
def search_depth_of_eight(instance: Instance) -> Answer:
    """Iterative deepening ends at a budget of eight."""
    answer = solve_sat(instance.with_budget(None))
    fits = (answer.weight or 0) <= min(8, INF if instance.budget is None else instance.budget)
    return answer if fits else Answer(Status.NO)
