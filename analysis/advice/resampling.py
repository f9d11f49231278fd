"""The fitted recruitment deviations that the strategies' futures are drawn from."""

from typing import Any

import numpy as np

from analysis.core.arrays import Array
from analysis.inputs.assessment import Assessment
from analysis.inputs.settings.economics import RecentRecruitment
from analysis.models.protocol import Model
from analysis.models.recruitment import deviations_of

OTHER_SPANS = (10, 5)
"""The numbers of recent years that are tried beside the span in use, and beside all the years."""


def fitted_years(assessment: Assessment[Any]) -> range:
    """The fishing years that have a recruitment deviation."""
    return deviations_of(assessment.settings).years(assessment.years)


def years_drawn(assessment: Assessment[Any]) -> range:
    """The years whose deviations the strategies draw: the recent ones if so set, or else all."""
    recent = assessment.settings.evaluation.recent_recruitment
    if recent is None:
        return fitted_years(assessment)
    return recent.among(fitted_years(assessment))


def spans_to_compare(assessment: Assessment[Any]) -> list[range]:
    """The span of years in use and the others worth trying, each once, from the longest."""
    fitted = fitted_years(assessment)
    recent = assessment.settings.evaluation.recent_recruitment
    omit_last = recent.omit_last if recent else 0
    spans = {fitted, years_drawn(assessment)}
    for years in OTHER_SPANS:
        spans.add(RecentRecruitment(years=years, omit_last=omit_last).among(fitted))
    return sorted(spans, key=len, reverse=True)


def deviations_in(assessment: Assessment[Any], model: Model, theta: Array, years: range) -> Array:
    """The fitted log deviations of these years."""
    deviations = model.trajectory(theta).annual["recruitment_deviation"]
    return deviations[np.isin(assessment.years, years)]
