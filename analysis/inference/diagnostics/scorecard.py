"""One line for each diagnostic: its verdict, its threshold and where that comes from."""

from collections.abc import Mapping
from types import MappingProxyType
from typing import Literal, NamedTuple

import numpy as np

from analysis.core.formatting import counted, decimals, listing, number, percent
from analysis.inference.diagnostics.self_test import self_test_recoveries
from analysis.results.refits import Diagnostics, ProfilePoint, Score

Outcome = Literal["pass", "caution", "fail", "not tested"]
LONG_LIVED = (-0.15, 0.20)
SHORT_LIVED = (-0.22, 0.30)
"""The acceptable ranges of Mohn's rho, for long-lived and for short-lived animals."""
SHORT_LIVED_FROM_M = 0.4
CAUTION_P = 0.05
FAILING_P = 0.01
BETTER_OPTIMUM = 0.1
"""The gain in log likelihood above which another fit counts as better."""
CONFLICT = 1.92
"""The gain in log likelihood above which a source of data disagrees with the estimate."""
LARGEST_CORRELATION = 0.95
LARGEST_BIAS = 0.1
PRIOR_DOMINATED = 0.7
PRIOR_CONFLICT = 2
OWN = "Stockbook"
COOKBOOK = "Carvalho et al. (2021)"
_UNDEFINED = "Stock size is undefined."


class Basis(NamedTuple):
    """What the scores need to know of the fit.

    `priors` has each posterior's shift and its standard deviation, in prior standard deviations.
    """

    determined: bool
    objective: float
    depletion: float
    mortality: float | None  # natural, per year; None if the model has none
    priors: Mapping[str, tuple[float, float]]
    reference_points: Mapping[str, float | None] = MappingProxyType({})


def scorecard(found: Diagnostics, basis: Basis) -> list[Score]:
    """Judge every diagnostic against its threshold."""
    limits = LONG_LIVED  # the stricter, which also holds where the lifespan is not known
    if basis.mortality is not None and basis.mortality >= SHORT_LIVED_FROM_M:
        limits = SHORT_LIVED
    levels = f"Caution under {CAUTION_P}; fails under {FAILING_P}"
    return [
        _score(
            key="retrospective",
            name="Retrospective bias",
            judged=_retrospective(found, basis, limits),
            threshold=f"Mohn's rho of biomass from {decimals(2)(limits[0])} to {limits[1]:.2f}",
            source="Hurtado-Ferro et al. (2015)",
        ),
        _score(
            key="hindcast",
            name="Forecast skill",
            judged=_hindcast(found),
            threshold="Caution if MASE is 1 or more",
            source=COOKBOOK,
        ),
        _score(
            key="runs",
            name="Runs of residuals",
            judged=_p_values(found, "runs_p"),
            threshold=levels,
            source=f"{COOKBOOK}; {OWN} for failing",
        ),
        _score(
            key="one_step",
            name="One-step-ahead residuals",
            judged=_p_values(found, "one_step_p"),
            threshold=f"Ljung-Box p. {levels}",
            source=OWN,
        ),
        _score(
            key="predictive",
            name="Posterior predictive",
            judged=_p_values(found, "spread_p", "autocorrelation_p"),
            threshold=levels,
            source=OWN,
        ),
        _score(
            key="profile",
            name="Likelihood profile",
            judged=_profiles(found, basis),
            threshold="Fails on a better optimum or an undefined size; caution if a source gains "
            f"{CONFLICT} elsewhere",
            source="The 95% likelihood ratio",
        ),
        _score(
            key="jitter",
            name="Jittered starts",
            judged=_jitter(found),
            threshold="Fails on a better optimum; caution if under half return",
            source=f"{COOKBOOK}; {OWN} for caution",
        ),
        _score(
            key="priors",
            name="Prior against posterior",
            judged=_priors(basis),
            threshold=f"Caution if a posterior SD is over {percent(PRIOR_DOMINATED)} of its "
            f"prior's, or it moves {PRIOR_CONFLICT} prior SDs",
            source=OWN,
        ),
        _score(
            key="correlations",
            name="Parameter correlations",
            judged=_correlations(found),
            threshold=f"Caution over {LARGEST_CORRELATION}",
            source=OWN,
        ),
        _score(
            key="self_test",
            name="Simulation self-test",
            judged=_self_test(found, basis),
            threshold="Median errors of final biomass, MSY and advice within "
            f"{percent(LARGEST_BIAS)}",
            source=OWN,
        ),
    ]


