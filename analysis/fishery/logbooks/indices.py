"""Fits each index, and summarises its model in figures that identify no one."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from analysis.core.estimates import Z_95
from analysis.core.formatting import counted
from analysis.core.progress import detail
from analysis.fishery.logbooks.context import LABELS, Context
from analysis.fishery.logbooks.days import SUMMED_OVER_PLACES
from analysis.fishery.logbooks.index_diagnostics import IndexDiagnostics
from analysis.fishery.regression.formula import MONTH, YEAR, Formula, read_formula
from analysis.fishery.regression.records import padded_covariates, typed_records
from analysis.fishery.regression.standardisation import Standardisation, standardise
from analysis.fishery.regression.summary import model_summary
from analysis.fishery.regression.syntax import FormulaError, Node, explained
from analysis.fishery.regression.variables import numbers
from analysis.inputs.reading.words import column_name
from analysis.inputs.settings.logbooks import Index, Selection
from analysis.results.logbooks import IndexSummary, Rates

LEAST_CV = 0.01
_MID_YEAR = 5.5
"""The middle of a fishing year, whose months have the positions 0 to 11."""


class NoRecordsError(Exception):
    """An index has nothing to be fitted to."""


class FittedIndex(NamedTuple):
    """One standardised series.

    `rows` are for the index table, and `annual` is the catch rate by fishing year.
    """

    rows: pd.DataFrame
    annual: pd.Series
    summary: IndexSummary


def fit_index(context: Context, name: str, index: Index, days: pd.DataFrame) -> FittedIndex:
    """Standardise one series, from the fisher-days or from a survey's own records.

    Raises `NoRecordsError` if it selects none, and `InputError` for a fault in its settings.
    """
    detail(f"Standardising {name}")
    keys = ("indices", name)
    with explained(context.where(*keys), index.records or context.settings.file):
        formulas = [read_formula(text) for text in (index.formula, index.presence_formula) if text]
        terms = formulas[0].terms
        if index.by == "month" and not any({YEAR, MONTH} <= set(term) for term in terms):
            raise FormulaError("a monthly index needs year * month", "Add it, or set by to year")
        data = days
        if index.records:
            data = _survey_records(context, index.records, formulas, index.where, days)
        data = data[context.select(data, index.where, keys)]
        if data.empty:
            raise NoRecordsError
        model, notes = _fit_without_outliers(index, data)
        annual = _rates(context, index, model, by=["year"])
        monthly = None
        if index.by == "month":
            monthly = _rates(context, index, model, by=["year", "month"])
        regional = _regional_rates(context, index, model)

    for change in model.unit_changes:
        if index.records or change.effort not in SUMMED_OVER_PLACES:  # the days note those
            context.findings.note(f"{index.records or context.settings.file}: {change}")

    series = annual if monthly is None else monthly
    overall = model_summary(model)
    diagnostics = IndexDiagnostics(context, model, is_survey=index.records is not None)
    summary = IndexSummary(
        status=overall.status,
        warnings=model.notes + notes + _gap_notes(series, unit=index.by),
        rows=overall.rows,
        coefficients=overall.coefficients,
        dispersion=overall.dispersion,
        theta=overall.theta,
        random_sd=overall.random_sd,
        slopes=overall.slopes,
        name=name,
        formula=index.formula,
        presence_formula=index.presence_formula,
        family=index.family,
        survey=index.records is not None,
        annual=_as_rates(annual),
        monthly=None if monthly is None else _as_rates(monthly),
        regional=regional,
        influence=diagnostics.influence(),
        residuals=diagnostics.residuals(),
        fleet=diagnostics.fleet(),
        power=diagnostics.power(),
    )
    return FittedIndex(
        rows=_table_rows(context, name, index, series[series.estimate > 0]),
        annual=annual.set_index("year").estimate,
        summary=summary,
    )


def _survey_records(
    context: Context, file: str, formulas: list[Formula], where: Selection, days: pd.DataFrame
) -> pd.DataFrame:
    """Read a survey's own records, in the years for which the assessment has a catch."""
    columns = [column for formula in formulas for column in formula.columns]
    wanted = ["month", "region", *map(column_name, where)]
    frame = context.frame(file, required=["year", *columns], wanted=wanted)
    data = typed_records(frame, formulas, context.calendar, as_text=LABELS)
    for note in padded_covariates(frame, data, formulas):
        context.findings.note(f"{file}: {note}")
    if not context.settings.harvest:
        first = 0  # the catch comes from a table, which may begin before the logbooks
    elif context.settings.history:
        first = context.settings.history.first_year
    else:
        first = days.year.min()
    return data[data.year.between(first, days.year.max()).fillna(False)]


