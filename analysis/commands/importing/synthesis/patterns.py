"""Stock Synthesis's patterns of selectivity, as values at each size or age.

Each is a function of an `Axis`, the values of its parameters, and its `special` setting. The
equations are those of Methot and Wetzel (2013, Appendix A) and of the program's manual.
"""

import math
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np
from scipy.interpolate import CubicSpline
from scipy.special import expit

from analysis.core.arrays import Array

FLAT = 0
LOGISTIC = 1
MIRROR_OF_RANGE = 5
FROM_AGE_ONE = 10
RANGE = 11
LOGISTIC_BY_AGE = 12
MIRROR = 15
DOUBLE_NORMAL_BY_AGE = 20
DOUBLE_NORMAL = 24
OLD_DOUBLE_NORMAL = 2

UNSET = -999
"""A parameter at or below this is a code, and not a value."""
_COUNTS_POINTS = -1000
"""A code below this also gives the number of a size class or an age."""
_NIL = 1e-6


class Axis(NamedTuple):
    """The sizes in cm, or the whole ages, at which a curve is worked out.

    `edges` are the lower ends of the size classes, or the ages again. The control file counts the
    points from `first_number`. `start` is the place of the first point that the samples cover.
    """

    points: Array
    edges: Array
    first_number: int
    start: int = 0

    @property
    def is_age(self) -> bool:
        """Whether the points are ages."""
        return self.first_number == 0

    def place(self, number: float) -> int:
        """Return the place in `points` that the control file means by a number."""
        return int(np.clip(int(number) - self.first_number, 0, self.points.size - 1))


def flat(axis: Axis, values: Array, special: int) -> Array:
    """Every size or age is fully selected."""
    return np.ones(axis.points.size)


def from_age_one(axis: Axis, values: Array, special: int) -> Array:
    """Every age but 0 is fully selected."""
    return (axis.points >= 1).astype(float)


def in_range(axis: Axis, values: Array, special: int) -> Array:
    """The classes or ages from one number to another. A last class of 0 or less means the top."""
    first, last = values[:2]
    if last <= 0 and not axis.is_age:
        last = axis.points.size
    places = np.arange(axis.points.size)
    return ((places >= axis.place(first)) & (places <= axis.place(last))).astype(float)


def logistic(axis: Axis, values: Array, special: int) -> Array:
    """A logistic curve, from its inflection and the width from there to 95%."""
    inflection, width = values
    return expit(math.log(19) * (axis.points - inflection) / width)


def double_normal(axis: Axis, values: Array, special: int, top: float = 1.0) -> Array:
    """Two normal limbs about a plateau of height `top`, whose last value is a logit."""
    last = values[5]
    return _limbs(axis, values, top, at_end=expit(last) if last > UNSET else None)


def scaled_double_normal(axis: Axis, values: Array, special: int, top: float = 1.0) -> Array:
    """A double normal whose last value is the logit of a share of `top`."""
    last = values[5]
    return _limbs(axis, values, top, at_end=top * expit(last) if last > UNSET else None)


def direct_double_normal(axis: Axis, values: Array, special: int, top: float = 1.0) -> Array:
    """A double normal whose last value is the selectivity itself, and whose plateau is always 1."""
    last = values[5]
    return _limbs(axis, values, 1.0, at_end=last if last > UNSET else None)


def plateau_end(axis: Axis, peak: float, extent: float, last_place: int = -1) -> float:
    """Return where a double normal's plateau ends, from its start and the logit of its extent."""
    middle = axis.edges.size // 2
    shortest = peak + axis.edges[middle] - axis.edges[middle - 1]
    return shortest + (0.99 * axis.points[last_place] - shortest) * expit(extent)


def _limbs(axis: Axis, values: Array, top: float, at_end: float | None) -> Array:
    """Return a double normal that falls to `at_end`, or else as far as its limb takes it.

    The `values` are the start of the plateau, the logit of its extent, the log of twice each limb's
    variance, and the logits of the two ends. In place of an end, a code below -1000 numbers the
    last point that is nil, or the point after which the curve is level.
    """
    peak, extent, log_rise, log_fall, first, last = values
    points = axis.points
    last_place = axis.place(_COUNTS_POINTS - last) if last < _COUNTS_POINTS else points.size - 1
    end = plateau_end(axis, peak, extent, last_place)

    # Make the two limbs, and scale each to its end value.
    rising = np.exp(-((points - peak) ** 2) / np.exp(log_rise))
    falling = np.exp(-((points - end) ** 2) / np.exp(log_fall))
    at_start = 0.0
    if first > UNSET:
        at_start = expit(first)
        rising = (rising - rising[axis.start]) / (1 - rising[axis.start])
    if at_end is not None:
        falling = (falling - falling[last_place]) / (1 - falling[last_place])
    rising = at_start + (top - at_start) * rising
    falling = (at_end or 0) + (top - (at_end or 0)) * falling

    # Join them to the plateau with steep logistic steps.
    past_peak = expit(20 * (points - peak) / (1 + np.abs(points - peak)))
    past_end = expit(20 * (points - end) / (1 + np.abs(points - end)))
    curve = rising * (1 - past_peak) + past_peak * (top * (1 - past_end) + falling * past_end)

    # Set the two ends.
    if first < _COUNTS_POINTS:
        curve[: int(_COUNTS_POINTS - first) - axis.first_number] = _NIL
    elif axis.start:
        curve[: axis.start] = curve[axis.start] * (points[: axis.start] / points[axis.start]) ** 2
    curve[last_place:] = curve[last_place]
    return curve


