"""What other assumptions would give."""

from analysis.core.formatting import counted, listing, percent, tonnes, with_interval
from analysis.core.markup import literal, paragraphs, sentences
from analysis.report.context import Report
from analysis.report.prose import ensembles, passages
from analysis.report.prose.facts import by_likelihood, position, shifts
from analysis.report.scenario_views import Views, views
from analysis.results.direction import CHANGE, direction
from analysis.results.scenario_parts import HIGHEST_UNOBSERVED


def overview(report: Report) -> str:
    """How many scenarios converged, and which cannot be pooled with the rest."""
    found = report.results.scenarios
    if found is None:
        return ""
    converged = sum(item.converged for item in found.runs)
    said = [
        "Each scenario changes the base case, and is fitted by maximum likelihood "
        f"({{numref}}`tab-scenarios`). Of {len(found.runs)} fits, {converged or 'none'} converged."
    ]
    said.append(by_likelihood(report, "The base case's figures here"))
    for item in found.runs:
        if item.biomass not in (None, report.model.biomass):
            said.append(
                f"Scenario {literal(item.name)} measures {item.biomass}, so it is kept out of the "
                "ensemble."
            )
    said += _resting(report)
    if converged < len(found.runs):
        said.append(
            "A fit has converged only if it passes the whole checklist, which includes settling "
            "the size of the stock. Otherwise it is no evidence of stock status."
        )
    said.append(_left_out_of_draft(report))
    return sentences(*said)


def _resting(report: Report) -> list[str]:
    """A sentence for each assumption that sets the stock's size in some scenarios."""
    found = report.results.scenarios
    by_label: dict[str, list[str]] = {}
    for item in found.runs if found else []:
        if item.run and item.run.reliance:
            by_label.setdefault(item.run.reliance, []).append(literal(item.name))
    return [
        f"**In {ensembles.named(names)}, the result {literal(label)}.**"
        for label, names in by_label.items()
    ]


def _left_out_of_draft(report: Report) -> str:
    found = report.results.scenarios
    if found is None or found.sampled or not report.assessment.settings.scenario_posteriors:
        return ""
    return (
        "This draft leaves out the scenarios' posteriors and their pooled ensemble, which the full "
        "report has."
    )


def brief(report: Report) -> str:
    """How far the scenarios move final biomass, for the summary, which has only one status."""
    shown = views(report)
    if shown is None:
        return ""
    base, *others = shown.each
    converged = [view for view in others if view.converged]
    said = []
    if converged:
        tried = counted(len(others), "other scenario")
        count = f"Of {{doc}}`{tried} <scenarios>`, {len(converged)} converged"
        if base.converged:
            finals = [view.final.estimate or 0 for view in converged]
            how = "are sampled" if shown.sampled else "are fitted by maximum likelihood"
            count += (
                ", with a final biomass that differs from the base case's "
                f"{shifts(finals, base.final.estimate or 0)} when all {how}"
            )
        said.append(f"{count}.")
        said.append(_ensemble_in_brief(report, shown))
        if any(view.mark for view in converged):
            said += _resting(report)
    judged = base.scenario.plausibility
    if judged and judged.is_questioned:
        why = literal(sentences(judged.reason, *judged.doubts))
        said.append(f"**The base case's biomass may not be plausible.** {why}")
    said.append(_left_out_of_draft(report))
    return sentences(*said)


def _ensemble_in_brief(report: Report, shown: Views) -> str:
    """How far the pooled posteriors lie from the headline, with no second status."""
    headline = report.headline.depletion.estimate
    if not (shown.sampled and shown.ensemble and headline is not None):
        return ""
    gap = ensembles.gap(shown.ensemble.depletion.estimate[-1] or 0, headline)
    return (
        f"The median of {shown.ensemble.members} pooled posteriors {gap} this report's estimate, "
        "and plays no part in the advice."
    )


def spread(report: Report) -> str:
    """Which scenarios give another status than the base case, and what their ensemble gives."""
    shown = views(report)
    if not (shown and shown.ensemble):
        return statuses(report)
    return sentences(
        statuses(report),
        f"An equal mixture of {shown.ensemble.members} of them puts biomass in {report.year(-1)} "
        f"at {with_interval(shown.ensemble.depletion.at(-1), percent)} of unfished, and MSY at "
        f"{with_interval(shown.ensemble.reference_points['msy_t'], tonnes)}. Equal weights are a "
        "convention: this ensemble depends on which scenarios were written down, and "
        "no advice is drawn from it.",
        ensembles.reliance(shown),
    )


def statuses(report: Report) -> str:
    """Which scenarios give another status than the base case, and why any ensemble is missing."""
    shown = views(report)
    if not (shown and shown.have_results):
        return ""
    said = ["{numref}`fig-scenarios` and {numref}`fig-scenario-paths` compare the fits."]

    how = "By their posteriors" if shown.sampled else "By maximum likelihood"
    base, *others = shown.each
    place = position(report, base.final.estimate)
    converged = [view for view in others if view.converged]
    if base.converged and converged:
        elsewhere = [
            literal(view.scenario.name)
            for view in converged
            if position(report, view.final.estimate) != place
        ]
        if elsewhere:
            said.append(
                f"{how} the base case is {place}, and these are not: {listing(elsewhere, 20)}."
            )
        else:
            said.append(f"{how}, every one that converged is {place}.")

    leading = position(report, report.headline.depletion.estimate)
    if report.posterior_leads and base.converged and place != leading:
        said.append(f"The report's status is that of the posterior, which is {leading}.")

    plans = report.assessment.settings.scenarios.values()
    if shown.ensemble is None and any(plan.ensemble for plan in plans):
        said.append("Too few converged to form an ensemble.")
        return paragraphs(sentences(*said), ensembles.left_out(shown))
    return sentences(*said)


def outlook(report: Report) -> str:
    """What direction and plausibility mean, and how the scenarios that converged divide."""
    shown = views(report)
    if not (shown and any(view.scenario.plausibility for view in shown.each)):
        return ""
    by_direction: dict[str, list[str]] = {}
    for view in shown.each:
        if view.converged:
            name = literal(view.scenario.name)
            by_direction.setdefault(direction(view.point(CHANGE)), []).append(name)
    heading = [
        "{numref}`tab-scenario-outlook` gives the direction of biomass: the change from its level "
        f"in {report.year(-1)} to the level at which it would settle if fishing mortality stayed "
        "as it was in that year. The direction is uncertain if the interval of that change allows "
        "another."
    ]
    for way, names in by_direction.items():
        heading.append(f"It is {way} in {ensembles.named(names)}.")
    plausible = (
        "A scenario is doubtful if its stock could not have supplied the catch, or if its biomass "
        f"exceeds {percent(HIGHEST_UNOBSERVED)} of unfished before abundance is first observed. "
        "Passing those tests does not make it plausible: that takes knowledge of the fishery. A "
        "yes or a no is the judgement of whoever set up this assessment."
    )
    return paragraphs(sentences(*heading), plausible)


# Whole passages, for chapters without the explanation in their Markdown: see `passages`.


def fits(report: Report) -> str:
    """How to compare the fits of the scenarios."""
    if report.results.scenarios is None:
        return ""
    return passages.SCENARIO_FITS
