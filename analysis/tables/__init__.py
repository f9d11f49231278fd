"""The report's tables. Each takes a `Report` and gives None when it has nothing to show."""

from analysis.tables.advice import orders, projection_paths, reference_points, status, strategies
from analysis.tables.compositions import sample_sizes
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

__all__ = [
    "annual",
    "catch_rate_models",
    "checklist",
    "coordinates",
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
    "quantities",
    "reference_points",
    "rows_read",
    "sample_sizes",
    "status",
    "strategies",
    "versions",
]
