"""What a run found, the verdict that follows, and the JSON form of both."""

import hashlib
import shlex
import shutil
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from crosscheck.coverage import TRAITS
from crosscheck.exits import Exit
from crosscheck.findings import Finding
from crosscheck.plan import DEFAULT_LIMITS
from crosscheck.reports.escaping import printable
from crosscheck.reports.wording import counted
from crosscheck.tally import Tally
from dmwc_ref import Instance, format_instance

SCHEMA = 1


@dataclass(frozen=True)
class Report:
    """``options`` is the plan's description, with the mode, n and the shard."""

    options: dict[str, Any]
    tally: Tally
    wall: float
    out: Path
    allow_inconclusive: int = 0
    complete: bool = True
    interrupted: bool = False
    error: str | None = None

    def outcome(self) -> tuple[Exit, str]:
        tally, counts = self.tally, self.tally.counts
        findings = tally.ordered_findings()
        if self.interrupted:
            return Exit.INTERRUPTED, f"INTERRUPTED after {counts['tried']:,} instances"
        if self.error:
            return Exit.SUITE_FAILED, f"SUITE FAILED: {self.error}"
        if any(finding.against_oracles for finding in findings):
            return (
                Exit.SUITE_FAILED,
                "SUITE FAILED: the oracles cannot be trusted; please report it",
            )
        if findings:
            solvers = ", ".join(dict.fromkeys(finding.solver for finding in findings))
            return Exit.WRONG, f"WRONG: {counted(len(findings), 'finding')} against {solvers}"
        doubts = counted(counts["inconclusive"], "question")
        if counts["inconclusive"] > self.allow_inconclusive:
            allowed = f"--allow-inconclusive is {self.allow_inconclusive}"
            return Exit.INCONCLUSIVE, f"INCONCLUSIVE: {doubts} got no verdict, and {allowed}"
        if not counts["instances"]:
            return Exit.INCONCLUSIVE, "INCONCLUSIVE: nothing was checked"
        for name in (solver["name"] for solver in self.options["solvers"]):
            if not tally.answers[name] or tally.misses[name] > tally.hits[name] == 0:
                return (
                    Exit.INCONCLUSIVE,
                    f"INCONCLUSIVE: {name} gave no answer that could be checked",
                )
        rest = f", but {doubts} got no verdict" if counts["inconclusive"] else ""
        return (
            Exit.AGREED,
            f"PASS: no discrepancy in {counted(counts['instances'], 'instance')}{rest}",
        )

    def file_of(self, finding: Finding) -> Path:
        """Named by its content, so that a corpus of findings is never overwritten."""
        if finding.replayed and finding.instance == finding.original:
            return Path(finding.replayed)
        return self.out / _file_name(finding.fault, finding.instance)

    def original_of(self, finding: Finding) -> Path:
        name = _file_name(finding.fault, finding.original)
        return Path(finding.replayed or self.out / "originals" / name)

    def replay_of(self, finding: Finding) -> str:
        options, solvers = self.options, self.options["solvers"]
        solver = next((s for s in solvers if s["name"] == finding.solver), None)
        words = [*_program(), "replay", str(self.file_of(finding))]
        if solver:
            words += ["--command" if solver["is_command"] else "--solver", solver["name"]]
            words += ["--expect", solver["expect"]] * (solver["expect"] != "exact")
        defaults = {"timeout": DEFAULT_LIMITS.seconds, "memory": DEFAULT_LIMITS.megabytes}
        for name in ("question", "timeout", "memory"):
            if options[name] != defaults.get(name):
                words += [f"--{name}", str(options[name])]
        return shlex.join(words + ["--certify"] * (options["certify"] and finding.against_oracles))

    def save_findings(self) -> None:
        for finding in self.tally.ordered_findings():
            comment = printable(
                f"{finding.fault} of {finding.solver}, on {self.origin_of(finding)}"
            )
            for path, instance in (
                (self.file_of(finding), finding.instance),
                (self.original_of(finding), finding.original),
            ):
                if path != Path(finding.replayed or ""):
                    path.parent.mkdir(parents=True, exist_ok=True)
                    path.write_text(format_instance(instance, comment), encoding="utf-8")

    def origin_of(self, finding: Finding) -> str:
        seed = f" of seed {self.options['seed']}" * (self.options["mode"] == "campaign")
        return finding.replayed or f"instance {finding.index}{seed} ({finding.family})"

    def to_json(self) -> dict[str, Any]:
        data, (code, verdict) = self.tally.to_json(), self.outcome()
        rows = [
            (finding, row | self._finding_summary(finding))
            for finding, row in zip(
                self.tally.ordered_findings(), data.pop("findings"), strict=True
            )
        ]
        zeros = dict.fromkeys([*TRAITS, "fpt_no_by_bound", "fpt_no_by_search"], 0)
        return {
            "schema": SCHEMA,
            "verdict": verdict,
            "exit_code": int(code),
            "seed": self.options["seed"],
            "instances": self.tally.counts["instances"],
            "inconclusive": self.tally.counts["inconclusive"],
            "allow_inconclusive": self.allow_inconclusive,
            "complete": self.complete,
            "options": self.options,
            **data,
            "seconds": data["seconds"] | {"wall": round(self.wall, 3)},
            "coverage": zeros | data["coverage"],
            "discrepancies": [row for finding, row in rows if not finding.against_oracles],
            "oracle_failures": [row for finding, row in rows if finding.against_oracles],
        }

    def _finding_summary(self, finding: Finding) -> dict[str, Any]:
        return {
            "file": str(self.file_of(finding)),
            "original_file": str(self.original_of(finding)),
            "vertices": finding.instance.n,
            "edges": finding.instance.m,
            "replay": self.replay_of(finding),
        }


def _file_name(fault: str, instance: Instance) -> str:
    return f"{fault}-{hashlib.sha256(format_instance(instance).encode()).hexdigest()[:8]}.dmwc"


def _program() -> list[str]:
    """How the user can start this same installation."""
    script, python = shutil.which("crosscheck"), Path(sys.executable)
    if script and Path(script).parent == python.parent:
        return ["crosscheck"]
    return [str(python), "-m", "crosscheck"]
