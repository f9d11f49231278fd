"""How well refits to simulated observations recover the fit that they were drawn from."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from analysis.estimates import Value
from analysis.review_results import Diagnostics


class Recovery(NamedTuple):
    """One quantity in the replicates that converged. Errors are shares of `scale`."""

    name: str
    truth: float
    scale: float
    values: list[Value]

    @property
    def errors(self) -> list[float]:
        """The error of each replicate."""
        return [((value.estimate or 0) - self.truth) / self.scale for value in self.values]

    @property
    def bias(self) -> float:
        """The median error."""
        return float(np.median(self.errors))

    @property
    def noise(self) -> float:
        """The standard error of the median error."""
        return float(1.25 * np.std(self.errors, ddof=1) / len(self.values) ** 0.5)

    @property
    def held(self) -> int:
        """The number of replicates whose 95% interval holds the truth."""
        return sum((v.lower or 0) <= self.truth <= (v.upper or 0) for v in self.values)


def self_test_recoveries(
    found: Diagnostics, depletion: float, reference_points: Mapping[str, float | None]
) -> list[Recovery]:
    """Final biomass, MSY and the advice, given their true values.

    The true advice can be nothing, so its errors are shares of the yield at the target, unless the
    advice is the larger.
    """
    msy = reference_points.get("msy_t") or 0
    advice = reference_points.get("advised_catch_t") or 0
    advice_scale = max(advice, reference_points.get("yield_at_target_t") or 0)
    candidates = [
        Recovery(
            "final biomass", truth=depletion, scale=depletion, values=_converged(found.self_test)
        ),
        Recovery("MSY", truth=msy, scale=msy, values=_converged(found.self_test_msy_t)),
        Recovery(
            "advice",
            truth=advice,
            scale=advice_scale,
            values=_converged(found.self_test_advised_catch_t),
        ),
    ]
    return [item for item in candidates if item.values and item.scale > 0]


def _converged(values: list[Value | None]) -> list[Value]:
    """The values of the replicates that converged."""
    return [value for value in values if value and value.estimate is not None]
