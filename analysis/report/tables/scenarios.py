"""Tables of the scenarios side by side."""

import math
from collections.abc import Mapping
from typing import NamedTuple

from analysis.core.estimates import Value
from analysis.core.formatting import (
    MISSING,
    UNDEFINED,
    decimals,
    interval,
    listing,
    percent,
    tonnes,
)
from analysis.core.markup import Table, literal, sentences
from analysis.inputs.settings.published import Published, PublishedScenario
from analysis.models.parameters import Parameter
from analysis.report.context import Report
from analysis.report.scenario_views import View, Views, views
from analysis.report.tables.ensembles import final_cell, name_cell, plausible_cell, scenario_cell
from analysis.report.tables.inputs import symbol
from analysis.report.tables.layout import Cell, Row, amount, limits, no_value, outcome, table
from analysis.results.direction import CHANGE, direction
from analysis.results.refits import Run, ScenarioRun, Structure

SCENARIOS_PER_TABLE = 10


class _Headline(NamedTuple):
    """The cells that sum up one fit, in the order of the table of scenarios."""

    final_biomass: Cell
    interval: Cell
    msy: Cell
    next_catch: Cell


def _headline(final_depletion: Value, reference_points: Mapping[str, Value]) -> _Headline:
    return _Headline(
        final_biomass=amount(final_depletion.estimate, percent),
        interval=limits(final_depletion, percent),
        msy=amount(reference_points["msy_t"].estimate, tonnes),
        next_catch=amount(reference_points["advised_catch_t"].estimate, tonnes),
    )


def _scenario_headline(scenario: ScenarioRun) -> _Headline:
    """A scenario's main results, which are blank if it failed or left stock size undefined."""
    if scenario.sized:
        return _headline(scenario.sized.last(), scenario.sized.reference_points)
    return _Headline(
        final_biomass=no_value(UNDEFINED if scenario.run else MISSING),
        interval=limits(Value(estimate=None)),
        msy=amount(None),
        next_catch=amount(None),
    )


def _described(scenario: ScenarioRun) -> str:
    """What a scenario changes, and anything that its result rests on."""
    if scenario.run and scenario.run.rests_on:
        return f"{scenario.description} ({scenario.run.reliance})".strip()
    return scenario.description


def _converged(scenario: ScenarioRun, *, dagger: bool = False) -> Cell:
    """A cell that says whether a scenario converged, with a `dagger` if it is in the ensemble."""
    if scenario.converged:
        text = "Yes"
    elif scenario.run:
        text = "No"
    else:
        text = "Failed"
    if dagger:
        text += "†"
    return outcome(text, good=scenario.converged)


def _yes_or_no(good: bool) -> Cell:
    return outcome("Yes" if good else "No", good=good)


def scenarios(report: Report) -> Table | None:
    """Final biomass, MSY and the next catch under each scenario. None without scenarios.

    It has the ensemble only if that is by likelihood too.
    """
    shown = views(report)
    if shown is None:
        return None
    ensemble = None if shown.sampled else shown.ensemble
    rows: list[Row] = []
    for view in shown.each:
        scenario = view.scenario
        change = _described(scenario) if view.mark else scenario.description
        converged = _converged(scenario, dagger=ensemble is not None and scenario.in_ensemble)
        rows.append([scenario.name, change, converged, *_scenario_headline(scenario)])
    if ensemble:
        members = "Those marked †, equally"
        if ensemble.reliance in shown.marks:
            members += f" ({ensemble.reliance})"
        headline = _headline(ensemble.depletion.at(-1), ensemble.reference_points)
        rows.append(["Ensemble", members, MISSING, *headline])
    headers = [
        "Scenario",
        "Change",
        "Converged",
        "Final biomass",
        "95% interval",
        "MSY",
        "Next catch",
    ]
    caption = (
        "The scenarios, by maximum likelihood. Biomass is a share of unfished. The next catch is "
        "the control rule's at each estimate, and not the advice."
    )
    return table(report, "scenarios", caption, headers, rows)


