"""Tables of prices, costs and maximum economic yield (MEY)."""

from analysis.blocks import Table
from analysis.formatting import Format, decimals, exact, number, percent, tonnes
from analysis.inputs.calendar import MONTHS
from analysis.inputs.economics import Costs, Effort, Price
from analysis.report import Report
from analysis.tables.layout import Row, amount, estimated, lead_headers, table


def costs(report: Report) -> Table | None:
    """The prices, each fleet's costs and the discount rate, as set. None without economics."""
    if report.results.economics is None:
        return None
    settings = report.economics
    rows: list[Row] = []
    from_kg = 0.0
    for price in settings.prices:
        rows.append([_price_name(from_kg, price.under_kg), _price_per_kg(price)])
        from_kg = price.under_kg or 0
    for name, fleet in settings.fleets.items():
        for item, text in _fleet_costs(fleet).items():
            rows.append([f"{name}: {item}", text])
    rows.append(["Discount rate", f"{exact(100 * settings.discount_rate)}%"])
    headers = ["Item", f"Value (money in {settings.currency})"]
    caption = "Prices and costs."
    return table(report, "costs", caption, headers, rows, fitted=False)


def _price_name(from_kg: float, under_kg: float | None) -> str:
    """Name a price by its grade of weight, unless it is the only one."""
    if under_kg:
        return f"Price of a kg, {from_kg:g} to {under_kg:g} kg"
    if from_kg:
        return f"Price of a kg, {from_kg:g} kg and over"
    return "Price of a kg"


def _price_per_kg(price: Price) -> str:
    """One price if it holds all year, and otherwise that of each month."""
    if len(set(price.per_kg)) == 1:
        return exact(price.per_kg[0])
    by_month = zip(MONTHS, price.per_kg, strict=True)
    return ", ".join(f"{month[:3]} {exact(value)}" for month, value in by_month)


def _fleet_costs(fleet: Costs) -> dict[str, str]:
    """Each cost that a fleet has, by name, and how its effort is reckoned if that needs saying."""
    effort = fleet.effort
    per_effort = fleet.per_effort | {"boats": round(fleet.fixed_per_effort, 2)}
    unit_costs = [f"{name} {exact(cost)}" for name, cost in per_effort.items() if cost]
    items = {}
    if unit_costs:
        items[f"unit costs of {effort.unit}"] = ", ".join(unit_costs)
    if fleet.crew_share:
        items["crew's share of revenue"] = percent(fleet.crew_share)
    if fleet.fixed_per_year:
        items["other costs a year"] = number(fleet.fixed_per_year)
    if effort.least or not effort.is_plain:
        items[effort.unit] = _effort_formula(effort)
    return items


def _effort_formula(effort: Effort) -> str:
    """How effort follows from the catch, in words, without the terms that change nothing."""
    formula = f"{exact(effort.slope)} × kg over catch rate"
    if effort.intercept:
        formula = f"{exact(effort.intercept)} + {formula}"
    if effort.power != 1:
        formula += f" to the power {exact(effort.power)}"
    if effort.least:
        formula += f", and at least {number(effort.least)}"
    return formula


def mey(report: Report) -> Table | None:
    """Yield, effort and profit at MEY and at MSY, with uncertainty. None without economics."""
    results = report.results
    if results.economics is None:
        return None
    settings = report.economics
    first_fleet = next(iter(settings.fleets.values()))
    unit = first_fleet.effort.unit
    quantities: dict[str, tuple[str, Format]] = {
        "mey_t": ("Maximum economic yield (MEY)", tonnes),
        "msy_t": ("MSY", tonnes),
        "depletion_at_mey": ("Biomass at MEY, share of unfished", percent),
        "f_mey": ("F at MEY (per year)", number),
        "f_over_f_mey": (f"F in {report.year(-1)} over F at MEY", decimals(2)),
        "effort_at_mey": (f"Effort at MEY ({unit})", decimals(0)),
        "effort_at_msy": (f"Effort at MSY ({unit})", decimals(0)),
        "effort_ratio_at_mey": ("Effort at MEY, share of recent", percent),
        "profit_at_mey": (f"Profit at MEY ({settings.currency} thousand)", _in_thousands),
        "profit_at_msy": (f"Profit at MSY ({settings.currency} thousand)", _in_thousands),
    }
    rows: list[Row] = []
    for key, (label, form) in quantities.items():
        rows.append([label, *estimated(report.lead.reference_points[key], form)])
    caption = "MEY beside MSY."
    if settings.cost_cv and report.posterior_leads:
        caption += " The credible intervals include uncertainty in costs."
    return table(report, "mey", caption, ["Quantity", *lead_headers(report)], rows)


