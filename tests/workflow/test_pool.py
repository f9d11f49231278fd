"""Many runs: here, on local workers, and on a Dask cluster on loopback."""

import pytest
from distributed import LocalCluster

from analysis.core.errors import BuildError, InputError
from analysis.models import load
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
