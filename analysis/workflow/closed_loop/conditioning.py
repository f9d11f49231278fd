"""Makes the closed loop's truths from the assessment and its scenarios, and draws their futures."""

from collections.abc import Sequence
from typing import Any, Literal, NamedTuple

import numpy as np

from analysis.advice.baseline import Baseline
from analysis.core.arrays import Matrix
from analysis.core.errors import InputError, Problem
from analysis.core.formatting import listing
from analysis.fishery.monitoring import Programme, programmes
from analysis.inference.approximate import approximate_draws
from analysis.inference.draws import read_chains
from analysis.inputs.assessment import Assessment
from analysis.inputs.settings.closed_loop import ClosedLoop, Truth
from analysis.models import load
from analysis.models.closed_loop import BASE_CASE
from analysis.models.protocol import Model, Setup
from analysis.models.sized.settings import SizedSettings
from analysis.results import Results
from analysis.workflow.base_fit.fitting import saved_estimate
from analysis.workflow.base_fit.options import POSTERIOR_FILE, Options
from analysis.workflow.base_fit.saved import Saved, saved_results
from analysis.workflow.base_fit.weighting import weighted
from analysis.workflow.closed_loop.luck import Luck
from analysis.workflow.closed_loop.replicates import Future
from analysis.workflow.closed_loop.truth import OperatingModel, past_deviations

APPROXIMATE_DRAWS = 400
"""The parameter vectors that stand in for a posterior that is absent or has not converged."""
DRAWS_SUMMARISED = 100
MOST_AUTOCORRELATION = 0.9


class Conditioned(NamedTuple):
    """A truth, with the parameter vectors that it can have, and the results of its own fit."""

    truth: OperatingModel
    thetas: Matrix
    recruitment_sd: float
    results: Results


def condition(base: Setup, saved: Saved, plan: ClosedLoop) -> list[Conditioned]:
    """Make each truth that the plan names. `saved` has the results of the `base` case.

    Raises `InputError` if one cannot stand for the stock that is assessed.
    """
    assessed = base.assessment
    found = []
    for name in dict.fromkeys(plan.truth.scenarios or [BASE_CASE]):
        setup = base
        own = saved
        if name in assessed.settings.scenarios:
            setup = load(assessed.folder, through=assessed.through, scenario=name)
            own = saved_results(setup, Options())
        _check_suits(name, setup.assessment, own.results, assessed, plan)
        found.append(_conditioned(name, weighted(setup), own, assessed, plan.truth))
    return found


def futures(truths: Sequence[Conditioned], seed: int, replicates: int) -> list[Future]:
    """The replicates, which take the truths in turn. None depends on how many there are."""
    found = []
    for replicate in range(replicates):
        luck = Luck(seed, replicate)
        chosen = truths[replicate % len(truths)]
        draw = luck.stream(year=0, source="parameters").integers(len(chosen.thetas))
        found.append(Future(chosen.truth, chosen.thetas[draw], luck))
    return found


def _conditioned(
    name: str, setup: Setup, saved: Saved, assessed: Assessment[Any], options: Truth
) -> Conditioned:
    """One truth, with its draws and the way in which its recruitment varies."""
    model = setup.build()
    drawn_from, thetas = _draws(setup, model, saved, options)
    few = thetas[np.unique(np.linspace(0, len(thetas) - 1, DRAWS_SUMMARISED).astype(int))]
    autocorrelation = options.recruitment_autocorrelation
    if autocorrelation is None:
        autocorrelation = _autocorrelation(model, few)
    recruitment_sd = options.recruitment_sd
    if recruitment_sd is None:
        recruitment_sd = float(np.median(model.stocks(few).recruitment_sd))
    shared = _shared_programmes(setup.assessment, assessed)
    truth = OperatingModel(
        name=name,
        setup=setup,
        options=options,
        drawn_from=drawn_from,
        baseline=_baseline(saved.results),
        autocorrelation=autocorrelation,
        programmes=shared,
        distorted=_distorted(setup.assessment, shared, options),
    )
    return Conditioned(truth, thetas, recruitment_sd, saved.results)


def _draws(
    setup: Setup, model: Model, saved: Saved, options: Truth
) -> tuple[Literal["posterior", "likelihood", "estimate"], Matrix]:
    """Where a truth's parameters come from, and the vectors: as for the fit's own projections."""
    estimate = saved_estimate(setup, model, quietly=True)
    if options.parameters == "estimate" or estimate.axes is None:
        return "estimate", estimate.theta[None]
    headline = saved.results.headline
    if headline is None or headline.estimator != "posterior":
        rng = np.random.default_rng([setup.assessment.settings.sampling.seed, APPROXIMATE_DRAWS])
        thetas = approximate_draws(model, setup.parameters, estimate, APPROXIMATE_DRAWS, rng)
        return "likelihood", thetas
    chains = read_chains(saved.directory / POSTERIOR_FILE)
    thetas = np.tile(estimate.theta, (next(iter(chains.values())).size, 1))
    for position, parameter in enumerate(setup.parameters):
        if parameter.estimated:
            thetas[:, position] = chains[parameter.name].ravel()
    return "posterior", thetas


