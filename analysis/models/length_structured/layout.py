"""The arrays that the length-structured kernel reads.

A *cell* is one sex and size class. Cells run through the classes of each sex in turn, and are
padded with empty ones to a length that suits vector instructions. Steps include the warm-up.
Equation numbers in this package are those of Lovett et al. (2020).
"""

from typing import NamedTuple

import numpy as np

from analysis.core.arrays import Array, Cube, Integers, Matrix
from analysis.core.tiles import tiled
from analysis.models.length_structured import schedules
from analysis.models.length_structured.schedules import Input
from analysis.models.length_structured.settings import LengthSettings
from analysis.models.length_structured.subsets import members
from analysis.models.sized import schedules as sized
from analysis.models.sized.curves import lay_out_curves
from analysis.models.sized.fates import past_periods
from analysis.models.sized.parameters import selectivity_parameters
from analysis.models.sized.schedules import cells

# Places in the parameter vector. After selectivity come the log catchability of each fleet that
# effort drives, then sigma_r, then the recruitment effects.
GAMMA, XI, M, MU, KAPPA, MU_2, MIX, BETA, HARMONICS = range(9)
TIMING = (MU, KAPPA, MU_2, MIX)
SELECTIVITY = HARMONICS + 4

WEIGHT, NUMBERS = range(2)
OWN_KINDS = 2
NOT_DRIVEN = -1
NEGLIGIBLE_GROWTH = 1e-9
BAND_MULTIPLE = 4


class Data(NamedTuple):
    """The stock and its fishery. `sizes`, `sexes`, `forms`, `slots` and `scaling` are `Curves`."""

    sizes: Array
    sexes: int
    weight: Array
    """By cell: the kg of one animal."""
    fecundity: Array
    """By cell: the mature kg of one animal, if its sex counts in spawning."""
    mortality: Array
    """By cell: natural mortality in one step, for each unit of the parameter m."""
    recruit_sizes: Array
    """By cell: its share of the recruits."""
    growth: Cube
    """`growth[k, d, j]` is the share of cell j - d that moves to cell j in step k of the year."""
    grows_first: int
    """1 if growth comes before survival in a step, and otherwise 0."""
    spawning: Array
    """By step of the year: its share of the year's spawning."""
    recruit_months: Array
    """By month of the fishing year: the fixed pattern of recruitment."""
    forms: Integers
    slots: Integers
    scaling: Matrix
    retention: Cube
    """(periods, fleets, cells): the share that may be kept. A period is one set of rules and
    curves."""
    period: Integers
    """By step: the period whose rules are in force."""
    unit: Integers
    """By fleet: whether its catch is in `WEIGHT` or `NUMBERS`."""
    partition: Array
    """By subset of the fleets: the sign of its term over its number of fleets. See `harvest`."""
    catch: Matrix
    """(steps, fleets): kg or animals, or the effort of a fleet that effort drives."""
    driven: Integers
    """By fleet: the place of its log catchability among the parameters, or `NOT_DRIVEN`."""
    covariate: Array
    """By year: the standardised log of the covariate of recruitment."""
    harmonics: Matrix
    """(4, 12): the waves of Equation 21 in each month of the fishing year."""
    catch_sd: float
    """Of the penalty on the log of a catch that the stock cannot supply."""
    warm_up: int
    """The number of years before the first that is assessed."""
    first_deviation: int
    """The first year with a recruitment deviation, counted from the start of the warm-up."""
    random_deviations: int
    """1 if the deviations are random effects, and otherwise 0."""
    sigma_r_place: int
    """The place of sigma_r among the parameters."""
    first_coordinate: int
    """The place of the first recruitment effect among the parameters."""
    least_recruitment_sd: float
    most_recruitment_sd: float
    """The limits on the standard deviation of fixed deviations."""
    discard_mortality: Matrix
    rows: Integers
    curve_rows: Integers
    """With `retention`, the fields of a `fates.Periods`."""
    kind: Integers
    """By fleet: the kind of sum over the stock that its landings need. That is its `unit` if it
    lands all that it kills. Each other fleet has a kind of its own, from `OWN_KINDS` on."""
    gears: int
    growth_weights: Array
    growth_spans: Integers
    """The same growth, `tiled`: each step's matrix by new and old cell, then its transpose."""


