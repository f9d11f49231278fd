"""What the fit found."""

import numpy as np

from analysis.core.arrays import Array
from analysis.core.estimates import Value
from analysis.core.formatting import (
    counted,
    decimals,
    listing,
    number,
    percent,
    tonnes,
    with_interval,
)
from analysis.core.markup import literal, sentences
from analysis.inference.diagnostics.residuals import by_series
from analysis.inputs.settings import Prior
from analysis.models.own_units import stated_priors, value_of
from analysis.models.parameters import DERIVED
from analysis.report.context import Report
from analysis.report.prose import passages
from analysis.report.prose.facts import by_likelihood, cautioned, estimator, facts, proviso

# A standard error above this share of its prior's shows that the data have added little.
WEAKLY_INFORMED = 0.7


def convergence(report: Report) -> str:
    """Whether the fit passes its checklist."""
    outcomes = [check.outcome for check in report.results.checks]
    failures = outcomes.count("fail")
    cautions = outcomes.count("caution")
    said = []
    if failures:
        said.append(
            f"**The fit is unreliable:** it fails {counted(failures, 'check')} in "
            "{numref}`tab-checklist`."
        )
    else:
        said.append("The fit converged, and fails none of the checks in {numref}`tab-checklist`.")
    if cautions:
        said.append(f"It has {counted(cautions, 'caution')}.")
    if report.results.search_failed:
        said.append("The search for the best fit failed, which is no fault of the data.")
    if report.determined:
        said.append(report.reliance)
        said.append(estimator(report))
    else:
        said.append(
            "Stock size is undefined, and so are biomass, fishing mortality and every reference "
            "point. This chapter shows only the parts of the fit that help to see why."
        )
    return sentences(*said)


def parameters(report: Report) -> str:
    """Where the estimates are, and which of them owe as much to their priors as to the data."""
    estimated = [parameter for parameter in report.setup.parameters if parameter.estimated]
    symbols = {parameter.name: f"${parameter.symbol}$" for parameter in estimated}
    weak = [
        symbols.get(name) or DERIVED.get(name, name)
        for name, prior in stated_priors(report.setup.parameters).items()
        if _share_of_prior(value_of(name, report.lead), prior) > WEAKLY_INFORMED
    ]
    said = []
    if any(not parameter.is_deviation for parameter in estimated):
        said.append("{numref}`tab-parameters` gives the estimates.")
    if report.determined:
        said.append("{numref}`tab-quantities` gives what follows from them.")
    if weak:
        said.append(
            f"The standard error of {listing(weak)} is over {percent(WEAKLY_INFORMED)} of the "
            "prior's, so the prior does about as much as the data, or more, to set it."
        )
    return sentences(*said)


def _share_of_prior(value: Value, prior: Prior) -> float:
    """A standard error over the prior's standard deviation."""
    return prior.compared(value.estimate, value.se)[1]


def autocorrelation(report: Report) -> str:
    """Which series have autocorrelated residuals, if any is long enough to test."""
    series = by_series(report.results)
    if not series:
        return ""
    names = [f"“{literal(item.name)}”" for item in series if item.is_autocorrelated]
    if names:
        return (
            f"The residuals of {listing(names)} are autocorrelated: the model misses some pattern "
            "in them, which its intervals do not allow for."
        )
    if any(item.autocorrelation is not None for item in series):
        return "No series long enough to test shows significant positive autocorrelation."
    return ""


def biomass(report: Report) -> str:
    """The last year's biomass, its recent trend, and its lowest point."""
    if not report.determined:
        return ""
    fact = facts(report)
    lead = report.lead
    if fact["lowest_year"] == fact["last_year"]:
        lowest = "This is the lowest estimate in the series."
    else:
        lowest = f"The lowest estimate is {fact['lowest_depletion']}, in {fact['lowest_year']}."
    return sentences(
        f"{report.biomass} in {fact['last_year']} is "
        f"{with_interval(lead.depletion.at(-1), percent)} of unfished, or "
        f"{with_interval(lead.annual['biomass_t'].at(-1), tonnes)} "
        "({numref}`fig-depletion` and {numref}`fig-biomass`).",
        report.reliance,
        _recent_trend(report),
        lowest,
        "{numref}`tab-annual` lists every year.",
    )


