"""The methods that are the same for every model, as this assessment uses them."""

from analysis.blocks import paragraphs, sentences
from analysis.diagnostics.checklist import LARGEST_SIZE_SE, LEAST_SIZE_EVIDENCE
from analysis.formatting import exact, percent
from analysis.report import Report


def model(report: Report) -> str:
    return paragraphs(
        f"The stock is described by a {report.model.name}. {report.model.outline} Its fixed "
        "settings are in {numref}`tab-settings` and its parameters in {numref}`tab-priors`.",
        report.model.equations,
    )


def assumptions(report: Report) -> str:
    return "\n".join(f"- {assumption}" for assumption in report.model.assumptions)


def estimation(report: Report) -> str:
    parameters = report.setup.parameters
    return paragraphs(
        sentences(
            "The estimates maximise the likelihood, with any priors as penalties, within the "
            "bounds in {numref}`tab-priors`.",
            any(p.role == "random" for p in parameters)
            and "The random effects are integrated out by the Laplace approximation.",
            "The search starts from several stock sizes and keeps the best optimum.",
            "Standard errors come from the Hessian, and those of other quantities from the delta "
            "method. The 95% confidence interval of a positive quantity is symmetric on the log "
            "scale, and that of steepness on the scale of $\\xi$. One that can be zero, such as "
            "the advised catch, has a symmetric interval that is cut off there.",
        ),
        sentences(
            "Catch and an index determine the size of a stock only if fishing has visibly moved "
            "it.",
            "To test this, the model is fitted again with the stock held so large that fishing has "
            "almost no effect, and with any prior or penalty on its size set aside.",
            f"If the log likelihood falls by less than {LEAST_SIZE_EVIDENCE}, the 95% profile "
            "interval of stock size has no upper end, and the status is reported as undefined.",
            "It is also undefined if the log of stock size stops at a bound or has a standard "
            f"error above {exact(LARGEST_SIZE_SE)}.",
        ),
        report.results.posterior
        and "The posterior is sampled with the No-U-Turn Sampler, as {doc}`mcmc` describes. A "
        "parameter without a prior is uniform between its bounds. The posterior needs no normal "
        "approximation, so it gives the probabilities in this report. Where it is skewed, its "
        "median differs from the maximum likelihood estimate; both are shown.",
    )


def advice(report: Report) -> str:
    if not report.determined:
        return ""
    settings = report.advice
    pattern = "evenly over the year"
    if settings.fishing_by_month:
        pattern = "over the year as {numref}`tab-settings` gives"
    elif settings.fishing_pattern == "recent":
        pattern = f"as it was in the last {settings.recent_years} years of fishing"
    return paragraphs(
        sentences(
            "Each constant fishing mortality $F$ leads, "
            f"with recruitment that keeps to {report.model.expected_recruitment}, to a steady "
            f"biomass and yield. The largest such yield is the maximum "
            "sustainable yield "
            r"(MSY), and $F_{\mathrm{target}}$ is the $F$ that holds biomass at "
            f"{percent(settings.target_depletion)} of unfished.",
            report.assessment.steps_per_year > 1 and f"Fishing is spread {pattern}.",
            "The control rule sets each year's $F$ from $D$, the year before's biomass as a share "
            "of unfished:",
        ),
        rf"""$$
F = {exact(settings.buffer) if settings.buffer < 1 else ""} F_{{\mathrm{{target}}}} \times
\min\left(1, \max\left(0, \frac{{D - {exact(settings.limit_depletion)}}}
{{{exact(settings.target_depletion)} - {exact(settings.limit_depletion)}}}\right)\right).
$$ (eq-rule)""",
        sentences(
            settings.buffer < 1 and "The leading factor is a buffer against uncertainty.",
            "Each strategy is projected at the estimate, with no deviations, and again "
            "from draws of the posterior, with the same random recruitment for every strategy.",
            "In each draw a rule knows that draw's true biomass and target $F$. The projections "
            "leave out the error of future assessments, and so understate the risk of such a rule.",
        ),
    )
