"""An assessment as the kernels read it, and the words that they use for the shapes of arrays.

- `cells` are the combinations of sex and age: every age of one sex, and then of the other. Age is
  counted in steps.
- `sizes` are the combinations of sex and size class, in the same order, and may be padded.
- `steps` are those of one year.
- `rows` are the versions of each gear's selectivity, which `sized.blocks.Rows` numbers.
- A *view* is what one gear would count or weigh for each animal. The design that the models with
  sizes share has its views by size, and each becomes a view by age through the length key.
"""

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from analysis.core.arrays import Array, Cube, Integers, Matrix
from analysis.models.age_structured import schedules
from analysis.models.age_structured.initial import InitialFleet, initial_fleets
from analysis.models.age_structured.parameters import SELECTIVITY
from analysis.models.age_structured.settings import Input
from analysis.models.sized import schedules as sized
from analysis.models.sized.ageing import AgeCompositions
from analysis.models.sized.base import Observed
from analysis.models.sized.blocks import Rows
from analysis.models.sized.compositions import Sample
from analysis.models.sized.curves import BY_WIDTH, DOUBLE_NORMAL, FLAT, Curves, slot_places
from analysis.models.sized.design import Design, sample_terms
from analysis.models.sized.parameters import selectivity_parameters
from analysis.models.sized.views import View, Views, as_columns

NOT_FISHING = -1
_FORMS = {"flat": FLAT, "logistic": BY_WIDTH, "double-normal": DOUBLE_NORMAL}


class Data(NamedTuple):
    """The schedules, the catch and the settings of an assessment, as plain numbers."""

    # Life history.
    ages: int  # the number of ages in each sex
    key: Matrix  # (cells, classes) the share of a cell in each size class, in mid-step
    gear_ages: Matrix  # (rows, cells) the part of selectivity by age that no parameter shapes
    mortality: Array  # (cells,) natural mortality in one step, for each unit of M
    exposure: Array  # (cells,) the sum of `mortality` over all younger ages
    fecundity: Array  # (cells,) the mature kg of one animal
    sex_shares: Array  # (sexes,) of recruits

    # Seasons, from the start of the fishing year.
    month_shares: Array  # (12,) of recruits, before mu and kappa
    month_angles: Array  # (12,) each month's place in the calendar year, in radians
    waves: Matrix  # (2, steps) the cosine and sine of the angle at the middle of each step

    # The catch. From view `first_view[t]` on, there is a view for each fleet of the animals that
    # it kills in step t, and then one for each fleet of its catch in its own unit.
    catch: Matrix  # (years * steps, fleets) in each fleet's own unit, kg or animals
    catch_sd: float  # of the penalty on the log of a shortfall
    first_view: Integers  # (years * steps,)

    # Recruitment deviations.
    early_years: int  # the broods before the first year that have one
    effect_years: Integers  # (deviations,) the year of each, counted from the first of those
    first_effect: int  # the position of the first one's parameter
    standardised: int  # 1 if the parameters are in units of sigma_r, and else 0
    bias_shares: Array  # (deviations,) the share of sigma_r^2 / 2 that is taken off each
    in_zero_sum: Array  # (deviations,) 1 for each of those whose sum is held at zero, and else 0

    # Size samples. The stock is sorted by size for each of these pairs of a step and a row.
    sample_step: Integers
    sample_gear: Integers

    # The variance of an observation's log is its own, plus one that is added to its whole series.
    known_variance: Array  # (observations,) from the CV
    least_added: Array  # (series,)
    most_added: Array  # (series,)

    # Selectivity by age. With `gear_ages` these are the fields of a `Curves`.
    whole_years: Array  # (ages,)
    age_forms: Integers
    age_slots: Integers

    # The fishing before the first year.
    fished: int  # 1 if there was any, and else 0
    initial_places: Integers  # (fleets,) the position of the fleet's F, or `NOT_FISHING`
    initial_seasons: Matrix  # (steps, fleets) the share of that F in each step
    initial_catch: Array  # (fleets,) a year, in the fleet's own unit, or 0 if it is not fitted
    initial_sd: Array  # (fleets,) of the log of that catch
    initial_follows_curve: int  # 1 if recruits follow the stock-recruit curve, and 0 for R0


