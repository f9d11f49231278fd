"""Writes the same sheets as an xlsx, xls or ods workbook, or one of them as CSV."""

import csv
import datetime
import io
import zipfile
from xml.sax.saxutils import escape, quoteattr

import openpyxl
import xlwt


class Error(str):
    """A cell that the workbook marks as an error, such as #REF!."""


class Formula(str):
    """A formula, such as 1+1, that is saved without its value."""


class Padded(int):
    """A whole number that is shown with four digits."""


def xlsx(sheets, hidden=()):
    book, saved = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        sheet.sheet_state = "hidden" if name in hidden else "visible"
        for row, values in enumerate(rows, 1):
            for column, value in enumerate(values, 1):
                cell = sheet.cell(row, column, f"={value}" if isinstance(value, Formula) else value)
                if isinstance(value, Error):
                    cell.data_type = "e"
                if isinstance(value, Padded):
                    cell.number_format = "0000"
    book.save(saved)
    return saved.getvalue()


def xls(sheets, hidden=()):
    book, saved = xlwt.Workbook(), io.BytesIO()
    padded, dated = (xlwt.easyxf(num_format_str=code) for code in ("0000", "yyyy-mm-dd"))
    for name, rows in sheets.items():
        sheet = book.add_sheet(name)
        sheet.visibility = int(name in hidden)
        for row, values in enumerate(rows):
            for column, value in enumerate(values):
                if isinstance(value, Error):
                    sheet.row(row).set_cell_error(column, {"#N/A": "#N/A!"}.get(value, value))
                elif isinstance(value, Formula):
                    sheet.write(row, column, xlwt.Formula(value))
                elif isinstance(value, Padded):
                    sheet.write(row, column, value, padded)
                elif isinstance(value, datetime.date):
                    sheet.write(row, column, value, dated)
                else:
                    sheet.write(row, column, value)
    book.save(saved)
    return saved.getvalue()


def _ods_cell(value):
    shown = value
    if value is None:
        return "<table:table-cell/>"
    if isinstance(value, Formula):
        return f'<table:table-cell table:formula="of:={value}"/>'
    if isinstance(value, Error):
        kind = 'office:value-type="string" office:string-value="" calcext:value-type="error"'
    elif isinstance(value, str):
        kind = 'office:value-type="string"'
    elif isinstance(value, datetime.date):
        kind, shown = f'office:value-type="date" office:date-value="{value}"', f"{value:%d/%m/%y}"
    else:
        kind = f'office:value-type="float" office:value="{value}"'
        shown = f"{value:04}" if isinstance(value, Padded) else f"{value:,.0f}"
    return f"<table:table-cell {kind}><text:p>{escape(shown)}</text:p></table:table-cell>"


def ods_of(tables):
    """An ods file from the XML of its tables, which may have the style `hidden`."""
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "style", "table", "text", "calcext")
    )
    content = (
        f"<office:document-content {spaces}><office:automatic-styles>"
        '<style:style style:name="hidden" style:family="table">'
        '<style:table-properties table:display="false"/></style:style></office:automatic-styles>'
        f"<office:body><office:spreadsheet>{tables}</office:spreadsheet></office:body>"
        "</office:document-content>"
    )
    mimetype = "application/vnd.oasis.opendocument.spreadsheet"
    return zipped({"mimetype": mimetype, "content.xml": content})


def ods(sheets, hidden=()):
    rest_of_row = '<table:table-cell table:number-columns-repeated="16000"/></table:table-row>'
    tables = ""
    for name, rows in sheets.items():
        style = "hidden" if name in hidden else "plain"
        tables += f'<table:table table:name={quoteattr(name)} table:style-name="{style}">'
        for row in rows:
            tables += f"<table:table-row>{''.join(map(_ods_cell, row))}{rest_of_row}"
        tables += f'<table:table-row table:number-rows-repeated="1000000">{rest_of_row}'
        tables += "</table:table>"
    return ods_of(tables)


def as_csv(sheets):
    (rows,) = sheets.values()
    csv.writer(text := io.StringIO()).writerows(rows)
    return text.getvalue().encode()


WORKBOOKS = {"xlsx": xlsx, "xls": xls, "ods": ods}


def zipped(members):
    with zipfile.ZipFile(saved := io.BytesIO(), "w") as archive:
        for name, content in members.items():
            archive.writestr(zipfile.ZipInfo(name), content)
    return saved.getvalue()


def unzipped(raw):
    with zipfile.ZipFile(io.BytesIO(raw)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}
