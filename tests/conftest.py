import os
import shutil
import tempfile
from pathlib import Path

import pytest
from hypothesis import settings

from tests.folders import write_assessment

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")


TESTS = Path(__file__).parent


def pytest_addoption(parser):
    purpose = "leave out the tests in tests/slow.txt, and keep compiled kernels between runs"
    parser.addoption("--fast", action="store_true", help=purpose)


def pytest_collection_modifyitems(config, items):
    """With `--fast`, deselect what slow.txt lists."""
    if not config.getoption("fast"):
        return
    slow = tuple(slow_tests())
    left_out = [item for item in items if item.nodeid.removeprefix("tests/").startswith(slow)]
    config.hook.pytest_deselected(items=left_out)
    items[:] = [item for item in items if item not in left_out]


def slow_tests():
    """The entries of slow.txt. One that names nothing is an error, so that none goes stale."""
    for line in (TESTS / "slow.txt").read_text(encoding="utf-8").splitlines():
        if not line or line.startswith("#"):
            continue
        name, _, test = line.partition("::")
        path = TESTS / name
        if not path.exists() or (test and f"def {test}(" not in path.read_text(encoding="utf-8")):
            raise pytest.UsageError(f"tests/slow.txt lists {line}, which does not exist")
        yield line


def cache_of_kernels():
    """A lasting cache, emptied of all but kernels, so that every result is computed again."""
    cache = TESTS.parent / ".pytest_cache" / "stockbook"
    cache.mkdir(parents=True, exist_ok=True)
    for kind in cache.iterdir():
        if kind.name != "kernels":
            shutil.rmtree(kind, ignore_errors=True)
    return cache


def pytest_configure(config):
    """One cache for the run, shared by its workers and set before any kernel is imported."""
    is_worker = hasattr(config, "workerinput")
    if not is_worker and config.getoption("fast"):
        os.environ["STOCKBOOK_CACHE_DIR"] = str(cache_of_kernels())
    elif not is_worker:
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
