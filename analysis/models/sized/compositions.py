"""Size compositions, sorted into a model's classes."""

from collections.abc import Mapping, Sequence
from typing import Any, Literal, NamedTuple

import numpy as np
import pandas as pd
from pydantic import Field

from analysis.arrays import Array
from analysis.inputs.assessment import Assessment
from analysis.inputs.compositions import SAMPLE
from analysis.inputs.findings import Findings
from analysis.inputs.records import WHOLE_YEAR
from analysis.inputs.sizes import TOLERANCE_MM, Lengths, Sizes
from analysis.inputs.values import Name, NotNegative, Positive
from analysis.results import CompositionFit

LEAST_SAMPLE_SIZE = 2.0
UNKNOWN_SAMPLE_SIZE = 1000.0
"""The ceiling on the effective size of proportions that come without a sample size."""
MOST_LEFT_OUT = 0.25
_COARSE = "Set compositions.width_mm or edges_mm to the classes of the samples"


class Compositions(Lengths):
    """`width_mm` or `edges_mm` gives the samples coarser classes than the model has.

    `multipliers` scale the sizes of each gear's samples. Francis weighting sets them.
    """

    weight: Positive = 1.0
    effective_sample_size: Literal["estimated", "given", "square-root", "francis"] = "estimated"
    multipliers: dict[Name, Positive] = Field(default_factory=dict)
    added_proportion: Positive = Field(1e-5, le=1e-3)
    width_mm: Positive | None = None
    edges_mm: tuple[NotNegative, ...] | None = Field(None, min_length=3)

    def classes(self, sizes: Sizes) -> Sizes:
        edges, given = sizes.edges, self.edges_mm
        if self.width_mm:
            given = (*np.arange(edges[0], edges[-1] - TOLERANCE_MM, self.width_mm), edges[-1])
        return sizes.model_copy(update={"first_mm": None, "edges_mm": given}) if given else sizes


class Sample(NamedTuple):
    """`amounts` has one value for each class, and `row` is the sample's first in its file."""

    name: str
    year: int
    position: int
    sex: str
    type: str
    amounts: Array
    size: float
    row: int

    def size_range(self, setting: Compositions) -> tuple[float, float]:
        """The least and the most that its effective size can be."""
        most = UNKNOWN_SAMPLE_SIZE if np.isnan(self.size) else self.size
        most *= setting.multipliers.get(self.name, 1.0)
        if setting.effective_sample_size == "estimated":
            return min(LEAST_SAMPLE_SIZE, most), most
        size = most**0.5 if setting.effective_sample_size == "square-root" else most
        return size, size


def sort_into_classes(
    assessment: Assessment[Any],
    sizes: Sizes,
    measures: Mapping[str, str | None],
    findings: Findings,
) -> list[Sample]:
    """The samples of the gears in `measures`. A narrow bin on an edge is shared between classes."""
    records, file = assessment.compositions, assessment.settings.files.compositions
    samples: list[Sample] = []
    if records is None:
        return samples
    edges = sizes.edges
    for name, rows in records[records.name.isin(measures)].groupby("name"):
        lower, upper = (sizes.converted(rows[c], measures[name]) for c in ("lower_mm", "upper_mm"))
        widths = np.diff(edges)[
            np.clip(np.searchsorted(edges, (lower + upper) / 2), 1, len(edges) - 1) - 1
        ]
        coarse = rows.row[(upper - lower > 1.25 * widths) & (lower < edges[-2] - TOLERANCE_MM)]
        if len(coarse):
            fault, remedy = "its size class is wider than the model's", _COARSE
            findings.problem(f"{file}, row {coarse.min()}", fault, remedy)
        if (lower == upper).all() and _spacing(lower.unique()) > 1.25 * np.median(widths):
            fault = f"the sizes of '{name}' come in steps wider than the model's classes"
            findings.problem(f"{file}, row {rows.row.min()}", fault, _COARSE)
        outside = {
            "are below the first class, and are left out": upper < edges[0] - TOLERANCE_MM,
            "are above the last class, and are counted in it": lower > edges[-1] + TOLERANCE_MM,
        }
        for what, chosen in outside.items():
            remedy = "Check the unit of the sizes, and the model's classes"
            report_left_out(
                file,
                rows[chosen].row.min(),
                str(name),
                _share(rows, chosen),
                what,
                remedy,
                findings,
            )
        for key, sample in rows.assign(lower_mm=lower, upper_mm=upper).groupby(SAMPLE, sort=False):
            amounts, size = _by_class(sample, edges), float(sample.sample_size.iloc[0])
            samples.append(Sample._make([*key, amounts, size, sample.row.min()]))
    return samples


def report_left_out(
    file: str, row: int, name: str, share: float, what: str, remedy: str, findings: Findings
) -> None:
    """A few animals that the model cannot hold get a note; many are a problem."""
    fault = f"{100 * share:.2g}% of the animals of '{name}' {what}".replace("1e+02", "100")
    if share > MOST_LEFT_OUT:
        findings.problem(f"{file}, row {row}", fault.partition(", and")[0], remedy)
    elif share > 0:
        findings.note(f"{file}: {fault}.")


def as_records(samples: Sequence[Sample], sizes: Sizes) -> pd.DataFrame:
    """The inverse of `sort_into_classes`, for sizes as the model measures them."""
    rows = [
        (*sample[:5], size, size, amount, sample.size, sample.row)
        for sample in samples
        for size, amount in zip(sizes.midpoints, sample.amounts, strict=True)
        if amount
    ]
    columns = [*SAMPLE, "lower_mm", "upper_mm", "amount", "sample_size", "row"]
    return pd.DataFrame(rows, columns=columns)


def fitted_sample(
    assessment: Assessment[Any], sample: Sample, predicted: Array, size: float, weight: float
) -> CompositionFit:
    whole_year = sample.position == WHOLE_YEAR
    return CompositionFit(
        fleet=sample.name,
        type=sample.type or "total",
        sex=sample.sex,
        year=sample.year,
        month=None if whole_year else assessment.calendar.month(sample.position),
        time=sample.year + (0 if whole_year else (sample.position - 5.5) / 12),
        observed=list(sample.amounts / sample.amounts.sum()),
        predicted=list(predicted),
        sample_size=sample.size,
        effective_size=size,
        weight=weight,
    )


def _spacing(sizes: Array) -> float:
    """The step between sizes that have clearly been rounded to one, or else zero."""
    gaps = np.diff(np.sort(sizes))
    regular = gaps.size >= 5 and np.median(gaps) < gaps.min() + TOLERANCE_MM
    return float(gaps.min()) if regular else 0.0


def _share(rows: pd.DataFrame, chosen: pd.Series) -> float:
    return float(rows.amount[chosen].sum() / rows.amount.sum())


def _by_class(rows: pd.DataFrame, edges: Array) -> Array:
    lower, width = rows.lower_mm.to_numpy()[:, None], (rows.upper_mm - rows.lower_mm).to_numpy()
    reach = np.append(edges[:-1], np.inf) - lower
    with np.errstate(divide="ignore", invalid="ignore"):
        below = np.where(width[:, None] > 0, reach / width[:, None], reach > TOLERANCE_MM)
    return rows.amount.to_numpy() @ np.diff(np.clip(below, 0, 1).round(6), axis=1)