def plain_double_normal(axis: Axis, values: Array, special: int) -> Array:
    """Two normal limbs about a plateau, with no control of their ends."""
    peak, extent, log_rise, log_fall = values
    end = peak + (0.99 * axis.edges[-1] - peak) * expit(extent)
    short = np.minimum(axis.points - peak, 0)
    beyond = np.maximum(axis.points - end, 0)
    return np.exp(-(short**2) / np.exp(log_rise) - beyond**2 / np.exp(log_fall))


def half_normal(axis: Axis, values: Array, special: int) -> Array:
    """One normal limb, up to a peak that is the logit of a share of the oldest age."""
    short = np.minimum(axis.points - expit(values[0]) * axis.points[-1], 0)
    return np.exp(-(short**2) / np.exp(values[1]))


def double_logistic(axis: Axis, values: Array, special: int) -> Array:
    """A rising logistic curve times a falling one, from a first class or age."""
    rising_at, rising_slope, falling_at, falling_slope, first, is_offset = values
    curve = expit(rising_slope * (axis.points - rising_at))
    curve *= expit(-falling_slope * (axis.points - falling_at - is_offset * rising_at))
    curve[: axis.place(first)] = 0
    return curve / curve.max()


def peaked_double_logistic(
    axis: Axis, values: Array, special: int, *, log_slopes: bool = False
) -> Array:
    """Logistic limbs on either side of a plateau, each running between two given values."""
    peak, at_start, rising_share, rising_slope, last, falling_share, falling_slope, width = values
    if log_slopes:
        rising_slope, falling_slope = math.exp(rising_slope), math.exp(falling_slope)

    def progress(start: float, end: float, share: float, slope: float) -> Array:
        """From 0 at `start` to 1 at `end`, bent so as to be one half at its inflection."""
        inflection = start + expit(share) * (end - start)
        least, most = expit(slope * (np.array([start, end]) - inflection))
        along = (expit(slope * (axis.points - inflection)) - least) / (most - least)
        return np.clip(along, 0, 1) ** (math.log(0.5) / math.log((0.5 - least) / (most - least)))

    rising = progress(axis.edges[0], peak, rising_share, rising_slope)
    falling = progress(peak + width, axis.points[-1], falling_share, falling_slope)
    return (at_start + (1 - at_start) * rising) * (1 - expit(-last) * falling)


def exponential_logistic(axis: Axis, values: Array, special: int) -> Array:
    """The dome of Thompson (1994), whose peak is a share of the way along the axis."""
    rate, peak_share, fall = values
    short = axis.points[0] + peak_share * np.ptp(axis.points) - axis.points
    return np.exp(fall * rate * short) / (1 + fall * np.expm1(rate * short))


def each_age(axis: Axis, values: Array, special: int) -> Array:
    """A logit for each age, shifted so that the largest is 9. A code repeats the last one."""
    logits = _filled(values)
    return expit(logits + 9 - logits.max())


def _filled(values: Array) -> Array:
    """Return the values, with each code replaced by the value before it."""
    filled = values.copy()
    for place in range(1, filled.size):
        if filled[place] <= UNSET:
            filled[place] = filled[place - 1]
    return filled


def _log_walk(axis: Axis, values: Array, special: int) -> Array:
    """The log of a random walk across ages. Leading values of -1000 are ages that are not caught.

    The ages beyond those with parameters are level, or are not caught if `special` is negative.
    """
    logs = np.cumsum(_filled(np.append(0, values[1:])))
    logs[np.cumprod(values == _COUNTS_POINTS) == 1] = -np.inf
    rest = np.full(axis.points.size - logs.size, logs[-1] if special >= 0 else -np.inf)
    return np.append(logs, rest)


