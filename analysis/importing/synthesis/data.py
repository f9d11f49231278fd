"""The data file, and the tables that come from it."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from analysis.arrays import Array, Matrix
from analysis.formatting import counted
from analysis.importing.draft import Draft, cv_of
from analysis.importing.synthesis.stream import Stream
from analysis.inputs.words import YEARS

CATCHES, BYCATCH, SURVEY = 1, 2, 3
ADDED_TO_INDEX_SD, TIMES_LENGTH_SAMPLES = 1, 4


@dataclass
class Data:
    """Arrays keep the file's columns. `edges` bound the model's size classes, in cm."""

    years: range
    seasons: int
    sexes: int
    oldest_age: int
    names: list[str]
    fleets: Matrix
    catch: Matrix
    index_units: Matrix
    index: Matrix
    edges: Array
    bins: Array
    lengths: Matrix
    added_proportion: float

    def lands(self, fleet: int) -> bool:
        return self.fleets[fleet, 0] == CATCHES


def read_data(file: Stream, draft: Draft) -> Data:
    years = range(file.whole(), file.whole() + 1)
    if not (years and years[0] in YEARS and years[-1] in YEARS):
        raise file.refuse(
            "these are not calendar years", f"Number them from {YEARS[0]} to {YEARS[-1]}"
        )
    months = file.numbers(seasons := file.whole())
    if seasons not in (1, 2, 3, 4, 6, 12) or np.ptp(months) > 0.01 or abs(months.sum() - 12) > 0.1:
        raise file.refuse("the seasons are not equal parts of a year, in whole months")
    file.whole()
    draft.leave(
        "The spawning month", "spawning is at the start of the year", when=file.number() != 1
    )
    sexes, oldest_age, areas = (file.whole() for _ in range(3))
    if areas != 1 or sexes not in (-1, 1, 2) or (count := file.whole()) < 1:
        raise file.refuse("only a model of one area, with one or two sexes, can be imported")
    described = [(file.numbers(5), file.word()) for _ in range(count)]
    fleets, names = np.array([row for row, _ in described]), [name for _, name in described]
    if len({name.casefold() for name in names}) < count or (fleets[:, 0] > SURVEY).any():
        raise file.refuse("it has a predator, or two fleets of one name")
    for name in np.array(names)[fleets[:, 0] == BYCATCH]:
        file.numbers(6)
        draft.leave(f"The bycatch of {name}", "this fleet kills nothing")
    for name in np.array(names)[fleets[:, 4] != 0]:
        draft.leave(f"The catch multiplier of {name}")
    catch, units = file.rows(5), file.numbers(4 * count).reshape(-1, 4)
    index = file.rows(5)
    if discarding := file.whole():
        file.numbers(3 * discarding)
        draft.leave(f"Discards ({counted(len(file.rows(5)), 'row')})")
    if file.whole():
        file.number()
        draft.leave(f"Mean body sizes ({counted(len(file.rows(7)), 'row')})")

    method, lower = file.whole(), np.empty(0)
    if method == 2:
        width, least, most = file.numbers(3)
        if not 0 < width < most - least < 10_000 * width:
            raise file.misread("these are not size classes")
        lower = np.arange(least, most + width / 2, width)
    elif method == 3:
        lower = file.numbers(file.whole())
    bins, lengths, added = np.empty(0), np.empty((0, 6)), 1e-5
    if form := file.whole():
        controls = file.numbers(7 * count).reshape(-1, 7) if form == 1 else file.rows(9)[:, 2:]
        added = float(np.clip(controls[:, 1].max(initial=0), 1e-9, 1e-3))
        draft.leave("Tail compression of lengths", when=(controls[:, [0, 2, 3]] > 0).any())
        draft.leave(
            "The Dirichlet error of lengths", "they are multinomial", when=controls[:, 4].any()
        )
        bins = file.numbers(file.whole())
        lengths = file.rows(6 + abs(sexes) * bins.size)
    lower = np.union1d(lower.round(9), bins)
    if lower.size < 2:
        raise file.misread("it has no size classes")
    _other_data(file, draft, count, abs(sexes), oldest_age)
    edges = np.append(lower, 2 * lower[-1] - lower[-2])
    return Data(
        years,
        seasons,
        sexes,
        oldest_age,
        names,
        fleets,
        catch,
        units,
        index,
        edges,
        bins,
        lengths,
        added,
    )


def _other_data(file: Stream, draft: Draft, fleets: int, sexes: int, oldest_age: int) -> None:
    if ages := file.whole():
        file.numbers(abs(ages))
        file.numbers(2 * file.whole() * (oldest_age + 1))
        _ = file.numbers(7 * fleets) if ages > 0 else file.rows(9)
        file.whole()
        samples = len(file.rows(9 + sexes * abs(ages)))
        draft.leave(
            f"Age compositions ({counted(samples, 'sample')}) and ageing error", when=samples
        )
    if file.whole():
        samples = len(file.rows(7 + 2 * sexes * abs(ages)))
        file.lines(sexes * abs(ages))  # the rest of the last line, if it was written as two
        draft.leave(f"Mean size at age ({counted(samples, 'sample')})", when=samples)
    if file.whole():
        draft.leave(f"Environmental series ({counted(len(file.rows(3)), 'row')})")
    later = ["Generalised size compositions", "Tags", "Morph compositions"]
    for place, name in enumerate(later):
        if file.whole():
            draft.leave(
                name + "".join(f", and any {other.lower()}" for other in later[place + 1 :])
            )
            return


def catch_table(data: Data, draft: Draft) -> pd.DataFrame:
    """A season's catch is shared among its months."""
    amounts = np.zeros((len(data.names), len(data.years), data.seasons))
    for year, season, fleet, amount, _ in data.catch:
        if not (1 <= fleet <= len(data.names) and data.lands(int(fleet) - 1)):
            continue
        if year in data.years:
            amounts[
                int(fleet) - 1, int(year) - data.years[0], min(int(season), data.seasons) - 1
            ] += amount
        elif amount:
            name = data.names[int(fleet) - 1]
            draft.leave(
                f"The initial equilibrium catch of {name}",
                "the stock starts unfished",
                when=year == -999,
            )
            draft.leave(f"The catch of {name} outside the model's years", when=year != -999)
    tables, parts = [], 1 if data.seasons == 1 else 12 // data.seasons
    for fleet in filter(data.lands, range(len(data.names))):
        values = np.repeat(amounts[fleet] / parts, parts, axis=1)
        table = pd.DataFrame({"year": np.repeat(data.years, values.shape[1])})
        if data.seasons > 1:
            table["month"] = np.tile(np.arange(1, 13), len(data.years))
        unit = "catch_t" if data.fleets[fleet, 3] == 1 else "catch_thousands"
        tables.append(table.assign(fleet=data.names[fleet], **{unit: values.ravel()}))
    return pd.concat(tables) if tables else pd.DataFrame()


