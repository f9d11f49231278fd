"""The surplus-production model, written slowly and plainly from its equations, in tonnes."""

import numpy as np
from scipy.stats import norm


def production(biomass, r, k, shape):
    if shape == 1:
        return -r * biomass * np.log(biomass / k)
    return r / (shape - 1) * biomass * (1 - (biomass / k) ** (shape - 1))


def biomasses(catch_t, r, k, first_depletion, shape, errors):
    """Biomass at the start of every year and after the last, for a stock that does not collapse."""
    path = [first_depletion * k]
    for catch, error in zip(catch_t, errors, strict=True):
        now = path[-1]
        path.append((now + production(now, r, k, shape) - catch) * np.exp(error))
    return np.array(path)


def negative_log_likelihood(biomass_t, first_year, index, surveys, sigmas, effects):
    """`index` and `surveys` have a row for each year and series; `sigmas` are by series."""
    total = -norm.logpdf(effects).sum()
    for name, rows in index.groupby("series"):
        variance = sigmas[name] ** 2 + np.log(1 + rows.cv**2)
        log_ratio = np.log(rows["index"] / biomass_t[rows.year - first_year])
        log_q = np.average(log_ratio, weights=1 / variance)
        total -= norm.logpdf(log_ratio, log_q, np.sqrt(variance)).sum()
    predicted = biomass_t[surveys.year - first_year]
    sd = np.sqrt(np.log(1 + surveys.cv**2))
    return total - norm.logpdf(np.log(surveys.biomass_t), np.log(predicted), sd).sum()
