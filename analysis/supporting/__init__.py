"""Analyses of the user's own tables, which support an assessment without entering its model."""

from typing import Any

from analysis.inputs.assessment import Assessment
from analysis.supporting.comparisons import compare
from analysis.supporting.environment import check_series
from analysis.supporting.trends import mean_sizes, prevalence
from analysis.supporting_results import Supporting


def analyse_tables(assessment: Assessment[Any]) -> Supporting:
    """Run every supporting analysis that needs no fitted model. Raises `InputError`."""
    plan = assessment.settings.supporting
    check_series(assessment)
    return Supporting(
        comparisons=[compare(assessment, name, own) for name, own in plan.comparisons.items()],
        mean_sizes={name: mean_sizes(assessment, own) for name, own in plan.mean_sizes.items()},
        prevalence={name: prevalence(assessment, own) for name, own in plan.prevalence.items()},
    )
