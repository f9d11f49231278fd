"""The terms that the report uses."""

from analysis.core.formatting import percent
from analysis.report.context import Report

_TERMS = {
    "Advised catch": "A stated percentile of the catch that the control rule gives for next year. "
    "The lower the percentile, the smaller the chance of exceeding the rule's true catch.",
    "Biomass": "The weight of the animals that the fishery can take, averaged over a year.",
    "Catchability": "The factor that turns biomass into an index of abundance.",
    "Confidence interval": "A range, from the likelihood, that would hold the true value in 95% of "
    "repeated data sets if the model were right.",
    "Control rule": "A rule that sets fishing mortality from the state of the stock.",
    "Credible interval": "A range that holds 95% of the posterior probability.",
    "CV": "Coefficient of variation: a standard error divided by its estimate.",
    "Direction of biomass": "Whether the stock would settle above or below its last level, if "
    "fishing mortality stayed as it was in the last year. It can differ from the recent trend.",
    "Divergence": "A step at which the sampler lost accuracy. Many of them mean that it has missed "
    "part of the posterior.",
    "Effective sample size": "The number of independent draws that a correlated sample is worth.",
    "Fishing mortality (F)": "The instantaneous rate of death from fishing, per year.",
    "Hessian": "The curvature of the log likelihood at its peak, which gives the standard errors.",
    "Index of abundance": "A series, such as a catch rate, taken to be proportional to the stock.",
    "Maximum likelihood": "Estimation by the one set of parameter values that fits the data best.",
    "MCMC": "Markov chain Monte Carlo: a way to draw a sample from the posterior.",
    "MSY": "Maximum sustainable yield: the largest annual catch that can be taken indefinitely.",
    "Natural mortality (M)": "The instantaneous rate of death from all causes but fishing.",
    "Posterior": "The probability of each set of parameter values, given the data and the priors.",
    "Prior": "What is assumed about a parameter before the data are seen.",
    "R-hat": "A comparison of the sampler's chains, which is near 1 when they agree.",
    "Steepness": "The share of unfished recruitment that a fifth of unfished spawning produces.",
}


def terms(report: Report) -> str:
    """The general terms and the model's own, as a definition list in alphabetical order."""
    advice = report.advice
    entries = dict(_TERMS)
    if not report.has_stock_recruit:
        del entries["Steepness"]
    if not any(parameter.role == "mortality" for parameter in report.setup.parameters):
        del entries["Natural mortality (M)"]
    entries["Unfished"] = (
        f"The level at which the stock would settle with no fishing and steady {report.renewal}. "
        "Biomass as a share of it is called depletion in the results file."
    )
    entries |= report.model.glossary
    entries["Target"] = (
        f"The biomass that is aimed for: {percent(advice.target_depletion)} of unfished."
    )
    entries["Limit"] = (
        "The biomass below which the control rule stops fishing: "
        f"{percent(advice.limit_depletion)} of unfished."
    )
    return "\n\n".join(f"{term}\n: {entries[term]}" for term in sorted(entries, key=str.casefold))
