"""The scenarios' posteriors, their ensemble, and how that stands to the headline."""

from analysis.core.formatting import chance, counted, listing, percent, tonnes, with_interval
from analysis.core.markup import literal, paragraphs, sentences
from analysis.report.context import Report
from analysis.report.prose.facts import position
from analysis.report.scenario_views import Views, views
from analysis.results.refits import Ensemble


def named(names: list[str]) -> str:
    """Scenarios in a sentence, as in 'scenarios 2 and 5'. The names are already MyST."""
    noun = "scenario" if len(names) == 1 else "scenarios"
    return f"{noun} {listing(names, most=30)}"


def posteriors(report: Report) -> str:
    """How many scenarios' chains converged, and which failed what. Empty if none was sampled."""
    shown = views(report)
    if not (shown and shown.sampled and shown.have_results):
        return ""
    sampled = {v.scenario.name: v.scenario.posterior for v in shown.each if v.scenario.posterior}
    mixed = sum(posterior.converged for posterior in sampled.values())
    opening = (
        "Each scenario that has a stock size was sampled as the base case was "
        "({numref}`tab-scenario-posteriors`)."
    )
    if mixed == len(sampled):
        opening += " All of their chains pass their checks."
    else:
        opening += (
            f" The chains of {mixed or 'none'} of the {len(sampled)} pass their checks. Figures "
            "from chains that fail are no evidence of stock status."
        )
    troubles = []
    for name, posterior in sampled.items():
        findings = [literal(check.finding) for check in (*posterior.failures, *posterior.cautions)]
        if findings:
            verdict = "has a caution" if posterior.converged else "did not converge"
            troubles.append(f"- **Scenario {literal(name)} {verdict}.** {sentences(*findings)}")
    return paragraphs(opening, "\n".join(troubles))


def ensemble(report: Report) -> str:
    """What the ensemble pools and leaves out, what it gives, and why it is not the headline."""
    shown = views(report)
    if not (shown and shown.ensemble):
        return ""
    pooled = shown.ensemble
    what = "posteriors" if shown.sampled else "confidence distributions"
    members = listing((literal(view.scenario.name) for view in shown.members), most=30)
    said = [f"The ensemble pools the {what} of {pooled.members} scenarios equally: {members}."]
    if shown.sampled and report.results.scenarios and report.results.scenarios.ensemble:
        said.append(
            "It is the only ensemble in this report. The results file also has a mixture of the "
            "maximum likelihood fits, which is a rougher guide."
        )
    result = sentences(
        f"It puts biomass in {report.year(-1)} at "
        f"{with_interval(pooled.depletion.at(-1), percent)} of unfished, and MSY at "
        f"{with_interval(pooled.reference_points['msy_t'], tonnes)} "
        "({numref}`tab-ensemble` and {numref}`fig-ensemble`).",
        _chances(pooled),
        reliance(shown),
        _questioned(shown),
    )
    return paragraphs(sentences(*said), left_out(shown), result, _beside_headline(report, pooled))


def left_out(shown: Views) -> str:
    """A list of the scenarios that cannot be pooled, by their reason."""
    by_reason: dict[str, list[str]] = {}
    for view in shown.each:
        if view.scenario.left_out:
            by_reason.setdefault(view.scenario.left_out, []).append(literal(view.scenario.name))
    return "\n".join(
        f"- Left out because {literal(reason)}: {named(names)}."
        for reason, names in by_reason.items()
    )


def reliance(shown: Views) -> str:
    """What the ensemble rests on, and through which members, or "" if that is the data."""
    if not (shown.ensemble and shown.ensemble.reliance):
        return ""
    said = [f"**The ensemble {literal(shown.ensemble.reliance)}.**"]
    members = [view.scenario for view in shown.members]
    resting = [literal(item.name) for item in members if item.run and item.run.rests_on]
    if len(resting) < len(members):
        said.append(f"Of its members, that is true only of {named(resting)}.")
    return sentences(*said)


def gap(median: float, headline: float) -> str:
    """How the ensemble's median lies against the headline, as in 'is 3 percentage points above'."""
    points = round(100 * median) - round(100 * headline)  # as the two are shown
    if points == 0:
        return "is within a percentage point of"
    return f"is {counted(abs(points), 'percentage point')} {'above' if points > 0 else 'below'}"


def _chances(pooled: Ensemble) -> str:
    if pooled.between is None:
        return ""
    return (
        f"Its chance of being below the limit is {chance(pooled.below_limit)}, between the limit "
        f"and the target {chance(pooled.between)}, and above the target "
        f"{chance(pooled.above_target)} ({{numref}}`fig-ensemble-final`)."
    )


def _questioned(shown: Views) -> str:
    names = [
        literal(view.scenario.name)
        for view in shown.members
        if view.scenario.plausibility and view.scenario.plausibility.is_questioned
    ]
    if not names:
        return ""
    return f"It includes {named(names)}, whose biomass may not be plausible."


def _beside_headline(report: Report, pooled: Ensemble) -> str:
    """That the base case alone gives the status and the advice, and whether the ensemble agrees."""
    role = (
        "The ensemble shows how far the answer depends on the assumptions that were varied. Equal "
        "weights are a convention, and it would change with another list of scenarios."
    )
    headline = report.headline.depletion.estimate
    median = pooled.depletion.estimate[-1]
    if headline is None or median is None:
        return f"**The status remains undefined, as it is in the base case.** {role}"
    agreement = f"Both are {position(report, headline)}."
    if position(report, median) != position(report, headline):
        agreement = (
            f"The headline is {position(report, headline)}, but the ensemble's median is "
            f"{position(report, median)}."
        )
    return sentences(
        "**The report's status and advice are those of the base case, and not of the ensemble.**",
        f"The ensemble's median {gap(median, headline)} the headline's {percent(headline)}.",
        agreement,
        role,
    )
