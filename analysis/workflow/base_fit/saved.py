"""Finds results in the cache, or has them computed. A hit imports no compiler."""

from dataclasses import dataclass
from pathlib import Path

from pydantic import BaseModel

from analysis.core import cache
from analysis.core.cached_steps import Stage
from analysis.inference.diagnostics.suspects import with_suspects
from analysis.inputs.settings import SETTINGS_FILE
from analysis.inputs.settings.published import PUBLISHED_FILE
from analysis.inputs.settings.source import SOURCE_FILE
from analysis.models.protocol import Setup
from analysis.results import Provenance, Results
from analysis.results.influence import Influence
from analysis.workflow import keys
from analysis.workflow.base_fit.options import POSTERIOR_FILE, RESULTS_FILE, Options

__all__ = ["POSTERIOR_FILE", "RESULTS_FILE", "Options", "Saved", "provenance", "saved_results"]


@dataclass(frozen=True)
class Saved:
    """Results, and the directory that holds any posterior."""

    results: Results
    directory: Path


class _SavedInfluence(BaseModel):
    influence: Influence | None


def provenance(setup: Setup) -> Provenance:
    """Record the inputs, code and library versions that a setup's results come from."""
    assessment = setup.assessment
    return Provenance(
        inputs=assessment.hashes,
        code=cache.code_hash(),
        versions=keys.versions(),
        through=assessment.through,
        scenario=assessment.scenario,
    )


def saved_results(setup: Setup, options: Options) -> Saved:
    """The results for these inputs, options and code, computed only if the cache lacks them."""
    assessment = setup.assessment
    settings = assessment.settings
    parts = keys.advice_parts(setup) | {"the options": str(options)}
    parts["the seed"] = str(settings.sampling.seed)  # it centres future recruitment
    if settings.evaluation:
        parts["the strategies"] = f"{settings.evaluation.model_dump_json()}{settings.sampling.seed}"
    if options.mcmc:
        parts["the sampling settings"] = settings.sampling.model_dump_json()
    if assessment.published and not (assessment.through or assessment.scenario):
        # Its figures can load the folder again with other settings, so every file counts.
        numeric = {name: h for name, h in assessment.hashes.items() if not name.startswith("text/")}
        unread = (SETTINGS_FILE, SOURCE_FILE)
        parts[PUBLISHED_FILE] = str([h for name, h in numeric.items() if name not in unread])
    stage = Stage(kind="results", label="the advice", owner=keys.owner(assessment), parts=parts)

    def computed() -> Results:
        from analysis.workflow.base_fit.compute import compute  # this loads the compiler

        results, draws = compute(setup, options, provenance(setup))
        if draws is not None:
            with cache.replacing(stage.directory / POSTERIOR_FILE) as path:
                draws.to_netcdf(str(path))
        return results

    results = stage.result(Results, computed, POSTERIOR_FILE)
    results = with_suspects(results, assessment, _saved_influence(setup, results))
    labels = {
        "title": settings.title,
        "data_status": settings.data_status,
        "logbooks": assessment.logbooks,
        "provenance": provenance(setup),
        "warnings": [*results.warnings, *assessment.notes],
    }
    return Saved(results.model_copy(update=labels), stage.directory)


def _saved_influence(setup: Setup, results: Results) -> Influence | None:
    """The most influential observation, if the results are of a fit that gives advice."""
    if results.at_published or results.search_failed or not results.has_stock_size:
        return None

    def computed() -> _SavedInfluence:
        from analysis.workflow.base_fit.influence import find_influence  # this loads the compiler

        return _SavedInfluence(influence=find_influence(setup))

    stage = Stage(
        kind="influence",
        label="the fit without its most influential observation",
        owner=keys.owner(setup.assessment),
        parts=keys.advice_parts(setup),
    )
    return stage.result(_SavedInfluence, computed, quietly=True).influence
