"""Compares the fleets of a catch table: one may be a sum of others, or in another unit."""

import itertools
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from analysis.core.arrays import Array, Matrix
from analysis.core.formatting import listing
from analysis.inputs.reading.catch import Landings
from analysis.inputs.validation.series import Values, times_as
from analysis.inputs.validation.suspect import Suspect

MATERIAL_SHARE = 0.05
"""Less than this share of the usual catch of a year, or of a month, is not worth a doubt."""
UNIT_GAP = 100.0
"""Kilograms for tonnes open this gap, even round a fleet that is truly a tenth of the next."""
FEWEST_TOTALS = 3
"""The different totals that a sum must match, since steady quotas can add up by chance."""
MATCHING_SHARE = 0.8
"""The share of its years in which a total must match, as a few may have been revised."""
CONVERSION_ERROR = 0.002
"""A total may be out by this share besides its rounding, from a change of unit."""
ROUGHEST_ROUNDING = 0.05
"""The most that rounding to two significant figures can change a value, as a share of it."""
MOST_TRIED = 10
"""Every subset of up to this many fleets is tried as the parts of a sum."""


class Fleet(NamedTuple):
    """One fleet, or one sector of it: its `landings`, and the `values` that name their rows."""

    landings: Landings
    values: Values

    @property
    def by_year(self) -> Array:
        """The catch of each year assessed."""
        return self.landings.amounts.sum(axis=1)


def usual_catch(by_year: Array) -> float:
    """The upper quartile of the years with a catch, which neither slips nor a slow start move."""
    return float(np.quantile(by_year[by_year > 0], 0.75))


def sums_of_others(fleets: Sequence[Fleet]) -> list[Suspect]:
    """Each fleet that is, to within rounding, the sum of some others or a copy of one.

    A copy is only a caution, because a catch is sometimes split in half for want of records.
    """
    least = MATERIAL_SHARE * usual_catch(np.sum([fleet.by_year for fleet in fleets], axis=0))
    catches = np.array([fleet.by_year for fleet in fleets])
    rounding = np.array([_rounding(fleet.landings) for fleet in fleets])
    places = list(range(len(fleets)))
    found = []
    for place in sorted(places, key=lambda i: (-usual_catch(catches[i]), -i)):
        others = [i for i in places if i != place]
        if usual_catch(catches[place]) < least or not others:
            continue
        parts = _parts_of(catches[place], rounding[place], catches[others], rounding[others])
        if parts:
            names = [f"'{fleets[others[part]].values.name}'" for part in parts]
            found.append(_counted_twice(fleets[place].values, names))
            places.remove(place)
    return found


def _counted_twice(values: Values, parts: list[str]) -> Suspect:
    relation = "the sum of" if len(parts) > 1 else "the same as"
    return values.suspect(
        values.records,
        fault=f"'{values.name}' is {relation} {listing(parts)}, so that catch may count twice",
        remedy="Remove its rows, or leave it out with keep or columns under tables",
        grave=len(parts) > 1,
        whole=True,
    )


def _parts_of(total: Array, total_rounding: Array, others: Matrix, rounding: Matrix) -> list[int]:
    """The rows of `others` that add up to `total` most closely, or none if no set of them does.

    Years are compared only where both sides have a catch, since a total may stand alone in the
    years before the catch was divided.
    """
    given = total > 0
    slack = total_rounding + CONVERSION_ERROR * total
    within = (others <= total + slack + rounding)[:, given].mean(axis=1) >= MATCHING_SHARE
    possible = np.flatnonzero(within & others[:, given].any(axis=1))
    if not possible.size:
        return []

    subsets = _subsets(total[given], others[possible][:, given])
    sums = subsets @ others[possible]
    compared = given & (sums > 0)
    gaps = np.abs(sums - total)
    # Rounding as coarse as the total itself would let anything match.
    allowed = np.minimum(slack + subsets @ rounding[possible], 3 * ROUGHEST_ROUNDING * total)
    matched = compared & (gaps <= allowed)
    enough = matched.sum(axis=1) >= MATCHING_SHARE * compared.sum(axis=1)
    varied = [
        i for i in np.flatnonzero(enough) if np.unique(total[matched[i]]).size >= FEWEST_TOTALS
    ]
    if not varied:
        return []
    best = min(varied, key=lambda i: (-matched[i].sum(), gaps[i, matched[i]].sum()))
    return possible[subsets[best] == 1].tolist()


def _subsets(total: Array, others: Matrix) -> Matrix:
    """The sets of fleets to try, as rows of 0 and 1.

    Of many fleets, they are all of them together, and those that least squares picks.
    """
    count = len(others)
    if count <= MOST_TRIED:
        return np.array(list(itertools.product([0.0, 1.0], repeat=count)))[1:]
    weights = np.linalg.lstsq(others.T, total, rcond=None)[0]
    return np.array([np.ones(count), weights > 0.5], dtype=float)


def _rounding(landings: Landings) -> Array:
    """By year: the most that rounding can have changed a catch, to judge by its last digits."""
    cells = landings.amounts.sum(axis=1, keepdims=True) if landings.annual else landings.amounts
    last_digit = np.zeros(cells.shape)
    for unit in 10.0 ** np.arange(-3, 10):
        multiples = cells / unit
        is_whole = (multiples > 0.5) & (np.abs(multiples - multiples.round()) < 1e-6)
        last_digit[is_whole] = unit
    # One value may end in zeros by chance. The finest digit of them all is no chance.
    finest = last_digit[cells > 0].min()
    own = np.minimum(last_digit / 2, ROUGHEST_ROUNDING * cells)
    return (np.maximum(own, finest / 2) * (cells > 0)).sum(axis=1)


def in_other_units(fleets: Sequence[Fleet]) -> list[Suspect]:
    """The fleets on one side of a gap in size that is as wide as kilograms for tonnes would make.

    They are those of the side with fewer fleets, or else the larger. It is only a caution, since
    a research catch or a bycatch can be as small.
    """
    ranked = sorted(fleets, key=lambda fleet: usual_catch(fleet.by_year))
    levels = np.array([usual_catch(fleet.by_year) for fleet in ranked])
    gaps = levels[1:] / levels[:-1]
    if not gaps.size or gaps.max() < UNIT_GAP:
        return []
    split = int(gaps.argmax()) + 1
    if split < len(ranked) / 2:
        odd, nearest = range(split), split
    else:
        odd, nearest = range(split, len(ranked)), split - 1
    found = []
    for place in odd:
        values = ranked[place].values
        fault = (
            f"the catch of '{values.name}' is {times_as(levels[place] / levels[nearest])} than "
            f"that of '{ranked[nearest].values.name}', as if they were in different units"
        )
        remedy = "Give every fleet's catch in the unit of its column"
        found.append(values.suspect(values.records, fault, remedy, grave=False, whole=True))
    return found
