"""What each diagnostic found."""

from analysis.core.formatting import counted, decimals, listing
from analysis.core.inline_marks import literal_with_code
from analysis.core.markup import literal, sentences
from analysis.inference.diagnostics.suspects import SUSPECT_VALUE
from analysis.report.context import Report
from analysis.report.prose import passages
from analysis.report.prose.facts import by_likelihood

_RETROSPECTIVE_QUANTITIES = {
    "biomass_t": "biomass",
    "depletion": "its share of unfished",
    "fishing_mortality": "F",
}


def tally(report: Report) -> str:
    """How many diagnostics failed or raised a caution."""
    found = report.results.diagnostics
    if found is None:
        return ""
    outcomes = [score.outcome for score in found.scorecard]
    said = [
        f"Of the {len(outcomes)} diagnostics in {{numref}}`tab-scorecard`, "
        f"{outcomes.count('fail') or 'none'} failed and "
        f"{outcomes.count('caution') or 'none'} raised a caution."
    ]
    said.append(by_likelihood(report, "The fits that are compared here"))
    if report.results.draft:
        said.append("This draft ran fewer fits than a full build.")
    return sentences(*said)


def finding(report: Report, key: str) -> str:
    """The scorecard's verdict on the diagnostic with this key, or nothing if it was not tested."""
    found = report.results.diagnostics
    if found is None:
        return ""
    for score in found.scorecard:
        if score.key == key and score.outcome != "not tested":
            return literal(score.finding)
    return ""


def peels(report: Report) -> str:
    """How far the retrospective analysis goes back, its verdict, and Mohn's rho."""
    found = report.results.diagnostics
    verdict = finding(report, "retrospective")
    if found is None or not verdict:
        return ""
    said = [f"The peels go back {counted(len(found.peels), 'year')}."]
    if report.results.logbooks:
        said.append("Indices from logbooks are cut short, not standardised again.")
    said.append(verdict)
    values = [
        f"{decimals(2)(found.mohns_rho[key])} for {name}"
        for key, name in _RETROSPECTIVE_QUANTITIES.items()
        if found.mohns_rho.get(key) is not None
    ]
    if values:
        said.append(f"In full, it is {listing(values)}.")
    return sentences(*said)


def influence(report: Report) -> str:
    """The most influential observation, and how far the advice moves without it."""
    found = report.results.influence
    if found is None:
        return ""
    return sentences(literal(found.summary), by_likelihood(report, "Both fits"))


def suspect_values(report: Report) -> str:
    """What looks like a slip in the tables or in the residuals, as a list."""
    checks = [check for check in report.results.checks if check.key == SUSPECT_VALUE]
    said = [literal_with_code(f"{check.finding} {check.remedy}") for check in checks]
    if len(said) == 1:
        return said[0]
    return "\n".join(f"- {text}" for text in said)


# Whole passages, for chapters without the explanation in their Markdown: see `passages`.


def overview(report: Report) -> str:
    """The tally of the diagnostics, and what a pass or a failure means."""
    return passages.with_closing(tally(report), passages.SCORECARD)


def retrospective(report: Report) -> str:
    """What a retrospective analysis is, and what it found."""
    return passages.with_opening(passages.RETROSPECTIVE, peels(report))


def hindcasts(report: Report) -> str:
    """What the hindcasts are, and what they found."""
    return passages.with_opening(passages.HINDCASTS, finding(report, "hindcast"))


def residuals(report: Report) -> str:
    """How the residuals are tested."""
    if report.results.diagnostics is None:
        return ""
    return passages.RESIDUALS


def predictive(report: Report) -> str:
    """What a posterior predictive check is, and what it found."""
    return passages.with_opening(passages.PREDICTIVE, finding(report, "predictive"))


def profiles(report: Report) -> str:
    """What a likelihood profile is, and what the profiles found."""
    return passages.with_opening(passages.PROFILES, finding(report, "profile"))


def jitter(report: Report) -> str:
    """Why the fit is repeated from random starts, and what they found."""
    return passages.with_opening(passages.JITTER, finding(report, "jitter"))


def priors(report: Report) -> str:
    """Why priors are compared with posteriors, and what that found."""
    return passages.with_opening(passages.PRIORS, finding(report, "priors"))


def correlations(report: Report) -> str:
    """What a strong correlation between parameters means, and whether there is one."""
    return passages.with_opening(passages.CORRELATIONS, finding(report, "correlations"))


def self_test(report: Report) -> str:
    """What the simulation self-test is, and what it found."""
    return passages.with_opening(passages.SELF_TEST, finding(report, "self_test"))
