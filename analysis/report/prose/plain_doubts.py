"""The checks that a fit does not pass, in words that a manager can read.

The checklist keeps each check's own finding, with the figures and the settings that would mend it.
"""

import re

from analysis.core.estimates import Check
from analysis.core.formatting import listing
from analysis.core.markup import literal
from analysis.report.context import Report

_SEARCH = "The search for the best fit did not reach a firm answer."
_UNSETTLED = "The data cannot settle some of the values that the model has to estimate."
_SAMPLING = "The range of answers that suit the data could not be worked out properly."
_PLAIN = {
    "gradient": _SEARCH,
    "optimum": _SEARCH,
    "hessian": _UNSETTLED,
    "bounds": _UNSETTLED,
    "standard_errors": _UNSETTLED,
    "rhat": _SAMPLING,
    "ess": _SAMPLING,
    "divergences": _SAMPLING,
    "size_tail": "The data set no firm upper end to the size of the stock.",
    "standardisation": "The catch rates that the model follows may not be sound.",
    "residual_spread": "The data scatter more than the model allows, so its ranges are too narrow.",
    "autocorrelation": "The model runs above or below the data for years on end.",
    "misfit": "The model misses some of the data by far more than their stated error.",
    "weights": "The size samples may count for too much.",
    "age_weights": "The age samples may count for too much.",
    "fixed_deviations": "The ranges leave out some of the uncertainty in how recruitment varies.",
    "recruitment_sd": "The ups and downs of recruitment may be understated.",
    "msy": "The model finds no peak in yield, so MSY should not be relied on.",
    "order": "The model's order of growth and fishing kills more animals than are landed.",
    "growth": "The model's size classes distort how fast the animals grow.",
    "warm_up": "The stock's state before the data began is not settled.",
    "assumption": "Another structure of the model could not be tested.",
}
_TECHNICAL = re.compile(r"`|\w_\w|posterior|likelihood|residual|hessian|\bprior\b", re.IGNORECASE)
_SAID_ELSEWHERE = ("scorecard", "rests_on")


def doubts(report: Report, outcome: str) -> list[str]:
    """One plain sentence in MyST for each thing that checks with this outcome find, once each."""
    checks = [check for check in report.results.checks if check.outcome == outcome]
    if report.results.rests_on:  # which the page says in its own words
        checks = [check for check in checks if check.key != "stock_size"]
    said = [_in_plain_words(check) for check in checks if check.key not in _SAID_ELSEWHERE]

    # What bears on the advice itself comes before what only widens its range.
    general = [sentence for sentence in said if sentence in _PLAIN.values()]
    ordered = [sentence for sentence in said if sentence not in general] + general
    return [literal(sentence) for sentence in dict.fromkeys(ordered)]


def _in_plain_words(check: Check) -> str:
    """A check's own finding if that is plain, or else a stand-in that names what it is about."""
    if check.key in _PLAIN:
        return _PLAIN[check.key]
    if check.key.startswith("assumption_"):
        change = check.name.partition(": ")[2]
        if check.outcome == "fail":
            return f"The advice turns on whether the model has {change}, and no one has chosen."
        return f"A model with {change} suits the data at least as well."
    if check.key == "stock_size":
        return "The size of the stock is assumed, and does not come from the data."
    sentences = re.split(r"(?<=\.) +(?=[A-Z])", check.finding)
    plain = [sentence for sentence in sentences if not _TECHNICAL.search(sentence)]
    if plain and plain[0] == sentences[0]:
        return " ".join(plain[:2])
    return f"The check called “{check.name}” is not passed."


def diagnostic_tally(report: Report) -> str:
    """How many of the further diagnostics fail or raise a doubt, or "" if none does."""
    found = report.results.diagnostics
    if found is None:
        return ""
    outcomes = [score.outcome for score in found.scorecard]
    counts = []
    if failures := outcomes.count("fail"):
        counts.append(f"{failures} failed")
    if cautions := outcomes.count("caution"):
        counts.append(f"{cautions} raised a doubt")
    if not counts:
        return ""
    return f"Of {len(outcomes)} {{doc}}`tests of the model <diagnostics>`, {listing(counts)}."
