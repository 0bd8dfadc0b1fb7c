"""A real Dask scheduler and two workers, all on 127.0.0.1."""

import json
import socket
import subprocess
import sys
from contextlib import ExitStack
from pathlib import Path

import pytest

from tests.crosscheck.rogues import as_function
from tests.support import BUGGY, ENV, start, wait_until, without_times

distributed = pytest.importorskip("distributed", reason="the extra 'cluster' is not installed")


@pytest.fixture
def cluster(tmp_path_factory):
    """A client, and the workers' processes by name. The workers have a folder of their own."""
    folder = tmp_path_factory.mktemp("cluster")
    common = "--host", "127.0.0.1", "--no-dashboard", "--scheduler-file", "scheduler.json"
    common += "--dashboard-address", "127.0.0.1:0"
    with ExitStack() as stack:

        def dask(*arguments):
            command = [sys.executable, "-m", "dask", *arguments, *common]
            process = subprocess.Popen(command, cwd=folder, env=ENV, stderr=subprocess.DEVNULL)
            stack.callback(process.wait)
            stack.callback(process.kill)
            return process

        dask("scheduler", "--port", "0")
        workers = {n: dask("worker", "--nthreads", "1", "--no-nanny", "--name", n) for n in "ab"}
        client = distributed.Client(scheduler_file=str(folder / "scheduler.json"), timeout=120)
        stack.enter_context(client).wait_for_workers(2, timeout=120)
        yield client, workers


def test_a_killed_worker_changes_nothing(cli, cluster):
    client, workers = cluster
    campaign = "--n", 200, *BUGGY
    address = client.scheduler.address
    with start(*campaign, "--scheduler", address, "--json", "-") as process:
        wait_until(lambda: all(client.processing().values()))
        workers["a"].kill()
        out, _ = process.communicate(timeout=300)
    report = json.loads(out)
    assert process.returncode == 1
    assert len(client.nthreads()) == 1
    assert Path(report["discrepancies"][0]["file"]).exists()
    assert without_times(report) == without_times(cli(*campaign, "--json", "-").json)


def test_workers_keep_the_time_limit_and_say_what_they_lack(cli, cluster):
    scheduler = "--scheduler", cluster[0].scheduler.address
    options = "--n", 1, "--question", "minimize", "--timeout", 1
    result = cli(*scheduler, *as_function("hangs"), *options)
    assert result.code == 4
    assert "out of time" in result.out

    Path("only_here.py").write_text("from dmwc_ref import solve")
    refusal = cli(*scheduler, "--solver", "only_here:solve").refusal()
    assert "worker tcp://127.0.0.1" in refusal
    assert "No module named 'only_here'" in refusal


def test_an_unreachable_scheduler(cli, monkeypatch):
    monkeypatch.setattr("crosscheck.cluster._CONNECT_SECONDS", 0.5)
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{closed.getsockname()[1]}"
        assert "cannot be reached" in cli("--scheduler", address).refusal()
