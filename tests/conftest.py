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


@pytest.fixture
def make_folder(tmp_path_factory):
    return lambda *args, **kwargs: write_assessment(
        tmp_path_factory.mktemp("stock"), *args, **kwargs
    )
