"""How soon a campaign catches each planted fault."""

from collections.abc import Callable, Iterator, Sequence
from itertools import takewhile

from crosscheck.bench import Bench
from crosscheck.crew import Crew
from crosscheck.errors import SuiteError
from crosscheck.isolation.processes import Limits
from crosscheck.solvers import Contestant
from crosscheck.tally import Tally
from crosscheck.trial import examine

#: Some faults run on and on. That catches nothing, so there is no need to wait long.
LIMITS = Limits(seconds=2.0, megabytes=2048)


def contestants(names: Sequence[str]) -> tuple[Contestant, ...]:
    return tuple(
        Contestant(name, target=f"crosscheck.faults:{name.replace('-', '_')}", ours=True)
        for name in names
    )


def hunt(crew: Crew, names: Sequence[str], n: int, advance: Callable[[], None]) -> dict[str, int]:
    """For each fault that the crew's campaign catches, how many instances it took.

    The instances, the questions and the judge are a campaign's own. A time-out catches nothing.
    """
    caught: dict[str, int] = {}
    at_large = set(names)

    def try_instance(bench: Bench, index: int) -> Tally:
        chosen = [c for c in bench.plan.contestants if c.name in at_large]
        return examine(bench, index, only=chosen)

    indices: Iterator[int] = takewhile(lambda _: at_large, range(n))
    for step in crew.map(try_instance, indices):
        advance()
        for finding in step.findings.values():
            if finding.against_oracles:
                raise SuiteError(f"instance {finding.index}: {finding.reason}")
            caught.setdefault(finding.solver, finding.index + 1)
            at_large.discard(finding.solver)
        if not at_large:
            break
    return caught
