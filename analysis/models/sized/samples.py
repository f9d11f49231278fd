"""The size samples as the model fits them: which steps each covers, and which animals."""

import numpy as np
import pandas as pd

from analysis.core.arrays import Array, Integers, Matrix
from analysis.inputs.reading.compositions import COMBINED
from analysis.inputs.reading.records import WHOLE_YEAR
from analysis.inputs.validation.findings import Findings, suggest
from analysis.models.sized import schedules
from analysis.models.sized.compositions import Sample, report_left_out, sort_into_classes
from analysis.models.sized.settings import Sized, SizedSettings


def step_weights(assessment: Sized, sample: Sample) -> dict[int, float]:
    """The steps that a sample covers, each with its share of the sample.

    A sample for a whole year mixes that year's steps by its fleet's catch, or else evenly.
    """
    settings = assessment.settings
    steps = assessment.steps_per_year
    first = (sample.year - assessment.years[0]) * steps
    if sample.position != WHOLE_YEAR:
        return {first + sample.position // settings.months_per_step: 1.0}
    weights = np.ones(steps)
    if sample.name in settings.fleets:
        fleet = list(settings.fleets).index(sample.name)
        catch = schedules.catch_by_step(assessment)[first : first + steps, fleet]
        if catch.any():
            weights = catch
    return {first + k: float(w / weights.sum()) for k, w in enumerate(weights) if w}


def sampled(assessment: Sized, sample: Sample, step: int, curve: Matrix | float = 1.0) -> Matrix:
    """The share of each sex and class that the sample could hold in a step.

    `curve` is the value of its fleet's retention curve.
    """
    settings = assessment.settings
    pooled = sample.sex == COMBINED or COMBINED in settings.biology.sexes
    of_its_sex = schedules.admitted(settings, sexes=None if pooled else [sample.sex], limits=[])
    if sample.name not in settings.fleets or sample.type in ("", "total"):
        return of_its_sex
    kept = schedules.retained(assessment, sample.name, step) * curve
    return of_its_sex * (kept if sample.type == "retained" else 1 - kept)


def bins(settings: SizedSettings) -> Integers:
    """The class of the samples that each of the model's classes is in."""
    return np.searchsorted(settings.sample_sizes.edges[1:-1], settings.sizes.midpoints)


def samples(assessment: Sized, findings: Findings) -> list[Sample]:
    """The size samples, without any animals of a size that their type cannot hold."""
    settings = assessment.settings
    if assessment.compositions is None:
        return []
    check_records(assessment, assessment.compositions, "compositions", findings)
    measures = {name: gear.measure for name, gear in settings.gears.items()}
    found = sort_into_classes(assessment, settings.sample_sizes, measures, findings)
    fitted = [_without_ruled_out(assessment, sample) for sample in found]
    for name in dict.fromkeys(sample.name for sample in found):
        own = [sample for sample in found if sample.name == name]
        before = np.array([sample.amounts.sum() for sample in own])
        after = np.array([sample.amounts.sum() for sample in fitted if sample.name == name])
        report_left_out(
            file=str(settings.files.compositions),
            row=own[int(np.argmax(before - after))].row,
            name=name,
            share=1 - after.sum() / before.sum() if before.any() else 0,
            what="are of a size or sex that their type rules out, and are left out",
            remedy="Check the type column, the sexes retained and the legal sizes",
            findings=findings,
        )
    assessment.worked_out["samples"] = [sample for sample in fitted if sample.amounts.any()]
    return list(assessment.worked_out["samples"])


def checked_samples(assessment: Sized) -> list[Sample]:
    """The `samples` of an assessment that has been checked, which has usually sorted them."""
    if "samples" in assessment.worked_out:
        return list(assessment.worked_out["samples"])
    return samples(assessment, Findings())


def could_hold(assessment: Sized, sample: Sample) -> Array:
    """By class of the model: above zero if a sample could hold it in any step, and else zero."""
    curve = 0.5 if assessment.settings.has_retention_curve(sample.name) else 1.0
    shares = [sampled(assessment, sample, t, curve) for t in step_weights(assessment, sample)]
    return np.sum(shares, axis=(0, 1))


def _without_ruled_out(assessment: Sized, sample: Sample) -> Sample:
    """The sample, emptied of the classes that it could hold in none of its steps."""
    possible = np.bincount(bins(assessment.settings), weights=could_hold(assessment, sample))
    return sample._replace(amounts=np.where(possible > 0, sample.amounts, 0.0))


def check_records(assessment: Sized, records: pd.DataFrame, kind: str, findings: Findings) -> None:
    """Record a sample whose gear or sex the model lacks, or that needs a type and has none."""
    settings = assessment.settings
    sexes = settings.biology.sexes
    for first in records.sort_values("row").drop_duplicates(["name", "sex", "type"]).itertuples():
        where = f"{settings.files.name(kind)}, row {first.row}"
        if first.name not in settings.gears:
            fault = f"'{first.name}' is not under fleets or surveys"
            findings.problem(where, fault, suggest(first.name, settings.gears))
        elif first.sex != COMBINED and first.sex not in sexes and COMBINED not in sexes:
            fault = f"the model has no {first.sex}s"
            findings.problem(where, fault, "Describe them under biology, or remove their rows")
        elif first.name in settings.fleets and not first.type:
            rules = settings.kept_by(first.name)
            if rules.legal_sizes or rules.curve or set(rules.sexes or sexes) != set(sexes):
                fault = f"'{first.name}' releases some animals, and the sample has no type"
                remedy = "Add a type column: retained, discarded, or total for all that was caught"
                findings.problem(where, fault, remedy)
