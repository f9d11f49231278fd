"""The samples of ages, sorted into the classes that they are fitted in."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from analysis.inputs.reading.ages import AGE_SAMPLE
from analysis.inputs.validation.findings import Findings, suggest
from analysis.models.sized.ageing import AgeCompositions
from analysis.models.sized.compositions import Sample
from analysis.models.sized.samples import check_records, could_hold
from analysis.models.sized.settings import Sized


def age_samples(assessment: Sized) -> list[Sample]:
    """The samples of a checked assessment. One with no ageing error named has any single one."""
    records = assessment.ages
    setting = assessment.settings.ageing
    if records is None or setting is None:
        return []
    only_error = next(iter(setting.errors)) if len(setting.errors) == 1 else ""
    classes = np.searchsorted(setting.classes[1:], records.age.to_numpy(), side="right")
    amounts = records.amount.to_numpy(float)
    sizes = records.sample_size.to_numpy(float)
    rows = records.row.to_numpy()
    found = []
    for key, places in records.groupby(AGE_SAMPLE).indices.items():
        name, year, position, sex, kind, error = key
        by_class = np.zeros(setting.classes.size)
        np.add.at(by_class, classes[places], amounts[places])
        sample = Sample(
            name=name,
            year=int(year),
            position=int(position),
            sex=sex,
            type=kind,
            amounts=by_class,
            size=float(sizes[places[0]]),
            row=int(rows[places].min()),
            ageing_error=error or only_error,
        )
        found.append(sample)
    return found


def age_records(samples: Sequence[Sample], setting: AgeCompositions) -> pd.DataFrame:
    """The inverse of `age_samples`, with every animal at the youngest age of its class."""
    rows = [
        (*(getattr(sample, column) for column in AGE_SAMPLE), age, amount, sample.size, sample.row)
        for sample in samples
        for age, amount in zip(setting.classes, sample.amounts, strict=True)
        if amount
    ]
    return pd.DataFrame(rows, columns=[*AGE_SAMPLE, "age", "amount", "sample_size", "row"])


def check_ages(assessment: Sized, findings: Findings) -> None:
    """Record whatever keeps the model from fitting the samples of ages."""
    settings = assessment.settings
    records = assessment.ages
    setting = settings.ageing
    where = assessment.document.where
    if records is None:
        return
    if not settings.oldest_age_years:
        remedy = "Remove it, or use the age-structured model"
        findings.problem(where("files", "ages"), "this model has no ages", remedy)
        return
    if setting is None:
        remedy = "Set age_compositions.last_years to the age that holds all older animals"
        findings.problem(where("files", "ages"), "their classes are not given", remedy)
        return

    known = len(findings.problems)
    check_records(assessment, records, "ages", findings)
    _check_settings(assessment, records, setting, findings)
    if len(findings.problems) > known:
        return
    for sample in age_samples(assessment):
        if not could_hold(assessment, sample).any():
            findings.problem(
                f"{settings.files.ages}, row {sample.row}",
                f"'{sample.name}' has no {sample.type} animals of that sex then",
                "Check the type column, the sexes retained and the legal sizes",
            )


def _check_settings(
    assessment: Sized, records: pd.DataFrame, setting: AgeCompositions, findings: Findings
) -> None:
    """Whether the classes, multipliers and ageing errors suit the model and the samples."""
    settings = assessment.settings
    where = assessment.document.where
    if setting.classes[-1] > settings.oldest_age_years:
        remedy = "Raise biology.oldest_age_years, or end the classes sooner"
        fault = "its last class is beyond the model's oldest age"
        findings.problem(where("age_compositions"), fault, remedy)
    for name in setting.multipliers.keys() - settings.gears.keys():
        place = where("age_compositions", "multipliers")
        findings.problem(place, f"'{name}' is not a gear", suggest(name, settings.gears))
    for first in records.sort_values("row").drop_duplicates("ageing_error").itertuples():
        place = f"{settings.files.ages}, row {first.row}"
        error = first.ageing_error
        if error and error not in setting.errors:
            fault = f"'{error}' is not under age_compositions.errors"
            findings.problem(place, fault, suggest(error, setting.errors))
        elif not error and len(setting.errors) > 1:
            fault = "there are several ageing errors, and the sample names none"
            findings.problem(place, fault, "Name it in an ageing_error column")
