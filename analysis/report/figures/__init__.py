"""The report's figures. Each takes a `Report` and gives None when it has nothing to show."""

from analysis.report.figures.advice import (
    control_rule,
    orders,
    phase_plot,
    projections,
    risk,
    yield_curve,
)
from analysis.report.figures.closed_loop import procedure_fans, procedure_trade_off
from analysis.report.figures.comparisons import bridge, scenario_estimates, scenario_paths
from analysis.report.figures.compositions import (
    composition_fits,
    composition_residuals,
    mean_sizes,
    size_samples,
)
from analysis.report.figures.data import (
    catch,
    catch_by_month,
    catch_by_sector,
    data_presence,
    indices,
    unfitted_indices,
)
from analysis.report.figures.each_scenario import (
    scenario_biomass,
    scenario_index,
    scenario_phase,
    scenario_recruitment,
    scenario_yield,
)
from analysis.report.figures.economics import accounts, f_over_f_mey, legal_sizes, profit_curve
from analysis.report.figures.ensembles import ensemble, ensemble_final
from analysis.report.figures.expectations import (
    correlations,
    one_step_residuals,
    predictive,
    prior_and_posterior,
)
from analysis.report.figures.first_page import status
from analysis.report.figures.fits import fits, residuals
from analysis.report.figures.growth import cohorts, growth_curves
from analysis.report.figures.kobe_plot import kobe
from analysis.report.figures.logbooks import (
    activity,
    catch_map,
    effort_corrections,
    gear_uptake,
    kinds_of_day,
    mixture,
    reconstructions,
    recreational,
)
from analysis.report.figures.other_models import structures
from analysis.report.figures.own_rules import by_own_rules
from analysis.report.figures.past import past_assessments
from analysis.report.figures.prices import beach_prices, effort_conversion
from analysis.report.figures.published_grid import against_published_grid
from analysis.report.figures.refits import hindcasts, jitter, profiles, retrospective, self_test
from analysis.report.figures.released import discard_fits, discards
from analysis.report.figures.sampling import coordinate_traces, traces
from analysis.report.figures.sizes import age_selectivity, biology, retention, selectivity
from analysis.report.figures.sliders import what_if
from analysis.report.figures.standardisation import index_diagnostics, nominal_and_standardised
from analysis.report.figures.stock import (
    biomass,
    depletion,
    depletion_by_step,
    estimators,
    fishing_mortality,
    recruitment,
    seasonal_patterns,
    stock_recruit,
)
from analysis.report.figures.strategies import (
    first_strategy,
    grid_boxes,
    grid_contours,
    revenue_by_grade,
    sensitivities,
    strategy_boxes,
    strategy_medians,
    trade_off,
)
from analysis.report.figures.supporting import compared_groups, environment, prevalence, size_trends

__all__ = [
    "accounts",
    "activity",
    "against_published_grid",
    "age_selectivity",
    "beach_prices",
    "biology",
    "biomass",
    "bridge",
    "by_own_rules",
    "catch",
    "catch_by_month",
    "catch_by_sector",
    "catch_map",
    "cohorts",
    "compared_groups",
    "composition_fits",
    "composition_residuals",
    "control_rule",
    "coordinate_traces",
    "correlations",
    "data_presence",
    "depletion",
    "depletion_by_step",
    "discard_fits",
    "discards",
    "effort_conversion",
    "effort_corrections",
    "ensemble",
    "ensemble_final",
    "environment",
    "estimators",
    "f_over_f_mey",
    "first_strategy",
    "fishing_mortality",
    "fits",
    "gear_uptake",
    "grid_boxes",
    "grid_contours",
    "growth_curves",
    "hindcasts",
    "index_diagnostics",
    "indices",
    "jitter",
    "kinds_of_day",
    "kobe",
    "legal_sizes",
    "mean_sizes",
    "mixture",
    "nominal_and_standardised",
    "one_step_residuals",
    "orders",
    "past_assessments",
    "phase_plot",
    "predictive",
    "prevalence",
    "prior_and_posterior",
    "procedure_fans",
    "procedure_trade_off",
    "profiles",
    "profit_curve",
    "projections",
    "reconstructions",
    "recreational",
    "recruitment",
    "residuals",
    "retention",
    "retrospective",
    "revenue_by_grade",
    "risk",
    "scenario_biomass",
    "scenario_estimates",
    "scenario_index",
    "scenario_paths",
    "scenario_phase",
    "scenario_recruitment",
    "scenario_yield",
    "seasonal_patterns",
    "selectivity",
    "self_test",
    "sensitivities",
    "size_samples",
    "size_trends",
    "status",
    "stock_recruit",
    "strategy_boxes",
    "strategy_medians",
    "structures",
    "traces",
    "trade_off",
    "unfitted_indices",
    "what_if",
    "yield_curve",
]
