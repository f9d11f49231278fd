"""How figures label and scale the quantities of a fishery's accounts."""

from itertools import pairwise

from analysis.report.context import Report
from analysis.report.figures import style


def scaled(report: Report, key: str) -> tuple[float, str]:
    """What to multiply a quantity of the accounts by before it is drawn, and its axis label.

    A `key` that is not of catch, effort or the stock is taken to be a sum of money.
    """
    first_fleet = next(iter(report.economics.fleets.values()))
    not_money = {
        "catch_t": (1.0, "Catch (t)"),
        "catch_rate": (1.0, "Catch rate"),
        "effort": (1e-3, f"Effort (thousand {first_fleet.effort.unit})"),
        "biomass_t": (1.0, "Stock open to fishing (t)"),
        "spawning": (100.0, f"{report.model.spawning.capitalize()} (% of unfished)"),
    }
    if key in not_money:
        scale, label = not_money[key]
    else:
        scale, unit = _money_unit(report)
        name = "NPV" if key == "npv" else key.capitalize()
        label = f"{name} ({report.economics.currency} {unit})"
    return scale, style.plain(label)


def _money_unit(report: Report) -> tuple[float, str]:
    """The scale and name of the unit of money: millions if any year's revenue reached one."""
    accounts = report.results.economics
    if accounts and max(revenue or 0 for revenue in accounts.history["revenue"]) >= 1e6:
        return 1e-6, "million"
    return 1e-3, "thousand"


def grade_names(report: Report) -> list[str]:
    """A name for each grade of weight that has its own price, from the lightest."""
    edges = [f"{edge:g}" for edge in report.economics.grades_kg]
    if not edges:
        return ["All sizes"]
    between = [f"{lower} to {upper} kg" for lower, upper in pairwise(edges)]
    return [f"Under {edges[0]} kg", *between, f"{edges[-1]} kg and over"]
