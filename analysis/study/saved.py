"""Finds results in the cache, or has them computed. A hit imports no compiler."""

import platform
from dataclasses import astuple, dataclass
from importlib import metadata
from pathlib import Path

from pydantic import ValidationError

from analysis import cache
from analysis.inputs.text import TEXT_FOLDER
from analysis.models.protocol import Setup
from analysis.results import Provenance, Results, read_results

RESULTS_FILE, POSTERIOR_FILE = "results.json", "posterior.nc"
_LIBRARIES = ("stockbook", "numpy", "scipy", "pandas", "numba", "nutpie", "arviz")


@dataclass(frozen=True)
class Options:
    mcmc: bool = False
    quick: bool = False
    at_published: bool = False


@dataclass(frozen=True)
class Saved:
    """Results, and the directory that holds them and any posterior."""

    results: Results
    directory: Path


def provenance(setup: Setup) -> Provenance:
    assessment = setup.assessment
    versions = {name: metadata.version(name) for name in _LIBRARIES}
    return Provenance(
        inputs=assessment.hashes,
        code=cache.code_hash(),
        versions={"python": platform.python_version(), **versions},
        through=assessment.through,
        scenario=assessment.scenario,
    )


def saved_results(setup: Setup, options: Options) -> Saved:
    """The results for these inputs, options and code, computed only if the cache lacks them."""
    origin = provenance(setup)
    numeric = {k: v for k, v in origin.inputs.items() if not k.startswith(f"{TEXT_FOLDER}/")}
    key = origin.model_copy(update={"inputs": numeric}).model_dump_json()
    directory = cache.entry("results", cache.digest([key, str(astuple(options))]))
    results = _read(directory)
    if results is None:
        from analysis.study.compute import compute

        results, draws = compute(setup, options, origin)
        if draws is not None:
            with cache.replacing(directory / POSTERIOR_FILE) as path:
                draws.to_netcdf(str(path))
        with cache.replacing(directory / RESULTS_FILE) as path:
            path.write_text(results.model_dump_json(), encoding="utf-8")
    return Saved(results.model_copy(update={"provenance": origin}), directory)


def _read(directory: Path) -> Results | None:
    try:
        results = read_results(directory / RESULTS_FILE)
    except (OSError, ValidationError):
        return None
    return results if results.posterior is None or (directory / POSTERIOR_FILE).exists() else None
