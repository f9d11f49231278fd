"""Analyses of the user's own tables, which support an assessment without entering its model."""

from typing import Any

from analysis.fishery.side_analyses.comparisons import compare
from analysis.fishery.side_analyses.environment import check_series
from analysis.fishery.side_analyses.trends import mean_sizes, prevalence
from analysis.inputs.assessment import Assessment
from analysis.results.side_analyses import Supporting


def analyse_tables(assessment: Assessment[Any]) -> Supporting:
    """Run every supporting analysis that needs no fitted model. Raises `InputError`."""
    plan = assessment.settings.supporting
    check_series(assessment)
    return Supporting(
        comparisons=[compare(assessment, name, own) for name, own in plan.comparisons.items()],
        mean_sizes={name: mean_sizes(assessment, own) for name, own in plan.mean_sizes.items()},
        prevalence={name: prevalence(assessment, own) for name, own in plan.prevalence.items()},
    )
