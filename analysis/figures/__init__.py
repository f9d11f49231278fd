"""The report's figures. Each takes a `Report` and gives None when it has nothing to show."""

from analysis.figures.advice import control_rule, phase_plot, projections, risk, yield_curve
from analysis.figures.data import catch, catch_by_month, data_presence, indices
from analysis.figures.fits import fits, residuals
from analysis.figures.sampling import traces
from analysis.figures.stock import (
    biomass,
    depletion,
    fishing_mortality,
    recruitment,
    seasonal_patterns,
    stock_recruit,
)

__all__ = [
    "biomass",
    "catch",
    "catch_by_month",
    "control_rule",
    "data_presence",
    "depletion",
    "fishing_mortality",
    "fits",
    "indices",
    "phase_plot",
    "projections",
    "recruitment",
    "residuals",
    "risk",
    "seasonal_patterns",
    "stock_recruit",
    "traces",
    "yield_curve",
]
