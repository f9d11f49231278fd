"""What a chapter works from: an assessment's inputs beside its saved results."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from analysis.core.arrays import Array, Matrix
from analysis.core.formatting import money, ordinal
from analysis.core.markup import literal
from analysis.inference.draws import read_chains
from analysis.inputs.assessment import Assessment
from analysis.inputs.past import Past, read_past
from analysis.inputs.settings import Advice
from analysis.inputs.settings.economics import Economics
from analysis.models import load
from analysis.models.protocol import Description, Setup
from analysis.results import Estimates, Headline, Results, read_results
from analysis.results.reliance import reliance_tag
from analysis.workflow.base_fit.saved import POSTERIOR_FILE, RESULTS_FILE
from analysis.workflow.pool import Pool
from analysis.workflow.refits.saved import reviewed_results


class Estimator(NamedTuple):
    """What a report calls an estimator's central value, its interval, and the source of draws."""

    estimate: str
    interval: str
    draws: str

    @property
    def note(self) -> str:
        """A sentence that labels a figure or a table."""
        return f"Estimates are {self.estimate.lower()}s, with {self.interval}s."


POSTERIOR = Estimator(
    estimate="Posterior median", interval="95% credible interval", draws="the posterior"
)
LIKELIHOOD = Estimator(
    estimate="Maximum likelihood value",
    interval="95% confidence interval",
    draws="the normal approximation to the likelihood",
)


@dataclass(frozen=True)
class Report:
    """`earlier` holds the results of the report that this one is compared with, if any.

    `past` holds every past assessment that is laid over this one.
    """

    setup: Setup
    results: Results
    directory: Path
    earlier: Results | None = None
    past: tuple[Past, ...] = ()

    @property
    def assessment(self) -> Assessment[Any]:
        return self.setup.assessment

    @property
    def advice(self) -> Advice:
        return self.assessment.settings.advice

    @property
    def headline(self) -> Headline:
        """The one status and one catch that the report states."""
        assert self.results.headline is not None
        return self.results.headline

    @property
    def lead(self) -> Estimates:
        """The trajectories and reference points of the headline's estimator."""
        return self.results.lead

    @property
    def posterior_leads(self) -> bool:
        """Whether the headline is from the posterior. If not, it is by maximum likelihood."""
        return self.headline.estimator == "posterior"

    @property
    def estimator(self) -> Estimator:
        """The words for the headline's estimator."""
        return POSTERIOR if self.posterior_leads else LIKELIHOOD

    @property
    def percentile(self) -> str:
        """The percentile at which the catch is advised, as in '35th percentile'."""
        return f"{ordinal(self.headline.advice_percentile)} percentile"

    @property
    def determined(self) -> bool:
        """Whether there is a stock size, from the data or from what the result rests on.

        If not, nothing that depends on it is shown.
        """
        return self.results.has_stock_size

    @property
    def unreliable(self) -> bool:
        return self.results.status == "unreliable"

    @property
    def reliance(self) -> str:
        """A sentence in MyST on what the result rests on, or "" if that is the data."""
        if not self.results.rests_on:
            return ""
        return f"**This result {literal(self.results.reliance)}.**"

    @cached_property
    def model(self) -> Description:
        return self.setup.describe()

    @property
    def has_recruitment(self) -> bool:
        """Whether the model has recruits, and with them a series of their deviations."""
        return "recruits" in self.results.annual

    @property
    def has_stock_recruit(self) -> bool:
        """Whether the model's recruits follow a stock-recruit curve."""
        return self.model.stock_recruit and bool(self.results.stock_recruit.x)

    @property
    def renewal(self) -> str:
        """The word for what renews the stock, and may vary at random from year to year."""
        return "recruitment" if self.has_recruitment else "production"

    @property
    def expected_renewal(self) -> str:
        """What that keeps to when it does not vary."""
        return self.model.expected_recruitment if self.has_recruitment else "its expected level"

    @cached_property
    def chains(self) -> dict[str, Matrix]:
        """The posterior of each parameter, by chain and draw."""
        return read_chains(self.directory / POSTERIOR_FILE)

    def year(self, position: int) -> str:
        """The label of an assessed year: 0 is the first and -1 the last."""
        return self.assessment.calendar.label(self.assessment.years[position])

    @property
    def next_year(self) -> str:
        return self.assessment.calendar.label(self.assessment.years[-1] + 1)

    @property
    def landed_t(self) -> Array:
        """The catch by year. The model gives the weight of any that was counted."""
        return np.array(self.results.catch_t, dtype=float)

    @property
    def recent_catch_t(self) -> float:
        return self.assessment.recent_mean(self.landed_t)

    @property
    def biomass(self) -> str:
        """What depletion measures, to start a sentence or a label."""
        return self.model.biomass.capitalize()

    @property
    def economics(self) -> Economics:
        return self.assessment.settings.economics

    def money(self, value: float | None) -> str:
        """As MyST."""
        return (
            literal(money(value, self.economics.currency))
            .replace(" ", "\N{NO-BREAK SPACE}")
            .replace("\\.", ".")
            .replace("\\,", ",")
        )

    @property
    def recent_span(self) -> str:
        years = self.assessment.recent_years
        return self.assessment.calendar.span(years[0], years[-1])

    def caveats(self, *, fitted: bool = True) -> list[str]:
        """What must travel with a figure or table, wherever it is copied."""
        tag = reliance_tag(self.results.rests_on, determined=self.results.stock_size_determined)
        return [
            *["Simulated data"] * (self.results.data_status == "simulated"),
            *["Unreliable fit"] * (fitted and self.unreliable),
            *[tag[:1].upper() + tag[1:]] * (fitted and bool(tag)),
            *["Draft"] * (fitted and self.results.draft),
        ]

    def caption(self, text: str, *, fitted: bool = True) -> str:
        """A caption, followed by any warnings about the fit that it shows."""
        if fitted and self.unreliable:
            text += " **The fit is unreliable.**"
        if fitted and self.reliance:
            text += f" {self.reliance}"
        return text


_kept: dict[str, Report] | None = None


def keep_open_reports() -> None:
    """Have `open_report` give the same report again, without looking at its folder.

    It is for a process that lasts only as long as one build.
    """
    global _kept
    _kept = {}


def open_report(
    source: str | Path,
    *,
    quick: bool = False,
    through: int | None = None,
    since: str | Path | None = None,
    pool: Pool | None = None,
    past: Sequence[str | Path] = (),
) -> Report:
    """An assessment with all that its report shows, from the cache or else computed now."""
    request = str((source, quick, through, since, list(past)))
    if _kept is not None and request in _kept:
        return _kept[request]
    setup = load(source, through=through)
    earlier_output = Path(since).expanduser() if since else None
    read_past(setup.assessment, past)  # so that a wrong path is refused before any fit
    saved = reviewed_results(setup, quick=quick, since=earlier_output, pool=pool or Pool())
    earlier = read_results(earlier_output / RESULTS_FILE) if earlier_output else None
    overlaid = read_past(setup.assessment, past, since=earlier_output)
    report = Report(setup, saved.results, saved.directory, earlier, past=overlaid)
    if _kept is not None:
        _kept[request] = report
    return report
