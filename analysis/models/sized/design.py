"""The observations, as the kernel reads them.

A *view* is what a gear would count or weigh for one animal of each cell: see `views`. Each
observation is a weighted sum of *terms*, and a term is one view of the stock in one step.
"""

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

import numpy as np
import pandas as pd

from analysis.core.arrays import Array, Integers, Matrix
from analysis.inputs.reading.discards import FRACTION
from analysis.inputs.settings.sizes import SizeLimit
from analysis.models.observations import observations_by_step
from analysis.models.sized import discards, schedules
from analysis.models.sized.compositions import Sample
from analysis.models.sized.samples import bins, sampled, step_weights
from analysis.models.sized.settings import Sized
from analysis.models.sized.views import Views, as_columns

STATUS = 0
"""The view that is exploitable biomass under the last year's rules."""
NOT_SEASONAL = -1
TONNES_PER_KG = 0.001


class Design(NamedTuple):
    """The views and terms, the observations of abundance, the size samples and the discards."""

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
    """By block of a series: its log catchability, or NaN if that is estimated."""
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
    view_row: Integers
    view_curve: Integers
    view_curved: Matrix
    """With `view_gear` and `view_cells`, the fields of each `views.View`."""
    block: Integers
    """By observation of abundance: the number of its series' block, which has one catchability."""
    discard_total: Integers
    """By term of the discards: it adds to those of observation i if this is 2 i, and to the
    landings that they are divided by if it is 2 i + 1."""
    discard_step: Integers
    discard_view: Integers
    log_discards: Array
    """By observation of discards: the log of the amount, or of the odds of the fraction."""
    discard_sd: Array
    joins_tails: int
    """1 if the empty tails of each size sample are joined to their neighbours, and else 0."""


class Term(NamedTuple):
    """One view of the stock in one step, and its share of the observation that owns it."""

    owner: int
    step: int
    view: int
    weight: float


class _Errors(NamedTuple):
    """One series' part of `Design.least_sd` and `most_sd`."""

    least_sd: float
    most_sd: float


def design(
    assessment: Sized,
    observations: pd.DataFrame,
    samples: Sequence[Sample],
    offset: int = 0,
    views: Views | None = None,
) -> Design:
    """Lay out the rows of `observations_by_step`, the size samples and the discards.

    `offset` is the number of steps that the model runs before the first year. Any `views` that are
    given are added to.
    """
    settings = assessment.settings
    views = views or Views(assessment)
    index_terms = _index_terms(assessment, observations, views)
    terms = index_terms + sample_terms(assessment, samples, views)
    discarded = discards.observed(assessment)
    discard_terms = _discard_terms(assessment, discarded, views)

    groups = observations.groupby(["kind", "name"], sort=False)
    errors = [_errors(assessment, kind, name, rows) for (kind, name), rows in groups]
    blocks = catchability_blocks(assessment, observations)
    distinct_blocks = list(dict.fromkeys(blocks))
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
        **as_columns(views.views),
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
        log_q=np.array([_log_q(assessment, block) for block in distinct_blocks], dtype=float),
        harvests=np.array(harvests, dtype=np.int64),
        bins=bins(settings).astype(np.int64),
        proportions=amounts / amounts.sum(axis=1, keepdims=True),
        least_size=np.array([least for least, _ in size_ranges], dtype=float),
        most_size=np.array([most for _, most in size_ranges], dtype=float),
        composition_weight=settings.compositions.weight,
        added_proportion=settings.compositions.added_proportion,
        block=np.array([distinct_blocks.index(block) for block in blocks], dtype=np.int64),
        discard_total=np.array([term.owner for term in discard_terms], dtype=np.int64),
        discard_step=np.array([offset + term.step for term in discard_terms], dtype=np.int64),
        discard_view=np.array([term.view for term in discard_terms], dtype=np.int64),
        log_discards=np.array([row.log_value for row in discarded], dtype=float),
        discard_sd=np.array([row.sd for row in discarded], dtype=float),
        joins_tails=int(settings.compositions.joined_tails),
    )


class Block(NamedTuple):
    """The years in which a series has one catchability. The first is said to start in year 0."""

    kind: str
    name: str
    start: int


def catchability_blocks(assessment: Sized, observations: pd.DataFrame) -> list[Block]:
    """The block of each row of `observations_by_step`."""
    series = assessment.settings.series
    blocks = []
    columns = (observations[column].tolist() for column in ("kind", "name", "year"))
    for kind, name, year in zip(*columns, strict=True):
        start = series[name].block(year)[0] if kind == "index" and name in series else 0
        blocks.append(Block(kind, name, start))
    return blocks


