"""The report's tables. Each takes a `Report` and gives None when it has nothing to show."""

from analysis.tables.advice import projection_paths, reference_points, status, strategies
from analysis.tables.estimates import annual, checklist, fit_statistics, parameters, quantities
from analysis.tables.inputs import data_sources, input_hashes, model_settings, priors, versions
from analysis.tables.published import published
from analysis.tables.sampling import mixing

__all__ = [
    "annual",
    "checklist",
    "data_sources",
    "fit_statistics",
    "input_hashes",
    "mixing",
    "model_settings",
    "parameters",
    "priors",
    "projection_paths",
    "published",
    "quantities",
    "reference_points",
    "status",
    "strategies",
    "versions",
]
