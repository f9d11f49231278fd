"""The arrays that the moult kernel reads, from an assessment."""

import numpy as np
from scipy.linalg import block_diag

from analysis.core.arrays import Matrix
from analysis.models.moult import schedules
from analysis.models.moult.dynamics import Data, steady_state
from analysis.models.moult.parameters import SELECTIVITY
from analysis.models.moult.settings import Input, MoultSettings
from analysis.models.sized import schedules as sized
from analysis.models.sized.fates import past_periods
from analysis.models.sized.parameters import selectivity_parameters
from analysis.models.sized.schedules import cells

NEGLIGIBLE_GROWTH = 1e-30


def lay_out(assessment: Input) -> Data:
    """The arrays of a checked assessment."""
    settings = assessment.settings
    recruitment = settings.recruitment
    weight = cells(sized.weights(settings))
    moulting = cells(schedules.moult_probabilities(settings))
    growth = _growth(settings, weight.size)
    periods, period = past_periods(assessment)
    sigma_r_place = SELECTIVITY + len(selectivity_parameters(settings))
    data = Data(
        moulting=moulting,
        growth=growth,
        reach=_reach(growth),
        natural=float(np.exp(-settings.biology.natural_mortality_per_year)),
        recruit_sizes=cells(schedules.recruit_sizes(settings)),
        unfished=np.zeros(moulting.shape),
        weight=weight,
        eggs=cells(schedules.eggs(settings)),
        unit=np.ones(weight.size) if assessment.catch.counted_fleets else weight,
        **periods._asdict(),
        period=period,
        catch=sized.catch_by_step(assessment)[:, 0].copy(),
        catch_sd=settings.penalties.catch_sd,
        first_deviation=recruitment.years(assessment.years).start - assessment.years.start,
        random_deviations=int(recruitment.deviations == "random"),
        sigma_r_place=sigma_r_place,
        first_residual=sigma_r_place + 1,
        recruitment_sd=recruitment.sd,
    )
    return data._replace(unfished=steady_state(data, np.ones(weight.size)))


def _growth(settings: MoultSettings, count: int) -> Matrix:
    """`Data.growth`: each sex's matrix along the diagonal, padded to `count` cells."""
    growth = block_diag(*schedules.transitions(settings))
    growth = np.where(growth > NEGLIGIBLE_GROWTH, growth, 0)
    return np.pad(growth, (0, count - len(growth)))


def _reach(growth: Matrix) -> int:
    """`Data.reach`, rounded up to suit vector instructions."""
    old, new = np.nonzero(growth)
    first_of_four = old - old % 4
    reach = int((new - first_of_four).max(initial=0)) + 1
    return min(sized.rounded_up(reach, sized.CELL_MULTIPLE), len(growth))
