"""A real Dask scheduler and two workers, all on 127.0.0.1."""

import json
import os
import shutil
import signal
import socket
import subprocess
import sys
from contextlib import ExitStack
from pathlib import Path
from types import SimpleNamespace

import pytest

from tests.crosscheck.rogues import as_function
from tests.support import BUGGY, ENV, ROOT, start, wait_until, without_times

distributed = pytest.importorskip("distributed", reason="the extra 'cluster' is not installed")

pytestmark = pytest.mark.slow


@pytest.fixture
def cluster(tmp_path_factory):
    """The scheduler and the workers have a folder of their own."""
    folder = tmp_path_factory.mktemp("cluster")
    common = "--host", "127.0.0.1", "--no-dashboard", "--scheduler-file", "scheduler.json"
    common += "--dashboard-address", "127.0.0.1:0"
    with ExitStack() as stack:

        def dask(*arguments, env=ENV):
            command = [sys.executable, "-m", "dask", *arguments, *common]
            process = subprocess.Popen(command, cwd=folder, env=env, stderr=subprocess.DEVNULL)
            stack.callback(process.wait)
            stack.callback(process.kill)
            return process

        scheduler = dask("scheduler", "--port", "0")
        workers = {n: dask("worker", "--nthreads", "1", "--no-nanny", "--name", n) for n in "ab"}
        client = distributed.Client(scheduler_file=str(folder / "scheduler.json"), timeout=120)
        stack.enter_context(client).wait_for_workers(2, timeout=120)
        yield SimpleNamespace(
            client=client, workers=workers, scheduler=scheduler, dask=dask, folder=folder
        )


def test_a_killed_worker_changes_nothing(cli, cluster):
    client, workers = cluster.client, cluster.workers
    campaign = "--n", 200, *BUGGY, "--max-vertices", 10
    address = client.scheduler.address
    with start(*campaign, "--scheduler", address, "--json", "-") as process:
        wait_until(lambda: all(client.processing().values()))
        workers["a"].kill()
        out, _ = process.communicate(timeout=300)
    report = json.loads(out)
    assert process.returncode == 1
    assert len(client.nthreads()) == 1
    assert Path(report["discrepancies"][0]["file"]).exists()
    for finding in report["discrepancies"]:  # the fixture looks for none
        finding.update(suspect_code=[], passes="")
    assert without_times(report) == without_times(cli(*campaign, "--json", "-").json)


def test_workers_keep_the_time_limit_and_say_what_they_lack(cli, cluster):
    scheduler = "--scheduler", cluster.client.scheduler.address
    options = "--n", 1, "--question", "minimize", "--timeout", 1
    result = cli(*scheduler, *as_function("hangs"), *options)
    assert result.code == 4
    assert "out of time" in result.out

    Path("only_here.py").write_text("from dmwc_ref import solve")
    refusal = cli(*scheduler, "--solver", "only_here:solve").refusal()
    assert "worker tcp://127.0.0.1" in refusal
    assert "No module named 'only_here'" in refusal

    (cluster.folder / "only_here.py").write_text("from dmwc_ref import solve_sat as solve")
    refusal = cli(*scheduler, "--solver", "only_here:solve").refusal()
    assert "module only_here has other content" in refusal

    shutil.copytree(ROOT / "dmwc_fpt", "other/dmwc_fpt")
    Path("other/dmwc_fpt/torsos.py").write_text((ROOT / "dmwc_fpt/torsos.py").read_text() + "#")
    env = ENV | {"PYTHONPATH": f"{Path('other').absolute()}{os.pathsep}{ROOT}"}
    cluster.dask("worker", "--nthreads", "1", "--no-nanny", env=env)
    cluster.client.wait_for_workers(3, timeout=120)
    assert "has another dmwc" in cli(*scheduler, "--n", 1).refusal()


def test_a_frozen_scheduler_does_not_hold_up_a_signal_and_a_lost_one_is_named(cluster, tmp_path):
    def running(name):
        journal = tmp_path / name
        options = "--scheduler", cluster.client.scheduler.address, "--resume", journal
        process = start("--n", 10**6, "--solver", "sat", *options)
        wait_until(lambda: journal.exists() and journal.read_text().count("\n") >= 2)
        return process

    with running("frozen") as process:
        cluster.scheduler.send_signal(signal.SIGSTOP)
        process.terminate()
        process.communicate(timeout=60)
        cluster.scheduler.send_signal(signal.SIGCONT)
    assert process.returncode == 130

    with running("lost") as process:
        cluster.client.close()
        cluster.scheduler.kill()
        out, err = process.communicate(timeout=200)
    assert (process.returncode, "Traceback" in err) == (3, False), err
    assert "the scheduler was lost" in out


def test_dasks_other_failures_are_put_in_words(cli, cluster, monkeypatch):
    scheduler = "--scheduler", cluster.client.scheduler.address

    def killed(future):
        raise distributed.KilledWorker("task", None, 3)

    monkeypatch.setattr("crosscheck.features.dask.pool._within_a_second", killed)
    assert "4 workers died on one batch" in cli(*scheduler).err
    monkeypatch.setattr(distributed, "__version__", "2020.1")
    assert "has another Dask" in cli(*scheduler).refusal()


def test_an_unreachable_scheduler(cli, monkeypatch):
    monkeypatch.setattr("crosscheck.features.dask.pool._CONNECT_SECONDS", 0.5)
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{closed.getsockname()[1]}"
        assert "cannot be reached" in cli("--scheduler", address).refusal()
