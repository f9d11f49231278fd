"""What the settings fix about growth, mortality, recruits and the series that drive them."""

import math
from functools import reduce

import numpy as np

from analysis.arrays import Array, Matrix
from analysis.biology.transition import gamma_transition, moult_transition, seasonal_growth
from analysis.inputs.assessment import Assessment
from analysis.inputs.compositions import COMBINED
from analysis.inputs.records import WHOLE_YEAR
from analysis.models.length_structured.settings import LengthSettings
from analysis.models.sized.schedules import catch_by_step

Input = Assessment[LengthSettings]
WARM_UP_MORTALITY = 12.0
"""By default the warm-up lasts until natural mortality alone has summed to this."""


def natural_mortality(settings: LengthSettings) -> Array:
    """Per year and by class: as it is fixed, or where the parameter m starts."""
    rates, given = settings.biology.natural_mortality_per_year, settings.parameters.get("m")
    start = (given.fixed or given.start or 0) if given else 0
    return np.resize(rates or (start if start > 0 else 1.0), settings.sizes.midpoints.size)


def recruit_sizes(settings: LengthSettings) -> Matrix:
    """Lambda, times each sex's share."""
    size, sizes = settings.recruitment.size, settings.sizes
    if size.median_mm and size.log_sd:
        log_density = -0.5 * (np.log(sizes.midpoints / size.median_mm) / size.log_sd) ** 2
        shares = np.exp(log_density - log_density.max()) * np.diff(sizes.edges) / sizes.midpoints
    else:
        shares = np.zeros(sizes.midpoints.size)
        shares[: len(size.by_size or ())] = size.by_size
    female = settings.recruitment.female_share
    by_sex = [female, 1 - female] if len(settings.biology.sexes) == 2 else [1.0]
    return np.outer(by_sex, shares / shares.sum())


def transitions(assessment: Input) -> Array:
    """By step, sex, old class and new class."""
    months = [assessment.calendar.month(position) for position in range(12)]
    steps = np.reshape(months, (assessment.steps_per_year, -1)).tolist()
    sexes = assessment.settings.biology.sexes
    return np.array([[_transition(assessment, sex, step) for sex in sexes] for step in steps])


def annual_growth(assessment: Input) -> tuple[Matrix, Matrix]:
    """The mean and variance of a year's growth from each class, in mm, as the matrices give it."""
    year, sizes = reduce(np.matmul, transitions(assessment)), assessment.settings.sizes.midpoints
    return year @ sizes - sizes, year @ sizes**2 - (year @ sizes) ** 2


def supplied_matrix(assessment: Input, sex: str) -> Matrix:
    """The rows of the growth table that apply to this sex; zero for a class that has none."""
    count, table = assessment.settings.sizes.midpoints.size, assessment.growth
    matrix = np.zeros((count, count))
    if table is not None:
        rows = table[table.sex == (sex if (table.sex == sex).any() else COMBINED)]
        matrix[rows.from_class - 1, rows.to_class - 1] = rows.probability
    return matrix


def _transition(assessment: Input, sex: str, months: list[int]) -> Matrix:
    growth, edges = assessment.settings.biology.sexes[sex].growth, assessment.settings.sizes.edges
    if growth.l_inf_mm and growth.k_per_year and growth.scale_mm:
        rates = growth.k_per_year, growth.cosine_per_year, growth.sine_per_year
        z, nearest = sum(seasonal_growth(m, *rates) for m in months), growth.classing == "nearest"
        return gamma_transition(edges, growth.l_inf_mm, z, growth.scale_mm, nearest=nearest)
    moulting = np.resize(growth.moult_probability, edges.size - 1)
    moult = moult_transition(supplied_matrix(assessment, sex), moulting)
    return np.linalg.matrix_power(moult, len(set(months) & set(growth.moult_months or ())))


def warm_up_years(settings: LengthSettings) -> int:
    if settings.initial.state == "unfished":
        return 0
    usual = math.ceil(WARM_UP_MORTALITY / natural_mortality(settings).min())
    return settings.initial.warm_up_years or min(max(usual, 10), 100)


def unfished_per_recruit(assessment: Input) -> Matrix:
    """Roughly, the numbers that one recruit a year leaves, summed over the steps of a year."""
    settings = assessment.settings
    survival = np.exp(-natural_mortality(settings) / assessment.steps_per_year)
    moves = survival[:, None] * transitions(assessment).mean(axis=0)
    staying = np.eye(survival.size) - moves.transpose(0, 2, 1)
    return np.linalg.solve(staying, recruit_sizes(settings)[..., None])[..., 0].astype(float)


def driver(assessment: Input, name: str) -> Matrix:
    """A series by year and month. A value for a whole year is in each month, and none is NaN."""
    values = np.full((len(assessment.years), 12), np.nan)
    for row in assessment.unfitted[assessment.unfitted.name == name].itertuples():
        months = slice(None) if row.position == WHOLE_YEAR else row.position
        values[row.year - assessment.years[0], months] = row.value
    return values


def catch_or_effort(assessment: Input) -> Matrix:
    """By step and fleet. Effort for a whole year is spread evenly over it."""
    amounts, records = catch_by_step(assessment), assessment.unfitted
    for place, fleet in enumerate(assessment.settings.fleets.values()):
        if fleet.effort:
            annual = (records.position[records.name == fleet.effort] == WHOLE_YEAR).any()
            effort = np.nan_to_num(driver(assessment, fleet.effort)) / (12 if annual else 1)
            amounts[:, place] = effort.reshape(len(amounts), -1).sum(axis=1)
    return amounts


def covariate(assessment: Input) -> Array:
    """By year: the log of the series' mean, standardised, and zero in a year without it."""
    name, records = assessment.settings.recruitment.covariate, assessment.unfitted
    logs = np.log(records[records.name == name].groupby("year").value.mean())
    return (
        ((logs - logs.mean()) / logs.std(ddof=0))
        .reindex(assessment.years)
        .fillna(0)
        .to_numpy(float)
    )
