"""Samples the posterior, for longer or more carefully if the planned run falls short."""

import math
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from analysis.advice.projections import Start
from analysis.core import cache
from analysis.core.arrays import Array, Matrix
from analysis.core.cached_steps import Stage
from analysis.core.estimates import Check
from analysis.core.progress import detail
from analysis.inference.diagnostics.sampling import (
    DRAFT,
    FINAL,
    Standard,
    check_mixing,
    check_size_tail,
)
from analysis.inference.draws import parameter_vectors, read_draws
from analysis.inference.estimate import Estimate
from analysis.inference.posterior import has_stalled, sample_posterior
from analysis.inference.uncertainty import summarise
from analysis.inputs.settings import Sampling
from analysis.results import Mixing, Posterior
from analysis.workflow import keys
from analysis.workflow.base_fit.options import POSTERIOR_FILE
from analysis.workflow.base_fit.outputs import Outputs, Summary

QUICK_LENGTH = 200
QUICK_WARMUP = 120
CAREFUL_ACCEPT = 0.97
MOST_DRAWS_FOLLOWED = 2000
"""Derived quantities and projections use an evenly spaced subset of the draws."""


class Sampled(NamedTuple):
    """A posterior sample, with its summary and checks.

    `thetas` are the draws that are followed into the future. `values` are their outputs, and
    `start` their stocks at the end of the data.
    """

    draws: Any
    posterior: Posterior
    checks: list[Check]
    start: Start
    thetas: Matrix
    values: dict[str, Array]

    @property
    def converged(self) -> bool:
        """Whether the chains pass their checks."""
        return all(check.outcome != "fail" for check in self.checks)


def sample(outputs: Outputs, estimate: Estimate, *, quick: bool, determined: bool) -> Sampled:
    """Sample the posterior, check the chains and summarise the outputs over the draws.

    A stock of undetermined size gets one run, since a longer one cannot rescue it.
    """
    setup = outputs.setup
    plan: Sampling = setup.assessment.settings.sampling
    if quick:
        short = {"warmup": min(plan.warmup, QUICK_WARMUP), "draws": min(plan.draws, QUICK_LENGTH)}
        plan = plan.model_copy(update=short)
    standard = DRAFT if quick else FINAL
    draws, mixing = _saved_draws(outputs, estimate, plan, standard, retry=determined)
    checks = check_mixing(mixing, standard)

    thetas = parameter_vectors(draws, setup.parameters, estimate.theta)
    for i, parameter in enumerate(setup.parameters):
        if parameter.role == "size" and parameter.estimated:
            checks.append(check_size_tail(parameter, thetas[:, i]))
    stride = math.ceil(len(thetas) / MOST_DRAWS_FOLLOWED)
    followed = thetas[::stride]
    values = outputs(followed, np.random.default_rng(plan.seed)) | outputs.parameters(thetas)
    summary = Summary({name: summarise(v) for name, v in values.items()}, setup.assessment.years)
    depletion, annual = summary.annual()
    advice = setup.assessment.settings.advice
    last = values["annual/depletion"][:, -1]
    posterior = Posterior(
        **mixing.model_dump(),
        parameters=summary.values("parameters"),
        depletion=depletion,
        annual=annual,
        quantities=summary.values("quantities"),
        reference_points=summary.reference_points(determined),
        below_limit=np.mean(last < advice.limit_depletion) if determined else None,
        above_target=np.mean(last > advice.target_depletion) if determined else None,
    )
    return Sampled(
        draws=draws,
        posterior=posterior,
        checks=checks,
        start=Start(outputs.model.stocks(followed), depletion=last),
        thetas=followed,
        values=values,
    )


def _saved_draws(
    outputs: Outputs, estimate: Estimate, plan: Sampling, standard: Standard, retry: bool
) -> tuple[Any, Mixing]:
    """Return the draws and how well they mixed, sampling only if the cache lacks them."""
    setup = outputs.setup
    parts = keys.fit_parts(setup) | {"the sampling settings": str((plan, standard, retry))}
    stage = Stage(
        kind="draws", label="the sampler", owner=keys.owner(setup.assessment), parts=parts
    )

    def failed(mixing: Mixing) -> set[str]:
        return {check.key for check in check_mixing(mixing, standard) if check.outcome != "pass"}

    def enough(mixing: Mixing) -> bool:
        """Stop when the checks pass, or at divergences, which more draws cannot cure."""
        return not failed(mixing) or "divergences" in failed(mixing)

    def run() -> Mixing:
        persist = retry and plan.retry
        chains = partial(sample_posterior, outputs.model, setup.parameters, estimate)
        draws, mixing = chains(plan, enough if persist else None)
        cpu_s = mixing.cpu_s or 0
        trouble = _reason_to_restart(draws, failed(mixing))
        if persist and trouble and plan.target_accept < CAREFUL_ACCEPT:
            detail(f"{trouble}; starting again with smaller steps")
            careful = plan.model_copy(update={"target_accept": CAREFUL_ACCEPT})
            draws, mixing = chains(careful, lambda mixing: not failed(mixing))
            cpu_s += mixing.cpu_s or 0
        with cache.replacing(stage.directory / POSTERIOR_FILE) as path:
            draws.to_netcdf(str(path))
        return mixing.model_copy(update={"cpu_s": cpu_s})

    mixing = stage.result(Mixing, run, POSTERIOR_FILE)
    return read_draws(stage.directory / POSTERIOR_FILE), mixing


def _reason_to_restart(draws: Any, failed: set[str]) -> str:
    """The fault, if any, that more draws cannot cure. `failed` has the failed checks' keys."""
    if "divergences" in failed:
        return "Too many draws diverged"
    if failed and has_stalled(draws):
        return "One chain stalled"
    return ""
