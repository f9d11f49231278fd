"""Makes the tables of length and age samples from a Stock Synthesis data file."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from analysis.commands.importing.draft import Draft
from analysis.commands.importing.synthesis.contents import (
    AGES,
    LENGTHS,
    Ages,
    Controls,
    Data,
    SampleControls,
)
from analysis.commands.importing.synthesis.tables import fitted_rows, month_of
from analysis.core.arrays import Array, Matrix
from analysis.core.formatting import counted

_TYPES = ("total", "discarded", "retained")
"""The type of a sample in each of the source's partitions."""
_SATURATING_DIRICHLET = 2
_BOTH_SEXES = 3


class _Sample(NamedTuple):
    """What tells one sample from another. `month` is empty for one that covers a year."""

    year: int
    month: int | str
    fleet: str
    sex: str
    type: str
    ageing_error: str = ""


class _Kind(NamedTuple):
    """A kind of sample: its number among the lambdas, a word for it, and how it is fitted.

    Its tails are joined here only if the source joins those of every sample. `unsexed` is the
    number of first bins in which the model, like the source, pools the sexes.
    """

    number: int
    word: str
    controls: SampleControls
    joins_tails: bool
    unsexed: int = 0


def _controls_of(rows: Matrix, controls: SampleControls) -> list[Controls]:
    """Return the controls of each sample, by its fleet and partition."""
    return [controls.get((int(row[2]) - 1, int(row[4])), Controls()) for row in rows]


def _joins_tails(rows: Matrix, controls: SampleControls) -> bool:
    """Return whether the source joins the tails of every one of these samples."""
    return min((own.tail for own in _controls_of(rows, controls)), default=-1) >= 0


def _unsexed_bins(rows: Matrix, ages: Ages, data: Data) -> int:
    """Return the number of first bins that have both sexes, if every sexed sample agrees on it."""
    sexed = rows[rows[:, 3] != 0]
    counts = {int(own.joined_sexes) for own in _controls_of(sexed, ages.controls)}
    if data.sexes != 2 or len(counts) != 1 or (sexed[:, 3] != _BOTH_SEXES).any():
        return 0
    count = counts.pop()
    return count if 0 < count < ages.bins.size else 0


def length_table(data: Data, draft: Draft) -> pd.DataFrame:
    """Return the table of size compositions, in which each sex and type is a sample of its own."""
    rows = fitted_rows(data, data.lengths, LENGTHS, "Length samples", draft)
    kind = _Kind(LENGTHS, "length", data.length_controls, _joins_tails(rows, data.length_controls))
    if kind.joins_tails:
        draft.settings.setdefault("compositions", {})["joined_tails"] = True
    pooled: dict[_Sample, Array] = {}
    for row in rows:
        for sample, animals in _divided(row[:5], row[5], row[6:], kind, data, draft):
            pooled[sample] = pooled.get(sample, 0) + animals
    classes = {"size_lo_cm": data.bins, "size_hi_cm": np.append(data.bins[1:], data.edges[-1])}
    return _table(pooled, classes).drop(columns="ageing_error", errors="ignore")


def age_table(data: Data, draft: Draft) -> pd.DataFrame:
    """Return the table of age compositions, and add their classes and errors to the settings."""
    ages = data.ages
    if ages is None:
        return pd.DataFrame()
    rows = _whole_age_samples(ages, data, draft)
    kind = _Kind(
        number=AGES,
        word="age",
        controls=ages.controls,
        joins_tails=_joins_tails(rows, ages.controls),
        unsexed=_unsexed_bins(rows, ages, data),
    )
    pooled: dict[_Sample, Array] = {}
    errors = {}
    for row in rows:
        error = f"definition {row[5]:g}"
        for sample, animals in _divided(row[:5], row[8], row[9:], kind, data, draft):
            named = sample._replace(ageing_error=error)
            pooled[named] = pooled.get(named, 0) + animals
            errors[error] = _ageing_error(*ages.errors[int(row[5]) - 1])
    if pooled:
        draft.settings["age_compositions"] = {
            "classes_years": ages.bins.astype(int),
            "errors": errors,
            "effective_sample_size": "given",
            "added_proportion": added_proportion(ages.controls),
            "joined_tails": kind.joins_tails or None,
            "unsexed_classes": kind.unsexed or None,
        }
    return _table(pooled, {"age": ages.bins.astype(int)})


def added_proportion(controls: SampleControls) -> float:
    """Return one constant to add to every proportion, from those of each fleet."""
    largest = max((own.added_proportion for own in controls.values()), default=1e-5)
    return float(np.clip(largest, 1e-9, 1e-3))


def _whole_age_samples(ages: Ages, data: Data, draft: Draft) -> Matrix:
    """Return the fitted age samples that are of all sizes, and whose ageing error is tabled."""
    rows = fitted_rows(data, ages.samples, AGES, "Age samples", draft)
    if ages.bins.size < 2 or (ages.bins % 1).any():
        draft.drop("Age samples whose bins are not whole years", when=len(rows))
        return rows[:0]

    # A range of lengths is whole if it takes in the first class and the last. 0 or -1 says so too.
    first, last = {
        1: (1, data.source_sizes.size),
        2: (1, data.bins.size),
    }.get(ages.range_unit, (data.source_edges[0], data.source_edges[-2]))
    lowest, highest = rows[:, 6:8].T
    is_whole = (lowest <= first) & ((highest <= 0) | (highest >= last))
    within_sizes = counted((~is_whole).sum(), "sample")
    draft.drop(f"Ages within length classes ({within_sizes})", when=not is_whole.all())

    # A negative SD at age 0 means that parameters give the error.
    tabled = 1 + np.flatnonzero(ages.errors[:, 1, 0] >= 0)
    has_error = np.isin(rows[:, 5], tabled)
    untabled = (is_whole & ~has_error).sum()
    draft.drop(f"Age samples whose ageing error is not tabled ({untabled})", when=untabled)
    return rows[is_whole & has_error]