def index_table(data: Data, draft: Draft, added_sd: Array) -> pd.DataFrame:
    """`added_sd` is by fleet."""
    rows = []
    for year, month, fleet, value, sd in _fitted(data, data.index, "Index rows", draft):
        place = int(fleet) - 1
        name, (_, unit, error, _) = data.names[place], data.index_units[place]
        if unit not in (0, 1):
            draft.leave(f"The index of {name}", "it is not of numbers or biomass, and is left out")
            continue
        draft.leave(f"The error distribution of the index of {name}", "it is lognormal", when=error)
        cv = (sd + added_sd[place]) / value if error == -1 else cv_of(sd + added_sd[place])
        rows.append((int(year), int(abs(month)), name, value, cv))
    return pd.DataFrame(rows, columns=["year", "month", "series", "index", "cv"])


def length_table(data: Data, draft: Draft) -> pd.DataFrame:
    tables, uppers = [], np.append(data.bins[1:], data.edges[-1])
    for year, month, fleet, code, part, size, *rest in _fitted(
        data, data.lengths, "Length samples", draft
    ):
        name, counts = data.names[int(fleet) - 1], np.reshape(rest, (-1, data.bins.size))
        if part == 1:
            draft.leave(f"The lengths of the discards of {name}")
            continue
        by_sex = {"combined": counts[0]}
        if data.sexes == 2 and code:
            by_sex = {
                sex: own
                for bit, sex, own in zip((1, 2), ("female", "male"), counts, strict=True)
                if int(code) & bit
            }
        draft.leave(
            "The sex ratio within length samples",
            "each sex is a sample of its own",
            when=len(by_sex) > 1,
        )
        whole_year = data.seasons == 1 and data.lands(int(fleet) - 1)
        for sex, own in by_sex.items():
            if own.any() and size > 0:
                sample = {
                    "year": int(year),
                    "month": "" if whole_year else int(abs(month)),
                    "fleet": name,
                }
                classes = {"size_lo_cm": data.bins, "size_hi_cm": uppers, "count": own}
                share = own.sum() / np.sum(list(by_sex.values()))
                tables.append(
                    pd.DataFrame(
                        {
                            **sample,
                            "sex": sex,
                            "type": "total",
                            **classes,
                            "sample_size": size * share,
                        }
                    )
                )
    return pd.concat(tables) if tables else pd.DataFrame()


def _fitted(data: Data, rows: Matrix, what: str, draft: Draft) -> Matrix:
    """A negative year or fleet takes a row out of the likelihood."""
    kept = np.isin(rows[:, 0], data.years) & (rows[:, 2] >= 1) & (rows[:, 2] <= len(data.names))
    draft.leave(f"{what} that Stock Synthesis does not fit ({(~kept).sum()})", when=not kept.all())
    draft.leave(
        f"Super-periods among the {what.lower()}",
        "each row is fitted as it stands",
        when=(rows[:, 1] < 0).any(),
    )
    return rows[kept]
