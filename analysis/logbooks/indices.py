"""Fits each index, and summarises its model in figures that identify no one."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from analysis.estimates import Z_95
from analysis.formatting import counted
from analysis.inputs.logbook_settings import Index
from analysis.logbook_results import SHOWN_QUANTILES, IndexSummary, Rates, Residuals
from analysis.logbooks.context import IDENTIFIERS, LABELS, Context, by_group, by_year
from analysis.progress import say
from analysis.regression.formula import MONTH, YEAR, label, read_formula
from analysis.regression.records import typed_records
from analysis.regression.standardisation import Standardisation, standardise
from analysis.regression.summary import model_summary
from analysis.regression.syntax import FormulaError, Node, explained
from analysis.regression.variables import numbers

LEAST_CV = 0.01


class NoRecordsError(Exception):
    """An index has nothing to be fitted to."""


class FittedIndex(NamedTuple):
    """`rows` are for the index table, and `annual` is the rate by fishing year."""

    rows: pd.DataFrame
    annual: pd.Series
    summary: IndexSummary


def fit_index(context: Context, name: str, index: Index, days: pd.DataFrame) -> FittedIndex:
    say(f"Standardising {name}")
    keys = ("indices", name)
    with explained(context.where(*keys), index.records or context.settings.file):
        formulas = [read_formula(text) for text in (index.formula, index.presence_formula) if text]
        terms = formulas[0].terms
        if index.by == "month" and not any({YEAR, MONTH} <= set(term) for term in terms):
            raise FormulaError("a monthly index needs year * month", "Add it, or set by to year")
        data = days
        if index.records:
            frame = context.frame(
                index.records, ["year", *(c for f in formulas for c in f.columns)]
            )
            data = typed_records(frame, formulas, context.calendar, as_text=LABELS)
            history = context.settings.history
            first = history.first_year if history else days.year.min()
            first *= bool(context.settings.harvest)  # a catch table may begin earlier
            data = data[data.year.between(first, days.year.max()).fillna(False)]
        data = data[context.select(data, index.where, keys)]
        if data.empty:
            raise NoRecordsError
        model = standardise(data, index.formula, index.family, index.presence_formula)
        notes = []
        if index.largest_residual:
            outlying = model.amount_data.index[model.amount.rows][
                model.amount.residuals > index.largest_residual
            ]
            model = standardise(
                data.drop(outlying), index.formula, index.family, index.presence_formula
            )
            notes.append(
                f"It is refitted without {counted(len(outlying), 'record')} with a residual over "
                f"{index.largest_residual:g}."
            )
        annual = _rates(context, index, model, ["year"])
        monthly = _rates(context, index, model, ["year", "month"]) if index.by == "month" else None
        regions = pd.DataFrame()
        if (
            any(Node("column", "region") in term for term in terms)
            and model.data.region.nunique() > 1
        ):
            regions = _rates(context, index, model, ["region", "year"])

    series = annual if monthly is None else monthly
    usable, unit = series.estimate > 0, index.by
    for count, reason in (
        (series.thin.sum(), "too few records or boats"),
        ((series.estimate <= 0).sum(), "no catch at all, which a lognormal index cannot hold"),
        ((series.estimate.isna() & ~series.thin).sum(), "no estimable rate"),
    ):
        if count:
            notes.append(f"The index leaves out {counted(count, unit)} with {reason}.")
    if filled := series.attrs["filled"]:
        notes.append(f"Filled in from the main effects: {counted(filled, 'empty cell')}.")
    summary = IndexSummary(
        **model_summary(model).model_dump() | {"warnings": model.notes + notes},
        **index.model_dump(include={"formula", "presence_formula", "family"}),
        name=name,
        survey=index.records is not None,
        annual=_as_rates(annual),
        monthly=None if monthly is None else _as_rates(monthly),
        regional={
            str(region): _as_rates(rows)
            for region, rows in ([] if regions.empty else regions.groupby("region"))
        },
        **_diagnostics(context, index, model),
    )
    rows = _table_rows(context, name, index, series[usable])
    return FittedIndex(rows, annual.set_index("year").estimate, summary)


def _rates(context: Context, index: Index, model: Standardisation, by: list[str]) -> pd.DataFrame:
    """The prediction and the plain mean for each cell that has records, blank if they are few."""
    prediction, data = model.predict(by, index.reference_years), model.data
    cells = prediction.estimate.index
    response = Node("column", next(model.amount.formula.response.columns()))
    groups = pd.Series(numbers(response, data), data.index).groupby(
        [data[c] for c in by], observed=True
    )

    def aligned(values: pd.Series) -> pd.Series:
        return values.set_axis(
            pd.MultiIndex.from_frame(values.index.to_frame().astype(object))
        ).reindex(cells)

    counts = aligned(groups.size()).fillna(0)
    thin = counts < index.least_records
    if index.records is None:
        catchers = aligned(context.boats(data[data["catch"] > 0], by))
        thin |= ~(catchers.fillna(aligned(context.boats(data, by))) >= context.settings.least_boats)
    estimate = prediction.estimate.mask(thin)
    log_se = prediction.log_se((estimate > 0).to_numpy())
    rates = pd.DataFrame(
        {
            "estimate": estimate,
            "nominal": aligned(groups.mean()).mask(thin),
            "log_se": log_se,
            "thin": thin,
        }
    )
    rates = rates[counts > 0].reset_index()
    rates["position"] = (rates.month - context.calendar.start_month) % 12 if "month" in by else 5.5
    rates = rates.assign(time=rates.year + (rates.position - 5.5) / 12).sort_values("time")
    rates.attrs["filled"] = prediction.filled
    return rates


def _as_rates(rates: pd.DataFrame) -> Rates:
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
    calendar = context.calendar
    rows = pd.DataFrame({"year": rates.year, "month": "", "series": name, "index": rates.estimate})
    if index.by == "month":
        rows["month"] = rates.month
        rows["year"] = [
            calendar.calendar_year(y, p) for y, p in zip(rates.year, rates.position, strict=True)
        ]
    cv = np.sqrt(np.expm1(rates.log_se**2)).clip(lower=LEAST_CV)
    return rows.assign(cv=cv if index.with_cv else np.nan)


def _diagnostics(context: Context, index: Index, model: Standardisation) -> dict[str, object]:
    fit = model.amount
    data = model.amount_data[fit.rows]

    def shown(values: pd.Series, by: list[str] | str = "year") -> pd.Series:
        return values if index.records else context.shown(values, data, by)

    def yearly(values: object) -> pd.Series:
        return pd.Series(values, data.index).groupby(data.year).mean()

    effects = {label(b.term): fit.effect(b) for b in fit.blocks[1:] if YEAR not in b.term}
    effects |= {"offsets": fit.offset} if fit.formula.offsets else {}
    multiplies = fit.family.link == "log" or fit.formula.response.kind in ("log", "log1p")
    influence = {
        name: by_year(shown(np.exp(yearly(values - values.mean()))))
        for name, values in (effects if multiplies else {}).items()
    }

    residuals = pd.Series(fit.residuals, data.index)
    spread: dict[str, dict[int, list[float]]] = {}
    for column in ("year", "month"):
        spread[column] = {}
        if column in data and data[column].notna().all():
            quantiles = residuals.groupby(data[column]).quantile(SHOWN_QUANTILES).unstack()
            kept = shown(quantiles.iloc[:, 0], column).dropna().index
            spread[column] = {int(key): list(quantiles.loc[key]) for key in kept}
    percentiles = list(residuals.quantile(np.arange(1, 100) / 100))

    fleet, power = {}, {}
    own = [
        b
        for b in fit.blocks
        if YEAR not in b.term and any(c in IDENTIFIERS for n in b.term for c in n.columns())
    ]
    if own and multiplies and index.records is None:
        boats = pd.Series(sum(fit.effect(block) for block in own), data.index)
        means, sds = shown(yearly(boats)).dropna(), boats.groupby(data.year).std().fillna(0)
        fleet = {int(year): (mean, sds[year]) for year, mean in means.items()}
        if "region" in data:
            by = ["region", "year"]
            logs = shown(boats.groupby([data[c] for c in by], observed=True).mean(), by).dropna()
            power = by_group(
                np.exp(logs - logs.groupby("region", observed=True).transform("first"))
            )
    return {
        "influence": influence,
        "residuals": Residuals(
            by_year=spread["year"], by_month=spread["month"], percentiles=percentiles
        ),
        "fleet": fleet,
        "power": power,
    }
