"""The uncertainty of the control rule's catch, where there is no posterior."""

import math

import numpy as np
from scipy.special import ndtri

from analysis.advice.reference_points import f_at_depletion, hockey_stick
from analysis.core.arrays import Array, Matrix
from analysis.inference.estimate import Estimate
from analysis.inference.uncertainty import slopes_along_axes
from analysis.inputs.settings import Advice
from analysis.workflow.base_fit.outputs import Outputs


class RuleCatch:
    """The distribution of the control rule's catch, by likelihood.

    The rule bends at the limit and the target, so a standard error describes its catch badly: below
    the limit it is zero, however uncertain the stock. Depletion and the catch at the full target F
    are smooth, and are taken as jointly lognormal. A quantile of the rule's catch is then its most
    extreme value on the matching confidence ellipse of those two, as in a likelihood profile.
    """

    def __init__(
        self, outputs: Outputs, estimate: Estimate, advice: Advice, at_estimate: float
    ) -> None:
        self._outputs = outputs
        self._advice = advice
        self._at_estimate = at_estimate
        self._centre = self._logs(estimate.theta[None])["logs"][0]
        slopes = slopes_along_axes(estimate, self._logs)["logs"]
        self._root = np.full((2, 2), np.nan)
        if np.isfinite(slopes).all():
            variances, directions = np.linalg.eigh(slopes.T @ slopes)
            self._root = directions * np.sqrt(np.maximum(variances, 0))

        # Half the F takes more than half the catch, so the rule's ramp is bowed.
        self._ramp = np.linspace(0, 1, 41)
        stocks = outputs.model.stocks(np.tile(estimate.theta, (self._ramp.size, 1)))
        f = self._advice.buffer * f_at_depletion(stocks, self._advice.target_depletion)
        catch = stocks.advance(f * self._ramp, np.zeros(f.size))[0].catch_t
        self._share_of_full = catch / catch[-1]

    def quantile(self, probability: float) -> float:
        """The catch in tonnes that the rule's true catch is below with this probability."""
        radius = ndtri(probability)
        if radius == 0:
            return self._at_estimate
        angles = np.linspace(0, math.tau, 360)
        circle = abs(radius) * np.array([np.cos(angles), np.sin(angles)])
        depletion, full_catch = np.exp(self._centre[:, None] + self._root @ circle)
        ramp = hockey_stick(depletion, self._advice)
        catch = full_catch * np.interp(ramp, self._ramp, self._share_of_full)
        return float(catch.max() if radius > 0 else catch.min())

    def _logs(self, thetas: Matrix) -> dict[str, Array]:
        """By row: the logs of final depletion, and of next year's catch at the full target F."""
        stocks, depletion = self._outputs.start(thetas)
        f = self._advice.buffer * f_at_depletion(stocks, self._advice.target_depletion)
        full_catch = stocks.advance(f, np.zeros(f.size))[0].catch_t
        return {"logs": np.log(np.column_stack([depletion, full_catch]))}
