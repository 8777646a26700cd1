"""A real Dask scheduler and two workers, all on 127.0.0.1."""

import json
import socket
import subprocess
import sys
import time
from contextlib import contextmanager

import pytest

from tests.small_days import scattered
from vrptw_core import InputError, executors, solve
from vrptw_core.cli.main import main
from vrptw_core.executors import open_executor
from vrptw_core.samples import FOLDER
from vrptw_core.search.warming import warm_up

DAY = scattered(80, 1, depots=2)


@contextmanager
def dask(*words):
    local = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
    process = subprocess.Popen([sys.executable, "-m", "dask", *words, *local], stderr=subprocess.DEVNULL)
    try:
        yield process
    finally:
        process.kill()
        process.wait()


@contextmanager
def scheduler_in(folder):
    file = folder / "scheduler.json"
    with dask("scheduler", "--port", "0", "--scheduler-file", file) as process:
        for _ in range(600):
            if file.exists() and file.read_text().strip().endswith("}"):
                break
            time.sleep(0.1)
        yield process, json.loads(file.read_text())["address"]


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    warm_up()  # The workers then find the kernels on disk.
    with scheduler_in(tmp_path_factory.mktemp("dask")) as (_, address):
        worker = ("worker", address, "--nthreads", "1", "--no-nanny")
        with dask(*worker) as first, dask(*worker):
            with open_executor(scheduler=address) as executor:
                while executor.threads_now() < 2:
                    time.sleep(0.1)
            yield address, first


@pytest.mark.parametrize("algorithm", ["hybrid", "adaptive"])
def test_a_cluster_gives_the_plan_that_threads_give(cluster, algorithm):
    settings = {"algorithm": algorithm, "generations": 4, "runs": 2}
    with open_executor(scheduler=cluster[0]) as executor:
        assert solve(DAY, executor=executor, **settings).routes == solve(DAY, **settings).routes


def test_a_cluster_gives_a_whole_plan_against_the_clock(cluster):
    with open_executor(scheduler=cluster[0]) as executor:
        plan = solve(DAY, executor=executor, seconds=2)
    assert (plan.served, plan.violations) == (80, ())


def test_a_sweep_runs_on_the_cluster(cluster, capsys):
    words = ["sweep", str(FOLDER / "shanghai_60.csv"), "--vary", "capacity=150,200", "--generations", "2", "--json"]
    costs = []
    for where in ([], ["--scheduler", cluster[0]]):
        assert main([*words, *where]) == 0
        costs.append(sorted(run["cost"] for run in json.loads(capsys.readouterr().out)["runs"]))
    assert costs[0] == costs[1]


def test_a_worker_that_dies_during_a_run_changes_nothing(cluster):
    address, worker = cluster
    with open_executor(scheduler=address) as executor:
        plan = solve(DAY, executor=executor, generations=8, on_progress=lambda _: worker.kill())
    assert worker.poll() is not None
    assert plan.routes == solve(DAY, generations=8).routes


def test_a_scheduler_with_no_workers_or_one_that_dies_is_named(tmp_path, monkeypatch):
    with scheduler_in(tmp_path) as (scheduler, address):
        with monkeypatch.context() as patched:
            patched.setattr(executors, "WORKERLESS_SECONDS", 0.5)
            with pytest.raises(InputError, match="no workers"), open_executor(scheduler=address):
                pass
        with (
            dask("worker", address, "--nthreads", "1", "--no-nanny"),
            open_executor(scheduler=address) as executor,
            pytest.raises(InputError, match="stopped answering"),
        ):
            solve(DAY, executor=executor, generations=10**6, on_progress=lambda _: scheduler.kill())


def test_a_scheduler_that_cannot_be_reached_gives_an_error(monkeypatch, capsys):
    monkeypatch.setattr(executors, "CONNECT_SECONDS", 1)
    with socket.socket() as unanswered:
        unanswered.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{unanswered.getsockname()[1]}"
        assert main(["solve", str(FOLDER / "shanghai_60.csv"), "--scheduler", address]) == 2
    assert f"No Dask scheduler answers at {address}" in capsys.readouterr().err
