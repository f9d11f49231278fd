"""How growth was estimated from length frequencies, and what came of it."""

from analysis.blocks import literal, paragraphs, sentences
from analysis.formatting import counted, exact
from analysis.report import Report


def method(report: Report) -> str:
    found, plan = report.results.growth, report.assessment.settings.growth_samples
    if found is None:
        return ""
    months = found.fits["combined"].months
    return paragraphs(
        f"The sizes of {sum(month.animals for month in months):,.0f} animals in "
        f"{counted(len(months), 'month')} are taken as a mixture of three "
        f"normal cohorts {{cite:p}}`sumpton2015`: the year's juveniles, and those 1 and "
        f"{exact(plan.oldest_age)} years older. "
        r"From the juveniles' mean $\mu_0$ in the first month of each year, at time $t_0$, a "
        r"cohort's mean follows",
        r"""$$
\mu(t) = L_\infty - (L_\infty - \mu_0) \exp\left(-\int_{t_0}^{t}
\max(0, k + k_c \cos 2\pi\tau + k_s \sin 2\pi\tau) d\tau\right),
$$ (eq-cohort)""",
        sentences(
            r"with $\tau$ in years from 1 January, so growth can pause but never reverse.",
            "Its variance is "
            + (
                "a quadratic in the mean."
                if plan.variance == "quadratic"
                else "a Ricker curve of the mean, plus a constant."
            ),
            "The MM algorithm fits these and each month's shares, without ever lowering the "
            "likelihood.",
            len(found.fits) > 1
            and "Each sex keeps the day of fastest growth that was found for both together.",
            f"The errors in {{numref}}`tab-growth` come from {found.bootstraps} resamples of the "
            f"animals within each month. They take the three cohorts as real, "
            "and months in which recruits are still arriving would bias the result.",
            "The population model uses these estimates."
            if plan.use
            else "The population model does not use these estimates.",
        ),
        found.status == "unreliable" and "**These estimates are unreliable.**",
        "\n".join(f"- {literal(warning)}" for warning in found.warnings),
    )
