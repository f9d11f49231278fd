"""Restates maturity and fecundity as the share of each animal's weight that counts in spawning."""

from typing import Any, NamedTuple

import numpy as np
from scipy.special import expit

from analysis.commands.importing.draft import Draft
from analysis.commands.importing.synthesis.contents import Data
from analysis.commands.importing.synthesis.growth import Growth
from analysis.core.arrays import Array

LOGISTIC_BY_SIZE, LOGISTIC_BY_AGE, TABLED_BY_AGE, EGGS_BY_AGE, _, TABLED_BY_SIZE = range(1, 7)
"""The ways in which maturity is given."""
FECUNDITY_FORMS = range(1, 6)


class Spawning(NamedTuple):
    """How the control file gives maturity and fecundity.

    `table` is maturity by size or age, or eggs by age, in the forms that have one. `share` is the
    part of the modelled sex that spawns.
    """

    maturity_form: int
    table: Array
    halfway: float
    slope: float
    fecundity_form: int
    eggs: tuple[float, float]
    share: float


def maturity_setting(
    spawning: Spawning, growth: Growth, weights_kg: Array, data: Data, draft: Draft
) -> dict[str, Any]:
    """Return the `maturity` setting, which also carries a fecundity that is not simply weight.

    `weights_kg` are by the source's size classes. This sets the unit of spawning in `data`.
    """
    form = spawning.maturity_form
    sizes = data.source_sizes
    eggs = _eggs(spawning, sizes, weights_kg)
    is_by_weight = np.allclose(eggs, weights_kg) and form != EGGS_BY_AGE
    if form == LOGISTIC_BY_SIZE and is_by_weight and spawning.share == 1 and spawning.slope < 0:
        return {"intercept": spawning.slope * spawning.halfway, "slope_per_cm": -spawning.slope}

    by_size = form in (LOGISTIC_BY_SIZE, TABLED_BY_SIZE)
    mature = spawning.table
    if form in (LOGISTIC_BY_SIZE, LOGISTIC_BY_AGE):
        points = sizes if by_size else np.arange(data.oldest_age + 1)
        mature = expit(-spawning.slope * (points - spawning.halfway))

    if by_size:
        output_per_kg = mature * eggs / weights_kg
    else:
        key = growth.key()
        output = mature if form == EGGS_BY_AGE else mature * (key @ eggs)
        output_per_kg = output / (key @ weights_kg)
    shares = np.maximum(spawning.share * output_per_kg, 0)
    if not is_by_weight or shares.max() > 1:
        data.spawning_unit = float(shares.max()) or 1.0
        draft.leave(
            "The unit of spawning output",
            "maturity carries the fecundity curve, and a tonne of spawning biomass stands for "
            f"{data.spawning_unit:.6g} of the source's output",
        )
    shares = (shares / data.spawning_unit).round(8)
    return {"by_size": data.by_class(shares)} if by_size else {"by_age": shares}


def _eggs(spawning: Spawning, sizes_cm: Array, weights_kg: Array) -> Array:
    """Return the eggs of one mature animal of each size."""
    a, b = spawning.eggs
    form = spawning.fecundity_form
    if form == 1:
        return weights_kg * (a + b * weights_kg)
    if form in (2, 3):
        return a * (sizes_cm if form == 2 else weights_kg) ** b
    return a + b * (sizes_cm if form == 4 else weights_kg)
