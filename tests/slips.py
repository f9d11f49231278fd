"""Random clean tables, and slips to plant in them, for the tests and the benchmark."""

from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd

import analysis
from tests.folders import BIOLOGY, write_assessment

CODES = (999, 9999, 99.9, -99, -999)


@dataclass
class Tables:
    """A simulated stock's tables. The index is beside the effort that it would come from."""

    catch: pd.DataFrame
    index: pd.DataFrame
    biomass: pd.DataFrame
    from_effort: bool = False

    def write(self, folder, **settings):
        index = self.index.drop(columns=["index"] if self.from_effort else ["catch_t", "effort"])
        tables = {"catch.csv": self.catch, "index.csv": index, "biomass.csv": self.biomass}
        files = {name: t.to_csv(index=False, float_format="%.8g") for name, t in tables.items()}
        if "month" in self.catch:
            biology = BIOLOGY | {"spawning_by_month": [1] * 12}
            settings = {"months_per_step": 1, "biology": biology} | settings
        return write_assessment(folder, files, **settings)


def clean_tables(rng, noise, *, monthly):
    """Tables of 12 to 40 years, whose index and catches have errors of log SD `noise`.

    The stock and each of two to four fleets wander from year to year, about a trend. Monthly
    tables have a season that spans up to sevenfold. There are one to six estimates of biomass.
    """
    years = np.arange(1985, 1985 + rng.integers(12, 41))
    months = np.arange(1, 13) if monthly else np.array([0])
    dates = pd.DataFrame([(y, m) for y in years for m in months], columns=["year", "month"])
    season = rng.uniform(0, 1) * np.cos(np.pi * (dates.month - rng.uniform(0, 12)) / 6) * monthly
    if not monthly:
        dates = dates.drop(columns="month")

    def wandering(trend, sd):
        return np.cumsum(rng.normal(trend / years.size, sd, years.size))

    def observed(level, by_year):
        logs = np.repeat(by_year, months.size) + season + rng.normal(0, noise, len(dates))
        return [float(f"{value:.4g}") for value in level * np.exp(logs)]

    size_t = 10 ** rng.uniform(2, 4) / months.size
    fleets = []
    for name in ["pot", "net", "trawl", "line"][: rng.integers(2, 5)]:
        landed = observed(size_t * rng.uniform(0.2, 1), wandering(rng.uniform(-1, 1), 0.15))
        fleets.append(dates.assign(fleet=name, catch_t=landed))
    catch = pd.concat(fleets, ignore_index=True)

    stock = wandering(trend=-1, sd=0.1)
    index = dates.assign(series="cpue", index=observed(10 ** rng.uniform(-1, 2), stock))
    index["catch_t"] = fleets[0].catch_t
    index["effort"] = index.catch_t / index["index"]

    surveyed = np.sort(rng.choice(years.size, rng.integers(1, 7), replace=False))
    first_t = catch.groupby("year").catch_t.sum().max() * rng.uniform(2, 20)
    biomass_t = first_t * np.exp(stock[surveyed] + rng.normal(0, noise, surveyed.size))
    biomass = pd.DataFrame({"year": years[surveyed], "biomass_t": biomass_t.round(), "cv": noise})
    return Tables(catch=catch, index=index, biomass=biomass)


# Each slip changes the tables in place. It returns the file, and the labels of the rows changed.


def _any_row(table, rng):
    return [rng.integers(len(table))]


def _an_end(table, rng):
    return [rng.choice([0, len(table) - 1])]


def _years(table, rng, most):
    """The rows of one to `most` years running, of one fleet if the table has fleets."""
    if "fleet" in table:
        table = table[table.fleet == rng.choice(table.fleet.unique())]
    length = rng.integers(1, most + 1)
    first = rng.integers(table.year.min(), table.year.max() - length + 2)
    return table.index[table.year.between(first, first + length - 1)]


def _either_way(factor, rng):
    return float(factor) ** rng.choice([-1, 1])


def code_in_index(tables, rng):
    rows = rng.choice(len(tables.index), rng.integers(1, 4), replace=False)
    tables.index.loc[rows, "index"] = rng.choice(CODES)
    return "index.csv", rows


def code_in_catch(tables, rng):
    rows = _any_row(tables.catch, rng)
    tables.catch.loc[rows, "catch_t"] = rng.choice(CODES)
    return "catch.csv", rows


