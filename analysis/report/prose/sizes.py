"""The size samples, selectivity, and the order of events."""

import numpy as np

from analysis.core.estimates import Z_95
from analysis.core.formatting import counted, listing, number, percent, tonnes
from analysis.core.markup import literal, paragraphs, sentences
from analysis.inference.diagnostics.compositions import by_gear, by_gear_and_sex
from analysis.report.context import Report
from analysis.report.prose import passages
from analysis.report.prose.facts import by_likelihood
from analysis.report.samples import measure

NOTABLE_MISSES = 0.2


def samples(report: Report, *, ages: bool = False) -> str:
    """How many samples of sizes, or of `ages`, are fitted, and the mean in each gear."""
    groups = by_gear(report.results, ages=ages)
    word, sizes = measure(report, ages=ages)
    if not groups or sizes is None:
        return ""
    means = []
    for group in groups:
        observed = group.mean_sizes(sizes.midpoints)[0]
        means.append(f"{number(observed.mean())} {sizes.unit} for {literal(group.name)}")
    count = sum(len(group.samples) for group in groups)
    return (
        f"The model is fitted to {counted(count, 'sample')} of {word}s "
        f"({{numref}}`fig-{word}-samples`). Their mean is {listing(means, 12)}."
    )


def misses(report: Report, *, ages: bool = False) -> str:
    """How often the model misses a sample's mean size or age, and whether chance explains that."""
    groups = by_gear_and_sex(report.results, ages=ages)
    word, sizes = measure(report, ages=ages)
    if not groups or sizes is None:
        return ""
    observed, predicted, se = np.hstack([group.mean_sizes(sizes.midpoints) for group in groups])
    missed = np.abs(observed - predicted) > Z_95 * se
    said = [
        f"Mean {word} lies outside the 95% range of sampling error in {missed.sum()} of "
        f"{counted(missed.size, 'sample')} ({{numref}}`fig-mean-{word}s`)."
    ]
    if missed.mean() > NOTABLE_MISSES:
        said.append(
            "That is too many for chance: the samples vary in ways that the model does not follow, "
            "and their effective sizes overstate what they tell."
        )
    return sentences(*said)


def selectivity(report: Report) -> str:
    """Where to see the selectivity curves, and how far to trust them."""
    if not report.results.selectivity:
        return ""
    if report.results.compositions:
        caveat = (
            "Growth and natural mortality shape the same size compositions, so an error in either "
            "would be absorbed by these curves and by fishing mortality."
        )
    elif report.results.age_compositions:
        caveat = (
            "Natural mortality shapes the same age compositions, so an error in it would be "
            "absorbed by these curves and by fishing mortality."
        )
    else:
        caveat = "There are no size samples, so the data say little about these curves."
    said = ["{numref}`fig-selectivity` shows what each gear catches."]
    if report.results.age_selectivity:
        said.append("Each curve is multiplied by the one by age in {numref}`fig-age-selectivity`.")
    if report.results.retention:
        said.append("{numref}`fig-retention` shows the share of legal animals that is kept.")
    return sentences(*said, caveat)


def order_effects(report: Report) -> str:
    """The deaths that growing before fishing adds, and what the other order would give."""
    if not report.results.orders:
        return ""
    own, other, *refitted = report.results.orders
    extra_at_target = (own.deaths_per_landing_at_target or 1) - 1
    extra_at_msy = (own.deaths_per_landing_at_msy or 1) - 1
    deaths = (
        f"At the target there are {percent(extra_at_target)} more deaths than landings, and at "
        f"MSY {percent(extra_at_msy)} more."
    )

    msy = own.reference_points["msy_t"] or np.nan
    other_msy = other.reference_points["msy_t"] or np.nan
    said = [
        f"With the same parameters and fishing before growth, MSY is {tonnes(other_msy)} and not "
        f"{tonnes(msy)}, a change of {percent(abs(other_msy / msy - 1))}, and it is taken at "
        f"{percent(other.reference_points['depletion_at_msy'])} of unfished biomass and not "
        f"{percent(own.reference_points['depletion_at_msy'])} ({{numref}}`fig-orders`)."
    ]
    for fit in refitted:
        said.append(
            "Fitted afresh in that order, the model gives an MSY of "
            f"{tonnes(fit.reference_points['msy_t'])}, a yield at the target of "
            f"{tonnes(fit.reference_points['yield_at_target_t'])} and a final biomass of "
            f"{percent(fit.depletion)} of unfished."
        )
    if not refitted:
        said.append("A fresh fit in that order did not converge.")
    said.append(by_likelihood(report, "The figures of this section"))
    said.append("No interval in this report includes the differences in {numref}`tab-orders`.")
    return paragraphs(deaths, sentences(*said))


# Whole passages, for chapters without the explanation in their Markdown: see `passages`.


def fits(report: Report) -> str:
    """How well the mean sizes are fitted, and where to see more."""
    return passages.with_closing(misses(report), passages.SAMPLE_WEIGHTS)


def each_fit(report: Report) -> str:
    """Where to see the fit to each size sample."""
    if not report.results.compositions:
        return ""
    return passages.SIZE_FITS


def orders(report: Report) -> str:
    """The order of growth and fishing in this assessment, and what it does to MSY."""
    return passages.with_opening(passages.ORDER_OF_EVENTS, order_effects(report))
