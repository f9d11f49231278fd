"""Size compositions, sorted into a model's classes."""

from collections.abc import Mapping, Sequence
from typing import Any, Literal, NamedTuple

import numpy as np
import pandas as pd
from pydantic import Field

from analysis.core.arrays import Array, Matrix
from analysis.inputs.assessment import Assessment
from analysis.inputs.reading.compositions import SAMPLE
from analysis.inputs.reading.records import WHOLE_YEAR
from analysis.inputs.settings.document import Section
from analysis.inputs.settings.sizes import TOLERANCE_MM, Lengths, Sizes
from analysis.inputs.settings.values import Name, NotNegative, Positive
from analysis.inputs.validation.findings import Findings
from analysis.results import CompositionFit

LEAST_SAMPLE_SIZE = 2.0
UNKNOWN_SAMPLE_SIZE = 1000.0
"""The ceiling on the effective size of proportions that come without a sample size."""
MOST_LEFT_OUT = 0.25
_COARSE = "Set compositions.width_mm or edges_mm to the classes of the samples"


class Weighting(Section):
    """How much samples count. `multipliers` scale the sizes of each gear's samples.

    Francis weighting sets them. With `joined_tails`, the empty classes at each end of a sample are
    fitted as part of the nearest class that holds an animal.
    """

    weight: Positive = 1.0
    effective_sample_size: Literal["estimated", "given", "square-root", "francis"] = "estimated"
    multipliers: dict[Name, Positive] = Field(default_factory=dict)
    added_proportion: Positive = Field(1e-5, le=1e-3)
    joined_tails: bool = False


class Compositions(Weighting, Lengths):
    """`width_mm` or `edges_mm` gives the samples coarser classes than the model has."""

    width_mm: Positive | None = None
    edges_mm: tuple[NotNegative, ...] | None = Field(None, min_length=3)

    def classes(self, sizes: Sizes) -> Sizes:
        """The classes that samples are fitted in, given the model's own."""
        edges = self.edges_mm
        if self.width_mm:
            first, last = sizes.edges[[0, -1]]
            edges = (*np.arange(first, last - TOLERANCE_MM, self.width_mm), last)
        if not edges:
            return sizes
        return sizes.model_copy(update={"first_mm": None, "edges_mm": edges})


class Sample(NamedTuple):
    """One gear's sample of sizes or of ages, of one date, sex and type.

    `position` is its month of the fishing year from 0, or `WHOLE_YEAR`. `amounts` has a value for
    each class, `size` is the number measured or NaN, and `row` is the sample's first in its file.
    A sample of ages may name the `ageing_error` with which they were read.
    """

    name: str
    year: int
    position: int
    sex: str
    type: str
    amounts: Array
    size: float
    row: int
    ageing_error: str = ""

    def size_range(self, setting: Weighting) -> tuple[float, float]:
        """The least and the most that the sample's effective size can be."""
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
    """The samples of the gears in `measures`, which says how each gear's animals were measured.

    A narrow bin that lies on an edge is shared between the two classes.
    """
    records = assessment.compositions
    if records is None:
        return []
    file = str(assessment.settings.files.compositions)
    samples = []
    for name, measured in records[records.name.isin(measures)].groupby("name"):
        rows = measured.assign(
            lower_mm=sizes.converted(measured.lower_mm, measures[name]),
            upper_mm=sizes.converted(measured.upper_mm, measures[name]),
        )
        _check_widths(file, name, rows, sizes.edges, findings)
        _check_range(file, name, rows, sizes.edges, findings)
        by_class = _by_class(rows, sizes.edges)
        animals = rows.sample_size.to_numpy(float)
        file_rows = rows.row.to_numpy()
        places: dict[tuple[Any, ...], list[int]] = {}
        for place, key in enumerate(
            zip(*(rows[column].tolist() for column in SAMPLE), strict=True)
        ):
            places.setdefault(key, []).append(place)
        for (_, year, position, sex, kind), own in places.items():
            sample = Sample(
                name=name,
                year=year,
                position=position,
                sex=sex,
                type=kind,
                amounts=by_class[own].sum(axis=0),
                size=float(animals[own[0]]),
                row=int(file_rows[own].min()),
            )
            samples.append(sample)
    return samples