def _ageing_error(means: Array, sds: Array) -> dict[str, Any]:
    """Return the settings of one ageing error. A negative mean stands for an unbiased reading."""
    unbiased = np.arange(means.size) + 0.5
    means = np.where(means < 0, unbiased, means)
    return {
        "sd_years": sds if np.ptp(sds) else sds[0],
        "mean_years": means if (means != unbiased).any() else None,
    }


def _divided(
    heading: Array, size: float, values: Array, kind: _Kind, data: Data, draft: Draft
) -> Iterator[tuple[_Sample, Array]]:
    """Yield each sex of one row, with its share of the effective sample size in each bin.

    `heading` has the row's year, month, fleet, code for its sexes, and partition.
    """
    year, month, fleet, sex_code, partition = heading
    place = int(fleet) - 1
    name = data.names[place]
    controls = kind.controls.get((place, int(partition)), Controls())
    if partition == 2 and place not in data.releasing:
        partition = 0  # all that it catches is retained
    if partition not in (0, 1, 2) or (partition == 1 and place not in data.releasing):
        draft.drop(f"The {kind.word}s of the discards of {name}")
        return

    by_sex = _counts_by_sex(values, sex_code, data)
    total = np.sum(list(by_sex.values()))
    if total <= 0 or size <= 0:
        return
    if len(by_sex) > 1:
        draft.leave(f"The sex ratio within {kind.word} samples", "each sex is a sample of its own")
    shares = _joined(np.array(list(by_sex.values())) / total, controls, kind, draft)

    size = _effective_size(size, controls, kind, place, data, draft)
    whole_year = data.seasons == 1 and data.lands(place)
    for sex, own in zip(by_sex, shares, strict=True):
        sample = _Sample(
            year=int(year),
            month="" if whole_year else month_of(month),
            fleet=name,
            sex=sex,
            type=_TYPES[int(partition)],
        )
        if own.any():
            yield sample, size * own


def _joined(shares: Matrix, controls: Controls, kind: _Kind, draft: Draft) -> Matrix:
    """Return a sample's shares by sex and bin, once the source has joined some of them.

    Where it pools the sexes in the first bins, the females take those animals if the model can do
    the same, and otherwise each sex takes half. Where it joins tails, the animals of a thin tail
    move to the first bin that takes it over its threshold.
    """
    pooled = int(controls.joined_sexes) if len(shares) == 2 else 0
    if kind.unsexed and pooled:
        shares[0, :pooled] += shares[1, :pooled]
        shares[1, :pooled] = 0
    elif pooled > 0:
        shares[:, :pooled] = shares[:, :pooled].mean(axis=0)
        draft.leave(f"The unsexed first bins of {kind.word} samples", "each sex has half of them")
    if controls.joined_bins > 0 or (controls.tail >= 0 and not kind.joins_tails):
        draft.leave(f"The joining of bins in some {kind.word} samples", "every bin is fitted")
    if kind.joins_tails:
        for from_one_end in (*shares, *shares[:, ::-1]):
            running = np.cumsum(from_one_end)
            first = np.argmax(running > controls.tail)
            from_one_end[:first] = 0
            from_one_end[first] = running[first]
    return shares


def _effective_size(
    size: float, controls: Controls, kind: _Kind, fleet: int, data: Data, draft: Draft
) -> float:
    """Return a sample's size after its variance adjustment, any Dirichlet error, and its lambda.

    The effective size under a Dirichlet error is that of Thorson et al. (2017).
    """
    size = max(size * data.adjustments.get((kind.number, fleet), 1), controls.least_size)
    if controls.error_form and 1 <= controls.dirichlet_number <= len(data.dirichlet):
        theta = data.dirichlet[int(controls.dirichlet_number) - 1]
        beta = theta if controls.error_form == _SATURATING_DIRICHLET else theta * size
        size *= (1 + beta) / (size + beta)
    if controls.error_form:
        instead = "they are multinomial, at its effective sample size"
        draft.leave(f"The Dirichlet error of {kind.word} samples", instead)
    return size * data.weight(kind.number, fleet)


def _counts_by_sex(values: Array, sex_code: float, data: Data) -> dict[str, Array]:
    """Divide a sample by its code: 0 for unsexed, 1 for females, 2 for males and 3 for both."""
    counts = values.reshape(abs(data.sexes), -1)
    if data.sexes != 2 or sex_code == 0:
        return {"combined": counts[0]}
    by_sex = {}
    if int(sex_code) % 4 in (1, 3):
        by_sex["female"] = counts[0]
    if int(sex_code) % 4 in (2, 3):
        by_sex["male"] = counts[1]
    return by_sex


def _table(pooled: dict[_Sample, Array], classes: dict[str, Array]) -> pd.DataFrame:
    """Return a row for each class of each sample, from its effective number of animals in each."""
    tables = []
    for sample, animals in pooled.items():
        amounts = {"proportion": animals / animals.sum(), "sample_size": animals.sum()}
        tables.append(pd.DataFrame(sample._asdict() | classes | amounts))
    return pd.concat(tables) if tables else pd.DataFrame()
