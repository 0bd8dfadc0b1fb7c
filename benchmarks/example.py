"""The example program as a function, so that both ways of asking it do the same work."""

from dmwc_ref import Answer, Instance, Status, format_instance
from examples.solver import answer


def solve(instance: Instance) -> Answer:
    _, status, *cut = answer(format_instance(instance).splitlines()).split()
    return Answer(Status.NO) if status == "NO" else Answer.from_cut(instance, map(int, cut[1:]))
