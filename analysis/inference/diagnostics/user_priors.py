"""Checks of what the user has assumed about stock size, depletion and steepness."""

import math
from collections.abc import Sequence

from analysis.core.estimates import Check
from analysis.core.formatting import exact, number
from analysis.inference.diagnostics.checklist import caution, failure
from analysis.models.own_units import value_of
from analysis.models.parameters import DERIVED, Parameter
from analysis.results import Estimates
from analysis.results.reliance import reliance_label

LARGEST_MISS = 0.03
"""The share by which a fit may miss the value at which a derived quantity is fixed."""


def check_reliance(rests_on: Sequence[str]) -> list[Check]:
    """A caution if the data determine stock size, and yet what it `rests_on` does more."""
    if not rests_on:
        return []
    finding = f"The size or status of the stock {reliance_label(rests_on)}, more than on the data."
    remedy = "Try other plausible values as scenarios."
    return [caution(failure("rests_on", "Reliance on priors", finding, remedy))]


def check_fixed_quantities(parameters: Sequence[Parameter], estimates: Estimates) -> list[Check]:
    """A failure for each derived quantity that is fixed at a value which the fit cannot reach."""
    checks = []
    for item in [item for p in parameters for item in p.derived if item.fixed]:
        wanted = item.prior.centre
        reached = value_of(item.name, estimates).estimate
        if not math.isclose(reached or 0, wanted, rel_tol=LARGEST_MISS):
            words = DERIVED[item.name]
            finding = f"The fit puts {words} at {number(reached)}, not the fixed {exact(wanted)}."
            remedy = "The model cannot reach that value with these data. Change it, or use a prior."
            checks.append(failure(item.name, f"Fixed {words}", finding, remedy))
    return checks
