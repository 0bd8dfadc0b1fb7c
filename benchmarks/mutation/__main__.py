"""Give the mutation score of a campaign, or make the regression suite from what survives one."""

import argparse
import multiprocessing
import re
import resource
from collections import Counter
from dataclasses import replace
from itertools import chain, islice, zip_longest
from pathlib import Path

from benchmarks.mutation import killing
from benchmarks.mutation.mutants import Subject, loaded, mutants, subjects
from benchmarks.suites import row
from crosscheck.generate.question import closed
from crosscheck.generate.randomness import Randomness
from crosscheck.generate.settings import NEWEST_GENERATOR
from dmwc_ref import Instance, format_instance

parser = argparse.ArgumentParser("python -m benchmarks.mutation", description=__doc__)
parser.add_argument("--paper", type=Path, help="the folder of an outside solver with mistakes")
parser.add_argument("--mutants", type=int, default=60, help="how many of each solver")
parser.add_argument("--n", type=int, default=2000, help="the length of the campaign")
parser.add_argument("--generator-version", type=int, default=NEWEST_GENERATOR)
parser.add_argument("--suite", type=Path, help="search for killers too, and write them here")
parser.add_argument("--seconds", type=float, default=5, help="of search, for each mutant")
parser.add_argument("--only", default="", help="a pattern for the names of solvers and mutants")
parser.add_argument("--jobs", type=int, default=1)
options = parser.parse_args()

#: A mutant that is killed within this many instances needs no witness.
_EARLY = 60
#: Mistakes that people write are seldom equivalent, so they get more time and more witnesses.
_WITNESSES = {False: 3, True: 8}
_TIME_FACTOR = {False: 1, True: 20}
#: The share of that time for one that the campaign has killed, if only late.
_IF_KILLED = 0.15
_MEMORY = 2**32
_MOST_EDGES = 400


def _campaign(subject: Subject) -> list[killing.Known]:
    """Less the few instances on which the right solver is slow."""
    solve = loaded(subject, {})
    instances = killing.campaign(
        replace(subject.settings, generator=options.generator_version), options.n
    )
    return [known for known in instances if killing.is_quick(solve, known)]


def _fate(place: int) -> tuple[str, list[Instance]]:
    """It runs in a process of its own."""
    resource.setrlimit(resource.RLIMIT_DATA, (_MEMORY, _MEMORY))
    mutant = every[place]
    solve = loaded(mutant.subject, mutant.changes)
    instances = campaigns[mutant.subject.name]
    instances = [] if mutant.in_shadows else instances
    when, killer = killing.first_kill(solve, instances) or (len(instances), None)
    fate = "killed" if killer else "survived" if when == len(instances) else "out of time"
    if not options.suite or (killer and when < _EARLY) or fate == "out of time":
        return fate, []
    random = Randomness(mutant.name)
    random.settings = mutant.subject.settings
    seconds = options.seconds * _TIME_FACTOR[mutant.is_written] * (_IF_KILLED if killer else 1)
    search = killing.killers(loaded(mutant.subject, {}), solve, random, seconds, mutant.in_shadows)
    found = list(islice(search, _WITNESSES[mutant.is_written]))
    fate = "killed by the search" if found and not killer else fate
    found = [killer.instance, *found] if killer else found
    return fate, [killing.shrunk(solve, each, random, mutant.in_shadows) for each in found]


def _shape(instance: Instance) -> object:
    """The same for two instances that differ only in their numbering."""
    tails = Counter(edge.tail for edge in instance.edges)
    heads = Counter(edge.head for edge in instance.edges)
    sorts = {v: (tails[v], heads[v], v in instance.terminals) for v in instance.vertices}
    arcs = sorted((sorts[u], sorts[v], *rest) for u, v, *rest in instance.edges)
    return instance.kind, *arcs, *sorted(instance.vertex_weights.values())


def _write(witnesses: list[list[Instance]]) -> None:
    """Each mutant's first witness comes before any second one."""
    ranked = filter(None, chain.from_iterable(zip_longest(*witnesses)))
    distinct = {_shape(each): each for each in ranked if each.m <= _MOST_EDGES}
    options.suite.write_text("".join(closed(format_instance(each)) for each in distinct.values()))


every = [each for subject in subjects(options.paper) for each in mutants(subject, options.mutants)]
every = [each for each in every if re.search(options.only, f"{each.subject.name}: {each.name}")]
every.sort(key=lambda mutant: not mutant.is_written)
solvers = {mutant.subject.name: mutant.subject for mutant in every}
campaigns = {name: _campaign(subject) for name, subject in solvers.items()}

fates: Counter[tuple[str, str]] = Counter()
witnesses = []
with multiprocessing.get_context("fork").Pool(options.jobs, maxtasksperchild=1) as pool:
    for mutant, (fate, own) in zip(every, pool.imap(_fate, range(len(every))), strict=True):
        row(f"{mutant.subject.name}: {mutant.name}", len(own), f"  {fate}")
        fates[
            f"{mutant.subject.name}, {'written' if mutant.is_written else 'mechanical'}", fate
        ] += 1
        witnesses.append(own)
        if options.suite and own:
            _write(witnesses)
for (group, fate), count in sorted(fates.items()):
    row(f"{group}: {fate}", count)
