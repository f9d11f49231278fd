"""Settings for `pytest --nbval`, which checks that a saved notebook gives the same output again."""

import pytest


def pytest_collectstart(collector: pytest.Collector) -> None:
    """Do not compare progress, which says whether results were computed or found in the cache."""
    if hasattr(collector, "skip_compare"):
        collector.skip_compare += ("stderr",)