def _in_thousands(value: float | None) -> str:
    thousands = None if value is None else value / 1000
    return decimals(0)(thousands)


def fleet_accounts(report: Report) -> Table | None:
    """Each fleet's effort and profit, in recent years and at MEY. None without economics."""
    economics = report.results.economics
    if economics is None:
        return None
    rows: list[Row] = [
        [
            fleet.name,
            amount(_recent_mean(report, fleet.history["effort"]), decimals(0)),
            amount(fleet.effort_at_mey, decimals(0)),
            amount(_recent_mean(report, fleet.history["profit"]), report.money),
            amount(fleet.profit_at_mey, report.money),
            amount(fleet.break_even_catch_rate),
        ]
        for fleet in economics.fleets
    ]
    headers = [
        "Fleet",
        "Recent effort",
        "Effort at MEY",
        "Recent profit",
        "Profit at MEY",
        "Break-even catch rate",
    ]
    caption = (
        f"Each fleet's year, as the mean for {report.recent_span} and at MEY, by maximum "
        "likelihood. The break-even catch rate is in kg for each unit of effort."
    )
    return table(report, "fleet-accounts", caption, headers, rows)


def _recent_mean(report: Report, by_year: list[float | None]) -> float | None:
    """The mean over those of the assessment's recent years that have a value. None if none has."""
    count = len(report.assessment.recent_years)
    known = [value for value in by_year[-count:] if value is not None]
    return sum(known) / len(known) if known else None


def steady_fishing(report: Report) -> Table | None:
    """Yield, profit and net present value at three constant Fs. None without economics."""
    economics = report.results.economics
    if economics is None:
        return None
    rows: list[Row] = [
        [
            level.name,
            amount(level.f),
            amount(level.yield_t, tonnes),
            amount(level.profit, report.money),
            amount(level.npv, report.money),
        ]
        for level in economics.steady
    ]
    headers = [
        "Fishing",
        "F (per year)",
        "Long-term yield",
        "Long-term profit",
        "Net present value",
    ]
    caption = "Three constant levels of fishing, from next year on, by maximum likelihood."
    return table(report, "steady", caption, headers, rows)


def scenario_economics(report: Report) -> Table | None:
    """MEY under each scenario that has one. None if no scenario does."""
    scenarios = report.results.scenarios
    if scenarios is None:
        return None
    columns: dict[str, tuple[str, Format]] = {
        "msy_t": ("MSY", tonnes),
        "mey_t": ("MEY", tonnes),
        "f_over_f_mey": ("Final F over F at MEY", decimals(2)),
        "effort_ratio_at_mey": ("Effort at MEY, share of recent", percent),
        "profit_at_mey": ("Profit at MEY", report.money),
    }
    rows: list[Row] = []
    for scenario in scenarios.runs:
        run = scenario.sized
        if run is None or "mey_t" not in run.reference_points:
            continue
        row: Row = [scenario.name if run.converged else f"{scenario.name} (not converged)"]
        for key, (_, form) in columns.items():
            row.append(amount(run.reference_points[key].estimate, form))
        rows.append(row)
    if not rows:
        return None
    headers = [header for header, _ in columns.values()]
    caption = "MEY under each scenario, by maximum likelihood."
    return table(report, "scenario-economics", caption, ["Scenario", *headers], rows)