def _check_widths(
    file: str, name: str, rows: pd.DataFrame, edges: Array, findings: Findings
) -> None:
    """Record a problem if one gear's sizes are coarser than the classes with these edges."""
    lower = rows.lower_mm
    upper = rows.upper_mm
    upper_edge = np.clip(np.searchsorted(edges, (lower + upper) / 2), 1, len(edges) - 1)
    class_widths = np.diff(edges)[upper_edge - 1]
    below_last_class = lower < edges[-2] - TOLERANCE_MM
    coarse = rows.row[(upper - lower > 1.25 * class_widths) & below_last_class]
    if len(coarse):
        fault = "its size class is wider than the model's"
        findings.problem(f"{file}, row {coarse.min()}", fault, _COARSE)
    if (lower == upper).all() and _spacing(lower.unique()) > 1.25 * np.median(class_widths):
        fault = f"the sizes of '{name}' come in steps wider than the model's classes"
        findings.problem(f"{file}, row {rows.row.min()}", fault, _COARSE)


def _check_range(
    file: str, name: str, rows: pd.DataFrame, edges: Array, findings: Findings
) -> None:
    """Report any of one gear's animals that are outside the classes with these edges."""
    below = rows[rows.upper_mm < edges[0] - TOLERANCE_MM]
    above = rows[rows.lower_mm > edges[-1] + TOLERANCE_MM]
    outside = {
        "are below the first class, and are left out": below,
        "are above the last class, and are counted in it": above,
    }
    for what, chosen in outside.items():
        report_left_out(
            file=file,
            row=chosen.row.min(),
            name=name,
            share=float(chosen.amount.sum() / rows.amount.sum()),
            what=what,
            remedy="Check the unit of the sizes, and the model's classes",
            findings=findings,
        )


def report_left_out(
    file: str, row: int, name: str, share: float, what: str, remedy: str, findings: Findings
) -> None:
    """Report the `share` of a gear's animals that the model cannot hold, with `what` is wrong.

    A few get a note. Many are a problem, which drops the part of `what` after ", and".
    """
    percentage = float(f"{100 * share:.2g}")
    fault = f"{percentage:g}% of the animals of '{name}' {what}"
    if share > MOST_LEFT_OUT:
        findings.problem(f"{file}, row {row}", fault.partition(", and")[0], remedy)
    elif share > 0:
        findings.note(f"{file}: {fault}.")


def as_records(samples: Sequence[Sample], sizes: Sizes) -> pd.DataFrame:
    """The inverse of `sort_into_classes`, for sizes as the model measures them."""
    rows = [
        {
            "name": sample.name,
            "year": sample.year,
            "position": sample.position,
            "sex": sample.sex,
            "type": sample.type,
            "lower_mm": midpoint,
            "upper_mm": midpoint,
            "amount": amount,
            "sample_size": sample.size,
            "row": sample.row,
        }
        for sample in samples
        for midpoint, amount in zip(sizes.midpoints, sample.amounts, strict=True)
        if amount
    ]
    columns = [*SAMPLE, "lower_mm", "upper_mm", "amount", "sample_size", "row"]
    return pd.DataFrame(rows, columns=columns)


def fitted_sample(
    assessment: Assessment[Any], sample: Sample, predicted: Array, size: float, weight: float
) -> CompositionFit:
    """A sample as the results hold it, with its predicted proportions and effective `size`."""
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


def _by_class(rows: pd.DataFrame, edges: Array) -> Matrix:
    """Each row's amount in each class. The last class takes all larger sizes."""
    lower = rows.lower_mm.to_numpy()[:, None]
    width = (rows.upper_mm - rows.lower_mm).to_numpy()[:, None]
    reach = np.append(edges[:-1], np.inf) - lower

    # The share of each row below each edge: part of a bin, or all or none of a single size.
    single_below = np.where(reach > TOLERANCE_MM, 1.0, 0.0)
    with np.errstate(divide="ignore", invalid="ignore"):
        below = np.where(width > 0, reach / width, single_below)
    return rows.amount.to_numpy()[:, None] * np.diff(np.clip(below, 0, 1).round(6), axis=1)
