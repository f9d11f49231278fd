"""Prices, costs and maximum economic yield."""

from analysis.blocks import Table
from analysis.formatting import Format, decimals, exact, number, percent, tonnes
from analysis.inputs.calendar import MONTHS
from analysis.report import Report
from analysis.tables.layout import BOTH_ESTIMATES, Cell, amount, both_estimates, table


def costs(report: Report) -> Table | None:
    if report.results.economics is None:
        return None
    settings, rows = report.economics, list[list[Cell | str]]()
    lower = 0.0
    for price in settings.prices:
        grade = (
            f", {lower:g} to {price.under_kg:g} kg"
            if price.under_kg
            else f", {lower:g} kg and over" * bool(lower)
        )
        monthly = ", ".join(
            f"{month[:3]} {exact(x)}" for month, x in zip(MONTHS, price.per_kg, strict=True)
        )
        rows.append(
            [
                f"Price of a kg{grade}",
                monthly if len(set(price.per_kg)) > 1 else exact(price.per_kg[0]),
            ]
        )
        lower = price.under_kg or 0
    for name, own in settings.fleets.items():
        line = own.effort
        parts = own.per_effort | {"boats": round(own.fixed_per_effort, 2)}
        items = {
            f"unit costs of {line.unit}": ", ".join(
                f"{key} {exact(x)}" for key, x in parts.items() if x
            ),
            "crew's share of revenue": own.crew_share and percent(own.crew_share),
            "other costs a year": own.fixed_per_year and number(own.fixed_per_year),
            line.unit: (not line.is_plain or line.least)
            and f"{exact(line.intercept)} + " * bool(line.intercept)
            + f"{exact(line.slope)} × kg over catch rate"
            + f" to the power {exact(line.power)}" * (line.power != 1)
            + f", and at least {number(line.least)}" * bool(line.least),
        }
        rows += [[f"{name}: {key}", str(text)] for key, text in items.items() if text]
    rows.append(["Discount rate", f"{exact(100 * settings.discount_rate)}%"])
    return table(
        report,
        "costs",
        "Prices and costs.",
        ["Item", f"Value (money in {settings.currency})"],
        rows,
        fitted=False,
    )


def mey(report: Report) -> Table | None:
    results = report.results
    if results.economics is None:
        return None
    unit, whole = next(iter(report.economics.fleets.values())).effort.unit, decimals(0)
    quantities: dict[str, tuple[str, Format]] = {
        "mey_t": ("Maximum economic yield (MEY)", tonnes),
        "msy_t": ("MSY", tonnes),
        "depletion_at_mey": ("Biomass at MEY, share of unfished", percent),
        "f_mey": ("F at MEY (per year)", number),
        "f_over_f_mey": (f"F in {report.year(-1)} over F at MEY", decimals(2)),
        "effort_at_mey": (f"Effort at MEY ({unit})", whole),
        "effort_at_msy": (f"Effort at MSY ({unit})", whole),
        "effort_ratio_at_mey": ("Effort at MEY, share of recent", percent),
        **{
            f"profit_at_{x.lower()}": (
                f"Profit at {x} ({report.economics.currency} thousand)",
                lambda v: whole(v and v / 1000),
            )
            for x in ("MEY", "MSY")
        },
    }
    rows: list[list[Cell | str]] = [
        [
            label,
            *both_estimates(
                results.reference_point_intervals[key],
                results.posterior.reference_points[key] if results.posterior else None,
                form,
            ),
        ]
        for key, (label, form) in quantities.items()
    ]
    caption = "MEY beside MSY." + " The credible intervals include uncertainty in costs." * bool(
        report.economics.cost_cv
    )
    return table(report, "mey", caption, ["Quantity", *BOTH_ESTIMATES], rows)


def fleet_accounts(report: Report) -> Table | None:
    if (found := report.results.economics) is None:
        return None
    recent, rows = len(report.assessment.recent_years), list[list[Cell | str]]()
    for fleet in found.fleets:
        effort, profit = (
            sum(x or 0 for x in fleet.history[key][-recent:]) / recent
            for key in ("effort", "profit")
        )
        rows.append(
            [
                fleet.name,
                *(amount(x, decimals(0)) for x in (effort, fleet.effort_at_mey)),
                *(amount(x, report.money) for x in (profit, fleet.profit_at_mey)),
                amount(fleet.break_even_catch_rate),
            ]
        )
    headers = [
        "Fleet",
        "Recent effort",
        "Effort at MEY",
        "Recent profit",
        "Profit at MEY",
        "Break-even catch rate",
    ]
    caption = (
        f"Each fleet's year, as the mean for {report.recent_span} and at MEY. The "
        f"break-even catch rate is in kg for each unit of effort."
    )
    return table(report, "fleet-accounts", caption, headers, rows)


def steady_fishing(report: Report) -> Table | None:
    if (found := report.results.economics) is None:
        return None
    rows: list[list[Cell | str]] = [
        [
            item.name,
            amount(item.f),
            amount(item.yield_t, tonnes),
            amount(item.profit, report.money),
            amount(item.npv, report.money),
        ]
        for item in found.steady
    ]
    headers = [
        "Fishing",
        "F (per year)",
        "Long-term yield",
        "Long-term profit",
        "Net present value",
    ]
    return table(
        report, "steady", "Three constant levels of fishing, from next year on.", headers, rows
    )


def scenario_economics(report: Report) -> Table | None:
    found, rows = report.results.scenarios, list[list[Cell | str]]()
    forms: dict[str, Format] = {
        "msy_t": tonnes,
        "mey_t": tonnes,
        "f_over_f_mey": decimals(2),
        "effort_ratio_at_mey": percent,
        "profit_at_mey": report.money,
    }
    for item in found.runs if found else []:
        if item.sized and "mey_t" in (points := item.sized.reference_points):
            rows.append(
                [
                    item.name + " (not converged)" * (not item.converged),
                    *(amount(points[key].estimate, form) for key, form in forms.items()),
                ]
            )
    headers = [
        "Scenario",
        "MSY",
        "MEY",
        "Final F over F at MEY",
        "Effort at MEY, share of recent",
        "Profit at MEY",
    ]
    return (
        table(report, "scenario-economics", "MEY under each scenario.", headers, rows)
        if rows
        else None
    )
