"""The options of a run and the names of its files, which every step of a study shares."""

from dataclasses import dataclass

RESULTS_FILE = "results.json"
POSTERIOR_FILE = "posterior.nc"


@dataclass(frozen=True)
class Options:
    """The choices that change what a run computes.

    `mcmc` samples the posterior, and `quick` shortens that sampling for a draft. `at_published`
    evaluates the model at its published parameters in place of fitting it.
    """

    mcmc: bool = False
    quick: bool = False
    at_published: bool = False
