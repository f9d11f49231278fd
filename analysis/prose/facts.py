"""The figures and judgements that several chapters state, and that a user's text can quote."""

import numpy as np

from analysis.blocks import literal
from analysis.diagnostics.checklist import STOCK_SIZE
from analysis.formatting import UNDEFINED, interval, percent, tonnes
from analysis.inputs.text import fill
from analysis.report import Report

_ABOUT_THE_ADVICE = (STOCK_SIZE, "agreement", "size_tail", "scorecard")


def position(report: Report, depletion: float | None) -> str:
    advice = report.advice
    if depletion is None:
        return UNDEFINED
    if depletion < advice.limit_depletion:
        return "below the limit"
    if depletion < advice.target_depletion:
        return "between the limit and the target"
    return "at or above the target"


def facts(report: Report) -> dict[str, str]:
    """The value of every placeholder, as MyST."""
    results, landed = report.results, report.landed_t
    points, last = results.reference_points, results.depletion.at(-1)
    lowest = int(np.nan_to_num(np.array(results.depletion.estimate, float), nan=np.inf).argmin())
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
    return {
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
        **(estimates if report.determined else dict.fromkeys(estimates, UNDEFINED)),
    }


def own_text(report: Report, section: str) -> str:
    """The stock's own `text/<section>.md`, with its placeholders filled."""
    return fill(report.assessment.text.get(section, ""), facts(report))


def findings(report: Report, outcome: str) -> str:
    """The checks with this outcome and their remedies, as a list with the gravest first."""
    checks = [check for check in report.results.checks if check.outcome == outcome]
    checks.sort(key=lambda check: check.key not in _ABOUT_THE_ADVICE)
    return "\n".join(f"- {literal(check.finding)} {literal(check.remedy)}" for check in checks)


def cautioned(report: Report, key: str) -> bool:
    return any(c.key == key and c.outcome == "caution" for c in report.results.checks)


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
