"""A damaged file ends in a result or a clear refusal. The benchmarks try many more."""

import pytest

from tests.fuzzing import TARGETS, fuzz

pytest.importorskip("resource", reason="this system cannot cap a process")


def test_damaged_files_end_in_results_or_refusals():
    outcomes = fuzz(files=8)
    assert {name: x.failures for name, x in outcomes.items()} == {x.name: [] for x in TARGETS}
    assert sum(x.results for x in outcomes.values()) > len(TARGETS)
    assert sum(x.refusals for x in outcomes.values()) > len(TARGETS)
