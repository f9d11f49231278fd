"""The report's tables. Each takes a `Report` and gives None when it has nothing to show."""

from analysis.tables.advice import orders, projection_paths, reference_points, status, strategies
from analysis.tables.changes import bridge, data_changes, setting_changes
from analysis.tables.compositions import sample_sizes
from analysis.tables.diagnostics import scorecard, series_tests
from analysis.tables.estimates import annual, checklist, fit_statistics, parameters, quantities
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
from analysis.tables.scenarios import published_scenarios, scenario_checks, scenarios

__all__ = [
    "annual",
    "bridge",
    "catch_rate_models",
    "checklist",
    "coordinates",
    "data_changes",
    "data_sources",
    "exclusions",
    "fit_statistics",
    "history",
    "input_hashes",
    "mixing",
    "model_settings",
    "orders",
    "parameters",
    "priors",
    "projection_paths",
    "published",
    "published_scenarios",
    "quantities",
    "reference_points",
    "rows_read",
    "sample_sizes",
    "scenario_checks",
    "scenarios",
    "scorecard",
    "series_tests",
    "setting_changes",
    "status",
    "strategies",
    "versions",
]
