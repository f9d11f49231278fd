"""`deviations: random` in the length-structured and moult models, and how its spread is set."""

import numpy as np
import pytest

from analysis.core.errors import InputError
from analysis.models import load
from analysis.models.parameters import RECRUITMENT_SPREAD_PRIOR
from analysis.workflow.base_fit.published import published_values
from tests.length_folders import write_length_assessment


@pytest.fixture(params=["length-structured", "moult"])
def loaded(request, tmp_path):
    """Loads a stock of either model, with these keys under `recruitment` and no other spread."""
    folder = "giant-crab" if request.param == "moult" else write_length_assessment(tmp_path)
    cleared = {"sd": None} if request.param == "moult" else {"sd_range": None}

    def load_with(parameters=None, **recruitment):
        overrides = {"recruitment": cleared | recruitment, "parameters": parameters or {}}
        return load(folder, overrides=overrides)

    return load_with


def spread(setup):
    return next(p for p in setup.parameters if p.name == "sigma_r")


def test_deviations_are_the_spread_times_effects_that_need_not_sum_to_zero(loaded):
    setup = loaded(deviations="random", first_year=2004)
    assert spread(setup).estimated
    assert spread(setup).prior == RECRUITMENT_SPREAD_PRIOR
    values = {"sigma_r": 0.25, "z_2004": 2.0, "z_2006": 1.0}
    theta = np.array([values.get(p.name, p.value) for p in setup.parameters])
    model = setup.build()
    expected = [{2004: 0.5, 2006: 0.25}.get(year, 0) for year in setup.assessment.years]
    assert model.trajectory(theta).annual["recruitment_deviation"] == pytest.approx(expected)
    assert model.stocks(theta[None]).recruitment_sd == pytest.approx([0.25])
    assert r"$\sigma_R$ is estimated" in setup.describe().equations


def test_a_given_sd_holds_the_spread(loaded):
    setup = loaded(deviations="random", sd=0.55)
    assert (spread(setup).value, spread(setup).estimated) == (0.55, False)
    assert r"$\sigma_R$ is held at 0.55" in setup.describe().equations


@pytest.mark.parametrize("deviations", ["none", "fixed"])
def test_the_spread_is_off_unless_deviations_are_random(loaded, deviations):
    found = spread(loaded(deviations=deviations))
    assert not found.shown
    assert not found.estimated


def test_a_spread_that_is_set_in_vain_is_refused_or_noted(loaded):
    entry = {"sigma_r": {"start": 0.3}}
    with pytest.raises(InputError, match=r"recruitment\.sd sets it too"):
        loaded(entry, deviations="random", sd=0.5)
    with pytest.raises(InputError, match="only when the deviations are random"):
        loaded(entry, deviations="fixed")
    setup = loaded(entry, deviations="none")
    assert not spread(setup).estimated
    assert any("no recruitment deviations: sigma_r" in note for note in setup.assessment.notes)


def test_entries_for_fixed_deviations_are_noted(loaded):
    setup = loaded({"zeta_1": {"start": 1}, "epsilon_2004": {"fixed": 1}}, deviations="random")
    assert not any(p.value for p in setup.parameters if p.is_deviation)
    assert any("random: zeta_1 and epsilon_2004" in note for note in setup.assessment.notes)


def test_sd_range_bounds_the_spread(tmp_path):
    folder = write_length_assessment(tmp_path)
    random = {"recruitment": {"deviations": "random"}}
    found = spread(load(folder, overrides=random))
    assert (found.lower, found.upper, found.estimated) == (0.1, 0.4, True)
    with pytest.raises(InputError, match="sd_range already gives its bounds"):
        load(folder, overrides=random | {"parameters": {"sigma_r": {"fixed": 0.7}}})


def test_a_rebuild_that_is_made_random_keeps_its_published_spread():
    fixed = load("blue-swimmer-crab")
    expected = fixed.build().trajectory(published_values(fixed)).quantities["recruitment_sd"]
    random = load("blue-swimmer-crab", overrides={"recruitment": {"deviations": "random"}})
    assert spread(random).published == pytest.approx(expected)
