"""What the settings fix about each sex and size. An array by size has one row for each sex."""

import datetime
import math
from collections.abc import Sequence
from functools import reduce

import numpy as np
from scipy.special import expit

from analysis.arrays import Array, Matrix
from analysis.biology.transition import gamma_transition, moult_transition, seasonal_growth
from analysis.inputs.assessment import Assessment
from analysis.inputs.compositions import COMBINED
from analysis.inputs.records import WHOLE_YEAR
from analysis.inputs.sizes import TOLERANCE_MM, SizeLimit, SizeWindow
from analysis.inputs.table import KG_PER_LB
from analysis.models.length_structured.settings import LengthSettings

Input = Assessment[LengthSettings]
LEAST_INDEX_SD = 0.05
"""Without a floor, free recruitment could fit a short index exactly, and claim no error."""
WARM_UP_MORTALITY = 12.0
"""By default the warm-up lasts until natural mortality alone has summed to this."""


def weights(settings: LengthSettings) -> Matrix:
    """In kg (Equation 4)."""
    rows = []
    for life in settings.biology.sexes.values():
        weight = life.weight
        if weight.a and weight.b:
            rows.append(weight.a * settings.sizes.midpoints**weight.b / 1000)
        else:
            rows.append(np.array(weight.by_size_kg or KG_PER_LB * np.array(weight.by_size_lb)))
    return np.array(rows)


def maturity(settings: LengthSettings) -> Matrix:
    """The share that spawns: none, for a sex that is not counted in spawning."""
    sizes, rows = settings.sizes.midpoints, []
    for sex, life in settings.biology.sexes.items():
        curve = life.maturity
        if curve is None or sex not in settings.biology.spawners:
            rows.append(np.zeros(sizes.size))
        elif curve.l50_mm and curve.l95_mm:
            rows.append(
                expit(math.log(19) * (sizes - curve.l50_mm) / (curve.l95_mm - curve.l50_mm))
            )
        elif curve.intercept is not None and curve.slope_per_mm:
            rows.append(expit(curve.intercept + curve.slope_per_mm * sizes))
        else:
            rows.append(np.array(curve.by_size))
    return np.array(rows)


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


def admitted(
    settings: LengthSettings, sexes: Sequence[str] | None, limits: Sequence[SizeLimit]
) -> Matrix:
    """1 for these sexes, from the last minimum that applies to each up to the last maximum."""
    rows, sizes = [], settings.sizes.midpoints + TOLERANCE_MM
    for sex in settings.biology.sexes:
        lower, upper = 0.0, math.inf
        for limit in limits:
            if limit.sex in (None, sex):
                least, most = limit.ends(settings.sizes)
                lower, upper = lower if least is None else least, upper if most is None else most
        rows.append((sizes >= lower) & (sizes < upper) & (sexes is None or sex in sexes))
    return np.array(rows, dtype=float)


def windows(assessment: Input, name: str, step: int, position: int) -> list[SizeWindow]:
    """The size windows of an index series that apply in its month, or in any month of a step."""
    length = assessment.settings.months_per_step
    positions = range(step * length, (step + 1) * length) if position == WHOLE_YEAR else [position]
    months = {assessment.calendar.month(place) for place in positions}
    own = assessment.settings.index_series(name).sizes
    return [window for window in own if months & set(window.months or months)]


def retained(assessment: Input, fleet: str, step: int) -> Matrix:
    """What a fleet may keep in a step."""
    settings = assessment.settings
    return admitted(settings, settings.kept_by(fleet).sexes, legal_sizes(assessment, fleet, step))


def legal_sizes(assessment: Input, fleet: str, step: int) -> Sequence[SizeLimit]:
    """A fleet's limits that have begun by the middle of a step, earliest first."""
    settings, calendar = assessment.settings, assessment.calendar
    year, k = divmod(step, assessment.steps_per_year)
    position, half = divmod((2 * k + 1) * settings.months_per_step, 2)
    calendar_year = calendar.calendar_year(assessment.years[0] + year, position)
    day = datetime.date(calendar_year, calendar.month(position), 15 if half else 1)
    rules = settings.kept_by(fleet)
    limits = sorted(rules.legal_sizes, key=lambda r: (r.since or datetime.date.min, bool(r.sex)))
    return [limit for limit in limits if (limit.since or day) <= day]


def catch_by_step(assessment: Input) -> Matrix:
    """By step and then fleet, in the order of the settings and in each fleet's own unit."""
    catch = assessment.catch
    amounts = catch.amounts[[catch.fleets.index(fleet) for fleet in assessment.settings.fleets]]
    return amounts.reshape(len(amounts), -1, assessment.settings.months_per_step).sum(axis=2).T


def rough_catch_kg(assessment: Input) -> Matrix:
    """`catch_by_step`, with a counted animal at the mean weight of the classes that are kept."""
    settings, catch = assessment.settings, catch_by_step(assessment)
    for place, fleet in enumerate(settings.fleets):
        if fleet in assessment.catch.counted_fleets:
            kept = retained(assessment, fleet, len(catch) - 1) + 1e-12
            catch[:, place] *= np.average(weights(settings), weights=kept)
    return catch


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


def in_numbers(assessment: Input, name: str) -> bool:
    """Whether an index is of numbers. Unless told, a fleet's is in the unit of its catch."""
    series = assessment.settings.index_series(name)
    counted = series.observes in assessment.catch.counted_fleets
    return series.quantity == "numbers" if series.quantity else counted
