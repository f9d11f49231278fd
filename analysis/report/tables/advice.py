"""Tables of stock status, reference points and projections."""

import numpy as np

from analysis.core.estimates import Value
from analysis.core.formatting import UNDEFINED, Format, chance, decimals, number, percent, tonnes
from analysis.core.markup import Table
from analysis.report.context import Report
from analysis.report.tables.inputs import symbol
from analysis.report.tables.layout import (
    BOTH_ESTIMATES,
    Cell,
    Row,
    amount,
    both_estimates,
    estimated,
    lead_headers,
    limits,
    no_value,
    table,
)
from analysis.results import Projection
from analysis.results.direction import CHANGE, direction


def points(change: float | None) -> str:
    """Write a change in a share as percentage points with a sign, so that -0.12 is "−12"."""
    text = decimals(0)(None if change is None else 100 * change)
    return f"+{text}" if change and change > 0 and text != "0" else text


STRATEGIES_PER_TABLE = 5
_REFERENCE_POINTS: dict[str, tuple[str, Format]] = {
    "msy_t": ("Maximum sustainable yield (MSY)", tonnes),
    "biomass_at_msy_t": ("Biomass at MSY", tonnes),
    "depletion_at_msy": ("Biomass at MSY, share of unfished", percent),
    "f_msy": ("F at MSY (per year)", number),
    "yield_at_target_t": ("Long-term yield at the target", tonnes),
    "f_target": ("Target F (per year)", number),
    "b_over_b_msy": ("Biomass in {last} over biomass at MSY", decimals(2)),
    "f_over_f_msy": ("F in {last} over F at MSY", decimals(2)),
    "f_over_f_target": ("F in {last} over target F", decimals(2)),
    CHANGE: ("Long-term change in biomass at F in {last} (percentage points)", points),
}


def _reference_row(report: Report, key: str) -> Row:
    """A reference point's name, and its estimate and interval by the headline's estimator."""
    label, form = _REFERENCE_POINTS[key]
    cells = estimated(report.lead.reference_points[key], form, defined=report.determined)
    return [label.format(last=report.year(-1)), *cells]


def _advice_rows(report: Report) -> list[Row]:
    """The advised catch and, if it is known, the chance that it is too high."""
    headline = report.headline
    no_interval = limits(Value(estimate=None))
    label = f"Advised catch in {report.next_year} ({report.percentile})"
    if headline.advised_catch_t is None:
        return [[label, no_value(UNDEFINED), no_interval]]
    rows: list[Row] = [[label, amount(headline.advised_catch_t, tonnes), no_interval]]
    if headline.chance_above_rule is not None:
        too_high = amount(headline.chance_above_rule, chance)
        rows.append(["Chance that it exceeds the rule's true catch", too_high, no_interval])
    return rows


def _direction_rows(report: Report) -> list[Row]:
    """Where biomass is heading under the last year's fishing, if the results say."""
    change = report.lead.reference_points.get(CHANGE)
    if change is None:
        return []
    label = f"Long-term direction of biomass, at F in {report.year(-1)}"
    return [[label, direction(change), limits(Value(estimate=None))]]


def status(report: Report) -> Table:
    """The headline figures: final biomass, the main reference points, the advice and the catch."""
    cells = estimated(report.headline.depletion, percent, defined=report.determined)
    rows: list[Row] = [[f"{report.biomass} in {report.year(-1)}, share of unfished", *cells]]
    rows += _direction_rows(report)

    keys = ("f_over_f_target", "msy_t", "depletion_at_msy", "yield_at_target_t")
    rows += [_reference_row(report, key) for key in keys]
    rows += _advice_rows(report)

    catches = {
        f"Catch in {report.year(-1)}": float(report.landed_t[-1]),
        f"Mean catch, {report.recent_span}": report.recent_catch_t,
    }
    for name, landed in catches.items():
        rows.append([name, *estimated(Value(estimate=landed), tonnes)])
    caption = "Stock status and advice. F is fishing mortality."
    if report.determined:
        caption += f" {report.estimator.note}"
    headers = ["Indicator", "Estimate", report.estimator.interval]
    return table(report, "status", caption, headers, rows)


def reference_points(report: Report) -> Table | None:
    """Every reference point, with its uncertainty. None if stock size is not determined."""
    if not report.determined:
        return None
    saved = report.lead.reference_points
    rows = [_reference_row(report, key) for key in _REFERENCE_POINTS if key in saved]
    target = percent(report.advice.target_depletion)
    caption = f"Reference points, for a target of {target} of unfished biomass."
    return table(report, "reference-points", caption, ["Quantity", *lead_headers(report)], rows)


