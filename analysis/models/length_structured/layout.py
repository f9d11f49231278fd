"""The arrays that the length-structured kernel reads.

A *cell* is one sex and size class. Cells run through the classes of each sex in turn, and are
padded with empty ones to a length that suits vector instructions. Steps include the warm-up.
"""

from typing import NamedTuple

import numpy as np

from analysis.arrays import Array, Cube, Integers, Matrix
from analysis.models.length_structured import schedules
from analysis.models.length_structured.gear import SLOTS
from analysis.models.length_structured.parameters import selectivity_parameters
from analysis.models.length_structured.schedules import Input

GAMMA, XI, M, MU, KAPPA, HARMONICS = range(6)
SELECTIVITY = HARMONICS + 4
FLAT, LOGISTIC, DOME = range(3)
WEIGHT, NUMBERS = range(2)
NEGLIGIBLE_GROWTH = 1e-9
CELL_MULTIPLE, BAND_MULTIPLE = 16, 4


class Data(NamedTuple):
    """The stock and its fishery. Weights are in kg.

    `growth[k, d, j]` is the share of cell j - d that moves to cell j in step k of the year.
    `mortality` is natural mortality per step, for each unit of the parameter m. A curve is one
    gear and sex; `slots` holds its four positions in the parameter vector. `retention[p, f]` is
    what fleet f keeps in the steps whose `period` is p, and `unit` whether it is counted.
    `partition` is described with the harvest.
    """

    sizes: Array
    sexes: int
    weight: Array
    fecundity: Array
    mortality: Array
    recruit_sizes: Array
    growth: Cube
    grows_first: int
    spawning: Array
    recruit_months: Array
    forms: Integers
    slots: Integers
    scaling: Matrix
    retention: Cube
    period: Integers
    unit: Integers
    partition: Array
    catch: Matrix
    catch_sd: float
    warm_up: int
    first_deviation: int
    first_coordinate: int
    least_recruitment_sd: float
    most_recruitment_sd: float


def cells(by_sex_and_size: Array) -> Array:
    """Flatten the last two axes, and pad them."""
    flat = by_sex_and_size.reshape(*by_sex_and_size.shape[:-2], -1)
    return np.pad(flat, [(0, 0)] * (flat.ndim - 1) + [(0, -flat.shape[-1] % CELL_MULTIPLE)])


def lay_out(assessment: Input) -> Data:
    settings, calendar, steps = assessment.settings, assessment.calendar, assessment.steps_per_year
    sexes, recruitment = settings.biology.sexes, settings.recruitment
    weights, rates = schedules.weights(settings), schedules.natural_mortality(settings)
    catch, warm_up = schedules.catch_by_step(assessment), schedules.warm_up_years(settings)
    opening = catch.reshape(-1, steps, catch.shape[1])[: settings.initial.catch_years].mean(axis=0)
    kept = [
        [schedules.retained(assessment, f, t) for f in settings.fleets] for t in range(len(catch))
    ]
    retention, period = np.unique(kept, axis=0, return_inverse=True)

    names = [p.name for p in selectivity_parameters(settings)]
    curves = [gear.curve(sex) for gear in settings.gears.values() for sex in sexes]
    slots = np.zeros((len(curves), 4), dtype=np.int64)
    for row, curve in zip(slots, curves, strict=True):
        places = [SELECTIVITY + names.index(name) for name in curve.parameters.values()]
        row[: len(places)] = places
    scaling = np.array([curve.by_size or np.ones(rates.size) for curve in curves], dtype=float)
    scaling = scaling.reshape(-1, weights.size)
    scaling /= np.maximum(scaling.max(axis=1, keepdims=True), 1e-300)
    counted = assessment.catch.counted_fleets
    members = [subset.bit_count() for subset in range(2 ** len(settings.fleets))]
    return Data(
        sizes=settings.sizes.in_unit(settings.sizes.midpoints),
        sexes=len(sexes),
        weight=cells(weights),
        fecundity=cells(schedules.maturity(settings) * weights),
        mortality=np.resize(rates / (rates[0] * steps), cells(weights).size),
        recruit_sizes=cells(schedules.recruit_sizes(settings)),
        growth=_bands(schedules.transitions(assessment)),
        grows_first=int(settings.order == "grow-then-fish"),
        spawning=calendar.shares_by_step(settings.biology.spawning_by_month, steps),
        recruit_months=calendar.shares_by_step(recruitment.by_month or [1] * 12, 12),
        forms=np.array([list(SLOTS).index(curve.form) for curve in curves], dtype=np.int64),
        slots=slots.ravel(),
        scaling=cells(scaling.reshape(-1, *weights.shape)),
        retention=cells(retention),
        period=np.pad(period.ravel(), (warm_up * steps, 0), "edge").astype(np.int64),
        unit=np.array([NUMBERS if f in counted else WEIGHT for f in settings.fleets], np.int64),
        partition=np.array([(-1) ** (n - 1) / n if n else -1 for n in members], dtype=float),
        catch=np.ascontiguousarray(np.vstack([*[opening] * warm_up, catch])),
        catch_sd=settings.penalties.catch_sd,
        warm_up=warm_up,
        first_deviation=warm_up
        + recruitment.years(assessment.years).start
        - assessment.years.start,
        first_coordinate=SELECTIVITY + len(names),
        least_recruitment_sd=recruitment.sd_limits[0],
        most_recruitment_sd=recruitment.sd_limits[1],
    )


def _bands(transitions: Array) -> Cube:
    """The diagonals that hold any growth, each padded on the right by their number."""
    count = transitions.shape[-1]
    kept = np.where(transitions > NEGLIGIBLE_GROWTH, transitions, 0)
    kept /= kept.sum(axis=-1, keepdims=True)
    old, new = np.nonzero(kept.any(axis=(0, 1)))
    depth = int((new - old).max()) + 1
    bands = np.zeros((len(kept), depth + -depth % BAND_MULTIPLE, kept.shape[1], count))
    for d in range(depth):
        bands[:, d, :, d:] = kept.diagonal(d, axis1=2, axis2=3)
    return np.pad(cells(bands), [(0, 0), (0, 0), (0, bands.shape[1])])
