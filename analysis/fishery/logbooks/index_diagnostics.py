"""What a catch-rate model's terms and residuals show, in figures that identify no one."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from analysis.fishery.logbooks.context import IDENTIFIERS, Context, by_group, by_year
from analysis.fishery.regression.formula import YEAR, label
from analysis.fishery.regression.standardisation import Standardisation
from analysis.results.logbooks import SHOWN_QUANTILES, ByYear, Residuals


@dataclass(frozen=True)
class IndexDiagnostics:
    """Summaries of one fitted index, or of its positive part if it is a hurdle model.

    A figure that rests on too few boats is withheld, unless the records are a survey's.
    """

    context: Context
    model: Standardisation
    is_survey: bool

    def influence(self) -> dict[str, ByYear]:
        """Give each term's multiplier on the nominal catch rate, by year."""
        if not self._effects_multiply:
            return {}
        fit = self.model.amount
        effects = {
            label(block.term): fit.effect(block)
            for block in fit.blocks[1:]
            if YEAR not in block.term
        }
        if fit.formula.offsets:
            effects["offsets"] = fit.offset
        influence = {}
        for name, effect in effects.items():
            centred = pd.Series(effect - effect.mean(), index=self._data.index)
            multipliers = np.exp(centred.groupby(self._data.year).mean())
            influence[name] = by_year(self._shown(multipliers, by="year"))
        return influence

    def residuals(self) -> Residuals:
        """Give the quantiles of the deviance residuals by year, by month and overall."""
        residuals = pd.Series(self.model.amount.residuals, index=self._data.index)
        return Residuals(
            by_year=self._quantiles(residuals, by="year"),
            by_month=self._quantiles(residuals, by="month"),
            percentiles=list(residuals.quantile(np.arange(1, 100) / 100)),
        )

    def fleet(self) -> dict[int, tuple[float, float]]:
        """Give the mean and standard deviation of the boats' effects in each year."""
        if self._boat_effects is None:
            return {}
        years = self._boat_effects.groupby(self._data.year)
        means = self._shown(years.mean(), by="year").dropna()
        sds = years.std().fillna(0)
        return {int(year): (mean, sds[year]) for year, mean in means.items()}

    def power(self) -> dict[str, ByYear]:
        """Give the boats' multiplier by region and year, relative to the first year shown."""
        if self._boat_effects is None or "region" not in self._data:
            return {}
        cells = self._boat_effects.groupby([self._data.region, self._data.year], observed=True)
        logs = self._shown(cells.mean(), by=["region", "year"]).dropna()
        first = logs.groupby("region", observed=True).transform("first")
        return by_group(np.exp(logs - first))

    @cached_property
    def _data(self) -> pd.DataFrame:
        """The records that were fitted."""
        return self.model.amount_data[self.model.amount.rows]

    @property
    def _effects_multiply(self) -> bool:
        """Whether the model's terms are natural logs of multipliers on the catch rate."""
        fit = self.model.amount
        return fit.family.link == "log" or fit.formula.response.kind in ("log", "log1p")

    @cached_property
    def _boat_effects(self) -> pd.Series | None:
        """Each record's log multiplier for its boat and fisher, if the model has one."""
        fit = self.model.amount
        blocks = [
            block for block in fit.blocks if YEAR not in block.term and block.uses(IDENTIFIERS)
        ]
        if self.is_survey or not blocks or not self._effects_multiply:
            return None
        return pd.Series(sum(fit.effect(block) for block in blocks), index=self._data.index)

    def _shown(self, values: pd.Series, by: list[str] | str) -> pd.Series:
        """Blank out the values that may not be shown."""
        return values if self.is_survey else self.context.shown(values, self._data, by)

    def _quantiles(self, residuals: pd.Series, by: str) -> dict[int, list[float]]:
        """Give the `SHOWN_QUANTILES` for each value of a column, if every record has a value."""
        if by not in self._data or self._data[by].isna().any():
            return {}
        quantiles = residuals.groupby(self._data[by]).quantile(SHOWN_QUANTILES).unstack()
        kept = self._shown(quantiles.iloc[:, 0], by).dropna().index
        return {int(key): list(quantiles.loc[key]) for key in kept}
