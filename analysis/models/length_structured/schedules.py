"""What the settings fix about growth, mortality, recruits and the series that drive them."""

import math
from functools import reduce

import numpy as np

from analysis.core.arrays import Array, Matrix
from analysis.inputs.assessment import Assessment
from analysis.inputs.reading.compositions import COMBINED
from analysis.inputs.reading.records import WHOLE_YEAR
from analysis.models.biology.transition import gamma_transition, moult_transition, seasonal_growth
from analysis.models.length_structured.settings import LengthSettings
from analysis.models.sized.schedules import catch_by_step, sex_shares

Input = Assessment[LengthSettings]
WARM_UP_MORTALITY = 12.0
"""By default the warm-up lasts until natural mortality alone has summed to this."""


def natural_mortality(settings: LengthSettings) -> Array:
    """Natural mortality a year, by class: as it is fixed, or where the parameter m starts."""
    classes = settings.sizes.midpoints.size
    if rates := settings.biology.natural_mortality_per_year:
        return np.resize(rates, classes)
    given = settings.parameters.get("m")
    start = (given.fixed or given.start) if given else None
    if start is None or start <= 0:  # the checks report this, and need a rate to get that far
        start = 1.0
    return np.full(classes, start)


def recruit_sizes(settings: LengthSettings) -> Matrix:
    """By sex and size: the share of the recruits, Lambda."""
    size = settings.recruitment.size
    sizes = settings.sizes
    if size.median_mm and size.log_sd:
        log_density = -0.5 * (np.log(sizes.midpoints / size.median_mm) / size.log_sd) ** 2
        shares = np.exp(log_density - log_density.max()) * np.diff(sizes.edges) / sizes.midpoints
    else:
        shares = np.zeros(sizes.midpoints.size)
        shares[: len(size.by_size or ())] = size.by_size
    return np.outer(sex_shares(settings, settings.recruitment.female_share), shares / shares.sum())


def transitions(assessment: Input) -> Array:
    """The chance of growing from one class to another: by step, sex, old class and new class."""
    months = [assessment.calendar.month(position) for position in range(12)]
    steps = np.reshape(months, (assessment.steps_per_year, -1)).tolist()
    sexes = assessment.settings.biology.sexes
    return np.array([[_transition(assessment, sex, step) for sex in sexes] for step in steps])


def annual_growth(assessment: Input) -> tuple[Matrix, Matrix]:
    """By sex and class: the mean and variance of a year's growth in mm, as the matrices give it."""
    year = reduce(np.matmul, transitions(assessment))
    sizes = assessment.settings.sizes.midpoints
    mean_size = year @ sizes
    return mean_size - sizes, year @ sizes**2 - mean_size**2


def supplied_matrix(assessment: Input, sex: str) -> Matrix:
    """One sex's growth at a moult, by old and new class. A class without rows has only zeros."""
    count = assessment.settings.sizes.midpoints.size
    table = assessment.growth
    matrix = np.zeros((count, count))
    if table is not None:
        rows = table[table.sex == sex]
        if rows.empty:
            rows = table[table.sex == COMBINED]
        matrix[rows.from_class - 1, rows.to_class - 1] = rows.probability
    return matrix


def _transition(assessment: Input, sex: str, months: list[int]) -> Matrix:
    """One sex's growth over these calendar months, by old and new class (Equations 6 and 7)."""
    growth = assessment.settings.biology.sexes[sex].growth
    edges = assessment.settings.sizes.edges
    if growth.l_inf_mm and growth.k_per_year and growth.scale_mm:
        z = sum(
            seasonal_growth(month, growth.k_per_year, growth.cosine_per_year, growth.sine_per_year)
            for month in months
        )
        nearest = growth.classing == "nearest"
        return gamma_transition(edges, growth.l_inf_mm, z, growth.scale_mm, nearest=nearest)
    moulting = np.resize(growth.moult_probability, edges.size - 1)
    one_moult = moult_transition(supplied_matrix(assessment, sex), moulting)
    moults = len(set(months) & set(growth.moult_months or ()))
    return np.linalg.matrix_power(one_moult, moults)


def warm_up_years(settings: LengthSettings) -> int:
    """The years of steady fishing before the first that is assessed."""
    if settings.initial.state == "unfished":
        return 0
    usual = math.ceil(WARM_UP_MORTALITY / natural_mortality(settings).min())
    return settings.initial.warm_up_years or min(max(usual, 10), 100)


def unfished_per_recruit(assessment: Input) -> Matrix:
    """By sex and size: roughly the animals that one recruit a year leaves, summed over steps."""
    settings = assessment.settings
    survival = np.exp(-natural_mortality(settings) / assessment.steps_per_year)
    moves = survival[:, None] * transitions(assessment).mean(axis=0)
    staying = np.eye(survival.size) - moves.transpose(0, 2, 1)
    return np.linalg.solve(staying, recruit_sizes(settings)[..., None])[..., 0].astype(float)


def driver(assessment: Input, name: str) -> Matrix:
    """An unfitted series by year and month, with NaN where it has no value.

    A value for a whole year stands in each of its months.
    """
    values = np.full((len(assessment.years), 12), np.nan)
    for row in assessment.unfitted[assessment.unfitted.name == name].itertuples():
        months = slice(None) if row.position == WHOLE_YEAR else row.position
        values[row.year - assessment.years[0], months] = row.value
    return values


def catch_or_effort(assessment: Input) -> Matrix:
    """By step and fleet: its catch, or its effort if that drives it.

    Effort for a whole year is spread evenly over it.
    """
    amounts = catch_by_step(assessment)
    records = assessment.unfitted
    for place, fleet in enumerate(assessment.settings.fleets.values()):
        if fleet.effort:
            effort = np.nan_to_num(driver(assessment, fleet.effort))
            if (records.position[records.name == fleet.effort] == WHOLE_YEAR).any():
                effort /= 12
            amounts[:, place] = effort.reshape(len(amounts), -1).sum(axis=1)
    return amounts


def covariate(assessment: Input) -> Array:
    """By year: the standardised log of the covariate's mean, and zero in a year without it."""
    name = assessment.settings.recruitment.covariate
    records = assessment.unfitted
    logs = np.log(records[records.name == name].groupby("year").value.mean())
    standardised = (logs - logs.mean()) / logs.std(ddof=0)
    return standardised.reindex(assessment.years).fillna(0).to_numpy(float)
