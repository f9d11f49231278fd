import os
import shutil
import tempfile

import pytest
from hypothesis import settings

from tests.folders import write_assessment

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")


def pytest_configure(config):
    """One fresh cache for the run, shared by its workers and set before any kernel is imported."""
    if not hasattr(config, "workerinput"):
        cache = os.environ["STOCKBOOK_CACHE_DIR"] = tempfile.mkdtemp(prefix="stockbook-tests-")
        config.add_cleanup(lambda: shutil.rmtree(cache, ignore_errors=True))
    elif hasattr(os, "sched_setaffinity"):
        # With a core each, workers do not start more kernels and processes than can run.
        cores, worker = sorted(os.sched_getaffinity(0)), config.workerinput
        if len(cores) == worker["workercount"]:
            os.sched_setaffinity(0, {cores[int(worker["workerid"].removeprefix("gw"))]})


@pytest.fixture
def make_folder(tmp_path_factory):
    return lambda *args, **kwargs: write_assessment(
        tmp_path_factory.mktemp("stock"), *args, **kwargs
    )
