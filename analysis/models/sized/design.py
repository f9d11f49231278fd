"""The observations, as the kernel reads them.

A *view* is a gear and a multiplier for each cell: what that gear would count or weigh. Each
observation is a weighted sum of *terms*, and a term is one view of the stock in one step.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from analysis.core.arrays import Array, Integers, Matrix
from analysis.inputs.settings.sizes import SizeLimit
from analysis.models.sized import schedules
from analysis.models.sized.compositions import Sample
from analysis.models.sized.samples import bins, sampled, step_weights
from analysis.models.sized.schedules import cells
from analysis.models.sized.settings import Sized

STATUS = 0
"""The view that is exploitable biomass under the last year's rules."""
NOT_SEASONAL = -1
TONNES_PER_KG = 0.001


class Design(NamedTuple):
    """The views and terms, then the observations of abundance, then the size samples."""

    view_gear: Integers
    """By view: its place among the gears."""
    view_cells: Matrix
    """(views, cells): the kg or count of one selected animal."""
    term_owner: Integers
    """By term: the observation or sample that it belongs to."""
    term_step: Integers
    term_view: Integers
    term_weight: Array
    """By term: its share of its owner."""
    index_terms: int
    """This many terms belong to observations of abundance. The rest belong to samples."""
    series: Integers
    """By observation: the number of its series."""
    season: Integers
    """By observation: its step of the year, or `NOT_SEASONAL`."""
    log_observed: Array
    variance: Array
    """By observation: the variance of its log, over the square of its series' error."""
    least_sd: Array
    most_sd: Array
    """By series: the limits between which its error is estimated."""
    log_q: Array
    """By series: its log catchability, or NaN if that is estimated."""
    harvests: Integers
    """By observation: 1 if it is of its gear's landings, and otherwise 0."""
    bins: Integers
    """By class of the model: the class of the samples that it is in."""
    proportions: Matrix
    """(samples, classes of the samples): as observed."""
    least_size: Array
    most_size: Array
    """By sample: the limits between which its effective size is estimated."""
    composition_weight: float
    added_proportion: float


class _Term(NamedTuple):
    owner: int
    step: int
    view: int
    weight: float


class _Errors(NamedTuple):
    """One series' part of `Design.least_sd`, `most_sd` and `log_q`."""

    least_sd: float
    most_sd: float
    log_q: float


class _Views:
    """Numbers each distinct view as it is first asked for. `STATUS` comes first."""

    def __init__(self, assessment: Sized) -> None:
        self._gear_names = list(assessment.settings.gears)
        self._numbers: dict[tuple[str, bytes], int] = {}
        self.gears: list[int] = []
        self.cells: list[Array] = []
        self.number(assessment.settings.status_fleet, schedules.exploitable(assessment))

    def number(self, gear: str, multipliers: Matrix) -> int:
        """The number of the view with this gear, and these multipliers by sex and size."""
        key = (gear, multipliers.tobytes())
        if key not in self._numbers:
            self._numbers[key] = len(self.gears)
            self.gears.append(self._gear_names.index(gear))
            self.cells.append(cells(multipliers))
        return self._numbers[key]


