"""Sampling the posterior with NUTS, and measuring how well that went."""

import time
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import Any

import numpy as np

from analysis.inference import nuts
from analysis.inference.draws import arviz
from analysis.inference.estimate import Estimate
from analysis.inference.unconstrained import Unconstrained
from analysis.inputs.settings import Sampling
from analysis.models.parameters import Parameter
from analysis.models.protocol import Model
from analysis.progress import say
from analysis.results import Mixing, ParameterMixing

_PLAN = ("chains", "warmup", "draws", "target_accept", "seed")


def sample_posterior(
    model: Model, parameters: Sequence[Parameter], estimate: Estimate, plan: Sampling
) -> Any:
    """InferenceData whose attributes record the plan and the CPU time."""
    say(f"Sampling {plan.chains} chains of {plan.warmup:,} warm-up and {plan.draws:,} draws")
    options = plan.model_dump(include=set(_PLAN))
    target, began = Unconstrained(model, parameters, estimate), time.process_time()
    trace = nuts.sample(target.objective, target.size, target.start, **options)
    with ThreadPoolExecutor(plan.chains) as pool:
        by_draw = partial(np.apply_along_axis, target.parameters, 1)
        thetas = np.array(list(pool.map(by_draw, trace.posterior.x.to_numpy())))
    statistics = ("diverging", "energy", "n_steps", "step_size")
    return arviz().from_dict(
        posterior={p.name: thetas[..., i] for i, p in enumerate(parameters) if p.estimated},
        sample_stats={name: trace.sample_stats[name].to_numpy() for name in statistics},
        posterior_attrs={
            **options,
            "cpu_s": time.process_time() - began,
            "solves_for_size": int(target.solves_for_size),
        },
    )


def measure_mixing(draws: Any) -> Mixing:
    """Rank-normalised R-hat and effective sample sizes, over every estimated parameter."""
    az = arviz()
    with np.errstate(invalid="ignore", divide="ignore"):
        rhat, bulk, tail = az.rhat(draws), az.ess(draws), az.ess(draws, method="tail")
    by_name = {
        # A chain that never moved has no variance, and so no R-hat.
        str(name): ParameterMixing(
            rhat=float(np.nan_to_num(rhat[name], nan=99, posinf=99)),
            ess_bulk=float(np.nan_to_num(bulk[name])),
            ess_tail=float(np.nan_to_num(tail[name])),
        )
        for name in draws.posterior.data_vars
    }
    attributes, keys = draws.posterior.attrs, [*_PLAN, "cpu_s", "solves_for_size"]
    return Mixing(
        **{key: np.asarray(attributes[key]).item() for key in keys},
        max_rhat=max(item.rhat for item in by_name.values()),
        min_ess_bulk=min(item.ess_bulk for item in by_name.values()),
        divergences=int(draws.sample_stats.diverging.sum()),
        mixing=by_name,
    )
