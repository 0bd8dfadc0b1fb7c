"""The code under test, known by its content, so that no verdict is carried over to other code."""

import hashlib
import importlib.util
import os
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path

from crosscheck.generate.user_code import PACKAGES

_CODE_SUFFIXES = {".py", ".sh", ".jar", ".js", ".so", ".jl", ".rb", ".pl", ".r", ".java", ".class"}


class OtherBuildError(Exception):
    """The message names what differs."""


@dataclass(frozen=True)
class Build:
    """With no digest at all, it is the build of results that were stored without one."""

    dmwc: str | None = None
    #: The user's name for the build, which stands in for ``files``.
    id: str | None = None
    files: dict[str, str] = field(default_factory=dict)
    #: Files among the arguments that the solver itself writes.
    outputs: tuple[str, ...] = ()
    #: What was not the same for all the results.
    changed: tuple[str, ...] = ()

    @property
    def remark(self) -> str:
        """What a verdict has to add."""
        causes = [f"{name} changed" for name in self.changed]
        if self.dmwc is None:
            causes.append("some results name no build")
        return f"; it spans builds: {', '.join(causes)}" if causes else ""

    def joined(self, later: "Build") -> "Build":
        """The build of both sets of results. Raises ``OtherBuildError`` if the solver differs."""
        outputs = {*self.outputs, *later.outputs}
        changed = {*self.changed, *later.changed}
        if self.id and later.id and self.id != later.id:
            raise OtherBuildError(f"its --build-id is {self.id!r}, not {later.id!r}")
        for name in sorted((self.files.keys() & later.files.keys()) - outputs):
            if self.files[name] != later.files[name]:
                raise OtherBuildError(f"{name} has other content")
        if known := self.dmwc and later.dmwc:
            changed |= {"dmwc"} if self.dmwc != later.dmwc else set()
            if bool(self.id) != bool(later.id):
                changed.add("--build-id")
            elif not self.id:
                changed |= self.files.keys() ^ later.files.keys()
        files = {
            name: self.files[name] for name in self.files.keys() - {*later.changed}
        } | later.files
        return Build(
            later.dmwc if known else None,
            later.id or self.id,
            {name: files[name] for name in sorted(files.keys() - outputs)},
            tuple(sorted(outputs)),
            tuple(sorted(changed - outputs)),
        )


class Watch:
    """Files that may be the solver's code. It is made before the solver first runs."""

    def __init__(self, paths: Mapping[str, list[Path]], build_id: str | None) -> None:
        self._paths = dict(paths)
        self._stamps = {name: _stamp(files) for name, files in paths.items()}
        self._build = Build(id=build_id)

    def settle(self, paths: Mapping[str, list[Path]]) -> None:
        """After a first answer: what the solver touched is its output, and the rest its code."""
        self._paths |= paths
        stamps = {name: _stamp(files) for name, files in self._paths.items()}
        outputs = [name for name in self._stamps if stamps[name] != self._stamps[name]]
        code = [name for name in sorted(stamps) if stamps[name] and name not in outputs]
        files = {name: digest(self._paths[name]) for name in code}
        self._stamps = stamps
        self._build = Build(dmwc_digest(), self._build.id, files, tuple(outputs))

    def build(self) -> Build:
        """As settled, but with what has changed since."""
        build = self._build
        for name in sorted(self._paths.keys() - {*build.outputs, *build.changed}):
            paths = self._paths[name]
            if (stamp := _stamp(paths)) != self._stamps[name]:
                self._stamps[name] = stamp
                if name not in build.files:
                    build = replace(build, outputs=(*build.outputs, name))
                elif digest(paths) != build.files[name]:  # a log, unless it looks like a program
                    kept = {n: d for n, d in build.files.items() if n != name or _is_code(paths[0])}
                    build = replace(build, files=kept, changed=(*build.changed, name))
        self._build = build
        return build


def dmwc_digest() -> str:
    files: list[Path] = []
    for spec in map(importlib.util.find_spec, PACKAGES):
        assert spec and spec.origin
        files += sorted(Path(spec.origin).parent.rglob("*.py"))
    return digest(files)


def digest(paths: Iterable[Path]) -> str:
    total = hashlib.sha256()
    for path in paths:
        with suppress(OSError), path.open("rb") as file:
            total.update(hashlib.file_digest(file, "sha256").digest())
    return total.hexdigest()[:20]


def _stamp(paths: list[Path]) -> tuple[tuple[int, int], ...]:
    """Empty for what is no file."""
    try:
        return tuple((p.stat().st_ctime_ns, p.stat().st_size) for p in paths if p.is_file())
    except (OSError, ValueError):
        return ()


def _is_code(path: Path) -> bool:
    return path.suffix.lower() in _CODE_SUFFIXES or os.access(path, os.X_OK)