def catchability_keys(assessment: Sized) -> dict[Block, str]:
    """Each block that has observations, with the key of its catchability among the quantities.

    A series' latest is `catchability:NAME`. An earlier one adds the year in which it was replaced.
    """
    if "blocks" not in assessment.worked_out:
        blocks = dict.fromkeys(catchability_blocks(assessment, observations_by_step(assessment)))
        keys = {}
        for block in blocks:
            later = [own.start for own in blocks if own[:2] == block[:2] and own > block]
            keys[block] = f"catchability:{block.name}" + (f", before {min(later)}" if later else "")
        assessment.worked_out["blocks"] = keys
    return dict(assessment.worked_out["blocks"])


def _log_q(assessment: Sized, block: Block) -> float:
    """A block's log catchability, or NaN if that is estimated."""
    if block.kind == "biomass":
        return 0.0
    series = assessment.settings.index_series(block.name)
    if series.quantity == "harvest_t":
        return np.log(TONNES_PER_KG)
    _, catchability = series.block(block.start)
    return np.log(catchability or np.nan)


def _discard_terms(
    assessment: Sized, discarded: Sequence[discards.Discarded], views: Views
) -> list[Term]:
    """The terms of the discards. Each is owned by one of the totals of `Design.discard_total`."""
    terms = []
    for place, row in enumerate(discarded):
        for step in row.steps:
            view = views.number(row.name, step, partial(discards.released, assessment, row, step))
            terms.append(Term(owner=2 * place, step=step, view=view, weight=1.0))
            if row.unit == FRACTION:
                view = views.number(row.name, step, partial(discards.landed, assessment, row, step))
                terms.append(Term(owner=2 * place + 1, step=step, view=view, weight=1.0))
    return terms


def _index_terms(assessment: Sized, observations: pd.DataFrame, views: Views) -> list[Term]:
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
                    gear = str(assessment.settings.index_series(row.name).observes)
                    multipliers = partial(_indexed, assessment, row.name, step, row.position)
                    known[key] = views.number(gear, step, multipliers)
                view = known[key]
            terms.append(Term(owner=owner, step=step, view=view, weight=1 / row.steps))
    return terms


def sample_terms(assessment: Sized, samples: Sequence[Sample], views: Views) -> list[Term]:
    """The terms of samples: one for each step in which a sample could hold anything."""
    terms = []
    for owner, sample in enumerate(samples):
        for step, weight in step_weights(assessment, sample).items():
            number = views.number(sample.name, step, partial(sampled, assessment, sample, step))
            if views.views[number].cells.any() or views.views[number].curved.any():
                terms.append(Term(owner=owner, step=step, view=number, weight=weight))
    return terms


def _indexed(assessment: Sized, name: str, step: int, position: int, curve: float) -> Matrix:
    return indexed_cells(assessment, name, step, position, curve)[1]


def indexed_cells(
    assessment: Sized, name: str, step: int, position: int, curve: Matrix | float = 1.0
) -> tuple[str, Matrix]:
    """The gear of an index series, and the multiplier of each sex and size in a step.

    `curve` is the value of a fleet's retention curve. A series with sizes of its own ignores it.
    """
    settings = assessment.settings
    series = settings.index_series(name)
    gear = str(series.observes)
    windows: Sequence[SizeLimit] = schedules.windows(assessment, name, step, position)
    if gear not in settings.fleets:
        shares = schedules.admitted(settings, series.sexes, windows)
    elif series.sexes or series.sizes:
        sexes = series.sexes or settings.kept_by(gear).sexes
        limits = windows or schedules.legal_sizes(assessment, gear, step)
        shares = schedules.admitted(settings, sexes, limits) * (1.0 if series.sizes else curve)
    else:
        shares = schedules.retained(assessment, gear, step) * curve
    if schedules.in_numbers(assessment, name):
        return gear, shares
    return gear, shares * schedules.weights(settings)


def _errors(assessment: Sized, kind: str, name: str, rows: pd.DataFrame) -> _Errors:
    """The limits on a series' error. With CVs, the error scales them."""
    if kind == "biomass":
        return _Errors(least_sd=1.0, most_sd=1.0)
    series = assessment.settings.index_series(name)
    if rows.cv.any():
        return _Errors(least_sd=1.0, most_sd=1.0 if series.cv_is_exact else np.inf)
    if series.sd:
        return _Errors(least_sd=series.sd, most_sd=series.sd)
    return _Errors(least_sd=schedules.LEAST_INDEX_SD, most_sd=np.inf)
