"""What other assumptions would give."""

from analysis.core.formatting import counted, listing, percent, tonnes, with_interval
from analysis.core.markup import literal, sentences
from analysis.report.context import Report
from analysis.report.prose import passages
from analysis.report.prose.facts import by_likelihood, position, shifts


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
    resting = [literal(item.name) for item in found.runs if item.run and item.run.rests_on]
    if resting:
        said.append(f"Stock size rests on an assumption in {listing(resting, 20)}.")
    if converged < len(found.runs):
        said.append(
            "A fit has converged only if it passes the whole checklist, which includes settling "
            "the size of the stock. Otherwise it is no evidence of stock status."
        )
    return sentences(*said)


def brief(report: Report) -> str:
    """How far the scenarios move final biomass, for the summary, which has only one status."""
    found = report.results.scenarios
    if found is None:
        return ""
    base, *others = found.runs
    finals = [item.run.last().estimate or 0 for item in others if item.run and item.converged]
    if not finals:
        return ""
    tried = counted(len(others), "other scenario")
    count = f"Of {{doc}}`{tried} <scenarios>`, {len(finals)} converged"
    if not (base.run and base.converged):
        return f"{count}."
    return (
        f"{count}, with a final biomass that differs from the base case's "
        f"{shifts(finals, base.run.last().estimate or 0)} when all are fitted by maximum "
        "likelihood."
    )


def spread(report: Report) -> str:
    """Which scenarios give another status than the base case, and what their ensemble gives."""
    found = report.results.scenarios
    if found is None or not any(item.sized for item in found.runs):
        return ""
    said = ["{numref}`fig-scenarios` and {numref}`fig-scenario-paths` compare the fits."]

    places = {
        item.name: position(report, item.run.last().estimate)
        for item in found.runs
        if item.run and item.converged
    }
    base = found.runs[0].name
    if base in places and len(places) > 1:
        others = [literal(name) for name, place in places.items() if place != places[base]]
        if others:
            said.append(
                f"By maximum likelihood the base case is {places[base]}, and these are not: "
                f"{listing(others, 20)}."
            )
        else:
            said.append(f"By maximum likelihood, every one that converged is {places[base]}.")

    leading = position(report, report.headline.depletion.estimate)
    if report.posterior_leads and places.get(base, leading) != leading:
        said.append(f"The report's status is that of the posterior, which is {leading}.")

    ensemble = found.ensemble
    if ensemble:
        said.append(
            f"An equal mixture of {ensemble.members} of them puts biomass in {report.year(-1)} at "
            f"{with_interval(ensemble.depletion.at(-1), percent)} of unfished, and MSY at "
            f"{with_interval(ensemble.reference_points['msy_t'], tonnes)}. Equal weights are a "
            "convention: this ensemble depends on which scenarios were written down, and "
            "no advice is drawn from it."
        )
    elif any(plan.ensemble for plan in report.assessment.settings.scenarios.values()):
        said.append("Too few converged to form an ensemble.")
    return sentences(*said)


# Whole passages, for chapters without the explanation in their Markdown: see `passages`.


def fits(report: Report) -> str:
    """How to compare the fits of the scenarios."""
    if report.results.scenarios is None:
        return ""
    return passages.SCENARIO_FITS
