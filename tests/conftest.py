import compileall
import json
import os
import signal
from dataclasses import dataclass

import pytest
from hypothesis import HealthCheck, settings

from crosscheck.cli import main
from crosscheck.runner.worker import Worker
from tests.support import ROOT

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=150,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


def pytest_configure():
    """The tests start thousands of processes, which may not be allowed to keep their bytecode."""
    for variable in ("GITHUB_ACTIONS", "GITHUB_STEP_SUMMARY"):  # planted faults are no news there
        os.environ.pop(variable, None)
    # Under nohup a run ignores the hang-ups that some tests send. No child inherits a handler.
    if os.name == "posix" and signal.getsignal(signal.SIGHUP) == signal.SIG_IGN:
        signal.signal(signal.SIGHUP, lambda *_: None)
    for package in ("crosscheck", "dmwc_fpt", "dmwc_ref"):
        compileall.compile_dir(ROOT / package, quiet=2)


@dataclass
class Outcome:
    code: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)

    def refusal(self):
        """The message of a run that ended as bad input should: exit 2, and one last line."""
        assert self.code == 2
        assert "Traceback" not in self.err
        return self.err.splitlines()[-1]


class WorkerHere:
    """Stands in for a worker's process, so that a test's patches reach the worker."""

    def __init__(self, plan, number, stop_file, abandon):
        self._stop = abandon
        self._worker = Worker(plan, self._stop, number)
        self.perform = self._worker.perform
        self.close = self._worker.close

    def start(self):
        pass


@pytest.fixture
def workers_here(monkeypatch):
    monkeypatch.setattr("crosscheck.runner.pool.WorkerProcess", WorkerHere)


@pytest.fixture
def cli(tmp_path, monkeypatch, capsys):
    """Runs the command line in an empty folder, with the processes that users have."""
    monkeypatch.chdir(tmp_path)
    # The tests already use every core, and each job starts processes of its own.
    monkeypatch.setattr("crosscheck.runner.pool.usable_cores", lambda: 1)
    # Most tests of a finding are not about its suspects.
    monkeypatch.setattr("crosscheck.runner.run._MOST_DIAGNOSES", 0)

    def run(*arguments):
        code = main([str(argument) for argument in arguments])
        return Outcome(code, *capsys.readouterr())

    return run