def _score(
    *, key: str, name: str, judged: tuple[Outcome, str], threshold: str, source: str
) -> Score:
    """Make a line of the scorecard from a diagnostic's outcome and finding."""
    outcome, finding = judged
    return Score(
        key=key, name=name, outcome=outcome, finding=finding, threshold=threshold, source=source
    )


def finds_better_optimum(found: Diagnostics, objective: float) -> float:
    """Return how far the best jittered or profiled fit beats the estimate, or 0 if not clearly."""
    profiled = [
        p.objective - objective
        for points in found.profiles.values()
        for p in points
        if p.objective is not None
    ]
    gain = -min([0.0, *profiled, *(gap for gap in found.jitter if gap is not None)])
    return gain if gain > BETTER_OPTIMUM else 0.0


def _retrospective(
    found: Diagnostics, basis: Basis, limits: tuple[float, float]
) -> tuple[Outcome, str]:
    """Judge Mohn's rho of biomass against its limits."""
    if not found.peels:
        return "not tested", "No peels were run." if basis.determined else _UNDEFINED
    rho = found.mohns_rho.get("biomass_t")
    if rho is None:
        return "caution", "No peel converged."
    used = len([peel for peel in found.peels if peel.run and peel.run.converged])
    lost = len(found.peels) - used
    finding = f"Rho is {decimals(2)(rho)} over {counted(used, 'peel')}."
    if lost:
        finding += f" Of {len(found.peels)} peels, {lost} did not converge."
    if not limits[0] <= rho <= limits[1]:
        return "fail", finding
    if lost:
        return "caution", finding
    return "pass", finding


def _hindcast(found: Diagnostics) -> tuple[Outcome, str]:
    """Judge whether every series is forecast better than by its last value."""
    scores = {item.series: item.mase for item in found.series if item.mase is not None}
    if not scores:
        return "not tested", "No series has two forecasts."
    worst = max(scores, key=lambda name: scores[name])
    outcome: Outcome = "pass" if scores[worst] < 1 else "caution"
    return outcome, f"The largest MASE is {scores[worst]:.2f}, for “{worst}”."


def _p_values(found: Diagnostics, *fields: str) -> tuple[Outcome, str]:
    """Judge the least p-value, times the number of tests so that more series do not fail more."""
    every = [(getattr(item, field), item.series) for item in found.series for field in fields]
    tests = [(p, series) for p, series in every if p is not None]
    if not tests:
        return "not tested", "No series is long enough."
    least, name = min(tests)
    p = min(least * len(tests), 1)
    outcome: Outcome = "pass"
    if p < FAILING_P:
        outcome = "fail"
    elif p < CAUTION_P:
        outcome = "caution"
    shown = "under 0.001" if p < 0.001 else number(p, 2)
    finding = f"The least p is {shown}, for “{name}”"
    if len(tests) > 1:
        finding += f", allowing for {len(tests)} tests"
    return outcome, f"{finding}."


def _profiles(found: Diagnostics, basis: Basis) -> tuple[Outcome, str]:
    """Judge whether the profiles find a better fit, or data that disagree with the estimate."""
    if not found.profiles:
        return "not tested", "No parameter was profiled."
    if gain := finds_better_optimum(found.model_copy(update={"jitter": []}), basis.objective):
        return "fail", f"A profile finds a fit better by {gain:.1f}."
    if not basis.determined:
        return "fail", _UNDEFINED
    pulls = [
        f"“{source.removeprefix('Index: ')}” for {parameter}"
        for parameter, points in found.profiles.items()
        for source in _conflicting_sources(points)
    ]
    if pulls:
        return "caution", f"Pulling away from the estimate: {listing(pulls, 3)}."
    return "pass", "No source of data pulls away from the estimate."


