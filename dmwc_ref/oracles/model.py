"""The integer linear program of directed multiway cut. Every ILP in dmwc is this one.

    minimize    Σ w[e] x[e]
    subject to  d[t, v] ≤ d[t, u] + x[e]   for each terminal t, and each step u → v that e stops
                d[t, t] = 0, and d[t, s] = 1 for every other terminal s
                x[e] ∈ {0, 1}, and 0 ≤ d[t, v] ≤ 1

``x[e]`` is 1 if element e is deleted. Then ``d[t, v]`` is at most the distance from t to v when
deleted elements have length 1, so the last rows say that every terminal path holds one of them.
"""

import math
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Container, Mapping

from dmwc_ref.deadline import Deadline
from dmwc_ref.floating_point import TRUSTED_TOTAL
from dmwc_ref.instance import Instance, Kind
from dmwc_ref.oracles.program import Program, Row


class Steps:
    """For each vertex, where a path can go next and which element would stop it."""

    def __init__(self, instance: Instance, deadline: Deadline | None = None) -> None:
        self.instance = instance
        self._deadline = deadline or Deadline()
        self.terminals = set(instance.terminals)
        self.leaving: dict[int, list[tuple[int, int]]] = defaultdict(list)
        by_vertex = instance.kind is Kind.VERTEX
        steps = [(u, v, v if by_vertex else edge) for u, v, edge in instance.arcs() if u != v]
        for u, v, element in dict.fromkeys(steps) if by_vertex else steps:
            self.leaving[u].append((v, element))

    def reach(self, source: int, cut: Container[int] = ()) -> set[int]:
        """What a terminal reaches without the cut, and without passing another terminal."""
        self._deadline.check()
        reached = {source}
        passed = [source]
        for u in passed:
            for v, element in self.leaving[u]:
                if v not in reached and element not in cut:
                    reached.add(v)
                    if v not in self.terminals:
                        passed.append(v)
        return reached

    def separates(self, cut: Container[int]) -> bool:
        return all(self.reach(t, cut) & self.terminals == {t} for t in self.terminals)


class Model:
    """The program for given weights. An element that has no weight cannot be deleted."""

    def __init__(self, steps: Steps, weights: Mapping[int, int]) -> None:
        self.instance = steps.instance
        self.steps = steps
        self.program = Program()
        #: For each vertex v, the column of d[t, v] for each terminal t that reaches it.
        self._distance: dict[int, dict[int, int]] = defaultdict(dict)
        for source in self.instance.terminals:
            self._add_distances_from(source, weights)

    def _add_distances_from(self, source: int, weights: Mapping[int, int]) -> None:
        program = self.program
        inner = sorted(self.steps.reach(source) - self.steps.terminals)
        distance = {v: program.variable(f"d{source}_{v}") for v in inner}
        for v in inner:
            self._distance[v][source] = distance[v]
        for u in (source, *inner):
            for v, element in self.steps.leaving[u]:
                if v == source:
                    continue
                coefficients = {} if u == source else {distance[u]: 1}
                if v in distance:
                    coefficients[distance[v]] = -1
                if element in weights:
                    coefficients[program.deleting(element, weights[element])] = 1
                program.rows.append(Row(coefficients, 0 if v in distance else 1))

    def tightened(self) -> Program:
        """The program, with more rows if it is about edges that are all two-way.

        Such a cut splits the vertices among the terminals, so 1 - d[t, v] can be taken to say that
        v goes to t. That holds for just one t. And an edge whose ends go to different terminals is
        deleted: x[uv] ≥ Σ_t max(0, d[t, v] - d[t, u]). With these rows the relaxation is that of
        Călinescu, Karloff and Rabani, and far tighter.
        """
        edges = self.instance.edges
        if self.instance.kind is Kind.VERTEX or not all(edge.two_way for edge in edges):
            return self.program
        program = self.program.copy()
        for columns in self._distance.values():
            far = len(columns) - 1
            program.rows.append(Row(dict.fromkeys(columns.values(), 1), far))
            program.rows.append(Row(dict.fromkeys(columns.values(), -1), -far))
        for number, column in self.program.deleted.items():
            u, v, _, _ = edges[number - 1]
            if u in self._distance and v in self._distance:
                self._add_differences(program, column, u, v)
        return program

    def _add_differences(self, program: Program, deleted: int, u: int, v: int) -> None:
        total = {deleted: 1}
        for terminal, at_u in self._distance[u].items():
            at_v = self._distance[v][terminal]
            rise = program.variable(f"z{terminal}_{deleted}")
            program.rows.append(Row({rise: 1, at_u: 1, at_v: -1}, 0))
            total[rise] = -1
        program.rows.append(Row(total, 0))


def light_weights(instance: Instance, steps: Steps) -> tuple[dict[int, int], int]:
    """Small weights with the same cheapest cuts, and the unit that they count in.

    The instance must have a cut. An element that outweighs a whole cut is left out.
    """
    weights = instance.deletable()
    if sum(weights.values()) > TRUSTED_TOTAL:
        order = sorted(weights, key=weights.__getitem__)

        def suffice(count: int) -> bool:
            return steps.separates(set(order[:count]))

        enough = bisect_left(range(len(order)), True, key=suffice)
        total = sum(weights[x] for x in order[:enough])
        weights = {x: weight for x, weight in weights.items() if weight <= total}
    unit = math.gcd(*weights.values()) or 1
    return {x: weight // unit for x, weight in weights.items()}, unit
