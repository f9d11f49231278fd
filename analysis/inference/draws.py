"""Posterior draws as they are stored: ArviZ InferenceData, with one variable to a parameter."""

import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np

from analysis.arrays import Array, Matrix
from analysis.models.parameters import Parameter


@contextmanager
def without_arviz_notice() -> Iterator[None]:
    """Silence the notice of its next major version that ArviZ gives when it is imported."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", FutureWarning)
        yield


def arviz() -> Any:
    """Return the ArviZ module, which takes seconds to import and so is imported only here."""
    with without_arviz_notice():
        import arviz as module
    return module


def read_draws(path: Path) -> Any:
    """Read saved draws into memory as InferenceData, leaving the file closed."""
    with arviz().rc_context({"data.load": "eager"}):
        return arviz().from_netcdf(str(path))


def read_chains(path: Path) -> dict[str, Matrix]:
    """Read each parameter's draws, by chain and draw, without the wait for ArviZ."""
    import h5py

    with h5py.File(path) as saved:
        return {name: values[()] for name, values in saved["posterior"].items() if values.ndim == 2}


def parameter_vectors(draws: Any, parameters: Sequence[Parameter], fixed: Array) -> Matrix:
    """Return the whole parameter vector of every draw, chain after chain."""
    thetas = np.tile(fixed, (draws.posterior.sizes["chain"] * draws.posterior.sizes["draw"], 1))
    for i, parameter in enumerate(parameters):
        if parameter.estimated:
            thetas[:, i] = draws.posterior[parameter.name].to_numpy().ravel()
    return thetas
