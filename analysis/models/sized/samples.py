"""The size samples as the model fits them: which steps each covers, and which animals."""

import numpy as np

from analysis.arrays import Integers, Matrix
from analysis.inputs.compositions import COMBINED
from analysis.inputs.findings import Findings, suggest
from analysis.inputs.records import WHOLE_YEAR
from analysis.models.sized import schedules
from analysis.models.sized.compositions import Sample, report_left_out, sort_into_classes
from analysis.models.sized.settings import Sized, SizedSettings


def step_weights(assessment: Sized, sample: Sample) -> dict[int, float]:
    """The sample's one step; or a year's steps, weighted by the fleet's catch or else evenly."""
    settings, steps = assessment.settings, assessment.steps_per_year
    first = (sample.year - assessment.years[0]) * steps
    if sample.position != WHOLE_YEAR:
        return {first + sample.position // settings.months_per_step: 1.0}
    weights = np.zeros(steps)
    if sample.name in settings.fleets:
        fleet = list(settings.fleets).index(sample.name)
        weights = schedules.catch_by_step(assessment)[first : first + steps, fleet]
    weights = weights if weights.any() else np.ones(steps)
    return {first + k: float(w / weights.sum()) for k, w in enumerate(weights) if w}


def sampled(assessment: Sized, sample: Sample, step: int) -> Matrix:
    """The share of each sex and class that the sample could hold in a step."""
    settings = assessment.settings
    pooled = COMBINED in (sample.sex, *settings.biology.sexes)
    mask = schedules.admitted(settings, None if pooled else [sample.sex], [])
    if sample.name not in settings.fleets or sample.type in ("", "total"):
        return mask
    kept = schedules.retained(assessment, sample.name, step)
    return mask * (kept if sample.type == "retained" else 1 - kept)


def bins(settings: SizedSettings) -> Integers:
    """The class of the samples that each of the model's classes is in."""
    return np.searchsorted(settings.sample_sizes.edges[1:-1], settings.sizes.midpoints)


def samples(assessment: Sized, findings: Findings) -> list[Sample]:
    """The samples, without any animals of a size that their type cannot hold."""
    settings, records = assessment.settings, assessment.compositions
    if records is None:
        return []
    file = str(settings.files.compositions)
    _check(assessment, findings)
    measures = {name: gear.measure for name, gear in settings.gears.items()}
    found = sort_into_classes(assessment, settings.sample_sizes, measures, findings)
    fitted = []
    for sample in found:
        possible = sum(sampled(assessment, sample, t) for t in step_weights(assessment, sample))
        fitted.append(
            sample._replace(
                amounts=sample.amounts * (np.bincount(bins(settings), np.sum(possible, axis=0)) > 0)
            )
        )
    for name in dict.fromkeys(sample.name for sample in found):
        pairs = [pair for pair in zip(found, fitted, strict=True) if pair[0].name == name]
        before, after = np.array([[s.amounts.sum() for s in pair] for pair in pairs]).T
        report_left_out(
            *(file, pairs[int(np.argmax(before - after))][0].row, name),
            1 - after.sum() / max(before.sum(), 1e-300) if before.any() else 0,
            "are of a size or sex that their type rules out, and are left out",
            "Check the type column, the sexes retained and the legal sizes",
            findings,
        )
    return [sample for sample in fitted if sample.amounts.any()]


def _check(assessment: Sized, findings: Findings) -> None:
    settings, records = assessment.settings, assessment.compositions
    assert records is not None
    sexes, gears = settings.biology.sexes, settings.gears
    for first in records.sort_values("row").drop_duplicates(["name", "sex", "type"]).itertuples():
        where = f"{settings.files.compositions}, row {first.row}"
        if first.name not in gears:
            fault = f"'{first.name}' is not under fleets or surveys"
            findings.problem(where, fault, suggest(first.name, gears))
        elif first.sex not in (*sexes, COMBINED) and COMBINED not in sexes:
            fault = f"the model has no {first.sex}s"
            findings.problem(where, fault, "Describe them under biology, or remove their rows")
        elif first.name in settings.fleets and not first.type:
            rules = settings.kept_by(first.name)
            if rules.legal_sizes or set(rules.sexes or sexes) != set(sexes):
                fault = f"'{first.name}' releases some animals, and the sample has no type"
                remedy = "Add a type column: retained, discarded, or total for all that was caught"
                findings.problem(where, fault, remedy)
