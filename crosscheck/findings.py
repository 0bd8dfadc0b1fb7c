"""A wrong answer, with all that is needed to show it and to see it again."""

from dataclasses import dataclass
from typing import Any

from dmwc_ref import Answer, Instance, Status, format_answer, format_instance
from dmwc_ref.formats import load
from dmwc_ref.formats.answers import parse_answer
from dmwc_ref.formats.graph import Request
from dmwc_ref.formats.source import Source

#: In place of a solver's name and of its fault, when the finding is against ourselves.
ORACLES, DISAGREEMENT = "oracles", "disagreement"


@dataclass(frozen=True)
class Finding:
    """``instance`` holds the question's budget. Until it is shrunk, it is the original.

    ``count`` is the number of instances with the same solver, fault and signature; the rest
    describes the first of them.
    """

    solver: str
    fault: str
    signature: str
    index: int
    family: str
    instance: Instance
    original: Instance
    reason: str
    answer: Answer | None = None
    cheapest: Answer | None = None
    output: str = ""
    flaky: bool = False
    count: int = 1
    #: The saved file that it was found in, if any.
    replayed: str | None = None

    @property
    def key(self) -> tuple[str, ...]:
        return self.solver, self.fault, self.signature, self.replayed or ""

    @property
    def against_oracles(self) -> bool:
        return self.fault == DISAGREEMENT

    @property
    def right_answer(self) -> Answer | None:
        budget = self.instance.budget
        if self.cheapest and budget is not None and (self.cheapest.weight or 0) > budget:
            return Answer(Status.NO)
        return self.cheapest

    def to_json(self) -> dict[str, Any]:
        data = dict(vars(self))
        data |= {name: format_instance(data[name]) for name in ("instance", "original")}
        return data | {n: data[n] and format_answer(data[n]) for n in ("answer", "cheapest")}

    @staticmethod
    def from_json(data: dict[str, Any]) -> "Finding":
        values = {name: data[name] for name in Finding.__dataclass_fields__}
        for name in ("instance", "original"):
            values[name] = load(Source(name, data[name]), Request(format="dmwc")).instance
        for name in ("answer", "cheapest"):
            values[name] = data[name] and parse_answer(Source(name, data[name]))
        if values["cheapest"] and values["cheapest"].cut is not None:
            values["cheapest"] = Answer.from_cut(values["instance"], values["cheapest"].cut)
        return Finding(**values)
