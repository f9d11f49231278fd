"""A peel across a change of legal size measures the stock as the full assessment does."""

import numpy as np
import pytest

from analysis.inference.diagnostics.statistics import mohns_rho
from analysis.inputs.validation.findings import Findings
from analysis.models import load
from analysis.models.protocol import Setup
from tests.length_folders import write_length_assessment
from tests.models.test_age_structured import AGED

RANDOM = {"recruitment": {"deviations": "random", "first_year": 2001}}
LOWERED = {"retention": {"legal_sizes": [{"min_mm": 150}, {"min_mm": 130, "since": "2003-03-01"}]}}
SIZES = {"gamma": -1.6, "log_r0": 16.5, "log_r": 13.5}


def annual(setup):
    """The yearly series, at values that depend only on each parameter's name."""
    theta = [
        np.sin(int(p.name[2:])) if p.role == "random" else SIZES.get(p.name, p.value)
        for p in setup.parameters
    ]
    return setup.build().trajectory(np.array(theta, dtype=float)).annual


def peeled(setup, year):
    shorter = setup.assessment.until(year)
    return Setup(shorter, setup.specification, setup.specification.parameters(shorter, Findings()))


@pytest.mark.parametrize("model", ["length-structured", "age-structured", "moult"])
def test_identical_parameters_give_no_retrospective_pattern(model, tmp_path):
    """In each stock, the legal size is lowered during 2004."""
    if model == "moult":
        folder, overrides = "giant-crab", RANDOM | LOWERED
    else:
        settings = AGED if model == "age-structured" else {}
        folder, overrides = write_length_assessment(tmp_path, **settings), RANDOM
    setup = load(folder, overrides=overrides)
    full = annual(setup)
    peels = [annual(peeled(setup, year)) for year in (2003, 2005)]
    for name, values in full.items():
        for peel in peels:
            np.testing.assert_allclose(peel[name], values[: peel[name].size], rtol=1e-10)
    for name in ("depletion", "biomass_t", "fishing_mortality"):
        assert mohns_rho(full[name], [peel[name] for peel in peels]) == pytest.approx(0, abs=1e-10)

    name = "exploitable_biomass_t" if model == "age-structured" else "biomass_t"
    on_its_own = annual(load(folder, overrides=overrides, through=2003))[name]
    assert (on_its_own < 0.99 * peels[0][name]).all()  # fewer sizes were legal in 2003


def test_a_peel_has_the_equilibrium_of_the_full_assessment():
    setup = load("giant-crab", overrides=RANDOM | LOWERED)
    outcomes = []
    for each in (setup, peeled(setup, 2003)):
        theta = np.array([[SIZES.get(p.name, p.value) for p in each.parameters]])
        outcomes.append(np.ravel(each.build().stocks(theta).equilibrium(np.array([0.2]))))
    assert outcomes[1] == pytest.approx(outcomes[0])
