"""A search as a source. Each item is one instance, which a worker's job chooses for itself."""

import tempfile
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import partial
from itertools import count
from pathlib import Path

from crosscheck.check.presenting import presented_plainly
from crosscheck.features.fuzz import job
from crosscheck.features.fuzz.conjecture import Conjecture, spelled
from crosscheck.features.fuzz.corpus import Corpus
from crosscheck.features.fuzz.coverage.counters import Counters
from crosscheck.features.fuzz.coverage.reading import code_behind
from crosscheck.features.fuzz.folder import Folder, Sharing
from crosscheck.features.fuzz.maximizing import best_of
from crosscheck.features.fuzz.searched import Progress, searched_in
from crosscheck.generate.question import Case
from crosscheck.runner.record import Record
from crosscheck.runner.source import Source
from crosscheck.wording import counted

#: How often the progress is looked at, and how often the corpus on disk is brought up to date.
_LOOK_SECONDS = 0.5
_SAVE_SECONDS = 3
#: A curve has a new point once the time has grown by this factor.
_CURVE_GROWTH = 1.05


@dataclass
class Search(Source):
    #: The files of the corpus. They come first, and count towards no ``--n``.
    given: Sequence[Case]
    folder: Path | None

    def __post_init__(self) -> None:
        self._corpus = job.new_keeper(self.plan)
        self._given = [self._as_asked(case) for case in self.given]
        texts = (case.question.plain().with_budget(None).text for case in self._given)
        self._folder = Folder(self.folder, texts) if self.folder else None
        self._curve: list[Progress] = []
        self._started = self._looked = self._saved = time.monotonic()

    def items(self) -> Iterator[Case | int]:
        self._started = time.monotonic()
        indices = iter(self._share(count()))
        yield from (replace(case, index=next(indices)) for case in self._given)
        due = self.plan.extent.due
        yield from (next(indices) for _ in (count() if due is None else range(due)))

    @contextmanager
    def opened(self, record: Record) -> Iterator[None]:
        # A worker may still have a file in it mapped, which Windows does not let us delete.
        with tempfile.TemporaryDirectory(prefix="crosscheck-", ignore_cleanup_errors=True) as name:
            self._scratch = Path(name)
            self.task = partial(job.try_one, self._scratch)
            self._sharing = Sharing(self._scratch, number=0)
            try:
                yield
            finally:
                if record.counts["tried"]:
                    self._finish(record)

    def status(self, record: Record) -> str:
        if not self._curve or time.monotonic() - self._looked > _LOOK_SECONDS:
            self._note_progress(record)
        is_due = len(self._curve) == 1 or time.monotonic() - self._saved > _SAVE_SECONDS
        if self._folder and is_due:
            self._folder.keep(self._corpus.entries())
            self._saved = time.monotonic()
        return _in_a_line(self._curve[-1], record)

    def unasked(self, record: Record) -> int:
        extent = self.plan.extent
        due = len(self._given) + (0 if extent.duration else extent.due or 0)
        return max(0, due - record.counts["tried"])

    def _as_asked(self, case: Case) -> Case:
        """A plain instance serves a part too. Names and fractions are the run's, not the file's."""
        question = presented_plainly(case.question, self.plan.instances.features)
        if self.plan.part and not question.part:
            question = replace(question, part=self.plan.part, verbatim=None)
        return replace(case, question=question, family="corpus")

    def _note_progress(self, record: Record) -> None:
        self._looked = time.monotonic()
        for entry in self._sharing.take():
            self._corpus.offer(entry)
        branches = self._corpus.branches if isinstance(self._corpus, Corpus) else 0
        curve = self._curve
        if len(curve) > 1 and curve[-1].seconds < _CURVE_GROWTH * curve[-2].seconds:
            curve.pop()
        seconds = round(self._looked - self._started, 3)
        curve.append(
            Progress(seconds, record.counts["tried"], branches, len(self._corpus.entries()))
        )

    def _finish(self, record: Record) -> None:
        self._note_progress(record)
        search = searched_in(record)
        search.curves = [self._curve]
        for place, solver in enumerate(self.plan.solvers):
            if solver.name in search.covered and not record.interrupted:
                files = sorted(self._scratch.glob(job.counters_name("*", place)))
                search.add_reach(solver.name, code_behind(list(map(Counters, files))).reach())
        if self.plan.part != Conjecture.part:
            search.blind = [
                each.name for each in self.plan.solvers if each.name not in search.covered
            ]
        if self._folder:
            self._folder.keep(self._corpus.entries())


def _in_a_line(progress: Progress, record: Record) -> str:
    facts = [
        f"{progress.seconds:.0f} s",
        f"{progress.instances:,} instances",
        f"{progress.instances / max(progress.seconds, 1e-3):,.0f} a second",
        f"corpus {progress.corpus:,}",
    ]
    if best := best_of(record):
        facts.append(f"best {spelled(best.number)}")
    else:
        facts.append(f"{progress.branches:,} branches" if progress.branches else "no coverage")
    facts.append(counted(len(record.findings), "finding"))
    return ", ".join(facts)
