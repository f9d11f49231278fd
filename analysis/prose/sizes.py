"""The size samples, selectivity, and the order of events."""

import numpy as np

from analysis.blocks import literal, paragraphs, sentences
from analysis.diagnostics.compositions import by_gear, by_gear_and_sex
from analysis.estimates import Z_95
from analysis.formatting import counted, listing, number, percent, tonnes
from analysis.report import Report

NOTABLE_MISSES = 0.2


def samples(report: Report) -> str:
    groups, sizes = by_gear(report.results), report.model.sample_sizes
    if not groups or sizes is None:
        return ""
    means = [
        f"{number(group.mean_sizes(sizes.midpoints)[0].mean())} {sizes.unit} for "
        f"{literal(group.name)}"
        for group in groups
    ]
    return (
        f"The model is fitted to {counted(len(report.results.compositions), 'sample')} of sizes "
        f"({{numref}}`fig-size-samples`). Their mean is {listing(means, 12)}."
    )


def fits(report: Report) -> str:
    groups, sizes = by_gear_and_sex(report.results), report.model.sample_sizes
    if not groups or sizes is None:
        return ""
    means = np.hstack([group.mean_sizes(sizes.midpoints) for group in groups])
    missed = np.abs(means[0] - means[1]) > Z_95 * means[2]
    return sentences(
        f"Mean size lies outside the 95% range of sampling error in {missed.sum()} of "
        f"{counted(missed.size, 'sample')} ({{numref}}`fig-mean-sizes`).",
        missed.mean() > NOTABLE_MISSES
        and "That is too many for chance: the samples vary in ways that the model does not follow, "
        "and their effective sizes overstate what they tell.",
        "{numref}`tab-sample-sizes` shows how much they count, and {doc}`compositions` has the fit "
        "to each.",
    )


def each_fit(report: Report) -> str:
    if not report.results.compositions:
        return ""
    return (
        "{numref}`fig-size-residuals` shows where the model and the samples differ. The figures "
        "from {numref}`fig-size-fits-1` onwards show each sample with its prediction."
    )


def selectivity(report: Report) -> str:
    if not report.results.selectivity:
        return ""
    return sentences(
        "{numref}`fig-selectivity` shows what each gear catches.",
        "Growth and natural mortality shape the same size compositions, so an error in either "
        "would be absorbed by these curves and by fishing mortality."
        if report.results.compositions
        else "There are no size samples, so the data say little about these curves.",
    )


def orders(report: Report) -> str:
    if not report.results.orders:
        return ""
    own, other, *refitted = report.results.orders
    msy, other_msy = (
        own.reference_points["msy_t"] or np.nan,
        other.reference_points["msy_t"] or np.nan,
    )
    return paragraphs(
        sentences(
            "This assessment applies growth first, and then the survival that was worked out "
            "before "
            "growth. An animal that grows into the legal size can therefore die of fishing without "
            "being landed.",
            f"At the target there are {percent((own.deaths_per_landing_at_target or 1) - 1)} more "
            f"deaths than landings, and at MSY "
            f"{percent((own.deaths_per_landing_at_msy or 1) - 1)} more.",
        ),
        sentences(
            f"With the same parameters and fishing before growth, MSY is {tonnes(other_msy)} and "
            f"not "
            f"{tonnes(msy)}, a change of {percent(abs(other_msy / msy - 1))}, and it is taken at "
            f"{percent(other.reference_points['depletion_at_msy'])} of unfished biomass and not "
            f"{percent(own.reference_points['depletion_at_msy'])} ({{numref}}`fig-orders`).",
            *(
                f"Fitted afresh in that order, the model gives an MSY of "
                f"{tonnes(fit.reference_points['msy_t'])}, "
                f"a yield at the target of {tonnes(fit.reference_points['yield_at_target_t'])} "
                f"and a "
                f"final biomass of {percent(fit.depletion)} of unfished."
                for fit in refitted
            ),
            not refitted and "A fresh fit in that order did not converge.",
            "No interval in this report includes the differences in {numref}`tab-orders`.",
        ),
    )
