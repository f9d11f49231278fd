"""The `stockbook standardise` command, which turns a table of records into an index."""

from pathlib import Path

import numpy as np

from analysis.core.formatting import counted, listing
from analysis.fishery.regression import standardisation
from analysis.fishery.regression.formula import read_formula
from analysis.fishery.regression.records import padded_covariates, typed_records
from analysis.fishery.regression.summary import model_summary
from analysis.fishery.regression.syntax import FormulaError, explained
from analysis.inputs.reading.frames import read_frame
from analysis.inputs.validation.findings import Findings
from analysis.results.logbooks import RelativeIndex, Standardised


def standardise(
    file: str | Path, formula: str, family: str = "gaussian", *, presence: str | None = None
) -> Standardised:
    """Fit a catch-rate model to any table of records, and give its index by year.

    `presence` is the formula for the first part of a hurdle model, if it differs.
    """
    findings = Findings()
    with explained("--formula", str(file)):
        formulas = [read_formula(text) for text in (formula, presence) if text]
        if not formula.strip():
            raise FormulaError("it is empty", "Write it like log(catch) ~ year + (1 | boat)")
        columns = ["year"]
        for item in formulas:
            columns += item.columns
        frame = read_frame(
            Path(file).expanduser(),
            name=str(file),
            findings=findings,
            required=list(dict.fromkeys(columns)),
            wanted=(),
        )
        data = typed_records(frame, formulas)
        model = standardisation.standardise(data, formula, family, presence)
        rates = model.predict(["year"])
        prediction = rates.plus(model.constant)
        estimate = prediction.estimate.to_numpy()
        years = prediction.estimate.index.unique("year")
        if not (estimate > 0).any():
            raise FormulaError("no year has a positive prediction", "Check the response")

    first = int(np.argmax(estimate > 0))  # the first year with a positive index
    relative = estimate / estimate[first]
    summary = model_summary(model)
    notes = [*findings.notes, *padded_covariates(frame, data, formulas), *summary.warnings]
    if model.constant:
        notes.append(
            f"The relative index is of the rate plus {model.constant:g}, as the formula has it, "
            "so it understates change. The estimates are of the rate itself. A count or hurdle "
            "family needs no constant."
        )
    if first > 0:
        notes.append(
            f"The first year has no positive index, so the index is relative to {years[first]}."
        )
    if np.isnan(estimate).any():
        notes.append(f"The data cannot estimate {listing(years[np.isnan(estimate)])}.")
    if prediction.filled:
        notes.append(
            f"Filled in from the main effects: {counted(prediction.filled, 'empty cell')}."
        )
    index = RelativeIndex(
        year=list(years),
        relative=list(relative),
        se=list(relative * prediction.log_se(np.arange(years.size) == first)),
        estimate=list(rates.estimate),
    )
    fields = summary.model_dump()
    fields["warnings"] = notes
    return Standardised(index=index, **fields)
