"""What other assumptions would give."""

from analysis.blocks import literal, sentences
from analysis.formatting import listing, percent, tonnes, with_interval
from analysis.prose.facts import position
from analysis.report import Report


def overview(report: Report) -> str:
    if (found := report.results.scenarios) is None:
        return ""
    good = sum(item.converged for item in found.runs)
    return sentences(
        "Each scenario changes the base case, and is fitted by maximum likelihood "
        f"({{numref}}`tab-scenarios`). Of {len(found.runs)} fits, {good or 'none'} converged.",
        *(
            f"Scenario {literal(item.name)} measures {item.biomass}, so it is kept out of the "
            f"ensemble."
            for item in found.runs
            if item.biomass not in (None, report.model.biomass)
        ),
        good < len(found.runs)
        and "A fit has converged only if it passes the whole checklist, which includes determining "
        "the size of the stock. Otherwise it is no evidence of stock status.",
    )


def brief(report: Report) -> str:
    """For the summary."""
    found = report.results.scenarios
    good = [item.run for item in found.runs if item.run and item.converged] if found else []
    if found is None or len(good) < 2:
        return ""
    ends = sorted(run.last().estimate or 0 for run in good)
    return (
        f"Of {len(found.runs)} {{doc}}`scenarios <scenarios>`, the {len(good)} that converged put "
        f"final biomass between {percent(ends[0])} and {percent(ends[-1])} of unfished."
    )


def spread(report: Report) -> str:
    found = report.results.scenarios
    if found is None or not any(item.sized for item in found.runs):
        return ""
    good = {item.name: item.run for item in found.runs if item.run and item.converged}
    places = {name: position(report, run.last().estimate) for name, run in good.items()}
    base, mixed = found.runs[0].name, found.ensemble
    others = [literal(name) for name, place in places.items() if place != places.get(base)]
    return sentences(
        "{numref}`fig-scenarios` and {numref}`fig-scenario-paths` compare the fits.",
        base in good
        and len(good) > 1
        and (
            f"The base case is {places[base]}, and these are not: {listing(others, 20)}."
            if others
            else f"Every one that converged is {places[base]}."
        ),
        f"An equal mixture of {mixed.members} of them puts biomass in {report.year(-1)} at "
        f"{with_interval(mixed.depletion.at(-1), percent)} of unfished, and MSY at "
        f"{with_interval(mixed.reference_points['msy_t'], tonnes)}. Equal weights are a "
        "convention: this ensemble depends on which scenarios were written down."
        if mixed
        else "Too few converged to form an ensemble.",
    )


def fits(report: Report) -> str:
    if report.results.scenarios is None:
        return ""
    return (
        "{numref}`tab-scenario-checks` gives each fit's checks. Likelihoods can be compared only "
        "between fits to the same observations under the same priors. Among those, a lower value "
        "is a better fit, and a gap of under 2 means little. A scenario that fixes another index "
        "error differs mostly for that reason."
    )
