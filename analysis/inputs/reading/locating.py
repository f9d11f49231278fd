"""Finds the table in a file: the sheet, if it has several, and the header row."""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from analysis.core.errors import InputError, Problem
from analysis.core.formatting import listing
from analysis.inputs.reading.containers import SheetText
from analysis.inputs.reading.delimited import Header, find_header
from analysis.inputs.reading.words import column_name
from analysis.inputs.validation.findings import Findings, suggest


class Sought(NamedTuple):
    """The table to find: one with the `required` columns, once `naming` has named its headings.

    `sheet` is the one that the user named, which is read even if it is hidden. Without that, a
    visible one called `usual_sheet` comes first.
    """

    required: Sequence[str]
    naming: Callable[[str], str]
    sheet: str
    usual_sheet: str

    def lacking(self, headings: Sequence[str]) -> list[str]:
        """Return the required columns that are not among these headings."""
        names = set(map(self.naming, headings))
        return [column for column in self.required if names.isdisjoint(column.split("|"))]

    def score(self, headings: Sequence[str]) -> int:
        """Return how many of the required columns are among these headings."""
        return len(self.required) - len(self.lacking(headings))


def locate(
    tables: Mapping[str, SheetText], name: str, sought: Sought, findings: Findings
) -> tuple[bytes, Header]:
    """Return the text of the table that is sought, and its header. Raises `InputError`."""
    headers = {sheet: find_header(table.text, sought.score) for sheet, table in tables.items()}
    visible = [sheet for sheet, table in tables.items() if not table.hidden]
    named = _called(sought.sheet, list(tables))
    if sought.sheet and not named and "" not in tables:
        _report_no_such_sheet(tables, name, sought.sheet, findings)
    most = max(headers[sheet].matches for sheet in visible)
    best = named or _called(sought.usual_sheet, visible)
    best = best or [sheet for sheet in visible if headers[sheet].matches == most]
    header = headers[best[0]]

    fitting = [sheet for sheet in tables if not sought.lacking(headers[sheet].headings)]
    passed_over = [] if named else [f"'{sheet}'" for sheet in fitting if sheet not in visible]
    if absent := sought.lacking(header.headings):
        if passed_over:
            fault = f"the sheet with the right columns, {passed_over[0]}, is hidden"
            raise InputError(Problem(name, fault, "Unhide it, if it is the one to read"))
        # Without a match, the row could be a record, which must not be quoted back.
        headings = header.headings if header.matches else []
        seen = [column for column in map(sought.naming, headings) if column]
        raise InputError(_missing_column(name, column, seen) for column in absent)
    if len(best) > 1:
        remedy = "Hide the others, or save one by itself"
        if sought.usual_sheet:
            remedy = f"Call the one to read '{sought.usual_sheet}'"
        raise InputError(Problem(name, f"sheets {listing(best)} could each be the table", remedy))
    if passed_over:
        findings.note(
            f"{name}: sheet '{best[0]}' is read, and not the hidden {listing(passed_over)}."
        )
    return tables[best[0]].text, header


def _called(wanted: str, sheets: list[str]) -> list[str]:
    """Return the sheet with exactly this name, or else those that have it in another case."""
    if not wanted:
        return []
    if wanted in sheets:
        return [wanted]
    return [sheet for sheet in sheets if column_name(sheet) == column_name(wanted)]


def _report_no_such_sheet(
    tables: Mapping[str, SheetText], name: str, wanted: str, findings: Findings
) -> None:
    """Refuse a sheet's name that matches nothing, or note it if only one sheet could be meant."""
    filled = [sheet for sheet, table in tables.items() if table.text.strip()]
    if len(filled) != 1:
        raise InputError(Problem(name, f"it has no sheet '{wanted}'", suggest(wanted, filled)))
    findings.note(f"{name}: it has no sheet '{wanted}', so its only one, '{filled[0]}', is read.")


def _missing_column(name: str, column: str, seen: list[str]) -> Problem:
    """Return the problem of a required column, such as "year|date", that is not among `seen`."""
    options = column.split("|")
    fault = "it has no column " + " or ".join(f"'{option}'" for option in options)
    remedy = suggest(options[0], seen) if seen else "Name it in the header row"
    return Problem(name, fault, remedy)