def estimators(report: Report) -> Table | None:
    """The main results and the parameters under both estimators. None unless there are both."""
    fitted = report.results.by_likelihood
    sampled = report.results.by_posterior
    if sampled is None or not report.determined:
        return None
    depletion = both_estimates(fitted.depletion.at(-1), sampled.depletion.at(-1), percent)
    rows: list[Row] = [[f"{report.biomass} in {report.year(-1)}, share of unfished", *depletion]]
    for key in ("f_over_f_target", "msy_t", "yield_at_target_t"):
        label, form = _REFERENCE_POINTS[key]
        cells = both_estimates(fitted.reference_points[key], sampled.reference_points[key], form)
        rows.append([label.format(last=report.year(-1)), *cells])

    # The headline's own figure allows for the rule's bends, and for variable recruitment.
    fitted_catch = fitted.reference_points["advised_catch_t"]
    sampled_catch = sampled.reference_points["advised_catch_t"]
    if report.posterior_leads:
        sampled_catch = report.headline.rule_catch_t
    else:
        fitted_catch = report.headline.rule_catch_t
    cells = both_estimates(fitted_catch, sampled_catch, tonnes)
    rows.append([f"The rule's catch in {report.next_year}", *cells])

    for parameter in report.setup.parameters:
        if parameter.estimated and not parameter.is_deviation:
            name = parameter.name
            cells = both_estimates(fitted.parameters[name], sampled.parameters[name])
            rows.append([symbol(parameter), *cells])
    caption = (
        f"The two estimators. The advice is the {report.percentile} of the rule's catch, over "
        f"{report.estimator.draws}."
    )
    if not report.posterior_leads:
        caption += " The posterior did not converge."
    headers = ["Quantity", "Maximum likelihood", *BOTH_ESTIMATES[1:]]
    return table(report, "estimators", caption, headers, rows)


def orders(report: Report) -> Table | None:
    """Yields and deaths under each order of events. None if the model compares no orders."""
    compared = report.results.orders
    if not compared:
        return None
    rows: list[Row] = []
    for key in ("msy_t", "depletion_at_msy", "yield_at_target_t"):
        label, form = _REFERENCE_POINTS[key]
        cells = [amount(order.reference_points[key], form) for order in compared]
        rows.append([label, *cells])
    others: dict[str, tuple[str, Format]] = {
        "deaths_per_landing_at_target": ("Deaths for each landing, at the target", decimals(2)),
        "deaths_per_landing_at_msy": ("Deaths for each landing, at MSY", decimals(2)),
        "depletion": (f"Biomass in {report.year(-1)}, share of unfished", percent),
        "objective": ("Negative log likelihood", decimals(1)),
    }
    for key, (label, form) in others.items():
        cells = [amount(getattr(order, key), form) for order in compared]
        rows.append([label, *cells])
    names = [f"{order.name}, refitted" if order.refitted else order.name for order in compared]
    caption = "The two orders of events, at the maximum likelihood estimate unless refitted."
    return table(report, "orders", caption, ["Quantity", *names], rows)


def strategies(report: Report) -> Table | None:
    """Each strategy's catch, final biomass and risks. None without random projections."""
    sampled = [(item, item.stochastic) for item in report.results.projections if item.stochastic]
    if not sampled:
        return None
    rows: list[Row] = [
        [
            projection.name,
            amount(float(np.mean(np.array(risk.catch_t.estimate, dtype=float))), tonnes),
            *estimated(risk.depletion.at(-1), percent),
            amount(risk.above_target[-1], chance),
            amount(risk.below_limit[-1], chance),
            amount(risk.ever_below_limit, chance),
        ]
        for projection, risk in sampled
    ]
    first, _ = sampled[0]
    end = report.assessment.calendar.label(first.year[-1])
    headers = [
        "Strategy",
        "Catch a year",
        f"Biomass in {end}",
        "95% of outcomes",
        f"Above target in {end}",
        f"Below limit in {end}",
        "Below limit in any year",
    ]
    caption = (
        f"The strategies, over {report.estimator.draws}: the mean of each year's median catch, "
        "median biomass as a share of unfished, and probabilities."
    )
    return table(report, "strategies", caption, headers, rows)


def projection_paths(report: Report) -> list[Table]:
    """Projected catch and biomass by year, in one table for every few strategies to fit a page."""
    projections = report.results.projections
    tables: list[Table] = []
    for start in range(0, len(projections), STRATEGIES_PER_TABLE):
        page = projections[start : start + STRATEGIES_PER_TABLE]
        tables.append(_page_of_paths(report, page, page_number=len(tables) + 1))
    return tables


def _page_of_paths(report: Report, projections: list[Projection], page_number: int) -> Table:
    """One table, with a row for each projected year and a column for each of these strategies."""
    rows: list[Row] = []
    for position, year in enumerate(projections[0].year):
        cells = [_projected_year(projection, position) for projection in projections]
        rows.append([report.assessment.calendar.label(year), *cells])
    is_random = any(projection.stochastic for projection in projections)
    if is_random:
        caption = f"Median catch, and biomass as a share of unfished, over {report.estimator.draws}"
    else:
        caption = "Catch, and biomass as a share of unfished, at the maximum likelihood estimate"
    caption += "." if page_number == 1 else ", for further strategies."
    caption += " The first row is a projection, and not the advice."
    if not is_random and any(any(projection.catch_not_taken) for projection in projections):
        caption += " † The stock cannot supply the whole catch."
    names = [projection.name for projection in projections]
    return table(report, f"paths-{page_number}", caption, ["Year", *names], rows)


def _projected_year(projection: Projection, position: int) -> Cell:
    """A cell with one year's catch and biomass, which are medians if the projection is random.

    Otherwise a dagger marks a catch that cannot all be taken.
    """
    if projection.stochastic:
        catch = projection.stochastic.catch_t.estimate[position]
        depletion = projection.stochastic.depletion.estimate[position]
        dagger = ""
    else:
        catch = projection.catch_t[position]
        depletion = projection.depletion[position]
        dagger = "†" if projection.catch_not_taken[position] else ""
    return Cell(
        text=f"{tonnes(catch)}{dagger}, {percent(depletion)}",
        values={": catch (t)": catch, ": share of unfished": depletion},
    )
