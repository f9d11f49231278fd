"""What the catch options and the decision table show."""

from analysis.core.formatting import chance, listing, percent, tonnes
from analysis.core.markup import literal, sentences
from analysis.report.context import Report
from analysis.results.what_if import CHANGE_YEAR, WhatIf


def catch_options(report: Report) -> str:
    """What the advised catch would do to biomass, among the other options."""
    found = report.results.what_if
    if found is None:
        return ""
    said = [f"{{numref}}`tab-catch-options` compares catches for {report.next_year}."]
    judged = report.assessment.calendar.label(found.option_years[CHANGE_YEAR])
    if advised := found.advised:
        said.append(
            f"Under the advice of {tonnes(advised.catch_t)}, the chance that biomass is lower "
            f"in {judged} than in {report.year(-1)} is {chance(advised.decline)}."
        )
    if report.unreliable:
        said.append("**The fit is unreliable, so none of them should guide a decision.**")
    return sentences(*said, report.reliance)


def decision(report: Report) -> str:
    """The states of nature, and the options that would leave each below the limit."""
    found = report.results.what_if
    if found is None or not found.has_states:
        return ""
    low, _, high = found.states
    return sentences(
        "{numref}`tab-decision` shows what each option does if the stock is smaller or larger than "
        f"estimated. Biomass in {report.year(-1)} is {tonnes(low.biomass_t)} in the low state and "
        f"{tonnes(high.biomass_t)} in the high.",
        *_below_the_limit(report, found),
    )


def _below_the_limit(report: Report, found: WhatIf) -> list[str]:
    """A sentence for each state that some option leaves below the limit, or one to say none."""
    limit = report.advice.limit_depletion
    end = report.assessment.calendar.label(found.option_years[-1])
    said = []
    for place, state in enumerate(("low", "middle", "high")):
        below = [
            f"“{literal(option.name)}”"
            for option in found.options
            if (option.by_state[place].depletion[-1] or 0) < limit
        ]
        if not below:
            continue
        options = "every option" if len(below) == len(found.options) else listing(below, most=12)
        said.append(
            f"In the {state} state, median biomass in {end} is below the limit of "
            f"{percent(limit)} under {options}."
        )
    if not said:
        said.append(
            f"Median biomass in {end} is above the limit of {percent(limit)} in every state, "
            "under every option."
        )
    return said


def what_if(report: Report) -> str:
    """What the sliders, or the figure that stands for them, are."""
    if report.results.what_if is None:
        return ""
    return (
        "{numref}`fig-what-if` tries other catches, fishing mortalities and rules. Each was "
        f"projected by the model, with the same draws and future {report.renewal} as the "
        "strategies. In the web version of this report, sliders move between them."
    )
