"""The convergence checklist for a posterior sample."""

from typing import NamedTuple

from analysis.arrays import Array
from analysis.diagnostics.checklist import caution, verdict
from analysis.estimates import Check, Value
from analysis.formatting import chance, percent
from analysis.models.parameters import Parameter
from analysis.results import Mixing


class Standard(NamedTuple):
    rhat: float
    ess: int
    divergent_share: float


MIXING_KEYS = ("rhat", "ess", "divergences")
FINAL = Standard(1.01, 400, 0.005)
DRAFT = Standard(1.05, 100, 0.02)
"""What a short run for a draft is held to."""


def check_mixing(mixing: Mixing, standard: Standard) -> list[Check]:
    worst_rhat = max(mixing.mixing, key=lambda name: mixing.mixing[name].rhat)
    worst_ess = min(mixing.mixing, key=lambda name: mixing.mixing[name].ess_bulk)
    total = mixing.chains * mixing.draws
    return [
        verdict(
            *("rhat", "R-hat", mixing.max_rhat < standard.rhat),
            f"The largest R-hat is {mixing.max_rhat:.3f}, for {worst_rhat} "
            f"(it must be below {standard.rhat}).",
            "Raise sampling.warmup and sampling.draws. If the chains still disagree, the data "
            "allow more than one answer: fix the parameter or give it a prior.",
        ),
        verdict(
            *("ess", "Effective sample size", mixing.min_ess_bulk >= standard.ess),
            f"The smallest bulk effective sample size is {int(mixing.min_ess_bulk):,}, for "
            f"{worst_ess} (at least {standard.ess} is needed).",
            "Raise sampling.draws.",
        ),
        verdict(
            *("divergences", "Divergences", mixing.divergences < standard.divergent_share * total),
            f"{mixing.divergences:,} of {total:,} draws diverged "
            f"(it must be under {standard.divergent_share:.1%}).",
            "Raise sampling.target_accept towards 0.99, or give weakly known parameters a prior.",
        ),
    ]


def check_size_tail(size: Parameter, draws: Array) -> Check:
    """Draws near the top of the range are there because of the bound, not because of the data."""
    share = float((draws > size.upper - 0.2 * (size.upper - size.lower)).mean())
    check = verdict(
        *("size_tail", "Upper tail of the posterior", share < 0.01),
        f"The top fifth of the range of {size.name} holds {chance(share)} of the draws."
        + (" The upper ends of posterior intervals depend on that range." if share >= 0.01 else ""),
        f"Rely on medians and lower limits, or give {size.name} a prior from other evidence.",
    )
    return caution(check)


def check_agreement(fitted: Value, sampled: Value) -> Check:
    """The likelihood's peak can lie well away from the bulk of the posterior."""
    gap = abs((fitted.estimate or 0) - (sampled.estimate or 0))
    close = gap <= (sampled.se or 0)
    check = verdict(
        *("agreement", "Agreement of the two estimates", close),
        f"Final biomass is {percent(fitted.estimate)} of unfished by maximum likelihood and "
        f"{percent(sampled.estimate)} at the posterior median, "
        f"{'less' if close else 'more'} than one posterior standard deviation apart.",
        "Weigh both estimates, and the posterior probabilities, before setting a catch.",
    )
    return caution(check)
