"""What each stage of an assessment depends on, by content and not by file."""

import platform
from functools import cache as once
from importlib import metadata
from typing import Any

from analysis.core import cache
from analysis.inputs.assessment import Assessment
from analysis.models.protocol import Setup

_LIBRARIES = ("stockbook", "numpy", "scipy", "pandas", "numba", "nutpie", "arviz")
_PRESENTATION = ("report/", "commands/")
_READ_INTO_THE_DATA = {"files", "tables", "logbooks", "multipliers", "splits", "first_year"}
_AFTER_THE_FIT = {
    "title",
    "authors",
    "word_styles",
    "data_status",
    "advice",
    "sampling",
    "scenarios",
    "scenario_posteriors",
    "judgement",
    "comparison",
    "diagnostics",
    "economics",
    "evaluation",
    "closed_loop",
    "supporting",
    "growth_samples",
    "past_assessments",
}


@once
def versions() -> dict[str, str]:
    """The versions of Python and of each library that can change a result."""
    return {
        "python": platform.python_version(),
        **{name: metadata.version(name) for name in _LIBRARIES},
    }


def numerical_code() -> str:
    """A hash of those versions, and of all the code but that which only presents results."""
    return cache.digest([cache.code_hash(without=_PRESENTATION), str(versions())])


def owner(assessment: Assessment[Any]) -> str:
    """A name for the folder and scenario, which serves only to explain why work is done again."""
    return f"{assessment.folder}:{assessment.scenario}"


def fit_parts(setup: Setup) -> dict[str, str]:
    """Everything that the likelihood and the priors depend on."""
    assessment, catch = setup.assessment, setup.assessment.catch
    settings = assessment.settings.model_dump_json(
        exclude=_READ_INTO_THE_DATA | _AFTER_THE_FIT, exclude_unset=True
    )
    tables = {"index": assessment.index, "biomass estimates": assessment.biomass}
    drivers = assessment.unfitted[assessment.unfitted.name.isin(assessment.settings.drivers)]
    tables |= {"effort or covariate": drivers}
    tables |= {"size samples": assessment.compositions, "growth matrix": assessment.growth}
    tables |= {"age samples": assessment.ages, "discards": assessment.discards}
    return {
        "the code": numerical_code(),
        "the model's settings": settings,
        "any penalty on size": str([p.size_penalty for p in setup.parameters if p.size_penalty]),
        "the catch": cache.digest(
            [str((catch.years, catch.fleets, catch.counted_fleets)), catch.amounts.tobytes()]
        ),
        **{
            f"the {name}": cache.digest([records.drop(columns="row").to_csv(index=False)])
            for name, records in tables.items()
            if records is not None
        },
    }


def advice_parts(setup: Setup) -> dict[str, str]:
    """Everything that the fit depends on, and the settings that turn it into advice."""
    statuses = str([(index.name, index.status) for index in setup.assessment.fitted_indices])
    advice = setup.assessment.settings.model_dump_json(include={"advice", "economics"})
    advice += str(setup.assessment.settings.advice.has_default_target)
    if origin := setup.assessment.origin:  # the results are checked against it
        advice += f"{origin.model_dump_json()}{setup.assessment.scenario}"
    return fit_parts(setup) | {"the advice settings": advice, "the catch-rate models": statuses}
