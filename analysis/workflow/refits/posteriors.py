"""Samples the posterior of each scenario, just as `fit --scenario NAME --mcmc` does."""

from collections.abc import Mapping

from pydantic import BaseModel

from analysis.core.progress import detail
from analysis.models.protocol import Setup
from analysis.results.scenario_parts import ScenarioPosterior
from analysis.workflow import keys
from analysis.workflow.base_fit.fitting import saved_estimate
from analysis.workflow.base_fit.outputs import Outputs
from analysis.workflow.base_fit.weighting import weighted
from analysis.workflow.pool import Job, Pool
from analysis.workflow.refits import ensembles, tasks


class Sample(BaseModel):
    """A scenario's posterior and the quantiles to pool, or the `error` that left it without."""

    posterior: ScenarioPosterior | None = None
    quantiles: ensembles.Quantiles | None = None
    error: str | None = None


def sample_scenarios(
    base: Setup, setups: Mapping[str | None, Setup], pool: Pool
) -> dict[str | None, Sample]:
    """Sample each of these scenarios, by name, unless the cache has its posterior.

    Those that have the base case's likelihood and sampler are done in this process, whose cache
    holds the base case's draws. A cluster's workers would have to sample them again.
    """
    as_base = [name for name, setup in setups.items() if _sampled(setup) == _sampled(base)]
    others = [name for name in setups if name not in as_base]
    groups = [
        ("summaries of the base case's posterior", as_base, Pool(workers=1)),
        ("posteriors of scenarios", others, pool),
    ]
    samples: dict[str | None, Sample] = {}
    for what, names, where in groups:
        jobs = [_job(name, setups[name]) for name in names]
        samples.update(zip(names, where.run(what, keys.owner(base.assessment), jobs), strict=True))
    return samples


def _sampled(setup: Setup) -> dict[str, str]:
    """Everything that a setup's draws depend on."""
    plan = setup.assessment.settings.sampling
    return keys.fit_parts(setup) | {"the sampling settings": plan.model_dump_json()}


def _job(name: str | None, setup: Setup) -> Job:
    return Job(
        label=f"posterior of scenario {name}",
        parts=keys.advice_parts(setup) | _sampled(setup),
        schema=Sample,
        function=sample_scenario,
        arguments=(setup,),
    )


def sample_scenario(setup: Setup) -> Sample:
    """Sample a setup that has a stock size. Whatever goes wrong is reported, and stops no other."""
    from analysis.workflow.base_fit.sampling import sample  # the sampler is slow to import

    if setup.assessment.scenario:
        detail(f"The posterior of scenario {setup.assessment.scenario}")
    try:
        setup = weighted(setup)
        model = setup.build()
        estimate = saved_estimate(setup, model, quietly=True)
        sampled = sample(Outputs(setup, model), estimate, quick=False, determined=True)
    except (ArithmeticError, ValueError, LookupError, RuntimeError) as error:
        return Sample(error=f"The sampler failed ({error}).")
    whole = sampled.posterior
    shown = {p.name for p in setup.parameters if not p.is_deviation}
    followed = (*tasks.FOLLOWED, *tasks.PLOTTED)
    annual = {name: series for name, series in whole.annual.items() if name in followed}
    posterior = ScenarioPosterior(
        failures=[check for check in sampled.checks if check.outcome == "fail"],
        cautions=[check for check in sampled.checks if check.outcome == "caution"],
        max_rhat=whole.max_rhat,
        min_ess_bulk=whole.min_ess_bulk,
        divergences=whole.divergences,
        draws=whole.draws,
        parameters={name: value for name, value in whole.parameters.items() if name in shown},
        annual={"depletion": whole.depletion} | annual,
        reference_points=whole.reference_points,
    )
    quantiles = ensembles.of_draws(sampled.values, setup.assessment.years)
    return Sample(posterior=posterior, quantiles=quantiles)