def _log_segments(axis: Axis, values: Array, special: int) -> Array:
    """Straight lines through logs at evenly spaced sizes, from -10 in the first class."""
    sizes = np.linspace(values[0], values[1], special)
    if sizes[0] <= axis.points[0]:
        return np.interp(axis.points, sizes, values[2:])
    return np.interp(axis.points, [axis.points[0], *sizes], [-10, *values[2:]])


def _log_spline(axis: Axis, values: Array, special: int) -> Array:
    """A cubic spline through logs at its knots, which is level from the first point beyond them.

    The first three `values` are a code, and the slope at each end. A code of 10 or more means that
    nothing is caught before the first knot, and a huge slope means that the end has no curvature.
    """
    code, *slopes = values[:3]
    knots, logs = values[3:].reshape(2, special)
    ends = [(2, 0.0) if slope > 1e29 else (1, slope) for slope in slopes]
    curve = CubicSpline(knots, logs, bc_type=ends)(axis.points)
    beyond = np.flatnonzero(axis.points > knots[-1])
    if beyond.size:
        curve[beyond] = curve[beyond[0]]
    if code >= 10:
        curve[axis.points < knots[0]] = -np.inf
    return curve


Shape = Callable[[Axis, Array, int], Array]


def _over_peak(log_shape: Shape, axis: Axis, values: Array, special: int) -> Array:
    """A curve that is given by its logs, scaled to a peak of 1."""
    logs = log_shape(axis, values, special)
    return np.exp(logs - logs.max())


def _over_mean(log_shape: Shape, axis: Axis, values: Array, special: int) -> Array:
    """A curve that is given by its logs, scaled by their mean over a range that leads `values`."""
    logs = log_shape(axis, values[2:], special)
    in_mean = logs[axis.place(values[0]) : axis.place(max(values[:2])) + 1]
    return np.exp(logs - in_mean[np.isfinite(in_mean)].mean())


def segments(axis: Axis, values: Array, special: int) -> Array:
    """Straight lines from the origin through given sizes and values, at each class's lower end."""
    sizes, heights = values.reshape(2, special)
    return np.interp(axis.edges, [0, *sizes], [0, *heights])


class Pattern(NamedTuple):
    """A pattern's shape, and its parameters: `lines`, and `lines_each` for each of its `special`.

    Where a pattern by age has no `special`, its place is taken by the oldest age.
    """

    shape: Callable[..., Array]
    lines: int
    lines_each: int = 0


BY_SIZE = {
    FLAT: Pattern(flat, 0),
    LOGISTIC: Pattern(logistic, 2),
    OLD_DOUBLE_NORMAL: Pattern(double_normal, 6),
    MIRROR_OF_RANGE: Pattern(in_range, 2),
    6: Pattern(partial(_over_peak, _log_segments), 2, lines_each=1),
    8: Pattern(partial(peaked_double_logistic, log_slopes=True), 8),
    9: Pattern(double_logistic, 6),
    RANGE: Pattern(in_range, 2),
    MIRROR: Pattern(flat, 0),
    21: Pattern(segments, 0, lines_each=2),
    22: Pattern(plain_double_normal, 4),
    23: Pattern(direct_double_normal, 6),
    DOUBLE_NORMAL: Pattern(scaled_double_normal, 6),
    25: Pattern(exponential_logistic, 3),
    27: Pattern(partial(_over_peak, _log_spline), 3, lines_each=2),
    42: Pattern(partial(_over_mean, _log_spline), 5, lines_each=2),
    43: Pattern(partial(_over_mean, _log_segments), 4, lines_each=1),
}
BY_AGE = {
    FLAT: Pattern(flat, 0),
    FROM_AGE_ONE: Pattern(from_age_one, 0),
    RANGE: Pattern(in_range, 2),
    LOGISTIC_BY_AGE: Pattern(logistic, 2),
    13: Pattern(peaked_double_logistic, 8),
    14: Pattern(each_age, 1, lines_each=1),
    MIRROR: Pattern(flat, 0),
    16: Pattern(half_normal, 2),
    17: Pattern(partial(_over_peak, _log_walk), 1, lines_each=1),
    18: Pattern(peaked_double_logistic, 8),
    19: Pattern(double_logistic, 6),
    DOUBLE_NORMAL_BY_AGE: Pattern(double_normal, 6),
    26: Pattern(exponential_logistic, 3),
    27: Pattern(partial(_over_peak, _log_spline), 3, lines_each=2),
    41: Pattern(partial(_over_mean, _log_walk), 3, lines_each=1),
    42: Pattern(partial(_over_mean, _log_spline), 5, lines_each=2),
}
