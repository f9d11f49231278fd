"""What can be said of a catch-rate model without naming any record or group."""

import numpy as np

from analysis.core.estimates import Z_95, Value
from analysis.fishery.regression.formula import label
from analysis.fishery.regression.standardisation import Standardisation
from analysis.results.logbooks import ModelSummary


def model_summary(model: Standardisation) -> ModelSummary:
    """Summarise a fitted model, with the slope of each term that is wholly numeric."""
    amount = model.amount
    slopes = {}
    for block in amount.blocks[1:]:
        if set(block.term) <= amount.variables.numbers.keys() and not amount.aliased[block.start]:
            slope = amount.coefficients[block.start]
            se = np.linalg.norm(amount.root[block.start])
            slopes[label(block.term)] = Value(
                estimate=slope, se=se, lower=slope - Z_95 * se, upper=slope + Z_95 * se
            )
    return ModelSummary(
        status="ok" if model.reliable else "unreliable",
        warnings=model.notes,
        rows=len(model.data),
        coefficients=int((~amount.aliased).sum()),
        dispersion=amount.dispersion if amount.family.scaled else None,
        theta=amount.theta,
        random_sd={label(term): sd for term, sd in amount.random_sd.items()},
        slopes=slopes,
    )
