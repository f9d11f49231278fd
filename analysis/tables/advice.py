"""Tables of stock status, reference points and projections."""

from analysis.blocks import Table
from analysis.estimates import Value
from analysis.formatting import Format, chance, decimals, number, percent, tonnes
from analysis.report import Report
from analysis.results import Projection
from analysis.tables.layout import (
    BOTH_ESTIMATES,
    Cell,
    Row,
    amount,
    both_estimates,
    estimated,
    table,
)

STRATEGIES_PER_TABLE = 5
_REFERENCE_POINTS: dict[str, tuple[str, Format]] = {
    "msy_t": ("Maximum sustainable yield (MSY)", tonnes),
    "biomass_at_msy_t": ("Biomass at MSY", tonnes),
    "depletion_at_msy": ("Biomass at MSY, share of unfished", percent),
    "f_msy": ("F at MSY (per year)", number),
    "yield_at_target_t": ("Long-term yield at the target", tonnes),
    "f_target": ("Target F (per year)", number),
    "f_over_f_msy": ("F in {last} over F at MSY", decimals(2)),
    "f_over_f_target": ("F in {last} over target F", decimals(2)),
    "advised_catch_t": ("Catch in {next} under the control rule", tonnes),
}


def _reference_row(report: Report, key: str) -> Row:
    """A reference point's name, its estimate and its posterior median, with their intervals."""
    label, form = _REFERENCE_POINTS[key]
    results = report.results
    fitted = results.reference_point_intervals[key]
    sampled = results.posterior.reference_points[key] if results.posterior else None
    cells = both_estimates(fitted, sampled, form, defined=report.determined)
    return [label.format(last=report.year(-1), next=report.next_year), *cells]


def status(report: Report) -> Table:
    """The headline figures: final biomass, the main reference points, the advice and the catch."""
    results = report.results
    sampled = results.posterior.depletion.at(-1) if results.posterior else None
    cells = both_estimates(results.depletion.at(-1), sampled, percent, defined=report.determined)
    rows: list[Row] = [[f"{report.biomass} in {report.year(-1)}, share of unfished", *cells]]

    keys = ("f_over_f_target", "msy_t", "depletion_at_msy", "yield_at_target_t", "advised_catch_t")
    rows += [_reference_row(report, key) for key in keys]

    catches = {
        f"Catch in {report.year(-1)}": float(report.landed_t[-1]),
        f"Mean catch, {report.recent_span}": report.recent_catch_t,
    }
    for name, landed in catches.items():
        rows.append([name, *both_estimates(Value(estimate=landed), sampled=None, form=tonnes)])
    caption = "Stock status and advice. F is fishing mortality."
    return table(report, "status", caption, ["Indicator", *BOTH_ESTIMATES], rows)


def reference_points(report: Report) -> Table | None:
    """Every reference point, with its uncertainty. None if stock size is not determined."""
    if not report.determined:
        return None
    rows = [_reference_row(report, key) for key in _REFERENCE_POINTS]
    target = percent(report.advice.target_depletion)
    caption = f"Reference points, for a target of {target} of unfished biomass."
    return table(report, "reference-points", caption, ["Quantity", *BOTH_ESTIMATES], rows)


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
    caption = "The two orders of events, at this assessment's estimates unless refitted."
    return table(report, "orders", caption, ["Quantity", *names], rows)


def strategies(report: Report) -> Table | None:
    """Each strategy's catch, final biomass and risks. None if none was run over the posterior."""
    sampled = [(item, item.stochastic) for item in report.results.projections if item.stochastic]
    if not sampled:
        return None
    rows: list[Row] = [
        [
            projection.name,
            amount(risk.catch_t.estimate[0], tonnes),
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
        f"Catch in {report.next_year}",
        f"Biomass in {end}",
        "95% of outcomes",
        f"Above target in {end}",
        f"Below limit in {end}",
        "Below limit in any year",
    ]
    caption = (
        "The strategies over the posterior: median catch, median biomass as a share of unfished, "
        "and probabilities."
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
    caption = "Catch, and biomass as a share of unfished, projected at the estimate"
    caption += "." if page_number == 1 else ", for further strategies."
    if any(any(projection.catch_not_taken) for projection in projections):
        caption += " † The stock cannot supply the whole catch."
    names = [projection.name for projection in projections]
    return table(report, f"paths-{page_number}", caption, ["Year", *names], rows)


def _projected_year(projection: Projection, position: int) -> Cell:
    """A cell with one year's catch and biomass, and a dagger if the catch cannot all be taken."""
    catch = projection.catch_t[position]
    depletion = projection.depletion[position]
    dagger = "†" if projection.catch_not_taken[position] else ""
    return Cell(
        text=f"{tonnes(catch)}{dagger}, {percent(depletion)}",
        values={": catch (t)": catch, ": share of unfished": depletion},
    )
