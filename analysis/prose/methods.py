"""The methods that are the same for every model, as this assessment uses them."""

from analysis.blocks import paragraphs, sentences
from analysis.diagnostics.checklist import LARGEST_SIZE_SE, LEAST_SIZE_EVIDENCE
from analysis.formatting import exact, percent
from analysis.prose import passages
from analysis.report import Report


def model(report: Report) -> str:
    """The population model in outline, and its equations."""
    return paragraphs(
        f"The stock is described by a {report.model.name}. {report.model.outline} Its fixed "
        "settings are in {numref}`tab-settings` and its parameters in {numref}`tab-priors`.",
        report.model.equations,
    )


def assumptions(report: Report) -> str:
    """What the model assumes, as a list."""
    return "\n".join(f"- {assumption}" for assumption in report.model.assumptions)


def likelihood(report: Report) -> str:
    """What the estimates maximise, and how the optimum is searched for."""
    said = [
        "The estimates maximise the likelihood, with any priors as penalties, within the bounds "
        "in {numref}`tab-priors`."
    ]
    if any(parameter.role == "random" for parameter in report.setup.parameters):
        said.append("The random effects are integrated out by the Laplace approximation.")
    said.append("The search starts from several stock sizes and keeps the best optimum.")
    return sentences(*said)


def size_thresholds() -> str:
    """The thresholds at which the checklist calls the size of a stock undefined."""
    return (
        f"If the log likelihood falls by less than {LEAST_SIZE_EVIDENCE}, the 95% profile "
        "interval of stock size has no upper end, and the status is reported as undefined. It is "
        "also undefined if the log of stock size stops at a bound or has a standard error above "
        f"{exact(LARGEST_SIZE_SE)}."
    )


def posterior(report: Report) -> str:
    """How the posterior was sampled and what it is used for, if there is one."""
    if report.results.posterior is None:
        return ""
    return (
        "The posterior is sampled with the No-U-Turn Sampler, as {doc}`mcmc` describes. A "
        "parameter without a prior is uniform between its bounds. The posterior needs no normal "
        "approximation, so it gives the probabilities in this report. Where it is skewed, its "
        "median differs from the maximum likelihood estimate; both are shown."
    )


def control_rule(report: Report) -> str:
    """The reference points, the equation of the control rule, and how strategies are projected."""
    if not report.determined:
        return ""
    settings = report.advice
    opening = sentences(
        "Each constant fishing mortality $F$ leads, with recruitment that keeps to "
        f"{report.model.expected_recruitment}, to a steady biomass and yield. The largest such "
        r"yield is the maximum sustainable yield (MSY), and $F_{\mathrm{target}}$ is the $F$ that "
        f"holds biomass at {percent(settings.target_depletion)} of unfished.",
        _fishing_pattern(report),
        "The control rule sets each year's $F$ from $D$, the year before's biomass as a share "
        "of unfished:",
    )
    target = exact(settings.target_depletion)
    limit = exact(settings.limit_depletion)
    buffer = ""
    closing = []
    if settings.buffer < 1:
        buffer = exact(settings.buffer)
        closing.append("The leading factor is a buffer against uncertainty.")
    equation = rf"""$$
F = {buffer} F_{{\mathrm{{target}}}} \times
\min\left(1, \max\left(0, \frac{{D - {limit}}}
{{{target} - {limit}}}\right)\right).
$$ (eq-rule)"""
    closing.append(
        "Each strategy is projected at the estimate, with no deviations, and again from draws of "
        "the posterior, with the same random recruitment for every strategy."
    )
    return paragraphs(opening, equation, sentences(*closing))


def _fishing_pattern(report: Report) -> str:
    settings = report.advice
    if report.assessment.steps_per_year == 1:
        return ""
    if settings.fishing_by_month:
        return "Fishing is spread over the year as {numref}`tab-settings` gives."
    if settings.fishing_pattern == "recent":
        return f"Fishing is spread as it was in the last {settings.recent_years} years of fishing."
    return "Fishing is spread evenly over the year."


# Whole passages, for chapters without the explanation in their Markdown: see `passages`.


def estimation(report: Report) -> str:
    """How the parameters and their uncertainty are estimated, and how stock size is tested."""
    return paragraphs(
        sentences(likelihood(report), passages.STANDARD_ERRORS),
        sentences(passages.SIZE_TEST, size_thresholds()),
        posterior(report),
    )


def advice(report: Report) -> str:
    """The reference points, the control rule, and what the projections leave out."""
    return passages.with_closing(control_rule(report), passages.PERFECT_KNOWLEDGE)