def _recent_trend(report: Report) -> str:
    depletion = report.lead.depletion.estimate
    start = max(len(depletion) - 1 - report.advice.recent_years, 0)
    earlier = depletion[start]
    last = depletion[-1]
    if percent(earlier) == percent(last):
        return f"It is about where it was in {report.year(start)}."
    direction = "risen" if (last or 0) > (earlier or 0) else "fallen"
    return f"It has {direction} from {percent(earlier)} in {report.year(start)}."


def within_years(report: Report) -> str:
    """The range of biomass within the last year, for a model with several steps to a year."""
    steps = report.assessment.steps_per_year
    series = report.results.by_step.get("depletion")
    if series is None or steps == 1 or not report.determined:
        return ""
    last = np.array(series.estimate[-steps:], dtype=float)
    return sentences(
        f"These are annual means. Within {report.year(-1)}, biomass ranged from "
        f"{percent(last.min())} to {percent(last.max())} of the unfished mean "
        "({numref}`fig-depletion-by-step`).",
        by_likelihood(report, "Figures within a year"),
    )


def recruitment(report: Report) -> str:
    """The strongest and weakest years of recruitment, and the spawning behind them."""
    if not report.has_recruitment:
        return ""
    estimates = report.lead.annual["recruitment_deviation"].estimate
    deviations = np.nan_to_num(np.array(estimates, float))
    if report.has_stock_recruit:
        return _recruitment_about_a_curve(report, deviations)
    return _recruitment_about_a_mean(report, deviations)


def _recruitment_about_a_curve(report: Report, deviations: Array) -> str:
    said = []
    if deviations.any():
        said.append(
            f"Against the stock-recruit curve, recruitment was {_extremes(report, deviations)}."
        )
    elif report.determined:
        said.append(
            "Recruitment is assumed to follow the stock-recruit curve exactly, so "
            "{numref}`fig-recruitment` reflects spawning alone."
        )
    if report.determined:
        spawning = np.array(report.lead.annual["parent_spawning_ratio"].estimate, float)
        lowest = np.nanmin(spawning, initial=np.inf)
        said.append(
            f"The years assessed include no spawning output below {percent(lowest)} of unfished, "
            "so the curve in {numref}`fig-stock-recruit` is an extrapolation below that level."
        )
    return sentences(*said)


def _recruitment_about_a_mean(report: Report, deviations: Array) -> str:
    said = []
    if deviations.any():
        said.append(
            f"Recruitment was {_extremes(report, deviations)}. The latest recruits are still "
            "too small to be seen well, so their estimates are drawn towards the mean."
        )
    if report.determined and "spawning_ratio" in report.lead.annual:
        spawning = report.lead.annual["spawning_ratio"].at(-1)
        said.append(
            f"{report.model.spawning.capitalize()} in {report.year(-1)} is "
            f"{with_interval(spawning, percent)} of unfished."
        )
    return sentences(*said)


def _extremes(report: Report, deviations: Array) -> str:
    strongest = report.year(int(deviations.argmax()))
    weakest = report.year(int(deviations.argmin()))
    return f"strongest in {strongest} and weakest in {weakest} ({{numref}}`fig-recruitment`)"


def seasons(report: Report) -> str:
    """The months in which each seasonal pattern peaks."""
    peaks = [_peak(report, name) for name in report.model.seasonal]
    if not peaks:
        return ""
    return f"The seasonal peaks are {listing(peaks)} ({{numref}}`fig-seasons`)."


