"""One line for each diagnostic: its verdict, its threshold and where that comes from."""

from collections.abc import Mapping
from types import MappingProxyType
from typing import Literal, NamedTuple

import numpy as np

from analysis.diagnostics.self_test import self_test_recoveries
from analysis.formatting import counted, decimals, listing, number, percent
from analysis.review_results import Diagnostics, Score

Outcome = Literal["pass", "caution", "fail", "not tested"]
LONG_LIVED, SHORT_LIVED, SHORT_LIVED_FROM_M = (-0.15, 0.20), (-0.22, 0.30), 0.4
CAUTION_P, FAILING_P = 0.05, 0.01
BETTER_OPTIMUM, CONFLICT = 0.1, 1.92
LARGEST_CORRELATION, LARGEST_BIAS, PRIOR_DOMINATED = 0.95, 0.1, 0.7
PRIOR_CONFLICT = 2
OWN, COOKBOOK = "Stockbook", "Carvalho et al. (2021)"
_UNDEFINED = "Stock size is undefined."


class Basis(NamedTuple):
    """What the scores need of the fit. `priors` has each posterior's shift and its standard
    deviation, in prior standard deviations.
    """

    determined: bool
    objective: float
    depletion: float
    mortality: float
    priors: Mapping[str, tuple[float, float]]
    reference_points: Mapping[str, float | None] = MappingProxyType({})


def scorecard(found: Diagnostics, basis: Basis) -> list[Score]:
    limits = SHORT_LIVED if basis.mortality >= SHORT_LIVED_FROM_M else LONG_LIVED
    levels = f"Caution under {CAUTION_P}; fails under {FAILING_P}"
    lines = {
        "retrospective": (
            *("Retrospective bias", _retrospective(found, basis, limits)),
            *(
                f"Mohn's rho of biomass from {decimals(2)(limits[0])} to {limits[1]:.2f}",
                "Hurtado-Ferro et al. (2015)",
            ),
        ),
        "hindcast": ("Forecast skill", _hindcast(found), "Caution if MASE is 1 or more", COOKBOOK),
        "runs": (
            "Runs of residuals",
            _p_values(found, "runs_p"),
            levels,
            f"{COOKBOOK}; {OWN} for failing",
        ),
        "one_step": (
            "One-step-ahead residuals",
            _p_values(found, "one_step_p"),
            f"Ljung-Box p. {levels}",
            OWN,
        ),
        "predictive": (
            "Posterior predictive",
            _p_values(found, "spread_p", "autocorrelation_p"),
            levels,
            OWN,
        ),
        "profile": (
            *("Likelihood profile", _profiles(found, basis)),
            *(
                f"Fails on a better optimum or an undefined size; caution if a source gains "
                f"{CONFLICT} elsewhere",
                "The 95% likelihood ratio",
            ),
        ),
        "jitter": (
            "Jittered starts",
            _jitter(found),
            "Fails on a better optimum; caution if under half return",
            f"{COOKBOOK}; {OWN} for caution",
        ),
        "priors": (
            "Prior against posterior",
            _priors(basis),
            f"Caution if a posterior SD is over {percent(PRIOR_DOMINATED)} of its prior's, or it "
            f"moves {PRIOR_CONFLICT} prior SDs",
            OWN,
        ),
        "correlations": (
            "Parameter correlations",
            _correlations(found),
            f"Caution over {LARGEST_CORRELATION}",
            OWN,
        ),
        "self_test": (
            "Simulation self-test",
            _self_test(found, basis),
            f"Median errors of final biomass, MSY and advice within {percent(LARGEST_BIAS)}",
            OWN,
        ),
    }
    return [
        Score(
            key=key, name=name, outcome=outcome, finding=finding, threshold=threshold, source=source
        )
        for key, (name, (outcome, finding), threshold, source) in lines.items()
    ]


def finds_better_optimum(found: Diagnostics, objective: float) -> float:
    """How much better the best jittered or profiled fit is than the estimate, if it clearly is."""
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
    rho, used = (
        found.mohns_rho.get("biomass_t"),
        sum(bool(p.run and p.run.converged) for p in found.peels),
    )
    if not found.peels:
        return "not tested", "No peels were run." if basis.determined else _UNDEFINED
    if rho is None:
        return "caution", "No peel converged."
    lost = f" Of {len(found.peels)} peels, {len(found.peels) - used} did not converge." * (
        used < len(found.peels)
    )
    outcome: Outcome = (
        "fail" if not limits[0] <= rho <= limits[1] else "caution" if lost else "pass"
    )
    return outcome, f"Rho is {decimals(2)(rho)} over {counted(used, 'peel')}.{lost}"


