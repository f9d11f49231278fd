"""How growth was estimated from length frequencies, and what came of it."""

from analysis.core.formatting import counted, exact
from analysis.core.markup import literal, paragraphs, sentences
from analysis.report.context import Report
from analysis.report.prose import passages

_VARIANCE = {
    "ricker": "A cohort's variance is a Ricker curve of the mean, plus a constant.",
    "quadratic": "A cohort's variance is a quadratic in the mean.",
    "four-parameter": r"A cohort's variance is $a \mu e^{-b \mu} + \exp(c (1 - e^{-d \mu}))$, for "
    r"a mean $\mu$ in millimetres.",
}


def samples(report: Report) -> str:
    """The animals that were measured, and the cohorts into which they are divided."""
    found = report.results.growth
    if found is None:
        return ""
    months = found.fits["combined"].months
    animals = sum(month.animals for month in months)
    oldest_age = report.assessment.settings.growth_samples.oldest_age
    return (
        f"The sizes of {animals:,.0f} animals in {counted(len(months), 'month')} are taken as a "
        "mixture of three normal cohorts {cite:p}`sumpton2015`: the year's juveniles, and those 1 "
        f"and {exact(oldest_age)} years older."
    )


def fitting(report: Report) -> str:
    """How the cohorts were fitted, whether the model uses the result, and any warnings."""
    found = report.results.growth
    if found is None:
        return ""
    plan = report.assessment.settings.growth_samples
    said = [_VARIANCE[plan.variance]]
    said.append(
        "The MM algorithm fits these and each month's shares, without ever lowering the likelihood."
    )
    if len(found.fits) > 1:
        said.append("Each sex keeps the day of fastest growth that was found for both together.")
    said.append(
        f"The errors in {{numref}}`tab-growth` come from {found.bootstraps} resamples of the "
        "animals within each month. They take the three cohorts as real, and months in which "
        "recruits are still arriving would bias the result."
    )
    if plan.use:
        said.append("The population model uses these estimates.")
    else:
        said.append("The population model does not use these estimates.")
    verdict = "**These estimates are unreliable.**" if found.status == "unreliable" else ""
    warnings = "\n".join(f"- {literal(warning)}" for warning in found.warnings)
    return paragraphs(sentences(*said), verdict, warnings)


# Whole passages, for chapters without the explanation in their Markdown: see `passages`.


def method(report: Report) -> str:
    """The samples, the equation of growth, and how it was fitted."""
    if report.results.growth is None:
        return ""
    return sentences(samples(report), passages.COHORT_GROWTH, fitting(report))
