"""How far the estimate would move without each observation, by one Newton step.

The model is taken as linear about its estimate, as for Cook's distance. An observation's pull is
the slope of its own negative log likelihood. Leaving it out also takes away its share of the
curvature, which matters most for one that the fit follows closely because nothing contradicts it.
"""

from collections.abc import Sequence

import numpy as np

from analysis.core.arrays import Array, Matrix
from analysis.inference.diagnostics.residuals import standardised
from analysis.inference.estimate import Estimate
from analysis.models.protocol import Comparison, Model

LEAST_CURVATURE_LEFT = 1e-3
"""The share of the curvature that the rest of the data are taken to keep, in any direction."""
_STEP = 1e-3


def shifts_without_each(model: Model, estimate: Estimate) -> Matrix:
    """The move along the estimate's axes that leaving out each observation would cause.

    The shape is (observations, axes), and the unit is a standard error. The rows are those of the
    comparison's `observations`, and then of its `compositions`.
    """
    assert estimate.axes is not None
    steps = _STEP / np.maximum(np.abs(estimate.axes).max(axis=1), 1)
    centre = model.compare(estimate.theta)
    nudged = [
        model.compare(estimate.theta + step * axis)
        for step, axis in zip(steps, estimate.axes, strict=True)
    ]
    shifts = [_of_abundance(centre, nudged, steps), *_of_samples(centre, nudged, steps)]
    return np.nan_to_num(np.vstack(shifts))


def _of_abundance(centre: Comparison, nudged: Sequence[Comparison], steps: Array) -> Matrix:
    """The shifts for the values of indices and of biomass."""
    rows = centre.observations
    sd = rows.sd.to_numpy(float)
    residuals = standardised(rows).to_numpy(float)

    def log_slopes(column: str) -> Matrix:
        moved = np.array([other.observations[column] for other in nudged], dtype=float)
        return np.log(moved / rows[column].to_numpy(float)) / steps[:, None]

    slopes = log_slopes("predicted") / sd
    pull = -residuals * slopes + (1 - residuals**2) * log_slopes("sd")

    # An index's catchability is a weighted mean, in which each value has leverage too.
    precision = rows.sd**-2
    share = precision / precision.groupby([rows.kind, rows.series]).transform("sum")
    leverage = (slopes**2).sum(axis=0) + np.where(rows.kind == "index", share, 0)
    return (pull / np.maximum(1 - leverage, LEAST_CURVATURE_LEFT)).T


def _of_samples(centre: Comparison, nudged: Sequence[Comparison], steps: Array) -> list[Array]:
    """The shift for each size sample, as a multinomial of its effective size."""
    shifts = []
    for place, sample in enumerate(centre.compositions):
        predicted = np.array(sample.predicted, dtype=float)
        held = predicted > 0
        moved = np.array([other.compositions[place].predicted for other in nudged], dtype=float)
        scale = np.sqrt((sample.effective_size or 0) * sample.weight / predicted[held])
        slopes = np.nan_to_num((moved - predicted)[:, held] / steps[:, None] * scale)
        residuals = (np.array(sample.observed) - predicted)[held] * scale

        # Each singular direction of the slopes acts as one observation, with its own leverage.
        directions, sizes, classes = np.linalg.svd(slopes, full_matrices=False)
        left = np.maximum(1 - sizes**2, LEAST_CURVATURE_LEFT)
        shifts.append(-directions @ (sizes / left * (classes @ residuals)))
    return shifts