def scenario_checks(report: Report) -> Table | None:
    """How well each scenario fits, and the checks that it fails. None without scenarios."""
    fits = report.results.scenarios
    if fits is None:
        return None
    rows = [_checks_row(scenario) for scenario in fits.runs]
    headers = [
        "Scenario",
        "Negative log likelihood",
        "Comparable with base",
        "Index error",
        "Runs test p",
        "Checks failed",
    ]
    caption = (
        "How each scenario fits. The index error is a root mean square on the log scale, and p is "
        "the least over the series."
    )
    return table(report, "scenario-checks", caption, headers, rows)


def _checks_row(scenario: ScenarioRun) -> Row:
    """A scenario's measures of fit and failed checks, or why it could not be fitted."""
    comparable = "Yes" if scenario.comparable else "No"
    run = scenario.run
    if run is None:
        blank = amount(None)
        return [scenario.name, blank, comparable, blank, blank, scenario.error or MISSING]
    return [
        scenario.name,
        amount(run.objective, decimals(1)),
        comparable,
        amount(run.log_rmse, decimals(3)),
        amount(run.runs_p, decimals(3)),
        listing(check.name for check in run.failures) or MISSING,
    ]


def published_scenarios(report: Report) -> Table | None:
    """Each published scenario beside ours of the same name. None if no scenario has a match."""
    source = report.assessment.published
    shown = views(report)
    if not (source and shown and report.results.published):
        return None
    matched = [view for view in shown.each if view.scenario.name in source.scenarios]
    if not matched:
        return None
    judged = any(theirs.plausible is not None for theirs in source.scenarios.values())
    compared = ["Final biomass", "MSY", "Converged"]
    if judged:
        compared.append("Plausible")
    headers = ["Scenario"]
    for name in compared:
        headers += [f"{name}, published", f"{name}, rebuilt"]
    rows = [
        _published_row(view, source.scenarios[view.scenario.name], judged=judged)
        for view in matched
    ]
    names = [view.name for view in matched]
    if source.ensemble:
        row = _published_ensemble(source.ensemble.depletion, shown)
        rows.append(row + [no_value(MISSING)] * (len(headers) - len(row)))
        names.append(shown.ensemble_name)
    caption = sentences(
        f"The scenarios as published, and as rebuilt {shown.source}.",
        "Biomass is a share of unfished.",
        *_published_remarks(report, source, shown),
    )
    return table(report, "published-scenarios", shown.caption(caption, *names), headers, rows)


def _published_row(view: View, theirs: PublishedScenario, *, judged: bool) -> Row:
    """One scenario's published results beside ours, with its plausibility if that is `judged`."""
    row: Row = [
        scenario_cell(view),
        amount(theirs.depletion, percent),
        final_cell(view),
        amount(theirs.msy_t, tonnes),
        amount(view.point("msy_t").estimate, tonnes),
        _yes_or_no(theirs.converged),
        _yes_or_no(view.converged),
    ]
    if judged:
        row.append(no_value(MISSING) if theirs.plausible is None else _yes_or_no(theirs.plausible))
        row.append(plausible_cell(view.scenario.plausibility))
    return row


def _published_ensemble(depletion: float, shown: Views) -> Row:
    """The start of the ensemble's row: its final biomass as published, and ours."""
    ours = shown.ensemble
    return [
        name_cell(shown.ensemble_name, "Ensemble", ours.reliance if ours else ""),
        amount(depletion, percent),
        amount(ours.depletion.estimate[-1], percent) if ours else no_value("none"),
    ]


def _published_remarks(report: Report, source: Published, shown: Views) -> list[str]:
    """The published results that have no column: the ensemble's interval, and the direction."""
    said = []
    if source.ensemble and shown.ensemble:
        lower, upper = source.ensemble.interval
        theirs = interval(Value(estimate=None, lower=lower, upper=upper), percent)
        ours = interval(shown.ensemble.depletion.at(-1), percent)
        said.append(f"The ensemble's 95% interval is {theirs} as published, and {ours} as rebuilt.")
    if source.direction:
        ours = direction(report.lead.reference_points.get(CHANGE, Value(estimate=None)))
        said.append(
            f"The base case's direction of biomass is {source.direction} as published, and {ours} "
            "as rebuilt."
        )
    return said


