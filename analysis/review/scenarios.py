"""Fits every scenario, marks which can be compared, and mixes those that converged."""

from collections.abc import Sequence

import numpy as np
from scipy.special import ndtri

from analysis.advice.reference_points import NAMES
from analysis.errors import InputError
from analysis.estimates import Series, Value
from analysis.inference.uncertainty import summarise
from analysis.models import load
from analysis.models.observations import observations_by_step
from analysis.models.protocol import Setup
from analysis.review import refits
from analysis.review.pool import Job, Pool
from analysis.review_results import Ensemble, Run, ScenarioRun, Scenarios
from analysis.study import keys

BASE = "Base"
_QUANTILES = ndtri((np.arange(1000) + 0.5) / 1000)


def fit_job(label: str, setup: Setup) -> Job:
    return Job(label, keys.advice_parts(setup), ScenarioRun, refits.assess, (setup,))


def fit_scenarios(
    base: Setup, names: Sequence[str | None], pool: Pool, what: str
) -> tuple[dict[str | None, Setup], dict[str | None, ScenarioRun]]:
    """The setup of each that has no fault, and the outcome of all. None names the base case."""
    assessment, outcomes = base.assessment, dict[str | None, ScenarioRun]()
    setups: dict[str | None, Setup] = {}
    for name in names:
        try:
            setups[name] = (
                load(assessment.folder, through=assessment.through, scenario=name) if name else base
            )
        except InputError as error:
            # The remedy is left for `check` to give: it can quote the records.
            fault = f"{error.problems[0].where} is faulty; stockbook check says how."
            outcomes[name] = ScenarioRun(name="", description="", run=None, error=fault)
    jobs = [fit_job(f"scenario {name}", setup) for name, setup in setups.items()]
    finished = pool.run(what, keys.owner(assessment), jobs)
    return setups, outcomes | dict(zip(setups, finished, strict=True))


def run_scenarios(base: Setup, pool: Pool) -> Scenarios | None:
    assessment = base.assessment
    plans = assessment.settings.scenarios
    if not plans:
        return None
    setups, outcomes = fit_scenarios(base, [None, *plans], pool, "scenarios")
    runs = []
    for key in [None, *plans]:
        outcome, setup, plan = outcomes[key], setups.get(key), plans.get(key)
        labels = {
            "name": BASE if key is None else key,
            "description": plan.description if plan else "As in the rest of this report",
            "comparable": setup is not None and _likelihood(setup) == _likelihood(base),
            "in_ensemble": bool(
                outcome.run and outcome.run.converged and (plan is None or plan.ensemble)
            )
            and setups[key].assessment.years[-1] == assessment.years[-1]
            and setups[key].describe().biomass == base.describe().biomass,
            "biomass": setup and setup.describe().biomass,
        }
        runs.append(outcome.model_copy(update=labels))
    members = [item.run for item in runs if item.run and item.in_ensemble]
    return Scenarios(runs=runs, ensemble=ensemble(members) if len(members) > 1 else None)


def _likelihood(setup: Setup) -> tuple[object, ...]:
    """Two likelihoods can be compared if they are of the same data, under the same penalties."""
    assessment, settings = setup.assessment, setup.assessment.settings
    observed = observations_by_step(assessment).sort_values(["time", "value"])[["time", "value"]]
    priors = {
        p.name: (p.prior, p.soft_upper)
        for p in setup.parameters
        if p.estimated and (p.prior or p.soft_upper)
    }
    sizes = (
        None
        if assessment.compositions is None
        else (keys.fit_parts(setup)["the size samples"], settings.compositions, settings.sizes)
    )
    return (
        settings.model,
        observed.to_numpy().tolist(),
        priors,
        settings.recruitment.deviations,
        sizes,
    )


def ensemble(members: list[Run]) -> Ensemble:
    """Over the years that every member covers. Each estimate is lognormal, as its interval is."""

    def mixed(values: list[Value]) -> Value:
        points = np.array([(value.estimate, value.se) for value in values], dtype=float)
        spread = np.nan_to_num(points[:, 1:] / np.maximum(points[:, :1], 1e-300))
        return summarise((points[:, :1] * np.exp(np.minimum(spread, 5) * _QUANTILES)).ravel()).at(0)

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
