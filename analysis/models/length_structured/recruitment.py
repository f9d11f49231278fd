"""The yearly deviations in recruitment, their term in the objective, and the adjoint of each.

The *effects* end the parameter vector. Under `deviations: fixed` they are barycentric coordinates,
and under `random` they are standard normal, one for each year.
"""

import numpy as np

from analysis.core.arrays import Array
from analysis.core.compiled import add_scaled, dot, kernel
from analysis.models import likelihood
from analysis.models.biology.deviations import add_barycentric_adjoint, barycentric_deviations
from analysis.models.length_structured import layout as at
from analysis.models.length_structured.layout import Data


@kernel
def log_deviations(data: Data, theta: Array) -> Array:
    """The log deviation eta of every year, warm-up included, with the covariate's effect.

    Fixed deviations follow Equation 22 and sum to zero. Random ones are sigma_r times the effects.
    """
    deviations = np.zeros(data.covariate.size)
    effects = theta[data.first_coordinate :]
    estimated = deviations[data.first_deviation :]
    if data.random_deviations:
        add_scaled(estimated, theta[data.sigma_r_place], effects)
    elif effects.size > 0:
        add_scaled(estimated, 1.0, barycentric_deviations(effects))
    add_scaled(deviations, theta[at.BETA], data.covariate)
    return deviations


@kernel
def log_deviations_adjoint(data: Data, theta: Array, d_deviations: Array, gradient: Array) -> None:
    """Reverse `log_deviations`: add to `gradient`, given the derivative for each year's eta."""
    effects = theta[data.first_coordinate :]
    d_effects = gradient[data.first_coordinate :]
    d_estimated = d_deviations[data.first_deviation :]
    if data.random_deviations:
        d_estimated = d_estimated[: effects.size]
        add_scaled(d_effects, theta[data.sigma_r_place], d_estimated)
        gradient[data.sigma_r_place] += dot(effects, d_estimated)
    else:
        add_barycentric_adjoint(d_estimated, d_effects)
    gradient[at.BETA] += dot(d_deviations, data.covariate)


@kernel
def recruitment_term(data: Data, theta: Array) -> tuple[float, float]:
    """The negative log density of the effects, and the standard deviation of log recruitment.

    For fixed deviations this is Equation 26, whose standard deviation is their root mean square,
    kept within its limits. Both results are zero if there are no deviations.
    """
    effects = theta[data.first_coordinate :]
    if effects.size == 0:
        return 0.0, 0.0
    if data.random_deviations:
        return likelihood.normal_terms(effects, 1.0), theta[data.sigma_r_place]
    years = effects.size + 1
    squares = dot(effects, effects) * years / effects.size
    return likelihood.profiled_normal(
        squares, years, data.least_recruitment_sd, data.most_recruitment_sd
    )


@kernel
def recruitment_term_adjoint(data: Data, theta: Array, sd: float, gradient: Array) -> None:
    """Reverse `recruitment_term`, which gave `sd`: add its slopes to `gradient`."""
    effects = theta[data.first_coordinate :]
    precision = 1.0
    if not data.random_deviations:
        precision = (effects.size + 1) / (effects.size * sd**2)
    add_scaled(gradient[data.first_coordinate :], precision, effects)
