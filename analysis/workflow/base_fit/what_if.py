"""Works out a report's sliders and catch options, from the draws behind its projections."""

import math
from typing import Any

import numpy as np
from threadpoolctl import threadpool_limits

from analysis.advice.baseline import Baseline
from analysis.advice.options import OPTION_YEARS, Sizes, catch_options, option_catches, states
from analysis.advice.projections import Start, common_deviations, random_deviations
from analysis.advice.reference_points import next_catch
from analysis.advice.sliders import Sliders
from analysis.core.arrays import Array, Matrix
from analysis.core.cached_steps import Stage
from analysis.inference.approximate import approximate_draws
from analysis.inference.draws import read_chains
from analysis.inference.estimate import Estimate
from analysis.inputs.assessment import Assessment
from analysis.inputs.settings import Advice
from analysis.models.protocol import Setup, Stocks
from analysis.results import Results
from analysis.results.what_if import WhatIf
from analysis.workflow import keys
from analysis.workflow.base_fit.compute import APPROXIMATE_DRAWS
from analysis.workflow.base_fit.fitting import saved_estimate
from analysis.workflow.base_fit.headline import advised_by_likelihood
from analysis.workflow.base_fit.options import POSTERIOR_FILE
from analysis.workflow.base_fit.outputs import Outputs
from analysis.workflow.base_fit.sampling import MOST_DRAWS_FOLLOWED
from analysis.workflow.base_fit.saved import Saved
from analysis.workflow.base_fit.weighting import weighted


def saved_what_if(setup: Setup, saved: Saved) -> WhatIf | None:
    """The sliders and catch options of these results. None if they have no random projections."""
    if not any(projection.stochastic for projection in saved.results.projections):
        return None
    stage = Stage(
        kind="what-if",
        label="the catch options",
        owner=keys.owner(setup.assessment),
        parts={"the advice": saved.directory.name},
    )
    return stage.result(WhatIf, lambda: _what_if(weighted(setup), saved))


@threadpool_limits.wrap(1)  # the matrices are small, and idle threads would spin
@np.errstate(all="ignore")  # an impossible stock gives NaN, which is saved as a missing value
def _what_if(setup: Setup, saved: Saved) -> WhatIf:
    assessment = setup.assessment
    results = saved.results
    outputs = Outputs(setup, setup.build())
    estimate = saved_estimate(setup, outputs.model, quietly=True)
    start, sizes = _stocks(outputs, _draws(outputs, estimate, saved))
    baseline = _baseline(results)
    deviations = common_deviations(assessment, start.stocks, baseline)

    def adviser(advice: Advice, f_target: Array) -> float:
        if not _posterior_leads(results):
            return advised_by_likelihood(outputs, estimate, advice)
        catches = next_catch(start.stocks, start.depletion, advice, f_target)
        return float(np.quantile(catches, advice.percentile / 100))

    sliders = Sliders(assessment, results, start, deviations, baseline)
    options = catch_options(
        option_catches(results),
        start,
        sizes,
        assessment.settings.advice,
        _for_options(deviations, assessment, start.stocks, baseline),
    )
    return WhatIf(
        year=results.projections[0].year,
        catches=sliders.catches(),
        fs=sliders.fs(),
        rules=sliders.rules(adviser),
        option_years=[assessment.years[-1] + 1 + ahead for ahead in range(OPTION_YEARS)],
        states=states(start, sizes),
        options=options,
    )


def _posterior_leads(results: Results) -> bool:
    return results.headline is not None and results.headline.estimator == "posterior"


def _draws(outputs: Outputs, estimate: Estimate, saved: Saved) -> Matrix:
    """The parameter vectors that the random projections started from, in the same order."""
    setup = outputs.setup
    if not _posterior_leads(saved.results):
        rng = np.random.default_rng([setup.assessment.settings.sampling.seed, APPROXIMATE_DRAWS])
        return approximate_draws(outputs.model, setup.parameters, estimate, APPROXIMATE_DRAWS, rng)
    chains = read_chains(saved.directory / POSTERIOR_FILE)
    thetas = np.tile(estimate.theta, (next(iter(chains.values())).size, 1))
    for position, parameter in enumerate(setup.parameters):
        if parameter.estimated:
            thetas[:, position] = chains[parameter.name].ravel()
    return thetas[:: math.ceil(len(thetas) / MOST_DRAWS_FOLLOWED)]


def _stocks(outputs: Outputs, thetas: Matrix) -> tuple[Start, Sizes]:
    """Each draw's stock at the end of the data, and its size in tonnes."""
    past = outputs.trajectories(thetas)
    start = Start(outputs.model.stocks(thetas), depletion=past["annual/depletion"][:, -1])
    sizes = Sizes(
        last_t=past["annual/biomass_t"][:, -1], unfished_t=past["quantities/unfished_biomass_t"]
    )
    return start, sizes


def _baseline(results: Results) -> Baseline:
    """The baseline that the results were projected with."""
    future = results.future_recruitment
    assert future is not None
    return Baseline(share=future.share_of_half_variance or 0.0, f_factor=future.target_f_factor)


def _for_options(
    deviations: Matrix, assessment: Assessment[Any], stocks: Stocks, baseline: Baseline
) -> Matrix:
    """The first `OPTION_YEARS` of the projections' deviations, with more if those are fewer."""
    rng = np.random.default_rng([assessment.settings.sampling.seed, OPTION_YEARS])
    further = random_deviations(stocks, (len(deviations), OPTION_YEARS), rng, baseline.share)
    return np.hstack([deviations, further])[:, :OPTION_YEARS]
