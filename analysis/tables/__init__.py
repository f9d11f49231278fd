"""The report's tables. Each takes a `Report` and gives None when it has nothing to show."""

from analysis.tables.advice import (
    estimators,
    orders,
    projection_paths,
    reference_points,
    status,
    strategies,
)
from analysis.tables.changes import bridge, data_changes, setting_changes
from analysis.tables.compositions import sample_sizes
from analysis.tables.diagnostics import scorecard, series_tests
from analysis.tables.economics import costs, fleet_accounts, mey, scenario_economics, steady_fishing
from analysis.tables.estimates import annual, checklist, fit_statistics, parameters, quantities
from analysis.tables.evaluation import efficient, evaluated, strategy_grid
from analysis.tables.growth import growth_estimates
from analysis.tables.inputs import (
    data_sources,
    history,
    input_hashes,
    model_settings,
    priors,
    versions,
)
from analysis.tables.logbooks import catch_rate_models, exclusions, rows_read
from analysis.tables.published import published
from analysis.tables.sampling import coordinates, mixing
from analysis.tables.scenarios import (
    published_scenarios,
    scenario_checks,
    scenario_details,
    scenarios,
    structures,
)
from analysis.tables.supporting import comparisons, environment, prevalence

__all__ = [
    "annual",
    "bridge",
    "catch_rate_models",
    "checklist",
    "comparisons",
    "coordinates",
    "costs",
    "data_changes",
    "data_sources",
    "efficient",
    "environment",
    "estimators",
    "evaluated",
    "exclusions",
    "fit_statistics",
    "fleet_accounts",
    "growth_estimates",
    "history",
    "input_hashes",
    "mey",
    "mixing",
    "model_settings",
    "orders",
    "parameters",
    "prevalence",
    "priors",
    "projection_paths",
    "published",
    "published_scenarios",
    "quantities",
    "reference_points",
    "rows_read",
    "sample_sizes",
    "scenario_checks",
    "scenario_details",
    "scenario_economics",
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
