"""A whole solver that is written as ``f(graph, terminals)``, on a networkx graph."""

import inspect
from collections.abc import Callable, Set
from dataclasses import dataclass
from typing import Any

from crosscheck.check import cut_answers
from crosscheck.check.presenting import (
    Presented,
    choose_presentation,
    fits_its_floats,
    presentation_of,
)
from crosscheck.check.whole_solver import WholeSolver
from crosscheck.execute.hosting import takes_a_graph
from crosscheck.generate.builder import Builder
from crosscheck.generate.question import Question
from crosscheck.generate.randomness import Randomness
from crosscheck.generate.settings import FRACTIONS, NAMES, GeneratorSettings
from dmwc_ref import Answer, InputError, Kind, Status
from dmwc_ref.deadline import out_of_time


@dataclass(frozen=True)
class GraphSolver(WholeSolver):
    """It gets the graphs that a part gets. Other solvers of the run get those as instances."""

    #: Without this, a graph with no edge could be of either sort.
    is_undirected: bool = False

    features = ("undeletable", "parallel", "loops", "weights")
    basic_features = ()
    extra_features = (NAMES, FRACTIONS)
    returns = "the cut's nodes or edges, (weight, cut), or None"

    def restrictions(self, settings: GeneratorSettings, ours: bool) -> dict[str, Any]:
        if settings.question == "decide":
            raise InputError("--question decide: a solver f(graph, terminals) gets no budget")
        return {"kind": settings.kind or Kind.VERTEX.value, "question": "minimize"}

    def pose(self, random: Randomness, builder: Builder) -> None:
        choose_presentation(random, builder)

    def is_well_formed(self, question: Question) -> bool:
        """No class of networkx has both arcs and edges that are deleted as one."""
        instance = question.instance
        is_mixed = len({edge.two_way for edge in instance.edges}) > 1
        has_no_roles = len(question.marks) == len(presentation_of(question))
        can_be_held = not (is_mixed and instance.kind is Kind.EDGE)
        return has_no_roles and can_be_held and fits_its_floats(question)

    def call(self, function: Callable[..., Any], question: Question, seconds: float) -> Answer:
        if not takes_a_graph(function):
            return super().call(function, question, seconds)
        import networkx as nx

        instance = question.instance
        is_two_way = all(edge.two_way for edge in instance.edges)
        presented = Presented(question, is_two_way if instance.edges else self.is_undirected)
        # As ``minimum_multiway_cut`` takes them.
        offered = {"kind": instance.kind.value, "weight": "weight", "time_limit": seconds}
        taken = offered.keys() & list(inspect.signature(function).parameters)[2:]
        terminals = list(map(presented.name, instance.terminals))
        try:
            value = function(presented.graph, terminals, **{name: offered[name] for name in taken})
        except (nx.NetworkXUnfeasible, nx.NetworkXUnbounded):
            value = None
        except TimeoutError:
            return out_of_time()
        answer = _answer_in(value, presented)
        presented.check_unchanged()
        return answer


def _answer_in(value: Any, presented: Presented) -> Answer:
    match value:
        case None:
            return Answer(Status.NO)
        case (weight, Set() | list() as cut) if cut_answers.is_number(weight):
            claimed = cut_answers.bare_value(presented.weight(weight))
            if claimed.status is Status.NO:
                return claimed
            return Answer(Status.CUT, presented.elements(cut), claimed.weight)
    if cut_answers.is_number(value):
        return cut_answers.bare_value(presented.weight(value))
    return Answer(Status.CUT, presented.elements(value))