def _conflicting_sources(points: list[ProfilePoint]) -> list[str]:
    """Name the sources of data that fit clearly better away from a profile's best point."""
    usable = [point for point in points if point.objective is not None]
    if not usable:
        return []
    best = min(usable, key=lambda point: point.objective or 0)
    sources = []
    for source, at_best in best.components.items():
        gain = (at_best or 0) - min(point.components[source] or 0 for point in usable)
        if gain > CONFLICT and not source.startswith("Recruitment"):
            sources.append(source)
    return sources


def _jitter(found: Diagnostics) -> tuple[Outcome, str]:
    """Judge whether fits from random starts return to the estimate."""
    if not found.jitter:
        return "not tested", "No starts were jittered."
    gaps = np.array(found.jitter, dtype=float)
    if (gaps < -BETTER_OPTIMUM).any():
        return "fail", f"A start finds a fit better by {-np.nanmin(gaps):.1f}."
    returned = int((gaps <= BETTER_OPTIMUM).sum())
    outcome: Outcome = "pass" if 2 * returned >= gaps.size else "caution"
    return outcome, f"{returned} of {gaps.size} return to the estimate, and none does better."


def _priors(basis: Basis) -> tuple[Outcome, str]:
    """Judge whether any prior dominates the data, or is contradicted by them."""
    if not basis.priors:
        return "not tested", "No parameter has a prior."
    weak = [name for name, (_, ratio) in basis.priors.items() if ratio > PRIOR_DOMINATED]
    far = [name for name, (shift, _) in basis.priors.items() if abs(shift) > PRIOR_CONFLICT]
    findings = []
    if weak:
        findings.append(f"The prior does much to set {listing(weak)}.")
    if far:
        findings.append(f"The data contradict the prior of {listing(far)}.")
    if findings:
        return "caution", " ".join(findings)
    return "pass", "The data narrow every prior."


def _correlations(found: Diagnostics) -> tuple[Outcome, str]:
    """Judge the strongest correlation between two parameters."""
    names = list(found.correlations)
    if len(names) < 2:
        return "not tested", "There are too few standard errors."
    sizes = np.abs(np.triu(list(found.correlations.values()), 1))
    i, j = np.unravel_index(sizes.argmax(), sizes.shape)
    finding = (
        f"The strongest is {decimals(2)(found.correlations[names[i]][j])}, of {names[i]} "
        f"with {names[j]}."
    )
    outcome: Outcome = "caution" if sizes.max() > LARGEST_CORRELATION else "pass"
    return outcome, finding


def _self_test(found: Diagnostics, basis: Basis) -> tuple[Outcome, str]:
    """Judge the self-test by the worst of final biomass, MSY and the advice."""
    if not found.self_test:
        return "not tested", "No replicates were run." if basis.determined else _UNDEFINED
    converged = sum(value is not None for value in found.self_test)
    if converged < 3:
        return "caution", f"Only {converged} of {len(found.self_test)} replicates converged."
    recoveries = self_test_recoveries(found, basis.depletion, basis.reference_points)
    most_failed = converged < len(found.self_test) / 2  # the rest may be the easy ones
    outcome: Outcome = "pass"
    if any(abs(item.bias) > LARGEST_BIAS + 2 * item.noise for item in recoveries):
        outcome = "fail"
    elif most_failed or any(abs(item.bias) > LARGEST_BIAS for item in recoveries):
        outcome = "caution"
    errors = listing(f"{decimals(0)(100 * item.bias)}% for {item.name}" for item in recoveries)
    held = listing(item.held for item in recoveries)
    return (
        outcome,
        f"The median error is {errors}. Of {len(found.self_test)} replicates, {converged} "
        f"converged, and {held} held the truth.",
    )
