"""The assessment within the loop: it refits the real model, and applies the control rule."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from analysis.advice.projections import Start, f_for_catch
from analysis.core.arrays import Matrix
from analysis.inference.maximum import fit_from
from analysis.inference.update import Fit, starting_values, update
from analysis.inputs.assessment import Assessment
from analysis.inputs.settings import Advice
from analysis.models.protocol import Model, Setup
from analysis.workflow.base_fit.fitting import set_up_again
from analysis.workflow.base_fit.headline import advised_by_likelihood
from analysis.workflow.base_fit.outputs import Outputs


class Advised(NamedTuple):
    """A refit's catch, and its estimate of depletion in the last year of its data."""

    catch_t: float
    depletion: float


@dataclass(frozen=True)
class _AfterCatches(Outputs):
    """Outputs whose projections start after the years between the data and the advice.

    Those years have the known `catches_t`, and no deviation in recruitment.
    """

    catches_t: Sequence[float] = ()

    def start(self, thetas: Matrix) -> Start:
        stocks, depletion = super().start(thetas)
        steady = np.zeros(len(thetas))
        for catch_t in self.catches_t:
            outcome, stocks = stocks.advance(f_for_catch(stocks, catch_t, steady), steady)
            depletion = outcome.depletion
        return Start(stocks, depletion)


class Assessor:
    """Refits one `setup` to longer and longer data, each time from its last usable `fit`."""

    def __init__(self, setup: Setup, fit: Fit, rule: Advice) -> None:
        self._setup = setup
        self._rule = rule
        self.fit = fit

    def advise(self, known: Assessment[Any], catches_since_t: Sequence[float]) -> Advised | None:
        """The rule's catch for the year after those since the `known` data. None if it fails."""
        setup = set_up_again(self._setup, known)
        if setup is None:
            return None
        model = setup.build()
        fit = self._refit(setup, model)
        if not fit.is_usable:
            return None
        self.fit = fit

        outputs = _AfterCatches(setup, model, catches_t=catches_since_t)
        catch_t = advised_by_likelihood(outputs, fit.estimate, self._rule)
        if not math.isfinite(catch_t):
            return None
        depletion = model.trajectory(fit.estimate.theta).annual["depletion"][-1]
        return Advised(catch_t, depletion=float(depletion))

    def _refit(self, setup: Setup, model: Model) -> Fit:
        """Update the last fit. If that fails, search more slowly from a larger stock.

        The usual cause is that the last estimate is too small a stock to supply the new catch.
        """
        needs_errors = self._rule.percentile != 50
        fit = update(model.objective, setup.parameters, self.fit, needs_errors=needs_errors)
        if fit.is_usable:
            return fit
        start = starting_values(setup.parameters, self.fit)
        for position, parameter in enumerate(setup.parameters):
            if parameter.role == "size" and parameter.estimated:
                start[position] = min(start[position] + math.log(2), parameter.upper)
        return Fit(setup.parameters, fit_from(model.objective, setup.parameters, start))