def _peak(report: Report, name: str) -> str:
    band = report.results.seasonal[name]
    values = np.array(band.estimate, float)
    first_step = int(np.argmax(values))
    last_step = first_step
    while last_step + 1 < values.size and values[last_step + 1] == values[first_step]:
        last_step += 1

    calendar = report.assessment.calendar
    months_per_step = report.assessment.settings.months_per_step
    first_month = calendar.month_name(months_per_step * first_step)
    last_month = calendar.month_name(months_per_step * (last_step + 1) - 1)
    peak = f"{name} in {first_month}"
    if last_month != first_month:
        peak += f" to {last_month}"

    lower = np.array(band.lower, float)
    upper = np.array(band.upper, float)
    if (lower[first_step] < upper).all():
        peak += " (though no peak is clear)"
    return peak


def fishing(report: Report) -> str:
    """The last year's fishing mortality, against the target rate and the rate at MSY."""
    if not report.determined:
        return ""
    points = report.lead.reference_points
    last = report.lead.annual["fishing_mortality"].estimate[-1]
    side = "above" if (points["f_over_f_msy"].estimate or 0) > 1 else "not above"
    return (
        f"Fishing mortality in {report.year(-1)} is {number(last, 2)} a year "
        "({numref}`fig-fishing-mortality`). That is "
        f"{with_interval(points['f_over_f_target'], decimals(2))} times the target F, and {side} "
        "the F that gives MSY. {numref}`fig-phase` traces biomass and fishing mortality together."
    )


def reference_points(report: Report) -> str:
    """MSY and the yield at the target, against the recent catch."""
    if not report.determined:
        return ""
    fact = facts(report)
    points = report.lead.reference_points
    side = "above" if report.recent_catch_t > (points["msy_t"].estimate or 0) else "below"
    return (
        f"MSY is {with_interval(points['msy_t'], tonnes)} a year, taken at "
        f"{fact['depletion_at_msy']} of unfished biomass{proviso(report)}. "
        f"At the target of {fact['target']} the "
        f"yield is {with_interval(points['yield_at_target_t'], tonnes)} ({{numref}}`fig-yield` and "
        f"{{numref}}`tab-reference-points`). The recent mean catch of {fact['recent_catch']} is "
        f"{side} the estimate of MSY."
    )


def against_msy(report: Report) -> str:
    """The last year's biomass and fishing mortality, each over its level at MSY."""
    points = report.lead.reference_points
    if not report.determined or "b_over_b_msy" not in points:
        return ""
    ratios = (
        f"In {report.year(-1)}, biomass is {with_interval(points['b_over_b_msy'], decimals(2))} "
        "times its level at MSY, and fishing mortality is "
        f"{with_interval(points['f_over_f_msy'], decimals(2))} times the F that gives MSY "
        "({numref}`fig-kobe`)."
    )
    if cautioned(report, "msy"):
        return (
            f"{ratios} MSY here is set by the model's cap on fishing, so those ratios flatter the "
            "stock. Judge it against the target and the limit."
        )
    return ratios


def estimators(report: Report) -> str:
    """How the estimator that does not lead compares with the one that does."""
    sampled = report.results.by_posterior
    if sampled is None or not report.determined:
        return ""
    if not report.posterior_leads:
        return (
            "The posterior did not converge, so its figures in {numref}`tab-estimators` and "
            "{numref}`fig-estimators` may be far out. Nothing else in this chapter uses them."
        )
    fitted = report.results.depletion.estimate[-1] or 0
    median = sampled.depletion.at(-1)
    gap = fitted - (median.estimate or 0)
    if percent(fitted) == percent(median.estimate):
        comparison = "as the posterior median does"
    else:
        side = "above" if gap > 0 else "below"
        size = "more" if abs(gap) > (median.se or 0) else "less"
        comparison = (
            f"which is {side} the posterior median of {percent(median.estimate)} by {size} than "
            "one posterior standard deviation"
        )
    return (
        f"Maximum likelihood puts biomass in {report.year(-1)} at {percent(fitted)} of unfished, "
        f"{comparison} ({{numref}}`tab-estimators` and {{numref}}`fig-estimators`). The status and "
        "the advice are from the posterior alone."
    )


# Whole passages, for chapters without the explanation in their Markdown: see `passages`.


def fits(report: Report) -> str:
    """Where to see the fit to the data, and whether its residuals are autocorrelated."""
    return sentences(passages.FITS, autocorrelation(report))
