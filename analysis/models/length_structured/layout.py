"""The arrays that the length-structured kernel reads.

A *cell* is one sex and size class. Cells run through the classes of each sex in turn, and are
padded with empty ones to a length that suits vector instructions. Steps include the warm-up.
"""

from typing import NamedTuple

import numpy as np

from analysis.arrays import Array, Cube, Integers, Matrix
from analysis.models.length_structured import schedules
from analysis.models.length_structured.schedules import Input
from analysis.models.sized import schedules as sized
from analysis.models.sized.curves import lay_out_curves
from analysis.models.sized.parameters import selectivity_parameters
from analysis.models.sized.schedules import cells, retention_periods

GAMMA, XI, M, MU, KAPPA, MU_2, MIX, BETA, HARMONICS = range(9)
TIMING, SELECTIVITY = (MU, KAPPA, MU_2, MIX), HARMONICS + 4
WEIGHT, NUMBERS = range(2)
NEGLIGIBLE_GROWTH = 1e-9
BAND_MULTIPLE = 4


class Data(NamedTuple):
    """The stock and its fishery. Weights are in kg.

    `growth[k, d, j]` is the share of cell j - d that moves to cell j in step k of the year.
    `mortality` is natural mortality per step, for each unit of the parameter m. `retention[p, f]`
    is what fleet f keeps in the steps whose `period` is p, and `unit` whether it is counted.
    `partition` is described with the harvest. `driven` is the position of a fleet's log
    catchability if its `catch` is effort, and otherwise -1. `harmonics` has the four waves of
    Equation 21 for each month of the fishing year.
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
    driven: Integers
    covariate: Array
    harmonics: Matrix
    catch_sd: float
    warm_up: int
    first_deviation: int
    random_deviations: int
    sigma_r_place: int
    first_coordinate: int
    least_recruitment_sd: float
    most_recruitment_sd: float


def lay_out(assessment: Input) -> Data:
    settings, calendar, steps = assessment.settings, assessment.calendar, assessment.steps_per_year
    recruitment = settings.recruitment
    weights, rates = sized.weights(settings), schedules.natural_mortality(settings)
    catch, warm_up = schedules.catch_or_effort(assessment), schedules.warm_up_years(settings)
    opening = catch.reshape(-1, steps, catch.shape[1])[: settings.initial.catch_years].mean(axis=0)
    retention, period = retention_periods(assessment)
    first_effort = SELECTIVITY + len(selectivity_parameters(settings))
    driven = {name: first_effort + place for place, name in enumerate(settings.driven_fleets)}
    first = settings.catchability_first_month or settings.year_start_month
    angles = 2 * np.pi * (np.arange(12) + settings.year_start_month - first + 1) / 12
    counted = assessment.catch.counted_fleets
    members = [subset.bit_count() for subset in range(2 ** len(settings.fleets))]
    return Data(
        **lay_out_curves(settings, SELECTIVITY)._asdict(),
        weight=cells(weights),
        fecundity=cells(sized.maturity(settings) * weights),
        mortality=np.resize(rates / (rates[0] * steps), cells(weights).size),
        recruit_sizes=cells(schedules.recruit_sizes(settings)),
        growth=_bands(schedules.transitions(assessment)),
        grows_first=int(settings.order == "grow-then-fish"),
        spawning=calendar.shares_by_step(settings.biology.spawning_by_month, steps),
        recruit_months=calendar.shares_by_step(recruitment.by_month or [1] * 12, 12),
        retention=retention,
        period=np.pad(period.ravel(), (warm_up * steps, 0), "edge").astype(np.int64),
        unit=np.array([NUMBERS if f in counted else WEIGHT for f in settings.fleets], np.int64),
        partition=np.array([(-1) ** (n - 1) / n if n else -1 for n in members], dtype=float),
        catch=np.ascontiguousarray(np.vstack([*[opening] * warm_up, catch])),
        driven=np.array([driven.get(name, -1) for name in settings.fleets], dtype=np.int64),
        covariate=np.pad(schedules.covariate(assessment), (warm_up, 0)),
        harmonics=np.array([wave(n * angles) for n in (1, 2) for wave in (np.cos, np.sin)]),
        catch_sd=settings.penalties.catch_sd,
        warm_up=warm_up,
        first_deviation=warm_up
        + recruitment.years(assessment.years).start
        - assessment.years.start,
        random_deviations=int(recruitment.deviations == "random"),
        sigma_r_place=first_effort + len(driven),
        first_coordinate=first_effort + len(driven) + 1,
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
