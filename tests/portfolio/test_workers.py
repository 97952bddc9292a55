"""Real processes and a real Dask cluster on loopback, with a worker killed in the middle of a job."""

import json
import os
import subprocess
import sys
import threading
import time
from functools import partial

import psutil
import pytest

import horarium
from horarium.portfolio.job import Job
from horarium.portfolio.workers import Workers

AMPLE = 600


def wait_for(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


@pytest.fixture
def cluster(tmp_path):
    """The scheduler's address, and its two workers' processes."""
    dask, file = [sys.executable, "-m", "dask"], tmp_path / "scheduler.json"
    local = [
        "--host",
        "127.0.0.1",
        "--no-dashboard",
        "--dashboard-address",
        "127.0.0.1:0",
        "--scheduler-file",
        file,
    ]
    commands = [[*dask, "scheduler", "--port", "0", *local]]
    commands += [[*dask, "worker", "--no-nanny", "--nthreads", "1", *local]] * 2
    processes = [subprocess.Popen(command, cwd=tmp_path, stderr=subprocess.DEVNULL) for command in commands]
    try:
        from distributed import Client

        with Client(scheduler_file=str(file), timeout=120) as client:
            client.wait_for_workers(2, timeout=120)
        yield json.loads(file.read_text())["address"], processes[1:]
    finally:
        for process in processes:
            process.kill()
            process.wait()


def test_no_scenario_is_lost_when_a_worker_of_the_cluster_is_killed(cluster, small):
    from distributed import Client

    address, workers = cluster
    problem = horarium.load(small)
    scenarios = [{"name": f"{n} hours", "set": {"teachers": {"bruno": {"extra_hours": n}}}} for n in range(8)]

    def kill_a_busy_worker(step):
        if step.activity == "Scenarios 2/8" and all(worker.poll() is None for worker in workers):
            timers.append(threading.Thread(target=kill_when_busy))
            timers[-1].start()

    def kill_when_busy():
        with Client(address, set_as_default=False) as client:
            wait_for(lambda: busy.extend(name for name, jobs in client.processing().items() if jobs) or busy)
            pid = client.run(os.getpid, workers=busy[:1])[busy[0]]
        next(worker for worker in workers if worker.pid == pid).kill()

    timers, busy = [], []
    effort = {"method": "exact", "time_limit": AMPLE, "until": 2}
    outcomes = horarium.whatif(problem, scenarios, cluster=address, progress=kill_a_busy_worker, **effort)
    timers[0].join()
    assert sorted(worker.poll() is None for worker in workers) == [False, True]
    assert [outcome.name for outcome in outcomes] == ["base", *(each["name"] for each in scenarios)]
    here = horarium.whatif(problem, scenarios, threads=1, until=1, time_limit=AMPLE)
    assert [each.plan.runs[0].cost for each in outcomes] == [each.plan.runs[0].cost for each in here]
    assert horarium.solve(problem, until=1, seeds=2, cluster=address).run.status == "optimal"


def test_a_scheduler_that_is_not_there_is_an_input_error(small):
    with pytest.raises(horarium.InputError, match="no Dask scheduler"):
        horarium.tradeoff(horarium.load(small), cluster="nonsense://address")


def test_a_local_process_that_dies_is_replaced(tmp_path):
    def die_once(number, job):
        if number == 2 and not (tmp_path / "died").exists():
            (tmp_path / "died").touch()
            psutil.Process().kill()
        return number

    with Workers(Job({"threads": 2}), 4) as workers:
        assert workers.run([partial(die_once, number) for number in range(4)], "Jobs") == [0, 1, 2, 3]
    assert (tmp_path / "died").exists()


def test_several_seeds_give_a_valid_plan_or_one_explanation(small):
    problem = horarium.load(small)
    assert horarium.score(horarium.solve(problem, seeds=2, threads=2, method="exact")).feasible
    with pytest.raises(horarium.InfeasibleError) as caught:
        horarium.solve(problem, seeds=2, threads=2, until=1, pins=["CALC1-M:teacher=ana"])
    assert caught.value.explanation.remedies
