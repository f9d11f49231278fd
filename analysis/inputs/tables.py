"""Reads every table of an assessment: the folder's own, and any that its logbooks gave."""

from dataclasses import replace
from pathlib import Path

import pandas as pd

from analysis.inputs.abundance import read_biomass, read_index
from analysis.inputs.adapt import adapted
from analysis.inputs.adjust import split_series
from analysis.inputs.calendar import Calendar
from analysis.inputs.catch import Catch, read_catch
from analysis.inputs.compositions import read_compositions
from analysis.inputs.derived import Derived
from analysis.inputs.document import Document
from analysis.inputs.findings import Findings
from analysis.inputs.growth import read_growth
from analysis.inputs.records import combined
from analysis.inputs.settings import Layout
from analysis.inputs.table import Table, read_table
from analysis.inputs.table_options import TableOptions


def read_tables(
    folder: Path,
    document: Document,
    layout: Layout,
    derived: Derived | None,
    through: int | None,
    findings: Findings,
) -> tuple[Catch | None, dict[str, pd.DataFrame | None]]:
    """The catch, and the other tables' records. One that is absent or faulty is None."""
    calendar, made = Calendar(layout.year_start_month), derived.tables if derived else {}

    def own(kind: str, key: str = "year|date") -> Table | None:
        name, options = getattr(layout.files, kind), getattr(layout.tables, kind)
        table = read_table(folder, name, findings, key, options, kind) if name else None
        return adapted(table) if table else None

    def sources(kind: str) -> list[Table]:
        tables = []
        if kind in made:
            table = read_table(
                made[kind].parent,
                made[kind].name,
                findings,
                options=TableOptions(check_slips=False),
            )
            tables.append(table and replace(table, name=f"the {kind} from the logbooks"))
        if getattr(layout.files, kind):
            tables.append(own(kind))
        if not tables:
            remedy = "Name its table, or derive it under logbooks"
            findings.problem(document.where("files", kind), "this key is missing", remedy)
        return list(filter(None, tables)) if all(tables) else []

    catch, last = None, through
    if derived:
        for note in derived.summary.notes:
            findings.note(note)
        last = derived.summary.years[-1] if "catch" in made else through
    if tables := sources("catch"):
        catch = read_catch(tables, calendar, layout.first_year, last, whole_years="catch" in made)
    if catch and derived:
        # Other tables may run on into years that the logbooks do not yet cover in full.
        catch = replace(
            catch, last_year_given=max(catch.last_year_given, derived.summary.last_year_logged)
        )
    tables = sources("index")
    records = {
        "index": combined(tables, [read_index(t, calendar) for t in tables]) if tables else None
    }
    if records["index"] is not None:
        records["index"] = split_series(records["index"], layout, document, findings)
    for kind, reader in (("biomass", read_biomass), ("compositions", read_compositions)):
        records[kind] = reader(table, calendar) if (table := own(kind)) else None
    records["growth"] = read_growth(table) if (table := own("growth", "from_class")) else None
    return catch, records
