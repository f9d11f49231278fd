"""The catch options for next year, and their decision table."""

from analysis.core.formatting import MISSING, chance, number, ordinal, percent, tonnes
from analysis.core.markup import Table, literal
from analysis.report.context import Report
from analysis.report.tables.layout import Cell, Row, amount, named, table
from analysis.results.risk import NOTABLE_SHORTFALL
from analysis.results.what_if import CHANGE_YEAR, CatchOption, WhatIf


def signed_percent(change: float | None) -> str:
    """Write a relative change as "+12%" or "−3%"."""
    if change is None:
        return MISSING
    text = f"{100 * change:+z,.0f}%".replace("-", "−")
    return "0%" if text == "+0%" else text


def _name(option: CatchOption) -> Cell:
    """An option's name, in bold if it is the advice."""
    if option.is_advice:
        return named(f"**{literal(option.name)}**", option.name)
    return named(option.name)


def catch_options(report: Report) -> Table | None:
    """What each catch would mean for next year's F and for biomass. None without projections."""
    found = report.results.what_if
    if found is None:
        return None
    last_catch = report.results.catch_t[-1]
    judged = report.assessment.calendar.label(found.option_years[CHANGE_YEAR])
    any_short = any(option.catch_not_taken >= NOTABLE_SHORTFALL for option in found.options)
    rows: list[Row] = [
        [
            _name(option),
            amount(option.catch_t, tonnes),
            amount(option.catch_t / last_catch - 1 if last_catch else None, signed_percent),
            amount(option.f.estimate, lambda f: number(f, digits=2)),
            amount(option.depletion.estimate[CHANGE_YEAR], percent),
            amount(option.biomass_change.estimate, signed_percent),
            amount(option.decline, chance),
            amount(option.below_limit[CHANGE_YEAR], chance),
            amount(option.catch_not_taken, chance if any_short else lambda _: MISSING),
        ]
        for option in found.options
    ]
    headers = [
        "Option",
        f"Catch in {report.next_year}",
        "Change in catch",
        f"F in {report.next_year}",
        f"Biomass in {judged}",
        "Change in biomass",
        "Chance of decline",
        f"Below limit in {judged}",
        "Catch cannot be taken",
    ]
    caption = (
        f"Catch options for {report.next_year}: medians and probabilities over "
        f"{report.estimator.draws}. Changes and declines are from {report.year(-1)}. Biomass is a "
        f"share of unfished, with the same catch taken again in {judged}. F is per year."
    )
    return table(report, "catch-options", caption, headers, rows)


def decision(report: Report) -> Table | None:
    """Biomass under each catch option, in a low, the middle and a high state of nature.

    None without projections, or if the fit has no uncertainty to tell the states apart.
    """
    found = report.results.what_if
    if found is None or not found.has_states:
        return None
    rows = [_present(report, found)]
    for option in found.options:
        rows += [_year(report, found, option, place) for place in range(len(found.option_years))]
    states = [
        f"{name} ({ordinal(state.percentile)} percentile)"
        for name, state in zip(("Low", "Middle", "High"), found.states, strict=True)
    ]
    caption = (
        "Decision table: median biomass in tonnes, and as a share of unfished, if each catch is "
        f"held. The states of nature are percentiles of biomass in {report.year(-1)}, over "
        f"{report.estimator.draws}."
    )
    return table(report, "decision", caption, ["Option", "Catch", "Year", *states], rows)


def _present(report: Report, found: WhatIf) -> Row:
    """The row of the last year assessed, whose middle state is the headline."""
    low, _, high = found.states
    return [
        "Assessed",
        amount(report.results.catch_t[-1], tonnes),
        report.year(-1),
        _biomass(low.biomass_t, low.depletion),
        _biomass(report.lead.annual["biomass_t"].estimate[-1], report.headline.depletion.estimate),
        _biomass(high.biomass_t, high.depletion),
    ]


def _year(report: Report, found: WhatIf, option: CatchOption, place: int) -> Row:
    """The row of one option in one year."""
    name = _name(option)
    return [
        name._replace(text=name.text.replace(" ", "\N{NO-BREAK SPACE}")),
        amount(option.catch_t, tonnes),
        report.assessment.calendar.label(found.option_years[place]),
        *(_biomass(path.biomass_t[place], path.depletion[place]) for path in option.by_state),
    ]


def _biomass(biomass_t: float | None, depletion: float | None) -> Cell:
    return Cell(
        text=f"{tonnes(biomass_t)} ({percent(depletion)})",
        values={": biomass (t)": biomass_t, ": share of unfished": depletion},
    )
