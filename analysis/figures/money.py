"""The quantities of a ledger, and how each is labelled and scaled."""

from itertools import pairwise

from analysis.figures import style
from analysis.report import Report


def scaled(report: Report, key: str) -> tuple[float, str]:
    """What to multiply a quantity by, and its axis label."""
    economics, history = report.economics, report.results.economics
    costs = next(iter(economics.fleets.values()))
    large = history is not None and max(value or 0 for value in history.history["revenue"]) >= 1e6
    scale, unit = (1e-6, "million") if large else (1e-3, "thousand")
    plain = {
        "catch_t": (1.0, "Catch (t)"),
        "catch_rate": (1.0, "Catch rate"),
        "effort": (1e-3, f"Effort (thousand {costs.effort.unit})"),
        "biomass_t": (1.0, "Stock open to fishing (t)"),
        "spawning": (100.0, f"{report.model.spawning.capitalize()} (% of unfished)"),
    }
    name = "NPV" if key == "npv" else key.capitalize()
    factor, label = plain.get(key, (scale, f"{name} ({economics.currency} {unit})"))
    return factor, style.plain(label)


def grade_names(report: Report) -> list[str]:
    edges = [f"{edge:g}" for edge in report.economics.grades_kg]
    if not edges:
        return ["All sizes"]
    between = [f"{a} to {b} kg" for a, b in pairwise(edges)]
    return [f"Under {edges[0]} kg", *between, f"{edges[-1]} kg and over"]
