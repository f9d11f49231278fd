"""How the catch and the indices came from the logbooks."""

import numpy as np

from analysis.core.formatting import counted, listing, percent, with_interval
from analysis.core.markup import literal, paragraphs, sentences
from analysis.report.context import Report
from analysis.report.prose import passages
from analysis.results.logbooks import IndexSummary

NOTABLE_INFLUENCE = 0.05


def _told(report: Report, topic: str) -> str:
    """The logbook analysis's own account of what it did on one topic."""
    summary = report.results.logbooks
    if summary is None:
        return ""
    return " ".join(literal(sentence) for sentence in summary.methods.get(topic, []))


def records(report: Report) -> str:
    """How many records there are, and how their confidentiality is kept."""
    summary = report.results.logbooks
    if summary is None:
        return ""
    said = []
    if report.results.data_status == "simulated":
        said.append("**The logbooks are simulated.**")
    said.append(
        f"They hold {summary.reading[0].records:,} rows ({{numref}}`tab-rows-read`), which make "
        f"{summary.exclusions[0].records:,} fisher-days. Each day is placed where most of its "
        "catch was taken, and its date gives the phase of the moon."
    )
    said.append(_told(report, "records"))

    privacy = "No record, fisher or boat appears in this report"
    if summary.least_boats > 1:
        privacy += (
            f", and a figure that rests on fewer than {summary.least_boats} boats is withheld"
        )
    shown = "{numref}`fig-activity` shows the size of the fleet"
    if summary.map:
        shown += ", and {numref}`fig-map` where it fished"
    return paragraphs(sentences(*said), f"{privacy}. {shown}.")


def targeting(report: Report) -> str:
    """How the days that targeted the stock were told from the others."""
    summary = report.results.logbooks
    if summary is None:
        return ""
    parts = [_told(report, "targeting")]
    mixture = summary.mixture
    if mixture:
        aic = listing(f"{value:,.0f}" for value in mixture.aic)
        if mixture.estimate.estimate:
            cut_off = (
                f"The highest component takes over at {with_interval(mixture.estimate, percent)}, "
                "by a bootstrap of the days."
            )
        else:
            cut_off = "One component is enough, so the data suggest no cut-off."
        parts.append(
            f"Normal mixtures were fitted to the logit of that share on the {mixture.days:,} days "
            "with a mixed catch ({numref}`fig-mixture`). With one to three components, AIC is "
            f"{aic}. {cut_off}"
        )
    if summary.target_shares or summary.zero_shares:
        parts.append("{numref}`fig-kinds-of-day` shows how the kinds of day have changed.")
    return paragraphs(*parts)


def exclusions(report: Report) -> str:
    """The share of fisher-days that is kept for the catch rates."""
    summary = report.results.logbooks
    if summary is None or not summary.indices:
        return ""
    kept = summary.exclusions[-1].records / summary.exclusions[0].records
    return (
        f"The rules in {{numref}}`tab-exclusions` keep {percent(kept)} of the fisher-days for the "
        "catch rates."
    )


def effort(report: Report) -> str:
    """How effort was measured and corrected for fishing power."""
    summary = report.results.logbooks
    if summary is None:
        return ""
    said = [_told(report, "effort")]
    if summary.effort_offset or summary.gear_power:
        said.append(
            "{numref}`fig-effort` shows the result. It enters a catch-rate model as if it were "
            "exact, so any error in its trend passes straight into the index."
        )
    return sentences(*said)


def gear(report: Report) -> str:
    """Where to see the changes in gear from which fishing power is estimated."""
    summary = report.results.logbooks
    if summary is None or summary.gear_uptake is None:
        return ""
    return "{numref}`fig-gear` shows how each gear in the model of fishing power has changed."


def harvest(report: Report) -> str:
    """How the harvest was summed, and what was added to the records."""
    summary = report.results.logbooks
    if summary is None or not report.assessment.settings.logbooks.harvest:
        return _told(report, "harvest")
    figures = []
    if summary.recreational:
        figures.append("{numref}`fig-recreational`")
    if summary.history:
        figures.append("{numref}`fig-reconstructions`")
    said = [_told(report, "harvest")]
    if figures:
        said.append(f"The results are in {listing(figures)}.")
    return paragraphs(
        "The commercial harvest is the sum of every record of the stock, by month and fleet.",
        sentences(*said),
    )


def rate_models(report: Report) -> str:
    """How these catch-rate models were fitted, and what standardising did to each trend."""
    summary = report.results.logbooks
    if summary is None or not summary.indices:
        return ""
    said = ["Gaussian models are fitted by REML."]
    if any(index.random_sd and "gaussian" not in index.family for index in summary.indices):
        said.append("Other models with random effects are fitted by penalised quasi-likelihood.")
    if any("hurdle" in index.family for index in summary.indices):
        said.append(
            "A hurdle model multiplies the chance of any catch by the catch when there is one."
        )
    outcomes = [f"- **{literal(index.name)}.** {_outcome(index)}" for index in summary.indices]
    return paragraphs(sentences(*said), "\n".join(outcomes))


def _outcome(index: IndexSummary) -> str:
    said = []
    if index.status != "ok":
        said.append("**This model is unreliable.**")
    said.append(_trends(index))
    said.extend(literal(warning) for warning in index.warnings)
    return sentences(*said)


def _trends(index: IndexSummary) -> str:
    """The change in the nominal and standardised rates, over the years in which both are known."""
    rates = np.array([index.annual.nominal, index.annual.estimate], dtype=float)
    rates = rates[:, (rates > 0).all(axis=0)]
    window = min(3, rates.shape[1] // 2)
    if window == 0:
        return ""
    nominal, standardised = rates[:, -window:].mean(axis=1) / rates[:, :window].mean(axis=1) - 1
    return (
        f"From the first {counted(window, 'year')} to the last, the nominal rate "
        f"{_movement(nominal)} and the standardised one {_movement(standardised)}."
    )


def _movement(change: float) -> str:
    direction = "rises" if change > 0 else "falls"
    return f"{direction} by {percent(abs(change))}"


def index_diagnostics(report: Report, number: int) -> str:
    """A section on the fit of one of `Assessment.fitted_indices`, counted from 1."""
    index = report.assessment.fitted_indices[number - 1]
    terms = [f"“{literal(name)}”" for name in index.influential(NOTABLE_INFLUENCE)]
    said = []
    if terms:
        said.append(
            f"A year's rate is moved by over {percent(NOTABLE_INFLUENCE)} by {listing(terms)} "
            f"({{numref}}`fig-influence-{number}`)."
        )
    residuals = "residuals of the positive catches" if "hurdle" in index.family else "residuals"
    said.append(f"{{numref}}`fig-rate-residuals-{number}` shows the {residuals}.")
    if index.fleet:
        said.append(
            f"{{numref}}`fig-fleet-{number}` shows how the fleet's power has changed as boats came "
            "and went. A boat that improves while it stays is not corrected for by its effect."
        )
    if index.regional:
        said.append(f"{{numref}}`fig-regions-{number}` compares the regions.")
    return paragraphs(f"## Diagnostics of {literal(index.name)}", sentences(*said))


# Whole passages, for chapters without the explanation in their Markdown: see `passages`.


def standardisation(report: Report) -> str:
    """What standardising a catch rate means, and what it did to each."""
    return passages.with_opening(passages.STANDARDISATION, rate_models(report))