class AgeDesign(NamedTuple):
    """The samples of ages. As in `sized.design`, each is a mixture of terms."""

    term_owner: Integers
    term_step: Integers
    term_view: Integers
    term_weight: Array
    years: Integers  # (cells,) whole years of age
    errors: Integers  # (samples,) the place of its ageing error and sex in `read_as`
    read_as: Cube  # (errors, years, classes) the animals recorded in each class, for one of an age
    recorded: Matrix  # (errors, years) their sum, which is 1 unless some classes are unsexed
    proportions: Matrix  # (samples, classes) as observed
    least_size: Array  # (samples,) the limits between which its effective size is estimated
    most_size: Array
    weight: float
    added_proportion: float
    joins_tails: int  # 1 if empty tails are joined to their neighbours, and else 0


def lay_out_ages(assessment: Input, samples: Sequence[Sample], views: Views) -> AgeDesign:
    """The samples of ages as the kernels read them. Their views are added to `views`."""
    settings = assessment.settings
    setting = settings.age_compositions or AgeCompositions(last_years=1)
    terms = sample_terms(assessment, samples, views)
    errors = list(dict.fromkeys([("", ""), *((s.ageing_error, s.sex) for s in samples)]))
    years = settings.biology.oldest_age_years + 1
    read_as = np.array([setting.recorded_as(error, sex, years) for error, sex in errors])
    amounts = np.reshape([sample.amounts for sample in samples], (-1, setting.classes.size))
    size_ranges = [sample.size_range(setting) for sample in samples]
    return AgeDesign(
        term_owner=np.array([term.owner for term in terms], dtype=np.int64),
        term_step=np.array([term.step for term in terms], dtype=np.int64),
        term_view=np.array([term.view for term in terms], dtype=np.int64),
        term_weight=np.array([term.weight for term in terms], dtype=float),
        years=np.tile(schedules.whole_years(settings), len(settings.biology.sexes)),
        errors=np.array([errors.index((s.ageing_error, s.sex)) for s in samples], dtype=np.int64),
        read_as=read_as,
        recorded=read_as.sum(axis=2),
        proportions=amounts / amounts.sum(axis=1, keepdims=True),
        least_size=np.array([least for least, _ in size_ranges], dtype=float),
        most_size=np.array([most for _, most in size_ranges], dtype=float),
        weight=setting.weight,
        added_proportion=setting.added_proportion,
        joins_tails=int(setting.joined_tails),
    )


