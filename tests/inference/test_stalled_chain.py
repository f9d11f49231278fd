"""A run that falls short with one stalled chain starts again, and is not drawn out."""

import pytest

from analysis import fit
from analysis.inference import nuts


@pytest.mark.parametrize(
    ("shortened_by", "expected"),
    [(50, [(0.9, 100), (0.97, 100)]), (2, [(0.9, 100), (0.9, 150)])],
)
def test_only_a_stalled_run_starts_again(make_folder, monkeypatch, shortened_by, expected):
    sample = nuts.sample
    runs = []

    def with_one_slow_chain(*arguments, lengths, **options):
        for length, trace in zip(
            lengths, sample(*arguments, lengths=lengths, **options), strict=True
        ):
            runs.append((options["target_accept"], length))
            trace.sample_stats["step_size"][0] /= shortened_by
            trace.sample_stats["diverging"][:] = False
            yield trace

    monkeypatch.setattr(nuts, "sample", with_one_slow_chain)
    plan = {"chains": 2, "warmup": 200, "draws": 100, "seed": shortened_by}
    fit(make_folder(sampling=plan), mcmc=True)
    assert runs[:2] == expected