def scenario_details(report: Report) -> list[Table]:
    """The parameters, then the likelihood by source, with a column for each fitted scenario.

    Scenarios that are too many for one page are shared evenly among several pairs of tables.
    """
    shown = views(report)
    if shown is None:
        return []
    fitted = [(view.name, view.scenario.run) for view in shown.each if view.scenario.run]
    if not fitted:
        return []
    pages = math.ceil(len(fitted) / SCENARIOS_PER_TABLE)
    per_page = math.ceil(len(fitted) / pages)
    tables = []
    for page, start in enumerate(range(0, len(fitted), per_page), start=1):
        names = [name for name, _ in fitted[start : start + per_page]]
        runs = [run for _, run in fitted[start : start + per_page]]
        which = "each scenario"
        if pages > 1:
            which += f" ({literal(names[0])} to {literal(names[-1])})"
        estimates = table(
            report,
            label=f"scenario-estimates-{page}",
            caption=shown.caption(f"The parameters of {which}, estimated or fixed.", *names),
            headers=["Parameter", *names],
            rows=_parameter_rows(report, runs),
        )
        likelihoods = table(
            report,
            label=f"scenario-likelihoods-{page}",
            caption=shown.caption(f"The negative log likelihood of {which}, by source.", *names),
            headers=["Source", *names],
            rows=_likelihood_rows(runs),
        )
        tables += [estimates, likelihoods]
    return tables


def _parameter_rows(report: Report, runs: list[Run]) -> list[Row]:
    """A row for each parameter that the base case shows or any of these fits estimates."""
    rows: list[Row] = []
    for parameter in report.setup.parameters:
        if parameter.is_deviation:
            continue
        if parameter.shown or any(parameter.name in run.parameters for run in runs):
            cells = [_parameter_cell(parameter, run) for run in runs]
            rows.append([symbol(parameter), *cells])
    return rows


def _parameter_cell(parameter: Parameter, run: Run) -> Cell:
    """A parameter's value in one fit, left blank if it is a stock size that is not determined."""
    if parameter.role == "size" and not run.has_stock_size:
        return amount(None)
    value = run.theta.get(parameter.name)
    if parameter.role == "spread" and not parameter.shown and not value:
        return amount(None)  # this fit has no such parameter
    return amount(value)


def _likelihood_rows(runs: list[Run]) -> list[Row]:
    """A row for each source that adds to the negative log likelihood of any of these fits."""
    sources = dict.fromkeys(source for run in runs for source in run.likelihood)
    rows: list[Row] = []
    for source in sources:
        cells = [amount(run.likelihood.get(source), decimals(1)) for run in runs]
        rows.append([source, *cells])
    return rows


def structures(report: Report) -> list[Table]:
    """A table of the scenarios of each other model. The main fit's caveats do not apply to them."""
    models = report.results.structures
    return [_structure(report, model, number) for number, model in enumerate(models, start=1)]


def _structure(report: Report, model: Structure, number: int) -> Table:
    """One other model's biomass and MSY by scenario, beside any published biomass."""
    source = report.assessment.published
    published_biomass = {}
    if source and report.results.published:
        published_biomass = source.comparison.get(model.name, {})
    headers = ["Scenario", "Assumptions", "Converged", "Final biomass", "95% interval", "MSY"]
    if published_biomass:
        headers.append("Published biomass")
    rows: list[Row] = []
    for scenario in model.runs:
        ours = _scenario_headline(scenario)
        row: Row = [scenario.name, _described(scenario), _converged(scenario)]
        row += [ours.final_biomass, ours.interval, ours.msy]
        if published_biomass:
            row.append(amount(published_biomass.get(int(scenario.name)), percent))
        rows.append(row)
    caption = (
        f"{literal(model.name)}, by maximum likelihood: {model.biomass} as a share of unfished, "
        "and MSY."
    )
    return table(report, f"structures-{number}", caption, headers, rows, fitted=False)
