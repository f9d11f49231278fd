"""An assessment as the kernel reads it. A *cell* here is one sex and age.

The shared design's views are by size. Each becomes a view by age through the length key.
"""

from typing import NamedTuple

import numpy as np

from analysis.arrays import Array, Integers, Matrix
from analysis.models.age_structured import schedules
from analysis.models.age_structured.parameters import SELECTIVITY
from analysis.models.age_structured.settings import Input
from analysis.models.sized import schedules as sized
from analysis.models.sized.base import Observed
from analysis.models.sized.design import Design
from analysis.models.sized.parameters import selectivity_parameters


class Data(NamedTuple):
    """`key` is by cell and size class, in mid-step. `month_shares` and `month_angles` follow the
    fishing year, and `waves` has the cosine and sine of the middle of each step.

    From view `first_view[t]` come each fleet's numbers kept in step t, then each one's catch in its
    own unit. The parameter `first_effect` is the deviation of year `first_deviation`. The stock is
    sorted by size for each pair of `sample_step` and `sample_gear`. An observation's variance is
    its `known_variance` plus one for its series, between `least_added` and `most_added`.
    """

    ages: int
    key: Matrix
    gear_ages: Matrix
    mortality: Array
    exposure: Array
    fecundity: Array
    sex_shares: Array
    month_shares: Array
    month_angles: Array
    waves: Matrix
    catch: Matrix
    catch_sd: float
    first_view: Integers
    first_deviation: int
    first_effect: int
    standardised: int
    bias_shares: Array
    sample_step: Integers
    sample_gear: Integers
    known_variance: Array
    least_added: Array
    most_added: Array


def lay_out(assessment: Input, observed: Observed) -> tuple[Data, Design]:
    settings, design, recruitment = (
        assessment.settings,
        observed.design,
        assessment.settings.recruitment,
    )
    retention, period = sized.retention_periods(assessment)
    weight, fleets = sized.cells(sized.weights(settings)), len(settings.fleets)
    counted = np.isin(list(settings.fleets), assessment.catch.counted_fleets)[:, None]
    views = np.concatenate([retention, retention * np.where(counted, 1, weight)], axis=1)

    sampled = np.column_stack([design.term_step, design.view_gear[design.term_view]])
    pairs, rows = np.unique(sampled[design.index_terms :], axis=0, return_inverse=True)
    known = observed.rows.log_variance.to_numpy(float)
    has_cv = np.bincount(design.series, known) > 0
    months = np.array([assessment.calendar.month(position) for position in range(12)])
    middles = np.pi / 6 * (months[0] + np.arange(12).reshape(assessment.steps_per_year, -1).mean(1))
    data = Data(
        ages=schedules.ages(settings).size,
        key=np.concatenate(schedules.length_key(settings, 0.5)),
        gear_ages=np.tile(schedules.gear_ages(settings), len(settings.biology.sexes)),
        mortality=schedules.mortality(settings).ravel(),
        exposure=schedules.exposure(settings).ravel(),
        fecundity=schedules.fecundity(settings).ravel(),
        sex_shares=schedules.sex_shares(settings),
        month_shares=assessment.calendar.shares_by_step(recruitment.by_month, 12),
        month_angles=np.pi / 6 * months,
        waves=np.array([np.cos(middles), np.sin(middles)]),
        catch=np.ascontiguousarray(sized.catch_by_step(assessment)),
        catch_sd=settings.penalties.catch_sd,
        first_view=design.view_gear.size + 2 * fleets * period,
        first_deviation=recruitment.years(assessment.years).start - assessment.years.start,
        first_effect=SELECTIVITY + len(selectivity_parameters(settings)),
        standardised=int(recruitment.deviations == "random"),
        bias_shares=schedules.bias_shares(assessment),
        sample_step=pairs[:, 0].copy(),
        sample_gear=pairs[:, 1].copy(),
        known_variance=known.copy(),
        # The shared design scales a CV by 1 or more, and gives the error of a series without one.
        least_added=np.where(has_cv, 0, design.least_sd**2),
        most_added=np.where(has_cv & (design.most_sd == 1), 0, design.most_sd**2),
    )
    return data, design._replace(
        view_gear=np.append(design.view_gear, np.tile(np.arange(fleets), 2 * len(retention))),
        view_cells=np.vstack([design.view_cells, *views]),
        term_step=np.append(design.term_step[: design.index_terms], rows),
    )
