"""What the fit found."""

import numpy as np

from analysis.blocks import literal, sentences
from analysis.diagnostics.residuals import by_series
from analysis.formatting import counted, decimals, listing, number, percent, tonnes, with_interval
from analysis.prose.facts import facts
from analysis.report import Report


def convergence(report: Report) -> str:
    outcomes = [check.outcome for check in report.results.checks]
    failures, cautions = outcomes.count("fail"), outcomes.count("caution")
    return sentences(
        f"**The fit is unreliable:** it fails {counted(failures, 'check')} in "
        "{numref}`tab-checklist`."
        if failures
        else "The fit converged, and fails none of the checks in {numref}`tab-checklist`.",
        cautions and f"It has {counted(cautions, 'caution')}.",
        not report.determined
        and "Stock size is undefined, and so are biomass, fishing mortality and every reference "
        "point. This chapter shows only the parts of the fit that help to see why.",
    )


def parameters(report: Report) -> str:
    results = report.results
    weak = [
        f"${p.symbol}$"
        for p in report.setup.parameters
        if p.estimated and p.prior and (results.parameters[p.name].se or 0) > 0.7 * p.prior.sd
    ]
    return sentences(
        any(p.estimated and not p.is_deviation for p in report.setup.parameters)
        and "{numref}`tab-parameters` gives the estimates.",
        report.determined and "{numref}`tab-quantities` gives what follows from them.",
        weak
        and f"The standard error of {listing(weak)} is over 70% of the prior's, so the prior does "
        "about as much as the data, or more, to set it.",
    )


def fits(report: Report) -> str:
    series = by_series(report.results)
    runs = [f"“{literal(item.name)}”" for item in series if item.is_autocorrelated]
    tested = any(item.autocorrelation is not None for item in series)
    return sentences(
        "{numref}`fig-fits` compares the model with the observations, "
        "{numref}`fig-residuals` shows the residuals and {numref}`tab-fit` sums them up.",
        f"The residuals of {listing(runs)} are autocorrelated: the model misses some pattern in "
        "them, which its intervals do not allow for."
        if runs
        else tested and "No series long enough to test shows significant positive autocorrelation.",
    )


def biomass(report: Report) -> str:
    if not report.determined:
        return ""
    fact, results = facts(report), report.results
    back = min(report.advice.recent_years, len(results.depletion.year) - 1) + 1
    earlier, now = percent(results.depletion.estimate[-back]), fact["depletion"]
    rose = (results.depletion.estimate[-1] or 0) > (results.depletion.estimate[-back] or 0)
    return sentences(
        f"{report.biomass} in {fact['last_year']} is "
        f"{with_interval(results.depletion.at(-1), percent)} of "
        f"unfished, or {with_interval(results.annual['biomass_t'].at(-1), tonnes)} "
        "({numref}`fig-depletion` and {numref}`fig-biomass`).",
        f"It is about where it was in {report.year(-back)}."
        if earlier == now
        else f"It has {'risen' if rose else 'fallen'} from {earlier} in {report.year(-back)}.",
        "This is the lowest estimate in the series."
        if fact["lowest_year"] == fact["last_year"]
        else f"The lowest estimate is {fact['lowest_depletion']}, in {fact['lowest_year']}.",
        "{numref}`tab-annual` lists every year.",
    )


def within_years(report: Report) -> str:
    steps, series = report.assessment.steps_per_year, report.results.by_step.get("depletion")
    if series is None or steps == 1 or not report.determined:
        return ""
    last = np.array(series.estimate[-steps:], dtype=float)
    return (
        f"These are annual means. Within {report.year(-1)}, biomass ranged from "
        f"{percent(last.min())} "
        f"to {percent(last.max())} of the unfished mean ({{numref}}`fig-depletion-by-step`)."
    )


def recruitment(report: Report) -> str:
    annual = report.results.annual
    deviations = np.nan_to_num(np.array(annual["recruitment_deviation"].estimate, float))
    if not report.model.stock_recruit:
        return sentences(
            deviations.any()
            and f"Recruitment was strongest in {report.year(int(deviations.argmax()))} and "
            f"weakest in "
            f"{report.year(int(deviations.argmin()))} ({{numref}}`fig-recruitment`). The last "
            f"years' "
            "recruits are still too small to be seen, so their estimates stay near the mean.",
            report.determined
            and f"{report.model.spawning.capitalize()} in {report.year(-1)} is "
            f"{with_interval(annual['spawning_ratio'].at(-1), percent)} of unfished.",
        )
    lowest = np.nanmin(np.array(annual["parent_spawning_ratio"].estimate, float), initial=np.inf)
    return sentences(
        f"Against the stock-recruit curve, recruitment was strongest in "
        f"{report.year(int(deviations.argmax()))} and weakest in "
        f"{report.year(int(deviations.argmin()))} ({{numref}}`fig-recruitment`)."
        if deviations.any()
        else report.determined
        and "Recruitment is assumed to follow the stock-recruit curve exactly, so "
        "{numref}`fig-recruitment` reflects spawning alone.",
        report.determined
        and f"The years assessed include no spawning output below {percent(lowest)} of unfished, "
        "so the curve in {numref}`fig-stock-recruit` is an extrapolation below that level.",
    )


def seasons(report: Report) -> str:
    assessment, peaks = report.assessment, []
    months = assessment.settings.months_per_step
    for name in report.model.seasonal:
        band = report.results.seasonal[name]
        values = np.array(band.estimate, float)
        first = last = int(np.argmax(values))
        while last + 1 < values.size and values[last + 1] == values[first]:
            last += 1
        span = (months * first, months * (last + 1) - 1)
        ends = dict.fromkeys(map(assessment.calendar.month_name, span))
        unclear = (np.array(band.lower, float)[first] < np.array(band.upper, float)).all()
        peaks.append(
            f"{name} in {' to '.join(ends)}" + " (though no peak is clear)" * bool(unclear)
        )
    return f"The seasonal peaks are {listing(peaks)} ({{numref}}`fig-seasons`)." if peaks else ""


def fishing(report: Report) -> str:
    if not report.determined:
        return ""
    results, ratio = report.results, decimals(2)
    points = results.reference_point_intervals
    over_msy = (points["f_over_f_msy"].estimate or 0) > 1
    return (
        f"Fishing mortality in {report.year(-1)} is "
        f"{number(results.annual['fishing_mortality'].estimate[-1], 2)} a year "
        "({numref}`fig-fishing-mortality`). That is "
        f"{with_interval(points['f_over_f_target'], ratio)} times the target F, and "
        f"{'above' if over_msy else 'not above'} the F that gives MSY. {{numref}}`fig-phase` "
        "traces biomass and fishing mortality together."
    )


def reference_points(report: Report) -> str:
    if not report.determined:
        return ""
    fact, points = facts(report), report.results.reference_point_intervals
    above = report.recent_catch_t > (points["msy_t"].estimate or 0)
    return (
        f"MSY is {with_interval(points['msy_t'], tonnes)} a year, taken at "
        f"{fact['depletion_at_msy']} of unfished biomass. At the target of {fact['target']} the "
        f"yield is {with_interval(points['yield_at_target_t'], tonnes)} ({{numref}}`fig-yield` and "
        f"{{numref}}`tab-reference-points`). The recent mean catch of {fact['recent_catch']} is "
        f"{'above' if above else 'below'} the estimate of MSY."
    )
