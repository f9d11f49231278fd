"""What each diagnostic asks, and what it found."""

from analysis.blocks import literal, sentences
from analysis.formatting import counted, decimals, listing
from analysis.report import Report


def overview(report: Report) -> str:
    if (found := report.results.diagnostics) is None:
        return ""
    outcomes = [score.outcome for score in found.scorecard]
    return sentences(
        f"Of the {len(outcomes)} diagnostics in {{numref}}`tab-scorecard`, "
        f"{outcomes.count('fail') or 'none'} failed and "
        f"{outcomes.count('caution') or 'none'} raised a caution.",
        "They follow {cite:t}`carvalho2021` and {cite:t}`hurtado2015`. A failure shows that the "
        "model misses something. A pass does not show that it is right: a steady drift in "
        "catchability, for one, can pass for a trend in the stock, and steady under-reporting for "
        "low productivity.",
        report.results.draft and "This draft ran fewer fits than a full build.",
    )


def _tested(report: Report, key: str, *explanation: str) -> str:
    """Nothing, unless the scorecard has a verdict on this."""
    found = report.results.diagnostics
    score = next((s for s in found.scorecard if s.key == key), None) if found else None
    if score is None or score.outcome == "not tested":
        return ""
    return sentences(*explanation, literal(score.finding))


def retrospective(report: Report) -> str:
    found = report.results.diagnostics
    rho = found.mohns_rho if found else {}
    names = {"biomass_t": "biomass", "depletion": "its share of unfished", "fishing_mortality": "F"}
    values = [
        f"{decimals(2)(rho[k])} for {name}" for k, name in names.items() if rho.get(k) is not None
    ]
    text = _tested(
        report,
        "retrospective",
        f"The model is fitted again without its last year, and so on back "
        f"{counted(len(found.peels) if found else 0, 'year')}.",
        "Mohn's rho is the mean relative gap between each such peel's final estimate and the "
        "full fit's for that year. If it is positive, past assessments would have been too high.",
        "Indices from logbooks are cut short, not standardised again."
        * bool(report.results.logbooks),
    )
    return sentences(text, text and values and f"In full, it is {listing(values)}.")


def hindcasts(report: Report) -> str:
    return _tested(
        report,
        "hindcast",
        "Each peel forecasts the next year's index, knowing only that year's catch. The mean "
        "absolute scaled error (MASE) is its error over that of repeating the last observation, "
        "which is taken as at least 0.1 on the log scale. Under 1, the model has some skill.",
    )


def residuals(report: Report) -> str:
    if report.results.diagnostics is None:
        return ""
    return (
        "The runs test asks whether annual residuals stay on one side of zero for too long. "
        "Fitted recruitment smooths those residuals, so {numref}`fig-one-step` also gives each "
        "observation's error given only the earlier ones, from the model linearised in its "
        "recruitment deviations. A small p in {numref}`tab-series-tests` counts against the model."
    )


def predictive(report: Report) -> str:
    return _tested(
        report,
        "predictive",
        "New observations are drawn from the posterior. The check is whether the real ones are "
        "more scattered than these, or more alike from one to the next.",
    )


def profiles(report: Report) -> str:
    return _tested(
        report,
        "profile",
        "A parameter is held at each of several values while the others are fitted. Sources of "
        "data whose lowest points lie apart disagree about it, and a flat line says nothing of it.",
    )


def jitter(report: Report) -> str:
    return _tested(
        report,
        "jitter",
        "The fit is repeated from random starts, to look for a better optimum than the one found.",
    )


def priors(report: Report) -> str:
    return _tested(
        report,
        "priors",
        "Where a posterior is as wide as its prior, the result is an assumption, not a finding.",
    )


def correlations(report: Report) -> str:
    return _tested(
        report,
        "correlations",
        "Two parameters with a correlation near 1 or −1 cannot be told apart by these data.",
    )


def self_test(report: Report) -> str:
    return _tested(
        report,
        "self_test",
        "Observations are simulated from the fitted model, with its recruitment, and fitted again. "
        "That tests the estimator, not the model's assumptions.",
    )
