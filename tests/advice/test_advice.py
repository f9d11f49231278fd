"""Reference points against closed forms and published settings; projections against invariants."""

from dataclasses import dataclass, field

import numpy as np
import pytest

import analysis
from analysis.advice.reference_points import reference_points
from analysis.inputs.settings import Advice
from analysis.models.protocol import Outcome


@dataclass
class Schaefer:
    """Another model altogether, with a carrying capacity of 1,000 t."""

    r: np.ndarray
    highest_f: float = 50.0
    recruitment_sd: np.ndarray = field(default_factory=lambda: np.zeros(3))

    def equilibrium(self, f):
        depletion = np.maximum(1 - f / self.r, 0)
        return Outcome(1000 * f * depletion, depletion)

    def advance(self, f, deviation):
        return Outcome(400 * f, f), self


def test_reference_points_of_a_schaefer_model():
    r, ones = np.array([0.02, 0.4, 3.0]), np.ones(3)
    depletion = np.array([0.1, 0.4, 0.9])
    points = reference_points(Schaefer(r), Advice(buffer=0.8), depletion, ones, 1000 * ones)
    np.testing.assert_allclose(points["msy_t"], 250 * r)
    np.testing.assert_allclose(points["f_msy"], r / 2, rtol=1e-6)
    np.testing.assert_allclose(points["biomass_at_msy_t"], 500, rtol=1e-6)
    np.testing.assert_allclose(points["yield_at_target_t"], 240 * r, rtol=1e-8)
    np.testing.assert_allclose(points["advised_catch_t"], 400 * 0.8 * 0.4 * r * [0, 0.5, 1])


def test_sand_bug_msy_agrees_with_a_separate_implementation():
    results = analysis.fit("sand-bug", at_published=True)
    assert results.reference_points["msy_t"] == pytest.approx(677, abs=1)
    assert results.reference_points["depletion_at_msy"] == pytest.approx(0.37, abs=0.005)
    assert results.parameters["log_r0"].estimate == 16.619
    assert results.parameters["log_r0"].se is None
    assert "not a fit" in results.warnings[0]


def test_projections_keep_their_promises(make_folder):
    strategies = [
        {"rule": "constant-catch", "catch_t": 0},
        {"rule": "constant-catch", "catch_t": 40},
        {"rule": "constant-catch", "catch_t": 900},
        {"rule": "constant-f"},
        {"rule": "hockey-stick"},
        {"rule": "hockey-stick", "buffer": 0.5},
    ]
    advice = {"projection_years": 100, "strategies": strategies, "target_depletion": 0.7}
    sampling = {"draws": 200, "warmup": 200}
    results = analysis.fit(make_folder(advice=advice, sampling=sampling), mcmc=True)
    none, small, huge, steady, rule, buffered = results.projections
    points = results.reference_points

    assert none.year[0] == 2016
    assert none.depletion[-1] == pytest.approx(1, abs=1e-3)
    assert small.catch_t == pytest.approx([40] * 100)
    assert not any(small.catch_not_taken)
    assert huge.catch_not_taken[-1]
    assert huge.catch_t[-1] < 900
    assert huge.stochastic.below_limit[-1] > 0.9 > 0.1 > none.stochastic.below_limit[-1]
    assert steady.depletion[-1] == pytest.approx(0.7, abs=1e-3)
    assert steady.catch_t[-1] == pytest.approx(points["yield_at_target_t"], rel=2e-3)
    assert rule.catch_t[0] == pytest.approx(points["advised_catch_t"])
    ramp = (results.depletion.estimate[-1] - 0.2) / 0.5
    assert rule.f[0] == pytest.approx(ramp * points["f_target"])
    assert buffered.f[0] == pytest.approx(rule.f[0] / 2)
    assert (np.array(none.stochastic.above_target) >= small.stochastic.above_target).all()
    assert max(results.yield_curve.yield_t) == pytest.approx(points["msy_t"], rel=2e-3)
