"""The Pella-Tomlinson production curve, in a form that holds for every shape n.

Surplus production is r * B * (1 - P^(n - 1)) / (n - 1), where P is biomass as a share of unfished.
Written with exprel(x) = (e^x - 1) / x, that is -r * B * ln(P) * exprel((n - 1) * ln(P)), which at
n = 1 is exactly Fox's -r * B * ln(P).
"""

import math

from analysis.core.compiled import kernel


@kernel
def _exprel(x: float) -> tuple[float, float]:
    """(e^x - 1) / x and its slope. Near zero the quotients lose digits, so a series gives them."""
    if abs(x) < 1e-2:
        value = 1 + x / 2 + x**2 / 6 + x**3 / 24 + x**4 / 120 + x**5 / 720
        slope = 1 / 2 + x / 3 + x**2 / 8 + x**3 / 30 + x**4 / 144 + x**5 / 840
        return value, slope
    rise = math.expm1(x)
    value = rise / x
    return value, (1 + rise - value) / x


@kernel
def relative_production(log_depletion: float, shape: float) -> tuple[float, float, float]:
    """Surplus production over r * B, and its slopes against log depletion and against the shape."""
    exponent = (shape - 1) * log_depletion
    ratio, ratio_slope = _exprel(exponent)
    by_log_depletion = -(1 + exponent * ratio)  # which is -P^(n - 1)
    by_shape = -(log_depletion**2) * ratio_slope
    return -log_depletion * ratio, by_log_depletion, by_shape


@kernel
def shape_with_peak_at(depletion: float) -> tuple[float, float]:
    """The shape n whose production peaks at this depletion, and its slope against the depletion.

    The peak is at n^(-1 / (n - 1)), so ln(n) solves exprel(ln(n)) = -1 / ln(depletion). The log of
    exprel is convex and rising, so Newton's method on it converges from any start.
    """
    wanted = -1 / math.log(depletion)
    log_shape = 0.0
    for _ in range(12):
        ratio, slope = _exprel(log_shape)
        log_shape -= math.log(ratio / wanted) * ratio / slope
    shape = math.exp(log_shape)
    return shape, shape * wanted**2 / (depletion * _exprel(log_shape)[1])
