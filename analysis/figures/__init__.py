"""The report's figures. Each takes a `Report` and gives None when it has nothing to show."""

from analysis.figures.advice import control_rule, orders, phase_plot, projections, risk, yield_curve
from analysis.figures.compositions import (
    composition_fits,
    composition_residuals,
    mean_sizes,
    size_samples,
)
from analysis.figures.data import (
    catch,
    catch_by_month,
    catch_by_sector,
    data_presence,
    indices,
    unfitted_indices,
)
from analysis.figures.fits import fits, residuals
from analysis.figures.sampling import coordinate_traces, traces
from analysis.figures.sizes import biology, selectivity
from analysis.figures.stock import (
    biomass,
    depletion,
    depletion_by_step,
    fishing_mortality,
    recruitment,
    seasonal_patterns,
    stock_recruit,
)

__all__ = [
    "biology",
    "biomass",
    "catch",
    "catch_by_month",
    "catch_by_sector",
    "composition_fits",
    "composition_residuals",
    "control_rule",
    "coordinate_traces",
    "data_presence",
    "depletion",
    "depletion_by_step",
    "fishing_mortality",
    "fits",
    "indices",
    "mean_sizes",
    "orders",
    "phase_plot",
    "projections",
    "recruitment",
    "residuals",
    "risk",
    "seasonal_patterns",
    "selectivity",
    "size_samples",
    "stock_recruit",
    "traces",
    "unfitted_indices",
    "yield_curve",
]
