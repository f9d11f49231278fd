"""Sampling the posterior with NUTS, and measuring how well that went."""

import time
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from functools import partial
from typing import Any

import numpy as np

from analysis.core.progress import detail
from analysis.inference import nuts
from analysis.inference.draws import arviz
from analysis.inference.estimate import Estimate
from analysis.inference.unconstrained import Unconstrained
from analysis.inputs.settings import Sampling
from analysis.models.parameters import Parameter
from analysis.models.protocol import Model
from analysis.results import Mixing, ParameterMixing

_PLAN = ("chains", "warmup", "draws", "target_accept", "seed")
_STATISTICS = ("diverging", "energy", "n_steps", "step_size")
LENGTHS = (1, 1.5, 2, 3, 4)
"""The multiples of the planned draws at which chains that fall short are judged again."""
STALLED_STEP = 0.1
"""A chain has stalled if its steps are shorter than this share of the longest chain's."""


def sample_posterior(
    model: Model,
    parameters: Sequence[Parameter],
    estimate: Estimate,
    plan: Sampling,
    enough: Callable[[Mixing], bool] | None = None,
) -> tuple[Any, Mixing]:
    """Sample the posterior, and return the InferenceData and how well it mixed.

    If `enough` is given, the chains go on until it accepts them or they reach the last of
    `LENGTHS`. They stop sooner if one has stalled, since its draws are slow and add little.
    """
    detail(f"Sampling {plan.chains} chains of {plan.warmup:,} warm-up and {plan.draws:,} draws")
    options = plan.model_dump(include=set(_PLAN) - {"draws"})
    factors = LENGTHS if enough else LENGTHS[:1]
    lengths = [round(plan.draws * factor) for factor in factors]
    target = Unconstrained(model, parameters, estimate)
    began = time.process_time()
    thetas = np.empty((plan.chains, 0, len(parameters)))
    traces = nuts.sample(target.objective, target.size, target.start, lengths=lengths, **options)
    with closing(traces), ThreadPoolExecutor(plan.chains) as pool:
        for length, trace in zip(lengths, traces, strict=True):
            new = trace.posterior.x.to_numpy()[:, thetas.shape[1] :]
            added = list(pool.map(partial(np.apply_along_axis, target.parameters, 1), new))
            thetas = np.concatenate([thetas, added], axis=1)
            draws = arviz().from_dict(
                posterior={p.name: thetas[..., i] for i, p in enumerate(parameters) if p.estimated},
                sample_stats={name: trace.sample_stats[name].to_numpy() for name in _STATISTICS},
                posterior_attrs={
                    **options,
                    "draws": length,
                    "cpu_s": time.process_time() - began,
                    "solves_for_size": int(target.solves_for_size),
                },
            )
            mixing = measure_mixing(draws)
            if enough is None or enough(mixing) or length == lengths[-1]:
                break
            if has_stalled(draws):
                break
            detail(
                f"After {length:,} draws, R-hat is {mixing.max_rhat:.3f} and the effective sample "
                f"size {mixing.min_ess_bulk:,.0f}; continuing"
            )
    return draws, mixing


def has_stalled(draws: Any) -> bool:
    """Whether one chain left its warm-up with far shorter steps than another.

    That happens to a chain that is tuned in a corner of the posterior, and it lasts the whole run.
    """
    steps = np.median(draws.sample_stats.step_size.to_numpy(), axis=1)
    return bool(steps.min() < STALLED_STEP * steps.max())


def measure_mixing(draws: Any) -> Mixing:
    """Measure rank-normalised R-hat and effective sample sizes for each estimated parameter."""
    az = arviz()
    with np.errstate(invalid="ignore", divide="ignore"):
        rhat = az.rhat(draws)
        bulk = az.ess(draws)
        tail = az.ess(draws, method="tail")
    by_name = {
        # A chain that never moved has no variance, and so no R-hat.
        str(name): ParameterMixing(
            rhat=float(np.nan_to_num(rhat[name], nan=99, posinf=99)),
            ess_bulk=float(np.nan_to_num(bulk[name])),
            ess_tail=float(np.nan_to_num(tail[name])),
        )
        for name in draws.posterior.data_vars
    }
    attributes = draws.posterior.attrs
    keys = [*_PLAN, "cpu_s", "solves_for_size"]
    return Mixing(
        **{key: np.asarray(attributes[key]).item() for key in keys},
        max_rhat=max(item.rhat for item in by_name.values()),
        min_ess_bulk=min(item.ess_bulk for item in by_name.values()),
        divergences=int(draws.sample_stats.diverging.sum()),
        mixing=by_name,
    )
