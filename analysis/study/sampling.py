"""Samples the posterior, trying again more carefully if the first run falls short."""

from typing import Any, NamedTuple

import numpy as np

from analysis.advice.projections import Start
from analysis.diagnostics.sampling import DRAFT, FINAL, check_mixing, check_size_tail
from analysis.inference.draws import parameter_vectors
from analysis.inference.estimate import Estimate
from analysis.inference.posterior import measure_mixing, sample_posterior
from analysis.inference.uncertainty import summarise
from analysis.inputs.settings import Sampling
from analysis.progress import say
from analysis.results import Check, Posterior
from analysis.study.outputs import Outputs, Summary

QUICK_LENGTH = 300
MOST_DRAWS_FOLLOWED = 2000
"""Derived quantities and projections use an evenly spaced subset of the draws."""


class Sampled(NamedTuple):
    draws: Any
    posterior: Posterior
    checks: list[Check]
    start: Start


def sample(outputs: Outputs, estimate: Estimate, *, quick: bool, determined: bool) -> Sampled:
    """A stock of undetermined size gets one run, since a longer one cannot rescue it."""
    setup = outputs.setup
    plan: Sampling = setup.assessment.settings.sampling
    if quick:
        short = {key: min(getattr(plan, key), QUICK_LENGTH) for key in ("warmup", "draws")}
        plan = plan.model_copy(update=short)
    careful = {"draws": 3 * plan.draws, "target_accept": max(plan.target_accept, 0.97)}
    cpu_s = 0.0
    for attempt in [plan, plan.model_copy(update=careful)][: 1 + determined]:
        if cpu_s:
            say("The chains fell short of the checklist; sampling for longer, with smaller steps")
        draws = sample_posterior(outputs.model, setup.parameters, estimate, attempt)
        mixing = measure_mixing(draws)
        cpu_s += mixing.cpu_s
        checks = check_mixing(mixing, DRAFT if quick else FINAL)
        if all(check.outcome == "pass" for check in checks):
            break

    thetas = parameter_vectors(draws, setup.parameters, estimate.theta)
    for i, parameter in enumerate(setup.parameters):
        if parameter.role == "size" and parameter.estimated:
            checks.append(check_size_tail(parameter, thetas[:, i]))
    followed = thetas[:: -(-len(thetas) // MOST_DRAWS_FOLLOWED)]
    values = outputs(followed) | outputs.parameters(thetas)
    summary = Summary({name: summarise(v) for name, v in values.items()}, setup.assessment.years)
    depletion, annual = summary.annual()
    advice, last = setup.assessment.settings.advice, values["annual/depletion"][:, -1]
    posterior = Posterior(
        **{**mixing.model_dump(), "cpu_s": cpu_s},
        parameters=summary.values("parameters"),
        depletion=depletion,
        annual=annual,
        quantities=summary.values("quantities"),
        reference_points=summary.reference_points(determined),
        below_limit=np.mean(last < advice.limit_depletion) if determined else None,
        above_target=np.mean(last > advice.target_depletion) if determined else None,
    )
    return Sampled(draws, posterior, checks, outputs.start(followed))
