"""A run's record, with all else that a report tells."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

from crosscheck.check.finding import Finding
from crosscheck.errors import Exit
from crosscheck.execute.builds import Build
from crosscheck.report.provenance import Provenance
from crosscheck.report.section import Plot, Section
from crosscheck.runner.plan import Plan
from crosscheck.runner.record import Record
from crosscheck.runner.verdict import rejections, verdict_of


@dataclass(frozen=True, kw_only=True)
class Report:
    plan: Plan
    record: Record
    #: None if the run was stopped before any solver had answered.
    build: Build | None
    wall: float
    #: Where the findings are saved.
    out: Path
    complete: bool = True
    provenance: Provenance = field(default_factory=Provenance)

    @cached_property
    def all_findings(self) -> list[Finding]:
        return self.record.findings + rejections(self.plan, self.record)

    @property
    def findings(self) -> list[Finding]:
        """Those that fail the run."""
        return [f for f in self.all_findings if not f.is_known(self.plan.terms.known)]

    @property
    def known(self) -> list[Finding]:
        return [f for f in self.all_findings if f.is_known(self.plan.terms.known)]

    @property
    def known_not_seen(self) -> list[str]:
        return [
            text
            for text in self.plan.terms.known
            if not any(f.is_known([text]) for f in self.known)
        ]

    @cached_property
    def sections(self) -> list[Section]:
        return [section for each in self.plan.extensions if (section := each.section(self))]

    @property
    def plots(self) -> list[Plot]:
        plots = (plot for section in self.sections for plot in section.plots)
        return [plot for plot in plots if any(curve.points for curve in plot.curves)]

    def outcome(self, naming: Callable[[str], str] = str) -> tuple[Exit, str]:
        verdict = verdict_of(self.plan, self.record, naming)
        return verdict.code, verdict.text + (self.build.remark if self.build else "")