def _fit_without_outliers(index: Index, data: pd.DataFrame) -> tuple[Standardisation, list[str]]:
    """Fit the model, and refit it with a note if the index has a `largest_residual`."""
    model = standardise(data, index.formula, index.family, index.presence_formula)
    if not index.largest_residual:
        return model, []
    fitted_rows = model.amount_data.index[model.amount.rows]
    outlying = fitted_rows[model.amount.residuals > index.largest_residual]
    model = standardise(data.drop(outlying), index.formula, index.family, index.presence_formula)
    note = (
        f"It is refitted without {counted(len(outlying), 'record')} with a residual over "
        f"{index.largest_residual:g}."
    )
    return model, [note]


def _regional_rates(context: Context, index: Index, model: Standardisation) -> dict[str, Rates]:
    """Give each region's annual rates, if the model has a term for several regions."""
    has_region = any(Node("column", "region") in term for term in model.amount.formula.terms)
    if not has_region or model.data.region.nunique() < 2:
        return {}
    rates = _rates(context, index, model, by=["region", "year"])
    return {str(region): _as_rates(rows) for region, rows in rates.groupby("region")}


def _gap_notes(rates: pd.DataFrame, unit: str) -> list[str]:
    """Say how many years or months the index leaves out and why, and how many cells it fills."""
    left_out = {
        "too few records or boats": rates.thin,
        "no catch at all, which a lognormal index cannot hold": rates.estimate <= 0,
        "no estimable rate": rates.estimate.isna() & ~rates.thin,
    }
    notes = [
        f"The index leaves out {counted(flags.sum(), unit)} with {reason}."
        for reason, flags in left_out.items()
        if flags.any()
    ]
    filled = rates.attrs["filled"]
    if filled:
        notes.append(f"Filled in from the main effects: {counted(filled, 'empty cell')}.")
    return notes


def _rates(context: Context, index: Index, model: Standardisation, by: list[str]) -> pd.DataFrame:
    """Tabulate the prediction and the plain mean for each cell that has records, in time order.

    Both are blank in a cell that is `thin`, with too few records or boats.
    """
    data = model.data
    prediction = model.predict(by, index.reference_years)
    response = Node("column", next(model.amount.formula.response.columns()))
    observed = pd.Series(numbers(response, data), index=data.index)
    groups = observed.groupby([data[column] for column in by], observed=True)

    def aligned(values: pd.Series) -> pd.Series:
        """Put values by group in the order of the prediction's cells."""
        cells = pd.MultiIndex.from_frame(values.index.to_frame().astype(object))
        return values.set_axis(cells).reindex(prediction.estimate.index)

    counts = aligned(groups.size()).fillna(0)
    thin = counts < index.least_records
    if index.records is None:
        # The boats that count are those with a catch, or all of them if none had one.
        catchers = aligned(context.boats(data[data["catch"] > 0], by))
        boats = catchers.fillna(aligned(context.boats(data, by)))
        thin |= ~(boats >= context.settings.least_boats)
    estimate = prediction.estimate.mask(thin)
    rates = pd.DataFrame(
        {
            "estimate": estimate,
            "nominal": aligned(groups.mean()).mask(thin),
            "log_se": prediction.log_se(against=(estimate > 0).to_numpy()),
            "thin": thin,
        }
    )
    rates = rates[counts > 0].reset_index()
    if "month" in by:
        rates["position"] = (rates.month - context.calendar.start_month) % 12
    else:
        rates["position"] = _MID_YEAR
    rates = rates.assign(time=rates.year + (rates.position - _MID_YEAR) / 12).sort_values("time")
    rates.attrs["filled"] = prediction.filled
    return rates


def _as_rates(rates: pd.DataFrame) -> Rates:
    """Convert a table of rates to a result, with lognormal 95% intervals."""
    factor = np.exp(Z_95 * rates.log_se)
    return Rates(
        time=list(rates.time),
        nominal=list(rates.nominal),
        estimate=list(rates.estimate),
        se=list(rates.estimate * rates.log_se),
        lower=list(rates.estimate / factor),
        upper=list(rates.estimate * factor),
    )


def _table_rows(context: Context, name: str, index: Index, rates: pd.DataFrame) -> pd.DataFrame:
    """Lay rates out as rows of an assessment's index table. Monthly ones take calendar years."""
    calendar = context.calendar
    rows = pd.DataFrame({"year": rates.year, "month": "", "series": name, "index": rates.estimate})
    if index.by == "month":
        rows["month"] = rates.month
        rows["year"] = [
            calendar.calendar_year(year, position)
            for year, position in zip(rates.year, rates.position, strict=True)
        ]
    cv = np.sqrt(np.expm1(rates.log_se**2)).clip(lower=LEAST_CV)
    return rows.assign(cv=cv if index.with_cv else np.nan)
