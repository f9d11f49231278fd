"""How the catch and the indices came from the logbooks."""

import numpy as np

from analysis.blocks import literal, paragraphs, sentences
from analysis.formatting import counted, listing, percent, with_interval
from analysis.logbook_results import IndexSummary
from analysis.report import Report

NOTABLE_INFLUENCE = 0.05


def _told(report: Report, topic: str) -> str:
    summary = report.results.logbooks
    return sentences(*map(literal, summary.methods.get(topic, []) if summary else []))


def records(report: Report) -> str:
    summary = report.results.logbooks
    if summary is None:
        return ""
    return paragraphs(
        sentences(
            report.results.data_status == "simulated" and "**The logbooks are simulated.**",
            f"They hold {summary.reading[0].records:,} rows ({{numref}}`tab-rows-read`), which "
            f"make "
            f"{summary.exclusions[0].records:,} fisher-days. Each day is placed where most of its "
            "catch was taken, and its date gives the phase of the moon.",
            _told(report, "records"),
        ),
        sentences(
            "No record, fisher or boat appears in this report"
            + (
                f", and a figure that rests on fewer than {summary.least_boats} boats is withheld."
                if summary.least_boats > 1
                else "."
            ),
            "{numref}`fig-activity` shows the size of the fleet"
            + (", and {numref}`fig-map` where it fished." if summary.map else "."),
        ),
    )


def targeting(report: Report) -> str:
    summary = report.results.logbooks
    if summary is None:
        return ""
    fit, found = summary.mixture, ""
    if fit:
        aic = listing(f"{value:,.0f}" for value in fit.aic)
        found = sentences(
            f"Normal mixtures were fitted to the logit of that share on the {fit.days:,} days "
            f"with a "
            f"mixed catch ({{numref}}`fig-mixture`). With one to three components, AIC is {aic}.",
            f"The highest component takes over at {with_interval(fit.estimate, percent)}, by a "
            "bootstrap of the days."
            if fit.estimate.estimate
            else "One component is enough, so the data suggest no cut-off.",
        )
    shares = summary.target_shares or summary.zero_shares
    return paragraphs(
        _told(report, "targeting"),
        found,
        shares and "{numref}`fig-kinds-of-day` shows how the kinds of day have changed.",
    )


def exclusions(report: Report) -> str:
    summary = report.results.logbooks
    if summary is None or not summary.indices:
        return ""
    first, last = summary.exclusions[0].records, summary.exclusions[-1].records
    return (
        f"The rules in {{numref}}`tab-exclusions` keep {percent(last / first)} of the "
        f"fisher-days for the catch rates."
    )


def effort(report: Report) -> str:
    summary = report.results.logbooks
    return sentences(
        _told(report, "effort"),
        summary
        and (summary.effort_offset or summary.gear_power)
        and "{numref}`fig-effort` shows the result. It enters a catch-rate model as if it were "
        "exact, so any error in its trend passes straight into the index.",
    )


def harvest(report: Report) -> str:
    summary = report.results.logbooks
    if summary is None or not report.assessment.settings.logbooks.harvest:
        return _told(report, "harvest")
    shown = [
        f"{{numref}}`fig-{name}`"
        for name, there in (
            ("recreational", summary.recreational),
            ("reconstructions", summary.history),
        )
        if there
    ]
    return paragraphs(
        "The commercial harvest is the sum of every record of the stock, by month and fleet.",
        sentences(_told(report, "harvest"), shown and f"The results are in {listing(shown)}."),
    )


def standardisation(report: Report) -> str:
    summary = report.results.logbooks
    if summary is None or not summary.indices:
        return ""
    return paragraphs(
        sentences(
            "Each model in {numref}`tab-rate-models` predicts what a standard unit of fishing "
            "would "
            "have caught. Gaussian models are fitted by REML.",
            any(i.random_sd and "gaussian" not in i.family for i in summary.indices)
            and "Other models with random effects are fitted by penalised quasi-likelihood.",
            any("hurdle" in index.family for index in summary.indices)
            and "A hurdle model multiplies the chance of any catch by the catch when there is one.",
            "Factors that interact with year are averaged with the same weights in every year, and "
            "other terms are held at their recent means. {numref}`fig-standardised` compares the "
            "results with the plain means.",
        ),
        "\n".join(f"- **{literal(index.name)}.** {_outcome(index)}" for index in summary.indices),
    )


def _outcome(index: IndexSummary) -> str:
    rates = np.array([index.annual.nominal, index.annual.estimate], dtype=float)
    rates = rates[:, (rates > 0).all(axis=0)]
    window = min(3, rates.shape[1] // 2)
    changes = rates[:, -window:].mean(axis=1) / rates[:, :window].mean(axis=1) - 1 if window else []
    words = [
        f"{'rises' if change > 0 else 'falls'} by {percent(abs(change))}" for change in changes
    ]
    return sentences(
        index.status != "ok" and "**This model is unreliable.**",
        words
        and f"From the first {counted(window, 'year')} to the last, the nominal rate {words[0]} "
        f"and "
        f"the standardised one {words[1]}.",
        *map(literal, index.warnings),
    )


def index_diagnostics(report: Report, number: int) -> str:
    """For one of `Assessment.fitted_indices`, counted from 1."""
    index = report.assessment.fitted_indices[number - 1]
    terms = [f"“{literal(name)}”" for name in index.influential(NOTABLE_INFLUENCE)]
    return paragraphs(
        f"## Diagnostics of {literal(index.name)}",
        sentences(
            terms
            and f"A year's rate is moved by over {percent(NOTABLE_INFLUENCE)} by "
            f"{listing(terms)} ({{numref}}`fig-influence-{number}`).",
            f"{{numref}}`fig-rate-residuals-{number}` shows the residuals"
            + (" of the positive catches." if "hurdle" in index.family else "."),
            index.fleet
            and f"{{numref}}`fig-fleet-{number}` shows how the fleet's power has changed as boats "
            "came and went. A boat that improves while it stays is not corrected for by its "
            "effect.",
            index.regional and f"{{numref}}`fig-regions-{number}` compares the regions.",
        ),
    )
