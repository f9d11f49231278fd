"""The figures and judgements that several chapters state, and that a user's text can quote."""

import numpy as np

from analysis.blocks import literal
from analysis.diagnostics.checklist import STOCK_SIZE
from analysis.formatting import UNDEFINED, interval, percent, tonnes
from analysis.inputs.text import fill
from analysis.report import Report

_ABOUT_THE_ADVICE = (STOCK_SIZE, "agreement", "size_tail", "scorecard")


def position(report: Report, depletion: float | None) -> str:
    """Where a biomass, as a share of unfished, lies against the limit and the target."""
    advice = report.advice
    if depletion is None:
        return UNDEFINED
    if depletion < advice.limit_depletion:
        return "below the limit"
    if depletion < advice.target_depletion:
        return "between the limit and the target"
    return "at or above the target"


def facts(report: Report) -> dict[str, str]:
    """The value of every placeholder that a stock's own text can use, as MyST."""
    results = report.results
    landed = report.landed_t
    points = results.reference_points
    last = results.depletion.at(-1)
    depletion = np.array(results.depletion.estimate, float)
    lowest = int(np.nan_to_num(depletion, nan=np.inf).argmin())
    estimates = {
        "depletion": percent(last.estimate),
        "depletion_interval": interval(last, percent),
        "stock_position": position(report, last.estimate),
        "lowest_depletion": percent(results.depletion.estimate[lowest]),
        "lowest_year": report.year(lowest),
        "msy": tonnes(points["msy_t"]),
        "depletion_at_msy": percent(points["depletion_at_msy"]),
        "yield_at_target": tonnes(points["yield_at_target_t"]),
        "advised_catch": tonnes(points["advised_catch_t"]),
    }
    if not report.determined:
        estimates = dict.fromkeys(estimates, UNDEFINED)
    givens = {
        "title": literal(results.title),
        "status": results.status,
        "first_year": report.year(0),
        "last_year": report.year(-1),
        "next_year": report.next_year,
        "last_catch": tonnes(landed[-1]),
        "recent_catch": tonnes(report.recent_catch_t),
        "peak_catch": tonnes(landed.max()),
        "peak_catch_year": report.year(int(landed.argmax())),
        "target": percent(report.advice.target_depletion),
        "limit": percent(report.advice.limit_depletion),
    }
    return givens | estimates


def own_text(report: Report, section: str) -> str:
    """The stock's own `text/<section>.md`, with its placeholders filled."""
    return fill(report.assessment.text.get(section, ""), facts(report))


def findings(report: Report, outcome: str) -> str:
    """The checks with this outcome and their remedies, as a list with the gravest first."""
    checks = [check for check in report.results.checks if check.outcome == outcome]
    checks.sort(key=lambda check: check.key not in _ABOUT_THE_ADVICE)
    return "\n".join(f"- {literal(check.finding)} {literal(check.remedy)}" for check in checks)


def cautioned(report: Report, key: str) -> bool:
    """Whether the check with this key raised a caution."""
    return any(check.key == key and check.outcome == "caution" for check in report.results.checks)


def dissent(report: Report) -> str:
    """The posterior's final biomass, if it is at odds with the estimate."""
    posterior = report.results.posterior
    if posterior is None or not cautioned(report, "agreement"):
        return ""
    last = posterior.depletion.at(-1)
    return (
        f"**The posterior disagrees: its median is {percent(last.estimate)}** (95% interval "
        f"{interval(last, percent)})."
    )
