"""Fits every scenario, marks which can be compared, and pools those that converged."""

from collections.abc import Sequence

from analysis.core.errors import InputError
from analysis.inputs.settings import Advice
from analysis.models import load
from analysis.models.observations import observations_by_step
from analysis.models.protocol import Setup
from analysis.models.recruitment import deviations_of
from analysis.results.refits import Ensemble, Run, ScenarioRun, Scenarios
from analysis.workflow import keys
from analysis.workflow.pool import Job, Pool
from analysis.workflow.refits import ensembles, tasks
from analysis.workflow.refits.plausibility import plausibility
from analysis.workflow.refits.posteriors import Sample, sample_scenarios

BASE = "Base"


def fit_job(label: str, setup: Setup) -> Job:
    """Make the job that fits a setup from its own starts."""
    return Job(
        label=label,
        parts=keys.advice_parts(setup),
        schema=ScenarioRun,
        function=tasks.assess,
        arguments=(setup,),
    )


def fit_scenarios(
    base: Setup, names: Sequence[str | None], pool: Pool, what: str
) -> tuple[dict[str | None, Setup], dict[str | None, ScenarioRun]]:
    """Fit the named scenarios, among which None is the base case.

    Returns the setup of each that has no fault, and the outcome of all.
    """
    assessment = base.assessment
    outcomes: dict[str | None, ScenarioRun] = {}
    setups: dict[str | None, Setup] = {}
    for name in names:
        if not name:
            setups[name] = base
            continue
        try:
            setups[name] = load(assessment.folder, through=assessment.through, scenario=name)
        except InputError as error:
            # The remedy is left for `check` to give: it can quote the records.
            fault = f"{error.problems[0].where} is faulty; stockbook check says how."
            outcomes[name] = ScenarioRun(name="", description="", run=None, error=fault)
    jobs = [fit_job(f"scenario {name}", setup) for name, setup in setups.items()]
    finished = pool.run(what, keys.owner(assessment), jobs)
    return setups, outcomes | dict(zip(setups, finished, strict=True))


def run_scenarios(base: Setup, pool: Pool, *, quick: bool = False) -> Scenarios | None:
    """Fit the base case and every scenario. Returns None if there are no scenarios.

    If the settings ask for `scenario_posteriors`, each that has a stock size is sampled too. A
    `quick` draft leaves that out.
    """
    settings = base.assessment.settings
    if not settings.scenarios:
        return None
    names = [None, *settings.scenarios]
    setups, outcomes = fit_scenarios(base, names, pool, "scenarios")
    sampled = settings.scenario_posteriors and not quick
    samples: dict[str | None, Sample] = {}
    if sampled:
        sized = {name: setup for name, setup in setups.items() if outcomes[name].sized}
        samples = sample_scenarios(base, sized, pool)
    runs = {
        name: _labelled(name, outcomes[name], setups.get(name), base, samples.get(name))
        for name in names
    }
    members = [item.run for item in runs.values() if item.run and item.in_ensemble]
    return Scenarios(
        runs=list(runs.values()),
        ensemble=ensemble(members, settings.advice) if len(members) > 1 else None,
        sampled=sampled,
        posterior_ensemble=_posterior_ensemble(runs, samples, settings.advice),
    )


def _labelled(
    name: str | None, outcome: ScenarioRun, setup: Setup | None, base: Setup, sample: Sample | None
) -> ScenarioRun:
    """A scenario's fit, with its name, any posterior, and its standing among the others."""
    settings = base.assessment.settings
    plan = None if name is None else settings.scenarios[name]
    left_out = _why_not_pooled(outcome, setup, base)
    if plan and not plan.ensemble:
        left_out = "the settings say so"
    labels = {
        "name": BASE if name is None else name,
        "description": plan.description if plan else "As in the rest of this report",
        "comparable": setup is not None and _likelihood(setup) == _likelihood(base),
        "in_ensemble": not left_out,
        "left_out": left_out,
        "biomass": setup.describe().biomass if setup else None,
    }
    scenario = outcome.model_copy(update=labels)
    if sample:
        scenario.posterior = sample.posterior
        scenario.error = sample.error
        scenario.in_posterior_ensemble = not left_out and scenario.posterior_converged
        if not left_out and not scenario.posterior_converged:
            scenario.left_out = "the chains did not converge"
    judgement = plan.judgement if plan else settings.judgement
    scenario.plausibility = plausibility(scenario, setup, judgement)
    return scenario


def _why_not_pooled(outcome: ScenarioRun, setup: Setup | None, base: Setup) -> str:
    """Why a fit cannot be pooled with the base case's, or "" if it can."""
    if setup is None or outcome.run is None:
        return "the model could not be fitted"
    if not outcome.sized:
        return "stock size is undefined"
    if not outcome.converged:
        return "the maximum likelihood fit fails a check"
    if setup.assessment.years[-1] != base.assessment.years[-1]:
        return "the data end in another year"
    if setup.describe().biomass != base.describe().biomass:
        return "another kind of biomass is measured"
    return ""


def _posterior_ensemble(
    runs: dict[str | None, ScenarioRun], samples: dict[str | None, Sample], advice: Advice
) -> Ensemble | None:
    """Pool the posteriors of the scenarios that are marked for it, if there are two or more."""
    fits = []
    members = []
    for name, scenario in runs.items():
        quantiles = samples[name].quantiles if scenario.in_posterior_ensemble else None
        if scenario.run and quantiles:
            fits.append(scenario.run)
            members.append(quantiles)
    return ensembles.pooled(fits, members, "posterior", advice) if len(members) > 1 else None


def _likelihood(setup: Setup) -> tuple[object, ...]:
    """Return the data and penalties that two fits must share to compare their likelihoods."""
    assessment = setup.assessment
    settings = assessment.settings
    observed = observations_by_step(assessment).sort_values(["time", "value"])[["time", "value"]]
    priors = {
        p.name: (p.prior, p.soft_upper)
        for p in setup.parameters
        if p.estimated and (p.prior or p.soft_upper)
    }
    sizes = None
    if assessment.compositions is not None:
        sizes = (keys.fit_parts(setup)["the size samples"], settings.compositions, settings.sizes)
    return (
        settings.model,
        observed.to_numpy().tolist(),
        priors,
        [(p.name, p.derived) for p in setup.parameters if p.derived],
        any(p.uniform_catchability for p in setup.parameters),
        any(p.size_penalty for p in setup.parameters) and settings.penalties,
        [p.name for p in setup.parameters if p.as_steepness and p.prior],
        deviations_of(settings).deviations,
        sizes,
    )


def ensemble(members: list[Run], advice: Advice | None = None) -> Ensemble:
    """Mix the members' confidence distributions equally, over the years that all of them cover.

    With `advice`, it has the chances of being below that limit and above that target.
    """
    quantiles = [ensembles.of_run(run) for run in members]
    return ensembles.pooled(members, quantiles, "likelihood", advice)
