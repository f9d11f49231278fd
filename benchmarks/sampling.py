"""NUTS against the Metropolis scheme of Lovett et al. (2020)."""

import math
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import NamedTuple

import numpy as np
from threadpoolctl import threadpool_limits

from analysis.arrays import Matrix
from analysis.inference.draws import arviz
from analysis.inference.estimate import Estimate
from analysis.inference.posterior import sample_posterior
from analysis.inference.priors import with_priors
from analysis.models import load
from analysis.models.protocol import Setup
from analysis.resources import cores
from analysis.study.fitting import saved_estimate
from benchmarks.page import paragraph, table
from tests.folders import CASES

STOCK = "blue-swimmer-crab"
TUNING = 300
SWEEPS = 3000
BEST_ACCEPTANCE = 0.44
"""For a jump in one dimension (Gelman et al. 2004)."""


def metropolis(setup: Setup, estimate: Estimate, seed: int) -> Matrix:
    """Run one chain. A sweep jumps each parameter in turn; the jumps are tuned, then fixed."""
    objective = with_priors(setup.build().objective, setup.parameters)
    rng = np.random.default_rng(seed)
    free = np.flatnonzero([p.estimated for p in setup.parameters])
    lower, upper = np.array([(p.lower, p.upper) for p in setup.parameters]).T
    axes = estimate.axes[:, free]
    jumps = 2.4 / np.sqrt(np.diag(np.linalg.inv(axes.T @ axes)))
    theta = np.clip(estimate.theta + rng.normal(size=len(axes)) @ estimate.axes, lower, upper)
    value = objective.value(theta)
    kept = []
    for sweep in range(TUNING + SWEEPS):
        for place, i in enumerate(free):
            before = theta[i]
            theta[i] += jumps[place] * rng.normal()
            trial = objective.value(theta) if lower[i] <= theta[i] <= upper[i] else math.inf
            if trial - value < rng.exponential():
                value = trial
                acceptance = 1
            else:
                theta[i] = before
                acceptance = 0
            if sweep < TUNING:
                jumps[place] *= math.exp((acceptance - BEST_ACCEPTANCE) / math.sqrt(sweep + 10))
        kept.append(theta[free])
    return np.array(kept[TUNING:])


class _Sampled(NamedTuple):
    """A run's largest R-hat, its smallest effective sample size and its CPU seconds."""

    rhat: float
    ess: float
    cpu_s: float


def _nuts(source: object) -> _Sampled:
    setup = load(source)
    model = setup.build()
    plan = setup.assessment.settings.sampling
    _, mixing = sample_posterior(model, setup.parameters, saved_estimate(setup, model), plan)
    return _Sampled(rhat=mixing.max_rhat, ess=mixing.min_ess_bulk, cpu_s=mixing.cpu_s)


def _metropolis() -> _Sampled:
    setup = load(STOCK)
    az = arviz()
    estimate = saved_estimate(setup, setup.build())
    began = time.process_time()
    with ThreadPoolExecutor(cores()) as pool:
        chains = np.array(list(pool.map(partial(metropolis, setup, estimate), range(4))))
    cpu_s = time.process_time() - began
    draws = az.convert_to_dataset(chains)
    return _Sampled(
        rhat=float(az.rhat(draws).x.max()), ess=float(az.ess(draws).x.min()), cpu_s=cpu_s
    )


def section() -> Iterator[str]:
    """Yield the Markdown that compares the efficiency of the two samplers."""
    with threadpool_limits(1):
        small = _nuts(CASES / "monthly-random")
        ours = _nuts(STOCK)
        theirs = _metropolis()
    found = {
        "NUTS, `monthly-random`": small,
        f"NUTS, `{STOCK}`": ours,
        f"Metropolis, `{STOCK}`": theirs,
    }
    gain = ours.ess / ours.cpu_s / (theirs.ess / theirs.cpu_s)
    yield paragraph(
        "Four chains each, with their warm-up counted in the time. The baseline is the "
        "parameter-by-parameter Metropolis scheme of Lovett et al. (2020) on our own kernel, with "
        f"{TUNING} tuning and {SWEEPS:,} kept sweeps. NUTS gives "
        f"{gain:.0f} times its smallest effective sample "
        "size (ESS) per CPU second. An ESS under 100 is itself rough."
    )
    rows = [
        (name, f"{rhat:.3f}", f"{ess:,.0f}", f"{cpu_s:.0f}", f"{ess / cpu_s:.2f}")
        for name, (rhat, ess, cpu_s) in found.items()
    ]
    yield table(("Sampler", "Largest R-hat", "Smallest ESS", "CPU s", "ESS per CPU s"), rows)
