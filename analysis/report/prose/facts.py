"""The figures and judgements that several chapters state, and that a user's text can quote."""

from collections.abc import Sequence

import numpy as np

from analysis.core.formatting import UNDEFINED, chance, exact, interval, percent, tonnes
from analysis.core.inline_marks import literal_with_code
from analysis.core.markup import literal, sentences
from analysis.inference.diagnostics.checklist import STOCK_SIZE
from analysis.inputs.screening import shown_text
from analysis.report.context import Report
from analysis.report.status import position
from analysis.results.reliance import reliance_label, reliance_tag

_ABOUT_THE_ADVICE = (STOCK_SIZE, "assumption", "size_tail", "scorecard")


def facts(report: Report) -> dict[str, str]:
    """The value of every placeholder that a stock's own text can use, as MyST.

    The estimates are those of the headline.
    """
    results = report.results
    landed = report.landed_t
    points = report.lead.reference_points
    last = report.headline.depletion
    depletion = np.array(report.lead.depletion.estimate, float)
    lowest = int(np.nan_to_num(depletion, nan=np.inf).argmin())
    estimates = {
        "depletion": percent(last.estimate),
        "depletion_interval": interval(last, percent),
        "stock_position": position(report, last.estimate),
        "lowest_depletion": percent(report.lead.depletion.estimate[lowest]),
        "lowest_year": report.year(lowest),
        "msy": tonnes(report.headline.msy_t.estimate),
        "depletion_at_msy": percent(points["depletion_at_msy"].estimate),
        "yield_at_target": tonnes(points["yield_at_target_t"].estimate),
        "advised_catch": tonnes(report.headline.advised_catch_t),
    }
    if report.headline.advised_catch_t is None:
        estimates["advised_catch"] = UNDEFINED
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
    return shown_text(report.assessment, section, facts(report))


def findings(report: Report, outcome: str) -> str:
    """The checks with this outcome and their remedies, as a list with the gravest first."""
    checks = [check for check in report.results.checks if check.outcome == outcome]
    checks.sort(key=lambda check: not check.key.startswith(_ABOUT_THE_ADVICE))
    return "\n".join(
        f"- {literal(check.finding)} {literal_with_code(check.remedy)}" for check in checks
    )


def cautioned(report: Report, key: str) -> bool:
    """Whether the check with this key raised a caution."""
    return any(check.key == key and check.outcome == "caution" for check in report.results.checks)


def dissent(report: Report) -> str:
    """Nothing: a report has one estimator. A user's own chapter may call this."""
    return ""


def estimator(report: Report) -> str:
    """Which estimator the headline is from, and why."""
    if report.posterior_leads:
        return "Estimates and probabilities are from the posterior, which has converged."
    reason = "did not converge" if report.results.posterior else "was not sampled"
    said = [f"Estimates are by maximum likelihood, because the posterior {reason}."]
    if report.headline.above_target is not None:
        said.append(f"Probabilities are from {report.estimator.draws}.")
    return sentences(*said)


def proviso(report: Report) -> str:
    """What a figure rests on, in brackets to follow it, or "" if that is the data."""
    results = report.results
    tag = reliance_tag(results.rests_on, determined=results.stock_size_determined)
    return f" ({literal(tag)})" if tag else ""


def advice(report: Report) -> str:
    """The advised catch, its percentile, and the chance that it exceeds the rule's true catch."""
    headline = report.headline
    if headline.advised_catch_t is None:
        return (
            f"**No catch is advised for {report.next_year}.** The advice is the "
            f"{report.percentile} of the control rule's catch, and this fit has no measure of "
            "uncertainty to give it."
        )
    meaning = f"That is the {report.percentile} of the catch that the control rule gives"
    if report.advice.buffer < 1:
        meaning += f", after a buffer of {exact(report.advice.buffer)}"
    advised = f"The advised catch for {report.next_year} is {tonnes(headline.advised_catch_t)}"
    opening = f"**{advised}.**"
    if report.results.rests_on:
        # The short tag, "by the published method", would credit this advice to the authors.
        results = report.results
        label = reliance_label(results.rests_on, determined=results.stock_size_determined)
        opening = f"**{advised}** ({literal(label)})."
    said = [opening, f"{meaning}."]
    if headline.chance_above_rule is not None:
        said.append(
            "The chance that it exceeds the rule's true catch, which the rule would give if the "
            f"stock were known exactly, is {chance(headline.chance_above_rule)}."
        )
    return sentences(*said)


def by_likelihood(report: Report, subject: str) -> str:
    """Where the posterior leads, a warning that `subject`, a plural, are not from it."""
    if not report.posterior_leads:
        return ""
    return (
        f"{subject} are by maximum likelihood, so they can differ from the summary's figures, "
        "which are from the posterior."
    )


def shifts(finals: list[float], base: float) -> str:
    """The range of final biomass about a base, as in 'by −4 to +9 percentage points'."""
    points = [100 * (final - base) for final in finals]
    return f"by {signed_range(points)} percentage points"


def signed_range(changes: Sequence[float], unit: str = "") -> str:
    """The least and greatest change as whole numbers, as in '−4 to +9', or one if they agree."""
    least = f"{min(changes):+z.0f}{unit}"
    most = f"{max(changes):+z.0f}{unit}"
    extent = most if least == most else f"{least} to {most}"
    return extent.replace("-", "−").replace("+0", "0")
