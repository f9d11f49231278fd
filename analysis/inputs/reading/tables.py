"""Reads every table of an assessment: the folder's own, and any that its logbooks gave."""

from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

import pandas as pd

from analysis.inputs.calendar import Calendar
from analysis.inputs.derived import Derived
from analysis.inputs.reading.abundance import read_biomass, read_index
from analysis.inputs.reading.adapt import adapted, only_kept
from analysis.inputs.reading.adjust import split_series
from analysis.inputs.reading.ages import read_ages
from analysis.inputs.reading.catch import Catch, read_catch
from analysis.inputs.reading.compositions import read_compositions
from analysis.inputs.reading.discards import read_discards
from analysis.inputs.reading.growth import read_growth
from analysis.inputs.reading.records import combined
from analysis.inputs.reading.standard import Given, examined
from analysis.inputs.reading.table import Table, read_table
from analysis.inputs.settings import Layout
from analysis.inputs.settings.document import Document
from analysis.inputs.settings.table_options import TableOptions
from analysis.inputs.validation.findings import Findings


def read_tables(
    folder: Path,
    document: Document,
    layout: Layout,
    derived: Derived | None,
    through: int | None,
    findings: Findings,
    *,
    needs_index: bool = True,
) -> tuple[Catch | None, dict[str, pd.DataFrame | None]]:
    """Return the catch, and the other tables' records by kind. One absent or faulty is None.

    Unless the model `needs_index`, an absent index has no rows.
    """
    calendar = Calendar(layout.year_start_month)
    sources = _Sources(
        folder=folder, document=document, layout=layout, derived=derived, findings=findings
    )
    if derived:
        for note in derived.summary.notes:
            findings.note(note)
    catch = _catch(sources, calendar, through)

    records = dict.fromkeys(["index", "biomass", "compositions", "growth", "ages", "discards"])
    if needs_index or layout.files.index or (derived and "index" in derived.tables):
        records["index"] = _index(sources, calendar, catch)
    else:
        records["index"] = _no_index()
    if table := sources.standard("biomass"):
        records["biomass"] = read_biomass(table, calendar)
    if table := sources.own("compositions"):
        records["compositions"] = read_compositions(table, calendar)
    if table := sources.own("growth", key="from_class"):
        records["growth"] = read_growth(table)
    if table := sources.own("ages"):
        records["ages"] = read_ages(table, calendar)
    if table := sources.own("discards"):
        records["discards"] = read_discards(table, calendar)
    # A fault in a date is found once for each column, and each kind of table, that shares it.
    findings.problems[:] = dict.fromkeys(findings.problems)
    return catch, records


@dataclass(frozen=True)
class _Sources:
    """The places that an assessment's tables come from: its folder, and its logbooks."""

    folder: Path
    document: Document
    layout: Layout
    derived: Derived | None
    findings: Findings

    def own(self, kind: str, key: str = "year|date") -> Table | None:
        """Read the folder's table of this kind. Returns None if there is none, or it is faulty."""
        table = self._as_typed(kind, key)
        return adapted(table) if table else None

    def standard(self, kind: str, catch: Catch | None = None) -> Table | None:
        """Return the folder's catch, index or biomass table in standard form, or None as `own`."""
        given = self._given.get(kind)
        calendar = Calendar(self.layout.year_start_month)
        if given is None:
            return None
        if kind == "catch":
            return given.as_catch(calendar)
        return given.as_observations(calendar, catch)

    @cached_property
    def _given(self) -> dict[str, Given]:
        """The catch, index and biomass tables, which are examined together as they may be one."""
        tables = {}
        for kind in ("catch", "index", "index_errors", "biomass"):
            table = self._as_typed(kind)
            if table and (kept := only_kept(table)):
                tables[kind] = kept
        index_errors = tables.pop("index_errors", None)
        if self.layout.files.index_errors and not self.layout.files.index:
            where = self.document.where("files", "index_errors")
            self.findings.problem(where, "there is no index table to match", "Name it, as index")
        elif self.layout.files.index_errors and index_errors is None:
            tables.pop("index", None)
        return examined(tables, index_errors)

    def _as_typed(self, kind: str, key: str = "year|date") -> Table | None:
        """Read every row and column of the folder's table of this kind, if it has one."""
        name = getattr(self.layout.files, kind)
        if not name:
            return None
        options = getattr(self.layout.tables, kind)
        return read_table(self.folder, name, self.findings, key=key, options=options, kind=kind)

    def required(self, kind: str, catch: Catch | None = None) -> list[Table]:
        """Read every table of a kind that must have one. Returns none if any is faulty."""
        tables = []
        if self.derived and kind in self.derived.tables:
            tables.append(self._from_logbooks(self.derived.tables[kind], kind))
        if getattr(self.layout.files, kind):
            tables.append(self.standard(kind, catch))
        if not tables:
            remedy = "Name its table, or derive it under logbooks"
            self.findings.problem(self.document.where("files", kind), "this key is missing", remedy)
        readable = [table for table in tables if table]
        return readable if len(readable) == len(tables) else []

    def _from_logbooks(self, path: Path, kind: str) -> Table | None:
        """Read a table that was derived from the logbooks, and name it so for messages."""
        options = TableOptions(check_slips=False)
        table = read_table(path.parent, path.name, self.findings, options=options)
        return replace(table, name=f"the {kind} from the logbooks") if table else None


def _catch(sources: _Sources, calendar: Calendar, through: int | None) -> Catch | None:
    """Read the catch. When it comes from logbooks, it ends with their last whole year."""
    tables = sources.required("catch")
    if not tables:
        return None
    derived = sources.derived
    first_year = sources.layout.first_year
    if derived and "catch" in derived.tables:
        last_year = derived.summary.years[-1]
        catch = read_catch(tables, calendar, first_year, through=last_year, whole_years=True)
    else:
        catch = read_catch(tables, calendar, first_year, through=through)
    if catch and derived:
        # Other tables may run on into years that the logbooks do not yet cover in full.
        last_given = max(catch.last_year_given, derived.summary.last_year_logged)
        catch = replace(catch, last_year_given=last_given)
    return catch


def _index(sources: _Sources, calendar: Calendar, catch: Catch | None) -> pd.DataFrame | None:
    """Read the index series of the folder and of the logbooks, and make any splits."""
    tables = sources.required("index", catch)
    if not tables:
        return None
    index = combined(tables, [read_index(table, calendar) for table in tables])
    if index is None:
        return None
    return split_series(index, sources.layout, sources.document, sources.findings)


def _no_index() -> pd.DataFrame:
    """Return the records of an index that has no rows."""
    kinds = {"name": str, "year": int, "position": int, "row": int, "value": float, "cv": float}
    return pd.DataFrame(columns=list(kinds)).astype(kinds)
