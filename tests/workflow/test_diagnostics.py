"""The statistics against worked examples, and the scorecard against planted faults."""

import itertools

import numpy as np
import pytest

from analysis import fit
from analysis.inference.diagnostics.statistics import ljung_box, mase, mohns_rho, runs_test
from analysis.models import load
from analysis.workflow.base_fit.saved import Options, saved_results
from analysis.workflow.pool import Pool
from analysis.workflow.refits import tasks
from analysis.workflow.refits.diagnose import diagnose
from tests.folders import CATCH_T

PLAN = {"jitters": 2, "self_tests": 8, "profile_points": 5}


def test_mohns_rho_matches_a_worked_example():
    full, peels = [100, 80, 50, 40, 20], [[100, 82, 55, 50], [100, 85, 45], [100, 88]]
    assert mohns_rho(full, peels) == pytest.approx((0.25 - 0.1 + 0.1) / 3)


def test_mase_matches_a_worked_example():
    observed, predicted, naive = np.exp([[0, 1], [0.1, 0.7], [0.5, 0.7]])
    assert mase(observed, predicted, naive) == pytest.approx(0.2 / 0.4)


@pytest.mark.parametrize("signs", ["+++++-----", "++--++-+--", "+-+-+-+-++"])
def test_the_runs_test_matches_counting_every_order(signs):
    def runs(order):
        return len(list(itertools.groupby(order)))

    orders = [o for o in itertools.product("+-", repeat=10) if o.count("+") == signs.count("+")]
    residuals = np.array([1.0 if sign == "+" else -1.0 for sign in signs])
    assert runs_test(residuals) == pytest.approx(np.mean([runs(o) <= runs(signs) for o in orders]))


def test_independent_residuals_fail_the_portmanteau_test_at_its_nominal_rate():
    series = np.random.default_rng(1).normal(size=(2000, 30))
    assert np.mean([ljung_box(own) < 0.05 for own in series]) == pytest.approx(0.05, abs=0.02)


@pytest.mark.parametrize("removed", [1, 3])
def test_a_peel_is_the_fit_without_exactly_those_years(make_folder, removed):
    folder = make_folder()
    theta = {name: value.estimate for name, value in fit(folder).parameters.items()}
    peel, alone = tasks.peel(load(folder), theta, removed), fit(folder, through=2015 - removed)
    assert peel.run.annual["depletion"].year == list(range(2000, 2016 - removed))
    assert peel.run.annual["depletion"].estimate == pytest.approx(alone.depletion.estimate, 1e-3)
    assert [forecast.year for forecast in peel.forecasts] == [2016 - removed]


def failures(make_folder, seed, multipliers=()):
    """Thirty years of a catch rate and a survey, drawn from the model and then tampered with."""
    landed = enumerate(np.interp(np.arange(30) / 2, np.arange(16), CATCH_T) * 600, 2000)
    dates = [(year, name) for name in ("cpue", "survey") for year in range(2000, 2030)]
    files = {
        "catch.csv": "year,fleet,catch_kg\n" + "".join(f"{y},pot,{kg:.0f}\n" for y, kg in landed),
        "index.csv": "year,series,index\n" + "".join(f"{y},{name},1\n" for y, name in dates),
    }
    setup, true = load(make_folder(files)), {"log_r0": 12.4, "sigma_index": 0.1}
    theta = np.array([true.get(p.name, p.value) for p in setup.parameters])
    drawn = setup.build().simulate(theta, np.random.default_rng(seed)).index
    files["index.csv"] = drawn.rename(columns={"name": "series", "value": "index"})[
        ["year", "series", "index"]
    ].to_csv(index=False)
    setup = load(make_folder(files, diagnostics=PLAN, multipliers=list(multipliers)))
    scores = diagnose(setup, saved_results(setup, Options()), Pool(1)).scorecard
    return [score.key for score in scores if score.outcome == "fail"]


@pytest.mark.parametrize("seed", range(3))
def test_planted_faults_turn_the_scorecard_and_sound_data_pass_it(make_folder, seed):
    drift = {"table": "index", "name": "cpue", "years": [2015, 2029], "per_year": 1.05}
    misreport = {"table": "catch", "years": [2006, 2011], "by": 0.3}  # the peak of the fishery
    assert failures(make_folder, seed) == []
    assert failures(make_folder, seed, [drift])
    assert failures(make_folder, seed, [misreport])