def _hindcast(found: Diagnostics) -> tuple[Outcome, str]:
    scores = {item.series: item.mase for item in found.series if item.mase is not None}
    if not scores:
        return "not tested", "No series has two forecasts."
    worst = max(scores, key=lambda name: scores[name])
    return "pass" if scores[
        worst
    ] < 1 else "caution", f"The largest MASE is {scores[worst]:.2f}, for “{worst}”."


def _p_values(found: Diagnostics, *fields: str) -> tuple[Outcome, str]:
    """The least p-value, multiplied by the number of tests so that more series do not fail more."""
    tests = [
        (p, item.series)
        for item in found.series
        for f in fields
        if (p := getattr(item, f)) is not None
    ]
    if not tests:
        return "not tested", "No series is long enough."
    least, name = min(tests)
    p = min(least * len(tests), 1)
    outcome: Outcome = "fail" if p < FAILING_P else "caution" if p < CAUTION_P else "pass"
    shown = "under 0.001" if p < 0.001 else number(p, 2)
    return (
        outcome,
        f"The least p is {shown}, for “{name}”"
        + f", allowing for {len(tests)} tests" * (len(tests) > 1)
        + ".",
    )


def _profiles(found: Diagnostics, basis: Basis) -> tuple[Outcome, str]:
    if not found.profiles:
        return "not tested", "No parameter was profiled."
    if gain := finds_better_optimum(found.model_copy(update={"jitter": []}), basis.objective):
        return "fail", f"A profile finds a fit better by {gain:.1f}."
    if not basis.determined:
        return "fail", _UNDEFINED
    pulls = []
    for parameter, points in found.profiles.items():
        usable = [point for point in points if point.objective is not None]
        best = min(usable, key=lambda point: point.objective or 0, default=None)
        for source, own in best.components.items() if best else []:
            gain = (own or 0) - min(point.components[source] or 0 for point in usable)
            if gain > CONFLICT and not source.startswith("Recruitment"):
                pulls.append(f"“{source.removeprefix('Index: ')}” for {parameter}")
    return (
        ("caution", f"Pulling away from the estimate: {listing(pulls, 3)}.")
        if pulls
        else ("pass", "No source of data pulls away from the estimate.")
    )


def _jitter(found: Diagnostics) -> tuple[Outcome, str]:
    if not found.jitter:
        return "not tested", "No starts were jittered."
    gaps = np.array(found.jitter, dtype=float)
    if (gaps < -BETTER_OPTIMUM).any():
        return "fail", f"A start finds a fit better by {-np.nanmin(gaps):.1f}."
    returned = int((gaps <= BETTER_OPTIMUM).sum())
    return (
        "pass" if 2 * returned >= gaps.size else "caution",
        f"{returned} of {gaps.size} return to the estimate, and none does better.",
    )


def _priors(basis: Basis) -> tuple[Outcome, str]:
    if not basis.priors:
        return "not tested", "No parameter has a prior."
    weak = [name for name, (_, ratio) in basis.priors.items() if ratio > PRIOR_DOMINATED]
    far = [name for name, (shift, _) in basis.priors.items() if abs(shift) > PRIOR_CONFLICT]
    findings = [f"The prior does much to set {listing(weak)}."] * bool(weak)
    findings += [f"The data contradict the prior of {listing(far)}."] * bool(far)
    return ("caution", " ".join(findings)) if findings else ("pass", "The data narrow every prior.")


def _correlations(found: Diagnostics) -> tuple[Outcome, str]:
    names = list(found.correlations)
    if len(names) < 2:
        return "not tested", "There are too few standard errors."
    sizes = np.abs(np.triu(list(found.correlations.values()), 1))
    i, j = np.unravel_index(sizes.argmax(), sizes.shape)
    finding = (
        f"The strongest is {decimals(2)(found.correlations[names[i]][j])}, of {names[i]} "
        f"with {names[j]}."
    )
    return "caution" if sizes.max() > LARGEST_CORRELATION else "pass", finding


def _self_test(found: Diagnostics, basis: Basis) -> tuple[Outcome, str]:
    """The worst verdict among final biomass, MSY and the advice."""
    if not found.self_test:
        return "not tested", "No replicates were run." if basis.determined else _UNDEFINED
    converged = sum(value is not None for value in found.self_test)
    if converged < 3:
        return "caution", f"Only {converged} of {len(found.self_test)} replicates converged."
    recoveries = self_test_recoveries(found, basis.depletion, basis.reference_points)
    outcome: Outcome = "pass"
    if any(abs(item.bias) > LARGEST_BIAS + 2 * item.noise for item in recoveries):
        outcome = "fail"
    elif any(abs(item.bias) > LARGEST_BIAS for item in recoveries):
        outcome = "caution"
    errors = listing(f"{decimals(0)(100 * item.bias)}% for {item.name}" for item in recoveries)
    held = listing(item.held for item in recoveries)
    return (
        outcome,
        f"The median error is {errors}. Of {len(found.self_test)} replicates, {converged} "
        f"converged, and {held} held the truth.",
    )
