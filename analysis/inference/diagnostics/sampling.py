"""The convergence checklist for a posterior sample."""

from typing import NamedTuple

from analysis.core.arrays import Array
from analysis.core.estimates import Check, Value
from analysis.core.formatting import chance, percent
from analysis.inference.diagnostics.checklist import caution, verdict
from analysis.models.parameters import Parameter
from analysis.results import Mixing


class Standard(NamedTuple):
    """The limits on R-hat, effective sample size and divergences that a sample must meet."""

    rhat: float
    ess: int
    divergent_share: float


MIXING_KEYS = ("rhat", "ess", "divergences")
FINAL = Standard(rhat=1.01, ess=400, divergent_share=0.005)
DRAFT = Standard(rhat=1.05, ess=100, divergent_share=0.02)
"""What a short run for a draft is held to."""


def check_mixing(mixing: Mixing, standard: Standard) -> list[Check]:
    """Check the chains' R-hat, effective sample size and divergences against a standard."""
    worst_rhat = max(mixing.mixing, key=lambda name: mixing.mixing[name].rhat)
    worst_ess = min(mixing.mixing, key=lambda name: mixing.mixing[name].ess_bulk)
    total = mixing.chains * mixing.draws
    smoother = "Give weakly known parameters narrower priors."
    if mixing.target_accept < 0.99:
        smoother = f"Raise sampling.target_accept to 0.99. Failing that, {smoother.lower()}"
    return [
        verdict(
            key="rhat",
            name="R-hat",
            passed=mixing.max_rhat < standard.rhat,
            finding=f"The largest R-hat is {mixing.max_rhat:.3f}, for {worst_rhat} "
            f"(it must be below {standard.rhat}).",
            remedy="Raise sampling.warmup and sampling.draws. If the chains still disagree, the "
            "data allow more than one answer: fix the parameter or give it a prior.",
        ),
        verdict(
            key="ess",
            name="Effective sample size",
            passed=mixing.min_ess_bulk >= standard.ess,
            finding=f"The smallest bulk effective sample size is {int(mixing.min_ess_bulk):,}, for "
            f"{worst_ess} (at least {standard.ess} is needed).",
            remedy="Raise sampling.draws.",
        ),
        verdict(
            key="divergences",
            name="Divergences",
            passed=mixing.divergences < standard.divergent_share * total,
            finding=f"{mixing.divergences:,} of {total:,} draws diverged "
            f"(it must be under {standard.divergent_share:.1%}).",
            remedy=smoother,
        ),
    ]


def check_size_tail(size: Parameter, draws: Array) -> Check:
    """Caution against draws of stock size near the top of its range.

    Such draws are there because of the bound, not because of the data.
    """
    share = float((draws > size.upper - 0.2 * (size.upper - size.lower)).mean())
    passed = share < 0.01
    finding = f"The top fifth of the range of {size.name} holds {chance(share)} of the draws."
    if not passed:
        finding += " The upper ends of posterior intervals depend on that range."
    prior = "a narrower prior" if size.prior else "a prior"
    remedy = f"Rely on medians and lower limits, or give {size.name} {prior} from other evidence."
    return caution(verdict("size_tail", "Upper tail of the posterior", passed, finding, remedy))


def check_agreement(fitted: Value, sampled: Value) -> Check:
    """Caution if final depletion at the likelihood's peak is far from the posterior median."""
    gap = abs((fitted.estimate or 0) - (sampled.estimate or 0))
    close = gap <= (sampled.se or 0)
    finding = (
        f"Final biomass is {percent(fitted.estimate)} of unfished by maximum likelihood and "
        f"{percent(sampled.estimate)} at the posterior median, "
        f"{'less' if close else 'more'} than one posterior standard deviation apart."
    )
    remedy = "Weigh both estimates, and the posterior probabilities, before setting a catch."
    return caution(verdict("agreement", "Agreement of the two estimates", close, finding, remedy))
