"""The methods that are the same for every model, as this assessment uses them."""

import math

from analysis.core.estimates import Z_95
from analysis.core.formatting import decimals, exact, listing, percent
from analysis.core.markup import paragraphs, sentences
from analysis.inference.diagnostics.checklist import LARGEST_SIZE_SE, LEAST_SIZE_EVIDENCE
from analysis.models.parameters import DERIVED, INDEX_SPREAD_PRIOR, RECRUITMENT_SPREAD_PRIOR
from analysis.report.context import Report
from analysis.report.prose import passages
from analysis.report.prose.facts import estimator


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
    """What the fit maximises, how the optimum is searched for, and any default priors."""
    said = [
        "The fit maximises the likelihood, with any priors as penalties, within the bounds in "
        "{numref}`tab-priors`."
    ]
    if _has_random_effects(report):
        said.append(
            "The random effects are integrated out by the Laplace approximation, which gives the "
            "marginal likelihood. The search walks down that likelihood from the largest stock "
            "allowed. It goes on from the peaks that it passes and from the start in the "
            "settings, and keeps the best optimum."
        )
    else:
        said.append(
            "The search begins from the start in the settings and from several other stock sizes, "
            "and keeps the best optimum."
        )
    return paragraphs(sentences(*said), _default_priors(report), _own_units(report))


def _own_units(report: Report) -> str:
    """How the priors on steepness, depletion and unfished biomass enter the fit."""
    said = []
    for parameter in report.setup.parameters:
        if parameter.as_steepness and parameter.prior:
            said.append(
                f"The prior for steepness is {parameter.prior.in_words}. It is carried over "
                r"exactly to $\xi$, the parameter that is estimated."
            )
    derived = [item for parameter in report.setup.parameters for item in parameter.derived]
    for item in derived:
        if item.fixed:
            said.append(
                f"{DERIVED[item.name].capitalize()} is fixed at {exact(item.prior.centre)}, by a "
                f"lognormal prior whose log has a standard deviation of {exact(item.prior.log_sd)}."
            )
        else:
            said.append(f"The prior for {DERIVED[item.name]} is {item.prior.in_words}.")
    names = {item.name for item in derived}
    if "unfished_biomass_t" in names:
        said.append("Unfished biomass is in tonnes.")
    if names & {"first_depletion", "final_depletion"}:
        said.append(
            "Depletion follows from all the parameters, so its prior counts as one more "
            "observation."
        )
    if "final_depletion" in names:
        said.append("A retrospective fit applies it to its own last year.")
    if derived:
        said.append("The test of stock size sets aside any prior on depletion or unfished biomass.")
    return sentences(*said, report.reliance)


def _has_random_effects(report: Report) -> bool:
    return any(p.role == "random" and p.estimated for p in report.setup.parameters)


def _default_priors(report: Report) -> str:
    """The priors of the spreads that the settings do not name."""
    described = []
    for parameter in report.setup.parameters:
        prior = parameter.prior
        is_default = prior is RECRUITMENT_SPREAD_PRIOR or prior is INDEX_SPREAD_PRIOR
        if prior and is_default and parameter.estimated:
            median = math.exp(prior.log_mean)
            factor = math.exp(Z_95 * prior.log_sd)
            described.append(
                f"${parameter.symbol}$ has a median of {decimals(2)(median)} (95% from "
                f"{decimals(2)(median / factor)} to {decimals(2)(median * factor)})"
            )
    if not described:
        return ""
    return (
        f"The data can seldom tell variation in {report.renewal} from error in an index, and the "
        "likelihood alone often puts one of them at zero. A spread that the settings do not name "
        f"therefore has a weak lognormal prior, in which {listing(described)}."
    )


def size_thresholds() -> str:
    """The thresholds at which the checklist calls the size of a stock undefined."""
    return (
        f"If the log likelihood falls by less than {LEAST_SIZE_EVIDENCE}, the 95% profile "
        "interval of stock size has no upper end, and the status is reported as undefined. It is "
        "also undefined if the log of stock size stops at a bound or has a standard error above "
        f"{exact(LARGEST_SIZE_SE)}. The exception is a size that is settled by a prior in the "
        "settings, or by a penalty that the test sets aside in the same way. It is shown, and "
        "labelled with what it rests on. A search that fails is reported as that, and is no "
        "evidence about the data."
    )


def posterior(report: Report) -> str:
    """How the posterior was sampled, and which estimator leads the report."""
    if report.results.posterior is None:
        return ""
    said = [
        "The posterior is sampled with the No-U-Turn Sampler, as {doc}`mcmc` describes. A "
        "parameter without a prior is uniform between its bounds."
    ]
    if report.determined:
        said.append(
            "The status, the advice and the projections all come from one estimator. That is the "
            "posterior whenever it converges, because it needs no normal approximation and allows "
            "for lopsided uncertainty. Otherwise it is maximum likelihood."
        )
        said.append(f"**{estimator(report)}**")
        said.append(
            "Fits to the data, the yield curve and everything that needs the model fitted again "
            "are by maximum likelihood in any case."
        )
    return sentences(*said)


def control_rule(report: Report) -> str:
    """The reference points, the equation of the control rule, and how strategies are projected."""
    if not report.determined:
        return ""
    settings = report.advice
    opening = sentences(
        f"Each constant fishing mortality $F$ leads, with {report.renewal} that keeps to "
        f"{report.expected_renewal}, to a steady biomass and yield. The largest such "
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
    closing.append(_percentile(report))
    return paragraphs(opening, equation, sentences(*closing), _projection(report))


def _percentile(report: Report) -> str:
    """How one advised catch is taken from the uncertain catch of the rule."""
    opening = f"The advised catch is the {report.percentile} of the rule's catch next year"
    if report.posterior_leads:
        return f"{opening}, over the posterior."
    return (
        f"{opening}, with final biomass and the catch at the target $F$ taken as jointly lognormal."
    )


def _projection(report: Report) -> str:
    """What the strategies are projected from, and how their recruitment is centred."""
    future = report.results.future_recruitment
    if future is None:
        return "Each strategy is projected at the estimate, with no deviations."
    opening = f"Each strategy is projected over draws from {report.estimator.draws}"
    if not future.sd:
        return f"{opening}."
    drift = "Good years add more than bad years take away, which would carry the stock above"
    change = "taken off"
    if (future.share_of_half_variance or 0) < 0:
        drift = "Bad years take away more than good years add, which would carry the stock below"
        change = "added to"
    return (
        f"{opening}, with the same random {report.renewal} for every strategy. {drift} its "
        "reference points. A "
        rf"share of $\sigma^2 / 2$ is therefore {change} each log deviation, where $\sigma$ is "
        "their standard deviation. The share is found by simulation, so that the median of an "
        "unfished stock settles at the unfished level. If the target $F$ would then leave median "
        "biomass more than 1.5 percentage points under the target, it is lowered until it does "
        "not, for the advice as well."
    )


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
