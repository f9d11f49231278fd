"""Tables of the scenarios' posteriors, direction and plausibility, and of their ensemble."""

from analysis.core.estimates import Value
from analysis.core.formatting import (
    MISSING,
    UNDEFINED,
    chance,
    decimals,
    percent,
    tonnes,
)
from analysis.core.markup import Table, literal, sentences
from analysis.report.context import Report
from analysis.report.scenario_views import View, views
from analysis.report.tables.advice import points
from analysis.report.tables.layout import Cell, Row, amount, limits, no_value, outcome, table
from analysis.results.direction import CHANGE, direction
from analysis.results.scenario_parts import Plausibility


def name_cell(shown_as: str, name: str, reliance: str) -> Cell:
    """A name with its footnote's mark. The download has the footnote in a column of its own."""
    return Cell(literal(shown_as), {"": name, " note": reliance})


def scenario_cell(view: View) -> Cell:
    """A scenario's name, and what its result rests on."""
    run = view.scenario.sized
    return name_cell(view.name, view.scenario.name, run.reliance if run else "")


def final_cell(view: View) -> Cell:
    """A scenario's final biomass, or the word for why it has none."""
    return amount(view.final.estimate, percent) if view.annual else no_value(view.why_blank)


def plausible_cell(found: Plausibility | None) -> Cell:
    """A scenario's plausibility, in bold if it is questioned."""
    return outcome(found.verdict, good=not found.is_questioned) if found else no_value(MISSING)


def scenario_posteriors(report: Report) -> Table | None:
    """Each scenario's posterior, and how well its chains mixed. None unless any was sampled."""
    shown = views(report)
    if not (shown and shown.sampled and shown.have_results):
        return None
    rows: list[Row] = [
        [
            scenario_cell(view),
            final_cell(view),
            limits(view.final, percent),
            amount(view.point("msy_t").estimate, tonnes),
            amount(view.point("depletion_at_msy").estimate, percent),
            *_mixing_cells(view),
            "Yes" if shown.ensemble and view.scenario.in_posterior_ensemble else "No",
        ]
        for view in shown.each
    ]
    names = [view.name for view in shown.each]
    if pooled := shown.ensemble:
        names.append(shown.ensemble_name)
        rows.append(
            [
                name_cell(shown.ensemble_name, "Ensemble", pooled.reliance),
                amount(pooled.depletion.estimate[-1], percent),
                limits(pooled.depletion.at(-1), percent),
                amount(pooled.reference_points["msy_t"].estimate, tonnes),
                amount(pooled.reference_points["depletion_at_msy"].estimate, percent),
                *[no_value(MISSING)] * 4,
            ]
        )
    headers = ["Scenario", "Final biomass", "95% interval", "MSY", "Biomass at MSY"]
    headers += ["R-hat", "ESS", "Converged", "Pooled"]
    caption = (
        "The scenarios' posterior medians and credible intervals. Biomass is a share of unfished. "
        "R-hat is the largest, and ESS the smallest effective sample size. A scenario has "
        "converged here if both its chains and its maximum likelihood fit pass their checks."
    )
    return table(report, "scenario-posteriors", shown.caption(caption, *names), headers, rows)


def _mixing_cells(view: View) -> list[Cell]:
    """R-hat, the effective sample size, and whether the scenario converged."""
    posterior = view.scenario.posterior
    if posterior is None:
        return [amount(None), amount(None), outcome("No", good=False)]
    return [
        amount(posterior.max_rhat, decimals(3)),
        amount(int(posterior.min_ess_bulk), decimals(0)),
        outcome("Yes" if view.converged else "No", good=view.converged),
    ]


def ensemble(report: Report) -> Table | None:
    """The ensemble's status beside the headline's. None without an ensemble."""
    shown = views(report)
    if not (shown and shown.ensemble):
        return None
    pooled = shown.ensemble
    headline = report.headline
    base = f"Headline (base case){shown.each[0].mark}"
    rows: list[Row] = [
        [
            name_cell(base, "Headline (base case)", report.results.reliance),
            *_status_cells(
                headline.depletion, headline.msy_t, headline.below_limit, headline.above_target
            ),
        ],
        [
            name_cell(shown.ensemble_name, "Ensemble", pooled.reliance),
            *_status_cells(
                pooled.depletion.at(-1),
                pooled.reference_points["msy_t"],
                pooled.below_limit,
                pooled.above_target,
            ),
        ],
    ]
    headers = ["Result", "Final biomass", "95% interval", "MSY"]
    headers += ["Below the limit", "Between", "Above the target"]
    said = [
        f"The ensemble of {pooled.members} scenarios, {shown.source}, beside the report's headline."
    ]
    if report.determined and report.posterior_leads != shown.sampled:
        source = "from the posterior" if report.posterior_leads else "by maximum likelihood"
        said.append(f"The headline is {source}.")
    said.append("Biomass is a share of unfished, and the last three columns are its chances.")
    caption = shown.caption(sentences(*said), base, shown.ensemble_name)
    return table(report, "ensemble", caption, headers, rows)


def _status_cells(
    final: Value, msy: Value, below_limit: float | None, above_target: float | None
) -> list[Cell]:
    between = None
    if below_limit is not None and above_target is not None:
        between = max(1 - below_limit - above_target, 0)
    return [
        no_value(UNDEFINED) if final.estimate is None else amount(final.estimate, percent),
        limits(final, percent),
        amount(msy.estimate, tonnes),
        *(amount(share, chance) for share in (below_limit, between, above_target)),
    ]


def scenario_outlook(report: Report) -> Table | None:
    """Where each scenario's biomass is heading, and whether it is plausible.

    None unless a scenario has a stock size or a stated judgement.
    """
    shown = views(report)
    if not (shown and any(view.scenario.plausibility for view in shown.each)):
        return None
    rows: list[Row] = []
    for view in shown.each:
        change = view.point(CHANGE)
        heading = direction(change).capitalize() if view.annual else view.why_blank
        if view.annual and not view.converged:
            heading += "; not converged"
        found = view.scenario.plausibility
        rows.append(
            [
                scenario_cell(view),
                heading,
                amount(change.estimate, points),
                limits(change, points),
                plausible_cell(found),
                (found and sentences(found.reason, *found.doubts)) or no_value(MISSING),
            ]
        )
    headers = ["Scenario", "Direction", "Change", "95% interval", "Plausible", "Why"]
    caption = (
        f"The direction and plausibility of biomass in the scenarios, {shown.source}. The change "
        "is in percentage points of unfished biomass."
    )
    names = [view.name for view in shown.each]
    return table(report, "scenario-outlook", shown.caption(caption, *names), headers, rows)
