"""``solve_fpt`` for a campaign, whose questions about one graph share most of their searches."""

from functools import lru_cache

from dmwc_fpt.sampling import smaller_family
from dmwc_fpt.solver import Searches, run
from dmwc_ref import Answer, Instance


def solve(instance: Instance, *, time_limit: float | None = None) -> Answer:
    searches = _searches(instance.with_budget(None))
    return run(instance, smaller_family, time_limit, searches=searches).answer


@lru_cache(maxsize=1)
def _searches(instance: Instance) -> Searches:
    return {}
