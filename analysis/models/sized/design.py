"""The observations, as the kernel reads them.

A *view* is a gear and a multiplier for each cell: what that gear would count or weigh. Each
observation is a weighted sum of *terms*, and a term is one view of the stock in one step.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from analysis.arrays import Array, Integers, Matrix
from analysis.inputs.sizes import SizeLimit
from analysis.models.sized import schedules
from analysis.models.sized.compositions import Sample
from analysis.models.sized.samples import bins, sampled, step_weights
from analysis.models.sized.schedules import cells
from analysis.models.sized.settings import Sized

STATUS = 0
"""The view that is exploitable biomass under the last year's rules."""
NOT_SEASONAL = -1


class Design(NamedTuple):
    """The first `index_terms` terms belong to observations of abundance, and the rest to samples.

    An observation's variance is `variance` times the square of its series' error, which is
    estimated between `least_sd` and `most_sd`. `log_q` is NaN where catchability is estimated.
    `harvests` is 1 for an observation of its gear's landings. `bins` has the class of the samples
    that each of the model's classes is in.
    """

    view_gear: Integers
    view_cells: Matrix
    term_owner: Integers
    term_step: Integers
    term_view: Integers
    term_weight: Array
    index_terms: int
    series: Integers
    season: Integers
    log_observed: Array
    variance: Array
    least_sd: Array
    most_sd: Array
    log_q: Array
    harvests: Integers
    bins: Integers
    proportions: Matrix
    least_size: Array
    most_size: Array
    composition_weight: float
    added_proportion: float


def design(
    assessment: Sized, observations: pd.DataFrame, samples: Sequence[Sample], offset: int = 0
) -> Design:
    """`offset` is the number of steps before the first year."""
    settings, steps = assessment.settings, assessment.steps_per_year
    views: dict[tuple[int, bytes], int] = {}
    terms: list[tuple[int, int, int, float]] = []

    def view(gear: str, multipliers: Matrix) -> int:
        key = list(settings.gears).index(gear), cells(multipliers).tobytes()
        return views.setdefault(key, len(views))

    view(settings.status_fleet, schedules.exploitable(assessment))
    for owner, row in enumerate(observations.itertuples()):
        for step in range(row.step, row.step + row.steps):
            seen = (
                view(*_indexed(assessment, row.name, step, row.position))
                if row.kind == "index"
                else STATUS
            )
            terms.append((owner, offset + step, seen, 1 / row.steps))
    index_terms = len(terms)
    for owner, sample in enumerate(samples):
        for step, weight in step_weights(assessment, sample).items():
            if (mask := sampled(assessment, sample, step)).any():
                terms.append((owner, offset + step, view(sample.name, mask), weight))

    groups = observations.groupby(["kind", "name"], sort=False)
    errors = np.array(
        [_errors(assessment, kind, name, rows) for (kind, name), rows in groups]
    ).T.copy()
    seasonal = [
        row.seasonal and settings.index_series(row.name).seasonal
        for row in observations.itertuples()
    ]
    harvests = [
        row.kind == "index" and settings.index_series(row.name).quantity == "harvest_t"
        for row in observations.itertuples()
    ]
    amounts = np.reshape(
        [s.amounts for s in samples], (len(samples), settings.sample_sizes.midpoints.size)
    )
    size_ranges = np.reshape(
        [s.size_range(settings.compositions) for s in samples], (-1, 2)
    ).T.copy()
    owners, term_steps, term_views = np.array([term[:3] for term in terms], np.int64).T.copy()
    return Design(
        view_gear=np.array([gear for gear, _ in views], dtype=np.int64),
        view_cells=np.array([np.frombuffer(multipliers) for _, multipliers in views]),
        term_owner=owners,
        term_step=term_steps,
        term_view=term_views,
        term_weight=np.array([term[3] for term in terms]),
        index_terms=index_terms,
        series=np.array(groups.ngroup(), dtype=np.int64),
        season=np.where(seasonal, observations.step % steps, NOT_SEASONAL).astype(np.int64),
        log_observed=np.log(observations.value.to_numpy(float)),
        variance=np.array(observations.log_variance.replace(0, 1), dtype=float),
        least_sd=errors[0],
        most_sd=errors[1],
        log_q=errors[2],
        harvests=np.array(harvests, dtype=np.int64),
        bins=bins(settings).astype(np.int64),
        proportions=amounts / amounts.sum(axis=1, keepdims=True),
        least_size=size_ranges[0],
        most_size=size_ranges[1],
        composition_weight=settings.compositions.weight,
        added_proportion=settings.compositions.added_proportion,
    )


def _indexed(assessment: Sized, name: str, step: int, position: int) -> tuple[str, Matrix]:
    """The gear of an index series, and the multiplier of each sex and size in a step."""
    settings = assessment.settings
    series = settings.index_series(name)
    gear, sexes = str(series.observes), series.sexes
    limits: Sequence[SizeLimit] = schedules.windows(assessment, name, step, position)
    if gear in settings.fleets:
        sexes = sexes or settings.kept_by(gear).sexes
        limits = limits or schedules.legal_sizes(assessment, gear, step)
    multipliers = schedules.admitted(settings, sexes, limits)
    if gear in settings.fleets and not (series.sexes or series.sizes):
        multipliers = schedules.retained(assessment, gear, step)
    return gear, multipliers * (
        1 if schedules.in_numbers(assessment, name) else schedules.weights(settings)
    )


def _errors(assessment: Sized, kind: str, name: str, rows: pd.DataFrame) -> tuple[float, ...]:
    """A series' least and most error, and its log catchability. With CVs, the error scales them."""
    if kind == "biomass":
        return 1.0, 1.0, 0.0
    series = assessment.settings.index_series(name)
    log_q = np.log(0.001 if series.quantity == "harvest_t" else series.catchability or np.nan)
    if rows.cv.any():
        return 1.0, 1.0 if series.cv_is_exact else np.inf, log_q
    return series.sd or schedules.LEAST_INDEX_SD, series.sd or np.inf, log_q
