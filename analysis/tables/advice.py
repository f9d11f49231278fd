"""Status, reference points and projections."""

from analysis.blocks import Table
from analysis.estimates import Value
from analysis.formatting import Format, chance, decimals, number, percent, tonnes
from analysis.report import Report
from analysis.tables.layout import BOTH_ESTIMATES, Cell, amount, both_estimates, estimated, table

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


def _reference_row(report: Report, key: str) -> list[Cell | str]:
    (label, form), results = _REFERENCE_POINTS[key], report.results
    sampled = results.posterior.reference_points[key] if results.posterior else None
    cells = both_estimates(
        results.reference_point_intervals[key], sampled, form, defined=report.determined
    )
    return [label.format(last=report.year(-1), next=report.next_year), *cells]


def status(report: Report) -> Table:
    results = report.results
    sampled = results.posterior.depletion.at(-1) if results.posterior else None
    known = {
        f"Catch in {report.year(-1)}": float(report.landed_t[-1]),
        f"Mean catch, {report.recent_span}": report.recent_catch_t,
    }
    keys = ("f_over_f_target", "msy_t", "depletion_at_msy", "yield_at_target_t", "advised_catch_t")
    rows: list[list[Cell | str]] = [
        [
            f"{report.biomass} in {report.year(-1)}, share of unfished",
            *both_estimates(results.depletion.at(-1), sampled, percent, defined=report.determined),
        ],
        *(_reference_row(report, key) for key in keys),
    ]
    for name, landed in known.items():
        rows.append([name, *both_estimates(Value(estimate=landed), None, tonnes)])
    caption = "Stock status and advice. F is fishing mortality."
    return table(report, "status", caption, ["Indicator", *BOTH_ESTIMATES], rows)


def reference_points(report: Report) -> Table | None:
    if not report.determined:
        return None
    rows = [_reference_row(report, key) for key in _REFERENCE_POINTS]
    target = percent(report.advice.target_depletion)
    caption = f"Reference points, for a target of {target} of unfished biomass."
    return table(report, "reference-points", caption, ["Quantity", *BOTH_ESTIMATES], rows)


def orders(report: Report) -> Table | None:
    compared = report.results.orders
    if not compared:
        return None
    rows: list[list[Cell | str]] = [
        [
            _REFERENCE_POINTS[key][0],
            *(amount(o.reference_points[key], _REFERENCE_POINTS[key][1]) for o in compared),
        ]
        for key in ("msy_t", "depletion_at_msy", "yield_at_target_t")
    ]
    others: dict[str, tuple[str, Format]] = {
        "deaths_per_landing_at_target": ("Deaths for each landing, at the target", decimals(2)),
        "deaths_per_landing_at_msy": ("Deaths for each landing, at MSY", decimals(2)),
        "depletion": (f"Biomass in {report.year(-1)}, share of unfished", percent),
        "objective": ("Negative log likelihood", decimals(1)),
    }
    for key, (label, form) in others.items():
        rows.append([label, *(amount(getattr(order, key), form) for order in compared)])
    headers = ["Quantity", *(order.name + ", refitted" * order.refitted for order in compared)]
    caption = "The two orders of events, at this assessment's estimates unless refitted."
    return table(report, "orders", caption, headers, rows)


def strategies(report: Report) -> Table | None:
    sampled = [(p, p.stochastic) for p in report.results.projections if p.stochastic]
    if not sampled:
        return None
    end = report.assessment.calendar.label(sampled[0][0].year[-1])
    rows: list[list[Cell | str]] = [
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
    headers = [
        *("Strategy", f"Catch in {report.next_year}", f"Biomass in {end}", "95% of outcomes"),
        *(f"Above target in {end}", f"Below limit in {end}", "Below limit in any year"),
    ]
    caption = (
        "The strategies over the posterior: median catch, median biomass as a share of unfished, "
        "and probabilities."
    )
    return table(report, "strategies", caption, headers, rows)


def projection_paths(report: Report) -> list[Table]:
    """One table for every few strategies, so that each fits the page."""
    projections = report.results.projections
    tables: list[Table] = []
    for start in range(0, len(projections), STRATEGIES_PER_TABLE):
        group = projections[start : start + STRATEGIES_PER_TABLE]
        rows = []
        for i, year in enumerate(group[0].year):
            row: list[Cell | str] = [report.assessment.calendar.label(year)]
            for projection in group:
                catch, depletion = projection.catch_t[i], projection.depletion[i]
                text = f"{tonnes(catch)}{'†' * projection.catch_not_taken[i]}, {percent(depletion)}"
                row.append(Cell(text, {": catch (t)": catch, ": share of unfished": depletion}))
            rows.append(row)
        caption = "Catch, and biomass as a share of unfished, projected at the estimate"
        caption += ", for further strategies." if start else "."
        if any(any(projection.catch_not_taken) for projection in group):
            caption += " † The stock cannot supply the whole catch."
        headers = ["Year", *(projection.name for projection in group)]
        tables.append(table(report, f"paths-{len(tables) + 1}", caption, headers, rows))
    return tables
