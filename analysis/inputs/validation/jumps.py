"""Finds the values of a series that jump away from their neighbours, on the log scale.

A slip multiplies one value, or a run of them, by a factor. The series then jumps where the run
starts, and back where it ends. A stock can jump too, so a jump is judged both by its factor and
against the ordinary steps of its own series.
"""

import math
from typing import NamedTuple

import numpy as np

from analysis.core.arrays import Array, Integers

LEAST_FACTOR = 5.0
"""The smallest slip sought is tenfold, and noise can hide half of that."""
LEAST_SDS = 5.0
"""Normal error would need less, but the SD is estimated from few steps, and real tails are long."""
EDGE_FACTOR = 3.0
EDGE_SDS = 2.5
"""A step of this factor and this many SDs may be one end of a run, which is then judged whole."""
FEWEST_STEPS = 5
ASSUMED_STEP_SD = 0.6
"""A series with fewer steps cannot show its own noise, and is taken to be as noisy as this."""
DRIFT_SD = 0.2
"""What each year without a value adds to the SD of the step across it."""
SIDE = 3
"""A lasting change of level is measured between the medians of this many values on either side."""
FEWEST_IN_SEASON = 3
"""The values that a month needs, to have a seasonal level of its own."""
FEWEST_FOR_BENDS = 12
SMOOTH_SHARE = 0.5
"""A series of that many steps is smooth if it bends this share of what noise would, or less.

A random walk bends four-fifths as much as noise. In a smooth series, one value is judged by the
usual bend, and not by the usual step.
"""
_SD_PER_MEDIAN = 1.4826
_BEND_PER_STEP = math.sqrt(0.75)
"""The SD of a value less the mean of its two neighbours, over that of a step, in white noise."""


class Run(NamedTuple):
    """The values from place `start` up to `stop`, which are `factor` times what is expected."""

    start: int
    stop: int
    factor: float


def robust_sd(deviations: Array) -> float:
    """The SD of deviations about zero, without those that their median shows to be outliers."""
    rough = _SD_PER_MEDIAN * np.median(np.abs(deviations))
    ordinary = deviations[np.abs(deviations) <= 3 * rough]
    return math.sqrt(np.mean(ordinary**2))


def usual_step(logs: Array) -> float:
    """The SD of the change from one log value to the next, leaving aside any slips."""
    steps = np.diff(logs)
    if steps.size < FEWEST_STEPS:
        return ASSUMED_STEP_SD
    # A value that is carried forward says nothing of how large a change is when there is one.
    changes = steps[steps != 0]
    return robust_sd(changes if changes.size >= FEWEST_STEPS else steps)


def seasonal_levels(logs: Array, years: Integers, positions: Integers) -> Array:
    """For each value, how far its month usually lies above the level of its year.

    It is a median polish, so slips hardly move it. A month with too few values gets NaN.
    """
    _, year = np.unique(years, return_inverse=True)
    _, month, counts = np.unique(positions, return_inverse=True, return_counts=True)
    table = np.full((year.max() + 1, month.max() + 1), np.nan)
    table[year, month] = logs
    by_month = np.zeros(counts.size)
    for _ in range(3):
        by_year = np.nanmedian(table - by_month, axis=1, keepdims=True)
        by_month = np.nanmedian(table - by_year, axis=0)
    return np.where(counts >= FEWEST_IN_SEASON, by_month, np.nan)[month]


def find_runs(logs: Array, times: Array, variances: Array) -> list[Run]:
    """The runs that stand apart from the rest of a series, in order.

    `times` are in years, and `variances` are any that are stated for the logs. Where a series
    changes level for good, the run is the shorter side.
    """
    steps = np.diff(logs)
    stated = variances[1:] + variances[:-1]
    drift = DRIFT_SD**2 * np.maximum(np.diff(times) - 1, 0)
    sd = np.sqrt(np.maximum(usual_step(logs) ** 2, stated) + drift)
    edges = _edges(steps, sd)
    runs = []
    while edges:
        edge = edges.pop(0)
        other = _other_end(edge, edges, logs)
        if other is None:
            run = _change_of_level(edge, logs)
            error = sd[edge - 1]
        else:
            edges.remove(other)
            start, stop = sorted([edge, other])
            ends = [start - 1, stop - 1]
            run = Run(start, stop, factor=math.exp((steps[start - 1] - steps[stop - 1]) / 2))
            error = _BEND_PER_STEP * sd[ends].max()
            bend = _usual_bend(steps, apart_from=start) if stop - start == 1 else math.inf
            if bend < SMOOTH_SHARE * error:
                error = max(bend, _BEND_PER_STEP * math.sqrt((stated + drift)[ends].max()))
        if abs(math.log(run.factor)) >= max(math.log(LEAST_FACTOR), LEAST_SDS * error):
            runs.append(run)
    return sorted(runs)


def _usual_bend(steps: Array, apart_from: int) -> float:
    """The SD of a value less the mean of its two neighbours, to which a steep trend adds nothing.

    Only the bends that one value takes part in are left out, so any rough stretch counts in full.
    It is infinite if there are too few steps to tell.
    """
    if steps.size < FEWEST_FOR_BENDS:
        return math.inf
    bends = np.diff(steps) / 2
    middles = np.arange(1, steps.size)
    return math.sqrt(np.mean(bends[np.abs(middles - apart_from) > 1] ** 2))


def _edges(steps: Array, sd: Array) -> list[int]:
    """The steps that could start or end a run, each by the place of the value that follows it.

    They are in the order to settle them: those round a single value first, and the largest first.
    """
    is_edge = np.abs(steps) >= np.maximum(math.log(EDGE_FACTOR), EDGE_SDS * sd)
    signs = np.pad(np.sign(steps) * is_edge, 1)
    turns_back = (signs[1:-1] == -signs[:-2]) | (signs[1:-1] == -signs[2:])
    places = sorted(np.flatnonzero(is_edge), key=lambda i: (not turns_back[i], -abs(steps[i])))
    return [int(place) + 1 for place in places]


def _other_end(edge: int, edges: list[int], logs: Array) -> int | None:
    """The nearest of the smaller `edges` that undoes most of this one, within half the series.

    Of two that are as near, it is the one that encloses the more unusual values.
    """
    step = logs[edge] - logs[edge - 1]
    undoing = [
        other
        for other in edges
        if (logs[other - 1] - logs[other]) / step >= 0.5 and abs(other - edge) <= logs.size / 2
    ]
    if not undoing:
        return None
    nearest = min(abs(other - edge) for other in undoing)

    def oddness(other: int) -> float:
        start, stop = sorted([edge, other])
        return abs(np.median(logs[start:stop]) - np.median(logs))

    return max((other for other in undoing if abs(other - edge) == nearest), key=oddness)


def _change_of_level(edge: int, logs: Array) -> Run:
    """The shorter side of a step that is never undone.

    Its factor is that of the step, or of the levels on either side if they differ by less.
    """
    step = logs[edge] - logs[edge - 1]
    shift = np.median(logs[edge : edge + SIDE]) - np.median(logs[max(edge - SIDE, 0) : edge])
    change = float(np.clip(shift, min(step, 0), max(step, 0)))
    if edge < logs.size / 2:
        return Run(start=0, stop=edge, factor=math.exp(-change))
    return Run(start=edge, stop=logs.size, factor=math.exp(change))
