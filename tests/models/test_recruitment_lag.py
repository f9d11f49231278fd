"""The years from spawning to recruitment in the delay-difference model."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import analysis
from analysis.inputs.assessment import locate
from analysis.inputs.settings.document import read_document
from analysis.inputs.settings.scenarios import with_scenario
from analysis.inputs.validation.findings import Findings
from analysis.models import load
from analysis.models.delay_difference.settings import DelayDifferenceSettings
from tests.folders import real, write_assessment

CURVE = {"l_inf_mm": 400, "k_per_year": 0.2, "weight_a": 4e-5, "weight_b": 3}


def aged(months):
    growth = CURVE | {"age_at_recruitment_months": months}
    return {"natural_mortality_per_year": 0.25, "growth": growth}


@pytest.mark.parametrize(
    ("months", "given_lag", "statement"),
    [
        (23, None, "is 1 year, which is the default"),
        (24, None, "is 2 years, which is the age at recruitment"),
        (54, None, "is 5 years, which is the age at recruitment"),
        (54, 1, "is 1 year, as the settings state"),
        (12, 3, "is 3 years, as the settings state"),
    ],
)
def test_the_methods_state_the_lag_and_its_source(make_folder, months, given_lag, statement):
    setup = load(make_folder(biology=aged(months), recruitment={"lag_years": given_lag}))
    assert f"The lag from spawning to recruitment {statement}" in setup.describe().equations


@pytest.mark.parametrize("name", ["sand-bug", "mud-bug"])
def test_the_shipped_bugs_keep_one_year_in_every_scenario(name):
    document = read_document(locate(name), "assessment.yml", Findings())
    for scenario in [None, *document.content["scenarios"]]:
        content = with_scenario(document, scenario, lambda _: []).content
        assert DelayDifferenceSettings(**content).lag_years == 1


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return write_assessment(tmp_path_factory.mktemp("lag"), initial={"state": "fished"})


@given(lag=st.integers(1, 20), xi=st.floats(0, 3))
def test_recruits_follow_the_spawning_of_a_lag_earlier_and_the_lag_leaves_equilibrium_alone(
    folder, lag, xi
):
    setup = load(folder, overrides={"recruitment": {"lag_years": lag}})
    theta = np.array([p.value for p in setup.parameters])
    theta[:2] = 13, xi
    model = setup.build()
    trajectory = model.trajectory(theta)
    parents = trajectory.annual["parent_spawning_ratio"]
    np.testing.assert_array_equal(parents[lag:], trajectory.annual["spawning_ratio"][:-lag])
    assert (parents[:lag] == parents[0]).all()
    h = trajectory.quantities["steepness"]
    curve = np.exp(13) * 4 * h * parents / (1 - h + (5 * h - 1) * parents)
    np.testing.assert_allclose(trajectory.annual["recruits"], curve)

    f = np.array([0.1])
    unlagged = load(folder).build().stocks(theta[None])
    np.testing.assert_allclose(model.stocks(theta[None]).equilibrium(f), unlagged.equilibrium(f))


def test_the_deep_water_fish_holds_the_msy_of_its_age_structured_assessment():
    results = analysis.fit(real("stocks/deep-water-fish"))
    assert results.headline.msy_t.lower < 240 < results.headline.msy_t.upper
    steepness = results.quantities["steepness"]
    assert steepness.upper - steepness.lower > 0.4
