"""Restates a Stock Synthesis prior as one of ours."""

import math
from collections.abc import Callable
from typing import Any

from pydantic import ValidationError

from analysis.inputs.settings.priors import Prior

SYMMETRIC_BETA = 1
NORMAL_PRIOR = 6
_BETA = 2
_LOGNORMAL_BY_MEDIAN = 3
_LOGNORMAL_BY_MEAN = 4


def prior_setting(
    centre: float,
    spread: float,
    kind: float,
    bounds: tuple[float, float],
    ours: Callable[[float], float] | None = None,
) -> dict[str, Any] | None:
    """Return a parameter's `prior` setting, or None if it has no prior or ours cannot state it.

    `ours` converts the parameter to our unit. Only a straight line keeps the shape of a prior.
    """
    convert = ours or float
    lower, upper = map(convert, bounds)
    if not (lower < upper and math.isclose(convert(sum(bounds) / 2), (lower + upper) / 2)):
        return None
    sd = spread * (upper - lower) / (bounds[1] - bounds[0])
    beta = {"distribution": "beta", "between": [lower, upper]}

    prior: dict[str, Any]
    if kind == NORMAL_PRIOR:
        prior = {"mean": convert(centre), "sd": sd}
    elif kind == _BETA:
        prior = beta | {"mean": convert(centre), "sd": sd}
    elif kind == SYMMETRIC_BETA and spread > 0:  # both of its shapes are 1 + spread
        sd = (upper - lower) / 2 / math.sqrt(2 * (1 + spread) + 1)
        prior = beta | {"mean": (lower + upper) / 2, "sd": sd}
    elif kind in (_LOGNORMAL_BY_MEDIAN, _LOGNORMAL_BY_MEAN) and ours is None and centre < 100:
        shift = spread**2 / 2 if kind == _LOGNORMAL_BY_MEAN else 0
        prior = {"median": math.exp(centre - shift), "log_sd": spread}
    else:
        return None
    try:
        Prior.model_validate(prior)
    except ValidationError:  # such as a beta that piles up at its ends
        return None
    return prior
