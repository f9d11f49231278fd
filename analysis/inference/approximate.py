"""Parameter vectors drawn from the normal approximation, for use where there is no posterior."""

import math
from collections.abc import Sequence

import numpy as np
from scipy.optimize import brentq

from analysis.core.arrays import Array, Matrix
from analysis.inference.estimate import Estimate
from analysis.inference.search import with_value
from analysis.inference.uncertainty import slopes_along_axes
from analysis.models.parameters import Parameter
from analysis.models.protocol import Model


def approximate_draws(
    model: Model,
    parameters: Sequence[Parameter],
    estimate: Estimate,
    count: int,
    rng: np.random.Generator,
) -> Matrix:
    """`count` parameter vectors, one to a row. Without standard errors, each is the estimate.

    The likelihood is a curved ridge beside stocks that collapse, and many plain normal draws would
    fall off it. So each draw's stock size is solved for, to give the final biomass that the delta
    method expects of it. Final biomass is then lognormal, as in its interval.
    """
    if estimate.axes is None or not len(estimate.axes):
        return np.tile(estimate.theta, (count, 1))
    half = rng.normal(size=(math.ceil(count / 2), len(estimate.axes)))
    normal = np.vstack([half, -half])[:count]
    thetas = estimate.theta + normal @ estimate.axes
    for i, p in enumerate(parameters):
        if p.estimated and not p.is_angle:
            thetas[:, i] = np.clip(thetas[:, i], p.lower, p.upper)

    position = [p.role for p in parameters].index("size")
    size = parameters[position]
    if not size.estimated:
        return thetas

    def log_biomass(theta: Array) -> float:
        final = model.trajectory(theta).annual["biomass_t"][-1]
        return math.log(final) if final > 0 else -1e3

    def outputs(rows: Matrix) -> dict[str, Array]:
        return {"log biomass": np.array([log_biomass(row) for row in rows])}

    def excess(level: float, theta: Array, wanted: float) -> float:
        return log_biomass(with_value(theta, position, level)) - wanted

    slopes = slopes_along_axes(estimate, outputs)["log biomass"][:, 0]
    for theta, wanted in zip(thetas, log_biomass(estimate.theta) + normal @ slopes, strict=True):
        if excess(size.lower, theta, wanted) < 0 < excess(size.upper, theta, wanted):
            theta[position] = brentq(excess, size.lower, size.upper, (theta, wanted), xtol=1e-4)
    return thetas
