"""The years that the strategies draw recruitment from."""

import numpy as np
import pytest

from analysis.advice.evaluation import future_deviations, recruitment_cases
from analysis.core.errors import InputError
from analysis.inputs.settings.economics import RecentRecruitment
from analysis.models import load
from analysis.results.economics import MEDIAN
from analysis.workflow.base_fit.outputs import Outputs
from tests.models.moult_reference import MoultReference
from tests.models.test_moult import VALUES


def stock(deviation_of, **evaluation):
    """The giant crab's market, model and parameters, with `deviation_of` each year."""
    setup = load("giant-crab", overrides={"evaluation": {"replicates": 50} | evaluation})
    values = VALUES | {"log_r": 13.4}
    values |= {f"epsilon_{year}": deviation_of(year) for year in setup.assessment.years}
    theta = np.array([values[p.name] for p in setup.parameters])
    model = setup.build()
    return setup, (Outputs(setup, model).market(theta), model, theta)


@pytest.mark.parametrize(
    ("recent", "years"),
    [
        (None, range(1990, 2009)),
        ({"years": 10, "omit_last": 1}, range(1998, 2008)),
        ({"years": 3, "omit_last": 0}, range(2006, 2009)),
        ({"years": 50, "omit_last": 4}, range(1990, 2005)),
    ],
)
def test_the_future_repeats_the_years_asked_for_and_no_others(recent, years):
    _, fitted = stock(lambda year: (year - 2000) / 100, recent_recruitment=recent)
    drawn = np.round(2000 + 100 * future_deviations(*fitted))
    assert set(drawn.ravel()) == set(years)
    (used,) = (case for case in recruitment_cases(*fitted) if case.in_use)
    assert used.years == (years[0], years[-1])


def test_omitting_more_years_than_there_are_leaves_none():
    assert not RecentRecruitment(years=5, omit_last=7).among(range(2000, 2004))


def test_a_lasting_fall_in_recruitment_is_carried_forward():
    setup, fitted = stock(lambda year: np.log(0.4) if year >= 1996 else 0)
    market, _, theta = fitted
    cases = {case.years: case for case in recruitment_cases(*fitted)}
    assert list(cases) == [None, (1990, 2008), (1998, 2007), (2003, 2007)]
    levels = [case.level for case in cases.values()]
    assert levels == pytest.approx([1, (6 + 13 * 0.4) / 19, 0.4, 0.4])

    reference = MoultReference(setup, theta)
    steady = np.log([[1.0] * 10, [0.4] * 10])
    npvs = reference.npvs(reference.run()[0], 60, (150, 150), steady, market.catchability.item())
    assert [cases[key].npv[MEDIAN] for key in (None, (1998, 2007))] == pytest.approx(npvs)
    assert cases[1998, 2007].spawning[MEDIAN] < 0.4 < cases[1990, 2008].spawning[MEDIAN]


@pytest.mark.parametrize(
    ("evaluation", "expected"),
    [
        ({"recent_recruitment": {"omit_last": 19}}, "omits all 19 years"),
        ({"recruitment": "lognormal"}, "Remove one of the two"),
    ],
)
def test_recent_years_that_cannot_be_used_are_explained(evaluation, expected):
    with pytest.raises(InputError, match=expected):
        load("giant-crab", overrides={"evaluation": evaluation})