def point_in_index(tables, rng, place=_any_row):
    rows = place(tables.index, rng)
    tables.index.loc[rows, "index"] *= _either_way(10, rng)
    return "index.csv", rows


def point_in_catch(tables, rng, factor=10.0):
    rows = _any_row(tables.catch, rng)
    tables.catch.loc[rows, "catch_t"] *= factor
    return "catch.csv", rows


def unit_of_effort(tables, rng):
    rows = _years(tables.index, rng, most=1)
    tables.index.loc[rows, "effort"] *= _either_way(rng.choice([10, 24, 60]), rng)
    tables.from_effort = True
    return "index.csv", rows


def unit_of_index_years(tables, rng):
    rows = _years(tables.index, rng, most=5)
    tables.index.loc[rows, "index"] *= _either_way(rng.choice([10, 100, 1000]), rng)
    return "index.csv", rows


def unit_of_catch_years(tables, rng):
    rows = _years(tables.catch, rng, most=5)
    tables.catch.loc[rows, "catch_t"] *= _either_way(1000, rng)
    return "catch.csv", rows


def unit_of_fleet(tables, rng):
    catch = tables.catch
    rows = catch.index[catch.fleet == rng.choice(catch.fleet.unique())]
    catch.loc[rows, "catch_t"] *= _either_way(1000, rng)
    # Of two fleets, nothing shows which is wrong, and the message has the name of each.
    return "catch.csv", catch.index if catch.fleet.nunique() == 2 else rows


def unit_of_biomass(tables, rng):
    rows = tables.biomass.index if rng.random() < 0.5 else _any_row(tables.biomass, rng)
    tables.biomass.loc[rows, "biomass_t"] *= _either_way(1000, rng)
    return "biomass.csv", rows


def sum_of_fleets(tables, rng):
    """Add the total of two or more fleets: exact, in whole tonnes, or to two or three figures."""
    catch = tables.catch
    names = catch.fleet.unique()
    parts = rng.choice(names, rng.integers(2, names.size + 1), replace=False)
    dates = [column for column in ("year", "month") if column in catch]
    total = catch[catch.fleet.isin(parts)].groupby(dates, as_index=False).catch_t.sum()
    form = rng.choice([".8g", ".0f", ".3g", ".2g"])
    total = total.assign(fleet="state", catch_t=[float(f"{t:{form}}") for t in total.catch_t])
    tables.catch = pd.concat([catch, total], ignore_index=True)
    return "catch.csv", tables.catch.index[len(catch) :]


SLIPS = {
    "A code in the index": code_in_index,
    "An index value, tenfold either way": point_in_index,
    "The first or last index value, tenfold": partial(point_in_index, place=_an_end),
    "One year's effort, by 10, 24 or 60": unit_of_effort,
    "Up to five years of the index, by 10, 100 or 1,000": unit_of_index_years,
    "One or all estimates of biomass, by 1,000": unit_of_biomass,
    "A code in the catch": code_in_catch,
    "A catch, ten times too high": point_in_catch,
    "A catch, ten times too low": partial(point_in_catch, factor=0.1),
    "Up to five years of a fleet, by 1,000": unit_of_catch_years,
    "A whole fleet, by 1,000": unit_of_fleet,
    "A fleet that is the rounded sum of others": sum_of_fleets,
}


def places_named(folder):
    """The file and first row of each thing that `check` warns of or refuses."""
    try:
        places = [suspect.where for suspect in analysis.check(folder).suspects]
    except analysis.InputError as error:
        places = [problem.where for problem in error.problems]
    words = [place.replace(",", "").split() for place in places]
    return [(file, int(row)) for file, _, row, *_ in words]


def is_named(slip, seed, folder, noise, *, monthly):
    """Plant a slip in clean tables, and say whether `check` names a row that it changed."""
    rng = np.random.default_rng([seed, list(SLIPS).index(slip), monthly])
    tables = clean_tables(rng, noise, monthly=monthly)
    file, labels = SLIPS[slip](tables, rng)
    rows = {(file, label + 2) for label in labels}
    # The reader refuses a thousandfold step at the row where it ends, which may follow the slip.
    if "1,000" in slip:
        rows.add((file, max(labels) + 3))
    return not rows.isdisjoint(places_named(tables.write(folder)))


def has_false_alarm(seed, folder, noise, *, monthly):
    """Whether `check` names anything in clean tables."""
    tables = clean_tables(np.random.default_rng([seed, 99, monthly]), noise, monthly=monthly)
    return bool(places_named(tables.write(folder)))
