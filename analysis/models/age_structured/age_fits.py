"""The stock against its samples of ages, and the adjoint.

`layout` explains cells and views. A name `d_x` holds d(objective)/dx.
"""

import numpy as np

from analysis.core.arrays import Matrix
from analysis.core.compiled import add_scaled, kernel
from analysis.models import likelihood
from analysis.models.age_structured.layout import AgeDesign
from analysis.models.sized.fits import Samples
from analysis.models.sized.tails import joined, sample_ratios


@kernel
def age_samples(ages: AgeDesign, alive: Matrix, seen: Matrix) -> Samples:
    """Predict and score every sample of ages (eq-ages).

    `alive` has shape (years * steps, cells), and `seen` has shape (views, cells).
    """
    count, classes = ages.proportions.shape
    remainder = 1 - classes * ages.added_proportion

    # 1. Mix each sample's terms, as proportions by true whole years of age with the sexes pooled.
    totals = np.empty(ages.term_owner.size)
    true = np.zeros((count, ages.read_as.shape[1]))
    for i in range(totals.size):
        now = alive[ages.term_step[i]]
        view = seen[ages.term_view[i]]
        recorded = ages.recorded[ages.errors[ages.term_owner[i]]]
        totals[i] = 0.0
        for c in range(now.size):
            totals[i] += now[c] * view[c] * recorded[ages.years[c]]
        scale = remainder * ages.term_weight[i] / totals[i]
        for c in range(now.size):
            true[ages.term_owner[i], ages.years[c]] += scale * now[c] * view[c]

    predicted = np.full((count, classes), ages.added_proportion)
    sizes = np.empty(count)
    objective = 0.0
    for s in range(count):
        # 2. Spread each true age over the classes that it is read as.
        for age in range(true.shape[1]):
            add_scaled(predicted[s], true[s, age], ages.read_as[ages.errors[s], age])

        # 3. The sample's effective size, and its negative log likelihood.
        fitted = predicted[s]
        if ages.joins_tails:
            fitted = joined(ages.proportions[s], fitted, ages.added_proportion)
        term, sizes[s] = likelihood.profiled_multinomial(
            ages.proportions[s], fitted, ages.least_size[s], ages.most_size[s]
        )
        objective += ages.weight * term
    return Samples(totals=totals, predicted=predicted, sizes=sizes, objective=objective)


@kernel
def age_samples_adjoint(
    ages: AgeDesign, alive: Matrix, seen: Matrix, fit: Samples, d_alive: Matrix, d_seen: Matrix
) -> None:
    """Reverse `age_samples`, which gave `fit`: add to `d_alive` and `d_seen`."""
    count, classes = ages.proportions.shape
    remainder = 1 - classes * ages.added_proportion

    # Reverse steps 3 and 2. The effective size is at its best or is held, so its slope drops out.
    d_true = np.zeros((count, ages.read_as.shape[1]))
    ratios = np.empty(classes)
    for s in range(count):
        sample_ratios(
            ages.proportions[s], fit.predicted[s], ages.added_proportion, ages.joins_tails, ratios
        )
        for k in range(classes):
            slope = -ages.weight * fit.sizes[s] * ratios[k]
            for age in range(d_true.shape[1]):
                d_true[s, age] += slope * ages.read_as[ages.errors[s], age, k]

    # Reverse step 1. Dividing by the term's total takes the mean off each derivative.
    for i in range(fit.totals.size):
        t = ages.term_step[i]
        v = ages.term_view[i]
        d_by_age = d_true[ages.term_owner[i]]
        recorded = ages.recorded[ages.errors[ages.term_owner[i]]]
        mean = 0.0
        for c in range(ages.years.size):
            mean += d_by_age[ages.years[c]] * alive[t, c] * seen[v, c] / fit.totals[i]
        scale = remainder * ages.term_weight[i] / fit.totals[i]
        for c in range(ages.years.size):
            slope = scale * (d_by_age[ages.years[c]] - mean * recorded[ages.years[c]])
            d_alive[t, c] += slope * seen[v, c]
            d_seen[v, c] += slope * alive[t, c]