def _baseline(results: Results) -> Baseline:
    """How future recruitment is centred: as in the projections, if they have any variation."""
    future = results.future_recruitment
    if future is None or not future.sd:
        return Baseline(share=1.0)  # any variation that the options add keeps the mean unchanged
    return Baseline(share=future.share_of_half_variance or 0.0, f_factor=future.target_f_factor)


def _autocorrelation(model: Model, thetas: Matrix) -> float:
    """The median correlation of the fitted deviations with those a year before, or else zero.

    A negative one is taken as zero, since it would make runs of poor years rarer than chance.
    """
    correlations = []
    for theta in thetas:
        deviations = np.trim_zeros(past_deviations(model, theta))
        if deviations.size > 2 and deviations.std() > 0:
            centred = deviations - deviations.mean()
            correlations.append(centred[1:] @ centred[:-1] / (centred @ centred))
    if not correlations:
        return 0.0
    return float(np.clip(np.median(correlations), 0, MOST_AUTOCORRELATION))


def _shared_programmes(true: Assessment[Any], assessed: Assessment[Any]) -> tuple[Programme, ...]:
    """The sources that go on, and that both the truth and the assessment are fitted to."""
    used = {(item.kind, item.name) for item in programmes(assessed)}
    return tuple(item for item in programmes(true) if (item.kind, item.name) in used)


def _distorted(
    true: Assessment[Any], monitored: Sequence[Programme], options: Truth
) -> tuple[str, ...]:
    """The series that the options distort: those named, or else all but a survey's or a harvest."""
    names = [item.name for item in monitored if item.kind == "index"]
    if options.distorted_series is not None:
        return tuple(name for name in names if name in options.distorted_series)
    settings = true.settings
    if not isinstance(settings, SizedSettings):
        return tuple(names)
    series = {name: settings.index_series(name) for name in names}
    return tuple(
        name
        for name, own in series.items()
        if own.observes in settings.fleets and own.quantity != "harvest_t"
    )


def _check_suits(
    name: str, true: Assessment[Any], results: Results, assessed: Assessment[Any], plan: ClosedLoop
) -> None:
    """Raise `InputError` unless this truth has a size, and can yield what the procedures read."""
    where = assessed.document.where("closed_loop")
    subject = "the assessment" if true is assessed else f"the scenario '{name}'"
    remedy = "Choose another under truth.scenarios"
    refits = any(item.kind == "model" for item in plan.procedures.values())
    fault = ""
    if not results.has_stock_size:
        fault = f"{subject} does not determine stock size, so there is no stock to simulate"
        remedy = "Give a scenario that sets it, by a prior or a biomass estimate, as the truth"
    elif (true.years[-1], true.calendar) != (assessed.years[-1], assessed.calendar):
        fault = f"{subject} does not end in the same fishing year as the assessment"
    elif refits and (lacking := _cannot_yield(true, assessed)):
        fault = f"{subject} cannot give the assessment {listing(lacking)}"
    if fault:
        raise InputError(Problem(where, fault, remedy))


def _cannot_yield(true: Assessment[Any], assessed: Assessment[Any]) -> list[str]:
    """In words, what the assessment needs each year and the truth has no means to supply."""
    lacking = []
    if set(true.catch.fleets) != set(assessed.catch.fleets):
        lacking.append("the catch of the same fleets")
    if true.catch.counted_fleets != assessed.catch.counted_fleets:
        lacking.append("the catch in the same units")
    if _driven_fleets(assessed) - _driven_fleets(true):
        lacking.append("the effort that drives a fleet")
    if any(item.kind == "sizes" for item in _shared_programmes(true, assessed)):
        edges = [item.settings.sample_sizes.edges for item in (true, assessed)]
        if edges[0].shape != edges[1].shape or not np.allclose(*edges):
            lacking.append("size samples in the same classes")
    if any(item.kind == "ages" for item in _shared_programmes(true, assessed)):
        given, needed = true.settings.ageing, assessed.settings.ageing
        if not np.array_equal(given.classes, needed.classes):
            lacking.append("age samples in the same classes")
        is_named = max(len(given.errors), len(needed.errors)) > 1
        if is_named and given.errors.keys() != needed.errors.keys():
            lacking.append("age samples with the same names for their errors")
    return lacking


def _driven_fleets(assessment: Assessment[Any]) -> set[str]:
    """The fleets whose catch is not recorded, and which effort drives."""
    settings = assessment.settings
    if not isinstance(settings, SizedSettings):
        return set()
    return {name for name, fleet in settings.fleets.items() if fleet.effort}
