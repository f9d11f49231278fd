"""An assessment as the kernels read it, and the words that they use for the shapes of arrays.

- `cells` are the combinations of sex and age: every age of one sex, and then of the other. Age is
  counted in steps.
- `sizes` are the combinations of sex and size class, in the same order, and may be padded.
- `steps` are those of one year.
- A *view* is what one gear would count or weigh for each animal. The design that the models with
  sizes share has its views by size, and each becomes a view by age through the length key.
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
    """The schedules, the catch and the settings of an assessment, as plain numbers."""

    # Life history.
    ages: int  # the number of ages in each sex
    key: Matrix  # (cells, classes) the share of a cell in each size class, in mid-step
    gear_ages: Matrix  # (gears, cells) 1 if the gear can catch that age, and else 0
    mortality: Array  # (cells,) natural mortality in one step, for each unit of M
    exposure: Array  # (cells,) the sum of `mortality` over all younger ages
    fecundity: Array  # (cells,) the mature kg of one animal
    sex_shares: Array  # (sexes,) of recruits

    # Seasons, from the start of the fishing year.
    month_shares: Array  # (12,) of recruits, before mu and kappa
    month_angles: Array  # (12,) each month's place in the calendar year, in radians
    waves: Matrix  # (2, steps) the cosine and sine of the angle at the middle of each step

    # The catch. From view `first_view[t]` on, there is a view for each fleet of the animals that
    # it keeps in step t, and then one for each fleet of its catch in its own unit.
    catch: Matrix  # (years * steps, fleets) in each fleet's own unit, kg or animals
    catch_sd: float  # of the penalty on the log of a shortfall
    first_view: Integers  # (years * steps,)

    # Recruitment deviations.
    first_deviation: int  # the first year that has one, counted from zero
    first_effect: int  # the position of that year's parameter
    standardised: int  # 1 if the parameters are in units of sigma_r, and else 0
    bias_shares: Array  # (deviations,) the share of sigma_r^2 / 2 that is taken off each

    # Size samples. The stock is sorted by size for each of these pairs of a step and a gear.
    sample_step: Integers
    sample_gear: Integers

    # The variance of an observation's log is its own, plus one that is added to its whole series.
    known_variance: Array  # (observations,) from the CV
    least_added: Array  # (series,)
    most_added: Array  # (series,)


def lay_out(assessment: Input, observed: Observed) -> tuple[Data, Design]:
    """The kernels' data, and the shared design with the views of the fleets' catch added to it."""
    settings = assessment.settings
    recruitment = settings.recruitment
    design = observed.design
    fleets = len(settings.fleets)

    # Under each set of retention rules, every fleet has a view in animals and one in its own unit.
    retention, period = sized.retention_periods(assessment)
    weight = sized.cells(sized.weights(settings))
    counted = np.isin(list(settings.fleets), assessment.catch.counted_fleets)
    unit = np.where(counted[:, None], 1, weight)
    catch_views = np.concatenate([retention, retention * unit], axis=1)
    catch_view_gear = np.tile(np.arange(fleets), 2 * len(retention))

    # A sample's term points to its pair of step and gear, in place of its step.
    step_and_gear = np.column_stack([design.term_step, design.view_gear[design.term_view]])
    pairs, pair_of_term = np.unique(
        step_and_gear[design.index_terms :], axis=0, return_inverse=True
    )

    # The shared design scales a CV by 1 or more, and gives the error of a series without one.
    known_variance = observed.rows.log_variance.to_numpy(float)
    has_cv = np.bincount(design.series, weights=known_variance) > 0
    cv_is_exact = has_cv & (design.most_sd == 1)

    months = np.array([assessment.calendar.month(position) for position in range(12)])
    positions_by_step = np.arange(12).reshape(assessment.steps_per_year, -1)
    middles = np.pi / 6 * (months[0] + positions_by_step.mean(axis=1))

    data = Data(
        ages=schedules.ages(settings).size,
        key=np.concatenate(schedules.length_key(settings, elapsed=0.5)),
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
        known_variance=known_variance.copy(),
        least_added=np.where(has_cv, 0, design.least_sd**2),
        most_added=np.where(cv_is_exact, 0, design.most_sd**2),
    )
    extended = design._replace(
        view_gear=np.append(design.view_gear, catch_view_gear),
        view_cells=np.vstack([design.view_cells, *catch_views]),
        term_step=np.append(design.term_step[: design.index_terms], pair_of_term),
    )
    return data, extended