def lay_out(assessment: Input, observed: Observed) -> tuple[Data, Design]:
    """The kernels' data, and the shared design with the views of the fleets' catch added to it."""
    settings = assessment.settings
    recruitment = settings.recruitment
    design = observed.design
    fleets = len(settings.fleets)

    _, period = sized.retention_periods(assessment)
    first_view = len(observed.views.views) + 2 * fleets * period
    views = [*observed.views.views, *_catch_views(assessment, observed.views, period)]

    # A sample's term points to its pair of step and row, in place of its step.
    step_and_gear = np.column_stack([design.term_step, design.view_row[design.term_view]])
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

    age_curves = _age_curves(assessment)
    first_initial = SELECTIVITY + len(selectivity_parameters(settings))
    fished = initial_fleets(assessment)
    places = {name: first_initial + place for place, name in enumerate(fished)}
    idle = InitialFleet(catch=0.0, cv=1.0, seasons=np.zeros(assessment.steps_per_year))
    initial = [fished.get(name, idle) for name in settings.fleets]
    early_years = settings.initial.deviation_years
    deviation_years = np.array(schedules.deviation_years(assessment), dtype=np.int64)

    data = Data(
        ages=schedules.ages(settings).size,
        key=np.concatenate(schedules.length_key(settings, elapsed=0.5)),
        gear_ages=age_curves.scaling,
        mortality=schedules.mortality(settings).ravel(),
        exposure=schedules.exposure(settings).ravel(),
        fecundity=schedules.fecundity(settings).ravel(),
        sex_shares=schedules.sex_shares(settings),
        month_shares=assessment.calendar.shares_by_step(recruitment.by_month, 12),
        month_angles=np.pi / 6 * months,
        waves=np.array([np.cos(middles), np.sin(middles)]),
        catch=np.ascontiguousarray(sized.catch_by_step(assessment)),
        catch_sd=settings.penalties.catch_sd,
        first_view=first_view,
        early_years=early_years,
        effect_years=deviation_years - assessment.years.start + early_years,
        first_effect=first_initial + len(fished),
        standardised=int(recruitment.deviations == "random"),
        bias_shares=schedules.bias_shares(assessment),
        in_zero_sum=schedules.in_zero_sum(assessment),
        sample_step=pairs[:, 0].copy(),
        sample_gear=pairs[:, 1].copy(),
        known_variance=known_variance.copy(),
        least_added=np.where(has_cv, 0, design.least_sd**2),
        most_added=np.where(cv_is_exact, 0, design.most_sd**2),
        whole_years=age_curves.sizes,
        age_forms=age_curves.forms,
        age_slots=age_curves.slots,
        fished=int(bool(fished)),
        initial_places=np.array(
            [places.get(name, NOT_FISHING) for name in settings.fleets], dtype=np.int64
        ),
        initial_seasons=np.column_stack([fleet.seasons for fleet in initial]),
        initial_catch=np.array([fleet.catch for fleet in initial], dtype=float),
        initial_sd=np.sqrt(np.log1p([fleet.cv**2 for fleet in initial])),
        initial_follows_curve=int(settings.initial.recruitment == "equilibrium"),
    )
    extended = design._replace(
        **as_columns(views),
        term_step=np.append(design.term_step[: design.index_terms], pair_of_term),
    )
    return data, extended


def _catch_views(assessment: Input, views: Views, period: Integers) -> list[View]:
    """For each period: every fleet's view of the animals it kills, and then of its landings."""
    fleets = assessment.settings.fleets
    _, first_steps = np.unique(period, return_index=True)
    return [
        views.view(fleet, step, partial(multipliers, assessment, fleet, step))
        for step in first_steps
        for multipliers in (_killed, _landed)
        for fleet in fleets
    ]


def _killed(assessment: Input, fleet: str, step: int, curve: float) -> Matrix:
    """By sex and size: the share of selected animals that is landed, or dies once released."""
    kept = sized.retained(assessment, fleet, step) * curve
    return kept + (1 - kept) * sized.discard_mortality(assessment.settings, fleet)


def _landed(assessment: Input, fleet: str, step: int, curve: float) -> Matrix:
    """By sex and size: what one selected animal adds to a fleet's catch, in its own unit."""
    kept = sized.retained(assessment, fleet, step) * curve
    if fleet in assessment.catch.counted_fleets:
        return kept
    return kept * sized.weights(assessment.settings)


def _age_curves(assessment: Input) -> Curves:
    """Selectivity against whole years of age, in the same rows as that against size."""
    settings = assessment.settings
    sexes = settings.biology.sexes
    rows = Rows(settings, assessment.years).selecting
    curves = [
        (settings.age_gears[gear].age_curve(sex), year) for gear, year in rows for sex in sexes
    ]
    return Curves(
        sizes=schedules.whole_years(settings).astype(float),
        sexes=len(sexes),
        forms=np.array([_FORMS[curve.form] for curve, _ in curves], dtype=np.int64),
        slots=slot_places(settings, SELECTIVITY, [(curve.slots, year) for curve, year in curves]),
        scaling=np.array(
            [schedules.fixed_selectivity(settings, gear, year).ravel() for gear, year in rows]
        ),
    )
