"""The report's tables. Each takes a `Report` and gives None when it has nothing to show."""

from analysis.report.tables.advice import (
    estimators,
    orders,
    projection_paths,
    reference_points,
    status,
    strategies,
)
from analysis.report.tables.changes import bridge, data_changes, setting_changes
from analysis.report.tables.closed_loop import procedures
from analysis.report.tables.compositions import sample_sizes
from analysis.report.tables.diagnostics import scorecard, series_tests
from analysis.report.tables.economics import (
    costs,
    fleet_accounts,
    mey,
    scenario_economics,
    steady_fishing,
)
from analysis.report.tables.ensembles import ensemble, scenario_outlook, scenario_posteriors
from analysis.report.tables.estimates import (
    annual,
    checklist,
    fit_statistics,
    parameters,
    quantities,
)
from analysis.report.tables.evaluation import (
    efficient,
    evaluated,
    future_recruitment,
    strategy_grid,
)
from analysis.report.tables.growth import growth_estimates
from analysis.report.tables.inputs import (
    data_sources,
    history,
    input_hashes,
    model_settings,
    priors,
    versions,
)
from analysis.report.tables.logbooks import catch_rate_models, exclusions, rows_read
from analysis.report.tables.options import catch_options, decision
from analysis.report.tables.published import published
from analysis.report.tables.published_grid import grid_comparison, published_cells
from analysis.report.tables.record import management, past_assessments
from analysis.report.tables.sampling import coordinates, mixing
from analysis.report.tables.scenarios import (
    published_scenarios,
    scenario_checks,
    scenario_details,
    scenarios,
    structures,
)
from analysis.report.tables.source import counterparts, departures
from analysis.report.tables.structure import assumptions
from analysis.report.tables.supporting import comparisons, environment, prevalence

__all__ = [
    "annual",
    "assumptions",
    "bridge",
    "catch_options",
    "catch_rate_models",
    "checklist",
    "comparisons",
    "coordinates",
    "costs",
    "counterparts",
    "data_changes",
    "data_sources",
    "decision",
    "departures",
    "efficient",
    "ensemble",
    "environment",
    "estimators",
    "evaluated",
    "exclusions",
    "fit_statistics",
    "fleet_accounts",
    "future_recruitment",
    "grid_comparison",
    "growth_estimates",
    "history",
    "input_hashes",
    "management",
    "mey",
    "mixing",
    "model_settings",
    "orders",
    "parameters",
    "past_assessments",
    "prevalence",
    "priors",
    "procedures",
    "projection_paths",
    "published",
    "published_cells",
    "published_scenarios",
    "quantities",
    "reference_points",
    "rows_read",
    "sample_sizes",
    "scenario_checks",
    "scenario_details",
    "scenario_economics",
    "scenario_outlook",
    "scenario_posteriors",
    "scenarios",
    "scorecard",
    "series_tests",
    "setting_changes",
    "status",
    "steady_fishing",
    "strategies",
    "strategy_grid",
    "structures",
    "versions",
]