def lay_out(assessment: Input) -> Data:
    """The arrays of a checked assessment."""
    settings = assessment.settings
    recruitment = settings.recruitment
    calendar = assessment.calendar
    steps = assessment.steps_per_year
    warm_up = schedules.warm_up_years(settings)
    curves = lay_out_curves(settings, SELECTIVITY, assessment.years)
    weights = sized.weights(settings)
    mortality = schedules.natural_mortality(settings)
    periods, period = past_periods(assessment)

    first_effort = SELECTIVITY + len(selectivity_parameters(settings))
    driven = {name: first_effort + place for place, name in enumerate(settings.driven_fleets)}
    sigma_r_place = first_effort + len(driven)
    counted = assessment.catch.counted_fleets
    units = [NUMBERS if fleet in counted else WEIGHT for fleet in settings.fleets]
    kinds = np.array(units, dtype=np.int64)
    kills_discards = periods.discard_mortality.any(axis=1)
    kinds[kills_discards] = OWN_KINDS + np.arange(kills_discards.sum())
    years_without_deviations = recruitment.years(assessment.years).start - assessment.years.start
    least_sd, most_sd = recruitment.sd_limits
    growth = _bands(schedules.transitions(assessment))
    growth_weights, growth_spans = tiled(_both_ways(growth))
    return Data(
        sizes=curves.sizes,
        sexes=curves.sexes,
        weight=cells(weights),
        fecundity=cells(sized.maturity(settings) * weights),
        mortality=np.resize(mortality / (mortality[0] * steps), cells(weights).size),
        recruit_sizes=cells(schedules.recruit_sizes(settings)),
        growth=growth,
        grows_first=int(settings.order == "grow-then-fish"),
        spawning=calendar.shares_by_step(settings.biology.spawning_by_month, steps),
        recruit_months=calendar.shares_by_step(recruitment.by_month or [1] * 12, 12),
        forms=curves.forms,
        slots=curves.slots,
        scaling=curves.scaling,
        **periods._asdict(),
        period=np.pad(period, (warm_up * steps, 0), mode="edge"),
        unit=np.array(units, dtype=np.int64),
        partition=_partition(len(settings.fleets)),
        catch=_catch_with_warm_up(assessment),
        driven=np.array([driven.get(name, NOT_DRIVEN) for name in settings.fleets], dtype=np.int64),
        covariate=np.pad(schedules.covariate(assessment), (warm_up, 0)),
        harmonics=_harmonics(settings),
        catch_sd=settings.penalties.catch_sd,
        warm_up=warm_up,
        first_deviation=warm_up + years_without_deviations,
        random_deviations=int(recruitment.deviations == "random"),
        sigma_r_place=sigma_r_place,
        first_coordinate=sigma_r_place + 1,
        least_recruitment_sd=least_sd,
        most_recruitment_sd=most_sd,
        kind=kinds,
        gears=len(settings.gears),
        growth_weights=growth_weights,
        growth_spans=growth_spans,
    )


def _catch_with_warm_up(assessment: Input) -> Matrix:
    """By step and fleet. Each year of the warm-up has the mean catch of the opening years."""
    settings = assessment.settings
    catch = schedules.catch_or_effort(assessment)
    by_year = catch.reshape(len(assessment.years), assessment.steps_per_year, -1)
    opening = by_year[: settings.initial.catch_years].mean(axis=0)
    warm_up = np.tile(opening, (schedules.warm_up_years(settings), 1))
    return np.ascontiguousarray(np.vstack([warm_up, catch]))


def _partition(fleets: int) -> Array:
    """By subset: 1, -1/2, 1/3 and so on, by its number of fleets. The empty one is not used."""
    partition = np.full(2**fleets, -1.0)
    for subset in range(1, partition.size):
        count = len(members(subset, fleets))
        partition[subset] = (-1) ** (count - 1) / count
    return partition


def _harmonics(settings: LengthSettings) -> Matrix:
    """The yearly cosine and sine, then the half-yearly, in each month of the fishing year."""
    first = settings.catchability_first_month or settings.year_start_month
    angles = 2 * np.pi * (np.arange(12) + settings.year_start_month - first + 1) / 12
    return np.array([np.cos(angles), np.sin(angles), np.cos(2 * angles), np.sin(2 * angles)])


def _bands(transitions: Array) -> Cube:
    """`Data.growth`, from matrices by step, sex, old class and new class.

    It keeps the diagonals that hold any growth, each padded on the right by their number.
    """
    steps, sexes, classes, _ = transitions.shape
    kept = np.where(transitions > NEGLIGIBLE_GROWTH, transitions, 0)
    kept /= kept.sum(axis=-1, keepdims=True)
    old, new = np.nonzero(kept.any(axis=(0, 1)))
    depth = int((new - old).max()) + 1
    padded_depth = sized.rounded_up(depth, BAND_MULTIPLE)
    bands = np.zeros((steps, padded_depth, sexes, classes))
    for d in range(depth):
        bands[:, d, :, d:] = kept.diagonal(d, axis1=2, axis2=3)
    return np.pad(cells(bands), [(0, 0), (0, 0), (0, padded_depth)])


def _both_ways(growth: Cube) -> list[Matrix]:
    """From `Data.growth`, each step's matrix by new and old cell, and then its transpose."""
    steps, depth, padded = growth.shape
    new = np.arange(padded - depth)
    matrices = np.zeros((steps, new.size, new.size))
    for d in range(min(depth, new.size)):
        matrices[:, new[d:], new[d:] - d] = growth[:, d, new[d:]]
    return [each for matrix in matrices for each in (matrix, matrix.T)]
