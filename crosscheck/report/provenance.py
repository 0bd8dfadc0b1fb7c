"""What a referee asks of a run: the versions, the machine, the command and the limits."""

import platform
import re
from contextlib import suppress
from dataclasses import dataclass, field
from importlib import metadata
from pathlib import Path

from crosscheck.check.system import Rows
from crosscheck.runner.plan import Plan
from crosscheck.runner.pool import usable_cores
from crosscheck.runner.record import Record

#: What our own solvers and oracles stand on.
_LIBRARIES = ("highspy", "networkx", "numpy", "pulp", "python-sat", "scipy")


@dataclass(frozen=True, kw_only=True)
class Provenance:
    """It is empty in a report of an earlier release."""

    dmwc: str = ""
    python: str = ""
    libraries: dict[str, str] = field(default_factory=dict)
    system: str = ""
    processor: str = ""
    command: str = ""
    timeout: float | None = None
    memory: int | None = None
    set: str | None = None
    checksum: str | None = None

    @staticmethod
    def of(plan: Plan, record: Record, command: str) -> "Provenance":
        return Provenance(
            dmwc=_version("dmwc"),
            python=f"{platform.python_implementation()} {platform.python_version()}",
            libraries=record.libraries | {name: _version(name) for name in _LIBRARIES},
            system=f"{platform.system()} {platform.release()} {platform.machine()}",
            processor=f"{_processor()}, {usable_cores()} cores",
            command=command,
            timeout=plan.running.timeout,
            memory=plan.running.memory,
            set=plan.extent.set,
            checksum=plan.extent.checksum,
        )

    def rows(self) -> Rows:
        if not self.command:
            return []
        libraries = (f"{name} {version}" for name, version in sorted(self.libraries.items()))
        rows = [
            ("command", self.command),
            ("versions", ", ".join([f"dmwc {self.dmwc}", self.python, *libraries])),
            ("machine", f"{self.processor}, {self.system}"),
            ("limits", f"{self.timeout:g} s and {self.memory:,} MB for each question"),
        ]
        if self.checksum:
            rows.append(("checksum", f"{self.set or 'the files'}: {self.checksum}"))
        return rows


def _version(distribution: str) -> str:
    try:
        return metadata.version(distribution)
    except metadata.PackageNotFoundError:
        return "not installed"


def _processor() -> str:
    with suppress(OSError):
        if name := re.search(r"(?m)^model name\s*: (.*)", Path("/proc/cpuinfo").read_text()):
            return name[1]
    return platform.processor() or platform.machine()