def design(
    assessment: Sized, observations: pd.DataFrame, samples: Sequence[Sample], offset: int = 0
) -> Design:
    """Lay out the rows of `observations_by_step` and the size samples.

    `offset` is the number of steps that the model runs before the first year.
    """
    settings = assessment.settings
    views = _Views(assessment)
    index_terms = _index_terms(assessment, observations, views)
    terms = index_terms + _sample_terms(assessment, samples, views)

    groups = observations.groupby(["kind", "name"], sort=False)
    errors = [_errors(assessment, kind, name, rows) for (kind, name), rows in groups]
    seasonal = []
    harvests = []
    series_by_name = {name: settings.index_series(name) for name in observations.name.unique()}
    for row in observations.itertuples():
        series = series_by_name[row.name]
        seasonal.append(row.seasonal and series.seasonal)
        harvests.append(row.kind == "index" and series.quantity == "harvest_t")
    step_of_year = observations.step % assessment.steps_per_year

    sample_classes = settings.sample_sizes.midpoints.size
    amounts = np.reshape([sample.amounts for sample in samples], (len(samples), sample_classes))
    size_ranges = [sample.size_range(settings.compositions) for sample in samples]
    return Design(
        view_gear=np.array(views.gears, dtype=np.int64),
        view_cells=np.array(views.cells),
        term_owner=np.array([term.owner for term in terms], dtype=np.int64),
        term_step=np.array([offset + term.step for term in terms], dtype=np.int64),
        term_view=np.array([term.view for term in terms], dtype=np.int64),
        term_weight=np.array([term.weight for term in terms]),
        index_terms=len(index_terms),
        series=np.array(groups.ngroup(), dtype=np.int64),
        season=np.where(seasonal, step_of_year, NOT_SEASONAL).astype(np.int64),
        log_observed=np.log(observations.value.to_numpy(float)),
        variance=np.array(observations.log_variance.replace(0, 1), dtype=float),
        least_sd=np.array([each.least_sd for each in errors]),
        most_sd=np.array([each.most_sd for each in errors]),
        log_q=np.array([each.log_q for each in errors]),
        harvests=np.array(harvests, dtype=np.int64),
        bins=bins(settings).astype(np.int64),
        proportions=amounts / amounts.sum(axis=1, keepdims=True),
        least_size=np.array([least for least, _ in size_ranges], dtype=float),
        most_size=np.array([most for _, most in size_ranges], dtype=float),
        composition_weight=settings.compositions.weight,
        added_proportion=settings.compositions.added_proportion,
    )


def _index_terms(assessment: Sized, observations: pd.DataFrame, views: _Views) -> list[_Term]:
    """The terms of the observations of abundance, each of which is the mean over its steps."""
    rules_began = schedules.rules_began(assessment)
    known: dict[tuple[object, ...], int] = {}  # a series repeats its views until the rules change
    terms = []
    for owner, row in enumerate(observations.itertuples()):
        for step in range(row.step, row.step + row.steps):
            view = STATUS
            if row.kind == "index":
                key = (row.name, row.position, step - row.step, rules_began[step])
                if key not in known:
                    gear, multipliers = indexed_cells(assessment, row.name, step, row.position)
                    known[key] = views.number(gear, multipliers)
                view = known[key]
            terms.append(_Term(owner=owner, step=step, view=view, weight=1 / row.steps))
    return terms


def _sample_terms(assessment: Sized, samples: Sequence[Sample], views: _Views) -> list[_Term]:
    """The terms of the size samples: one for each step in which a sample could hold anything."""
    terms = []
    for owner, sample in enumerate(samples):
        for step, weight in step_weights(assessment, sample).items():
            shares = sampled(assessment, sample, step)
            if shares.any():
                view = views.number(sample.name, shares)
                terms.append(_Term(owner=owner, step=step, view=view, weight=weight))
    return terms


def indexed_cells(assessment: Sized, name: str, step: int, position: int) -> tuple[str, Matrix]:
    """The gear of an index series, and the multiplier of each sex and size in a step."""
    settings = assessment.settings
    series = settings.index_series(name)
    gear = str(series.observes)
    windows: Sequence[SizeLimit] = schedules.windows(assessment, name, step, position)
    if gear not in settings.fleets:
        shares = schedules.admitted(settings, series.sexes, windows)
    elif series.sexes or series.sizes:
        sexes = series.sexes or settings.kept_by(gear).sexes
        limits = windows or schedules.legal_sizes(assessment, gear, step)
        shares = schedules.admitted(settings, sexes, limits)
    else:
        shares = schedules.retained(assessment, gear, step)
    if schedules.in_numbers(assessment, name):
        return gear, shares
    return gear, shares * schedules.weights(settings)


def _errors(assessment: Sized, kind: str, name: str, rows: pd.DataFrame) -> _Errors:
    """The limits on a series' error, and its log catchability. With CVs, the error scales them."""
    if kind == "biomass":
        return _Errors(least_sd=1.0, most_sd=1.0, log_q=0.0)
    series = assessment.settings.index_series(name)
    if series.quantity == "harvest_t":
        log_q = np.log(TONNES_PER_KG)
    else:
        log_q = np.log(series.catchability or np.nan)
    if rows.cv.any():
        return _Errors(least_sd=1.0, most_sd=1.0 if series.cv_is_exact else np.inf, log_q=log_q)
    if series.sd:
        return _Errors(least_sd=series.sd, most_sd=series.sd, log_q=log_q)
    return _Errors(least_sd=schedules.LEAST_INDEX_SD, most_sd=np.inf, log_q=log_q)
