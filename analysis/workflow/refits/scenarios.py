"""Fits every scenario, marks which can be compared, and mixes those that converged."""

from collections.abc import Sequence

import numpy as np
from scipy.special import ndtri

from analysis.advice.reference_points import NAMES
from analysis.core.errors import InputError
from analysis.core.estimates import Series, Value
from analysis.inference.uncertainty import summarise
from analysis.models import load
from analysis.models.observations import observations_by_step
from analysis.models.protocol import Setup
from analysis.models.recruitment import deviations_of
from analysis.results.refits import Ensemble, Run, ScenarioRun, Scenarios
from analysis.workflow import keys
from analysis.workflow.pool import Job, Pool
from analysis.workflow.refits import tasks

BASE = "Base"
_QUANTILES = ndtri((np.arange(1000) + 0.5) / 1000)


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


def run_scenarios(base: Setup, pool: Pool) -> Scenarios | None:
    """Fit the base case and every scenario. Returns None if there are no scenarios."""
    assessment = base.assessment
    plans = assessment.settings.scenarios
    if not plans:
        return None
    setups, outcomes = fit_scenarios(base, [None, *plans], pool, "scenarios")
    runs = []
    for key in [None, *plans]:
        outcome = outcomes[key]
        setup = setups.get(key)
        plan = plans.get(key)
        wanted = plan is None or plan.ensemble
        labels = {
            "name": BASE if key is None else key,
            "description": plan.description if plan else "As in the rest of this report",
            "comparable": setup is not None and _likelihood(setup) == _likelihood(base),
            "in_ensemble": wanted and outcome.converged and _same_status(setups[key], base),
            "biomass": setup.describe().biomass if setup else None,
        }
        runs.append(outcome.model_copy(update=labels))
    members = [item.run for item in runs if item.run and item.in_ensemble]
    return Scenarios(runs=runs, ensemble=ensemble(members) if len(members) > 1 else None)


def _same_status(setup: Setup, base: Setup) -> bool:
    """Say whether two setups end in the same year, and measure the same kind of biomass."""
    same_year = setup.assessment.years[-1] == base.assessment.years[-1]
    return same_year and setup.describe().biomass == base.describe().biomass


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


def ensemble(members: list[Run]) -> Ensemble:
    """Mix the members equally, over the years that all of them cover.

    Each estimate is taken as lognormal, as its interval is.
    """

    def mixed(values: list[Value]) -> Value:
        points = np.array([(value.estimate, value.se) for value in values], dtype=float)
        estimates = points[:, :1]
        errors = points[:, 1:]
        spread = np.nan_to_num(errors / np.maximum(estimates, 1e-300))
        quantiles = estimates * np.exp(np.minimum(spread, 5) * _QUANTILES)
        return summarise(quantiles.ravel()).at(0)

    series = [run.annual["depletion"] for run in members]
    years = sorted(set.intersection(*(set(item.year) for item in series)))
    yearly = [mixed([item.at(item.year.index(year)) for item in series]) for year in years]
    return Ensemble(
        members=len(members),
        depletion=Series(
            year=years, **{key: [getattr(v, key) for v in yearly] for key in Value.model_fields}
        ),
        reference_points={
            name: mixed([run.reference_points[name] for run in members]) for name in NAMES
        },
    )
