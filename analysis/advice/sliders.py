"""The settings that a reader can try in a report, each projected as a strategy would be."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from analysis.advice.baseline import Baseline
from analysis.advice.projections import Start, risk, strategies
from analysis.advice.reference_points import f_at_depletion
from analysis.core.arrays import Array, Matrix
from analysis.inputs.assessment import Assessment
from analysis.inputs.settings import Advice, Strategy
from analysis.results import Headline, Results, Risk
from analysis.results.what_if import ConstantCatch, ConstantF, Rule

TARGETS = (0.4, 0.5, 0.6)
BUFFERS = (0.7, 0.8, 0.9, 1.0)
"""The targets and buffers that are offered besides the assessment's own."""
CATCH_STEPS = 8
F_STEPS = 10
"""The most steps between round values on a slider. A catch costs several times as much as an F."""
REACH = 1.25
"""A slider runs this many times as far as the values that a reader may want to look beyond."""

Adviser = Callable[[Advice, Array], float]
"""Gives the advised catch under some settings, from each stock's target F."""


def round_values(reach: float, most_steps: int) -> list[float]:
    """Evenly spaced round numbers from zero to `reach`, or just past it."""
    if not reach > 0:
        return [0.0]
    least = reach / most_steps
    power = 10.0 ** math.floor(math.log10(least))
    step = next(size * power for size in (1, 2, 2.5, 5, 10) if size * power >= least)
    return [float(f"{count * step:.6g}") for count in range(math.ceil(reach / step) + 1)]


@dataclass(frozen=True)
class Sliders:
    """Projects from the stocks, `deviations` and `baseline` behind the `results`' projections."""

    assessment: Assessment[Any]
    results: Results
    start: Start
    deviations: Matrix
    baseline: Baseline

    def catches(self) -> list[ConstantCatch]:
        """Round catches, the advised catch and that of each strategy, from least to most."""
        advised = self._headline.advised_catch_t
        known = {
            strategy.catch_t: outcomes
            for strategy, outcomes in self._projected()
            if strategy.catch_t is not None
        }
        past_the_usual = REACH * _largest([advised, self.results.catch_t[-1]])
        reach = _largest([past_the_usual, self._headline.msy_t.estimate])
        catches = {*round_values(reach, CATCH_STEPS), *known}
        if advised is not None:
            catches.add(advised)
        positions = []
        for catch_t in sorted(catches):
            strategy = Strategy(rule="constant-catch", catch_t=catch_t)
            outcomes = known.get(catch_t) or self._risk(strategy, self._advice)
            positions.append(
                ConstantCatch(catch_t=catch_t, is_advice=catch_t == advised, risk=outcomes)
            )
        return positions

    def fs(self) -> list[ConstantF]:
        """Round fishing mortalities, and that of each strategy that states one."""
        lead = self.results.lead
        sought = [lead.reference_points[name].estimate for name in ("f_target", "f_msy")]
        sought.append(lead.annual["fishing_mortality"].estimate[-1])
        # Where yield barely peaks, the F at MSY is so high that one step would pass the target.
        reach = min(REACH * _largest(sought), 4 * (sought[0] or math.inf))
        fs = {f for f in round_values(reach, F_STEPS) if f <= self.start.stocks.highest_f}
        for strategy, _ in self._projected():
            if strategy.f_per_year is not None:
                fs.add(strategy.f_per_year * (strategy.buffer or 1.0))
        return [
            ConstantF(
                f_per_year=f,
                risk=self._risk(Strategy(rule="constant-f", f_per_year=f), self._advice),
            )
            for f in sorted(fs)
        ]

    def rules(self, adviser: Adviser) -> list[Rule]:
        """The control rule under every pair of a target and a buffer."""
        own = self._advice
        targets = {target for target in TARGETS if target > own.limit_depletion}
        rules = []
        for target in sorted(targets | {own.target_depletion}):
            f_target = f_at_depletion(self.start.stocks, target)
            for buffer in sorted({*BUFFERS, own.buffer}):
                advice = own.model_copy(update={"target_depletion": target, "buffer": buffer})
                is_advice = target == own.target_depletion and buffer == own.buffer
                advised = self._headline.advised_catch_t
                if not is_advice:
                    advised = adviser(self.baseline.applied_to(advice), f_target)
                strategy = Strategy(rule="hockey-stick", buffer=buffer)
                rule = Rule(
                    target_depletion=target,
                    buffer=buffer,
                    is_advice=is_advice,
                    advised_catch_t=advised,
                    risk=self._risk(strategy, advice, f_target),
                )
                rules.append(rule)
        return rules

    @property
    def _advice(self) -> Advice:
        return self.assessment.settings.advice

    @property
    def _headline(self) -> Headline:
        assert self.results.headline is not None
        return self.results.headline

    def _projected(self) -> list[tuple[Strategy, Risk | None]]:
        """The assessment's own strategies, with the outcomes that the results hold for them."""
        own = strategies(self.assessment, np.array(self.results.catch_t, dtype=float))
        outcomes = [projection.stochastic for projection in self.results.projections]
        return list(zip(own, outcomes, strict=True))

    def _risk(self, strategy: Strategy, advice: Advice, f_target: Array | None = None) -> Risk:
        return risk(self.start, strategy, advice, self.deviations, self.baseline, f_target)


def _largest(values: list[float | None]) -> float:
    return max(value or 0.0 for value in values)
