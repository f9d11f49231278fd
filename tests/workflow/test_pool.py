"""Many runs: here, on local workers, and on a Dask cluster on loopback."""

import subprocess
import sys
import time

import pytest
from distributed import LocalCluster
from distributed.utils import open_port

from analysis.core.errors import BuildError, InputError
from analysis.models import load
from analysis.workflow import cluster as on_dask
from analysis.workflow.pool import Job, Pool
from analysis.workflow.refits.scenarios import run_scenarios
from analysis.workflow.refits.tasks import Jittered
from tests.workflow.jobs import square


def test_a_killed_worker_loses_only_what_was_unfinished(tmp_path, capsys):
    (crash := tmp_path / "crash").touch()
    jobs = [
        Job(f"job {n}", {"n": f"{tmp_path}{n}"}, Jittered, square, (n, str(crash) * (n == 5)))
        for n in range(6)
    ]
    with pytest.raises(BuildError, match="build again to resume"):
        Pool(workers=2).run("squares", "", jobs)
    crash.unlink()
    assert [done.objective for done in Pool(1).run("squares", "", jobs)] == [0, 1, 4, 9, 16, 25]
    assert "Reusing" in capsys.readouterr().err


def test_results_do_not_depend_on_where_they_are_run(make_folder, tmp_path, monkeypatch):
    changes = [{"parameters": {"xi": {"fixed": xi}}} for xi in (0.3, 1.7, 2.9)]
    setup = load(make_folder(scenarios={f"s{n}": {"settings": c} for n, c in enumerate(changes)}))
    here = run_scenarios(setup, Pool(workers=1))
    options = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "threads_per_worker": 1}
    with LocalCluster(n_workers=2, **options) as cluster:  # its workers have the compiled kernels
        monkeypatch.setenv("STOCKBOOK_CACHE_DIR", str(tmp_path))
        address = cluster.scheduler_address
        assert run_scenarios(setup, Pool(scheduler=address)) == here
        assert cluster.scheduler.n_tasks == 4


def test_a_bad_scheduler_address_is_explained(tmp_path):
    job = Job("job", {"n": str(tmp_path)}, Jittered, square, (1,))
    with pytest.raises(InputError, match="no scheduler answers"):
        Pool(scheduler="nonsense://").run("squares", "", [job])


def test_a_scheduler_needs_no_stockbook_and_a_worker_without_it_is_named(tmp_path):
    address = f"tcp://127.0.0.1:{open_port('127.0.0.1')}"
    started = []

    def start(kind, *arguments, with_stockbook):
        hidden = "" if with_stockbook else "import sys; sys.modules['analysis'] = None; "
        program = f"{hidden}from distributed.cli.dask_{kind} import main; main()"
        command = [sys.executable, "-c", program, *arguments, "--no-dashboard"]
        started.append(subprocess.Popen(command, stderr=subprocess.DEVNULL))
        return started[-1]

    job = Job("job", {"n": str(tmp_path)}, Jittered, square, (3,))
    local = ("--dashboard-address", "127.0.0.1:0")
    worker = (address, "--no-nanny", "--nthreads", "1", "--host", "127.0.0.1", *local)
    try:
        start("scheduler", "--host", address, *local, with_stockbook=False)
        bare = start("worker", *worker, with_stockbook=False)
        with pytest.raises(BuildError, match="A worker cannot load Stockbook"):
            Pool(scheduler=address).run("squares", "", [job])
        bare.terminate()
        bare.wait()
        start("worker", *worker, with_stockbook=True)
        assert Pool(scheduler=address).run("squares", "", [job]) == [Jittered(objective=9)]
    finally:
        for process in started:
            process.kill()
            process.wait()


def test_a_cluster_that_loses_its_workers_says_so_and_then_stops(monkeypatch, capsys):
    class Client:
        workers = {"one": 1}  # noqa: RUF012

        def nthreads(self):
            return self.workers

    monkeypatch.setattr(on_dask, "PATIENCE_S", 0)
    client = Client()
    watch = on_dask._WorkerWatch(client)
    watch.check()
    client.workers = {}
    watch.check()
    assert "no workers left" in capsys.readouterr().err
    time.sleep(0.01)
    with pytest.raises(BuildError, match="lost all its workers"):
        watch.check()
