"""Growth in length and weight."""

import math


def von_bertalanffy_length(age: float, l_inf: float, k: float, t0: float) -> float:
    """Length at an age in years, in the unit of `l_inf` (Wickens et al. 2023, Equation 2.13)."""
    return l_inf * -math.expm1(-k * (age - t0))


def brody_coefficient(before_recruitment: float, at_recruitment: float, asymptote: float) -> float:
    """rho, per step, from three weights in one unit (Wickens et al. 2023, Equation E.18)."""
    return 1 - (at_recruitment - before_recruitment) / (asymptote - before_recruitment)
