"""Small files, written as spreadsheets and people write them."""

import csv
import datetime
import io
import zipfile
from xml.sax.saxutils import escape, quoteattr

import xlsxwriter
import xlwt

from vrptw_core.reading import read_problem

_FORMATS = {datetime.time: "hh:mm", datetime.datetime: "yyyy-mm-dd hh:mm"}


def read(content, name="day.csv", **options):
    return read_problem(name, content=content.encode() if isinstance(content, str) else content, **options)


def noted(problem, words):
    return any(words in note for note in problem.notes)


def delimited(rows, separator=","):
    text = io.StringIO()
    csv.writer(text, delimiter=separator).writerows(rows)
    return text.getvalue()


def _cells(rows):
    return ((down, across, cell) for down, row in enumerate(rows) for across, cell in enumerate(row) if cell != "")


def xlsx(**sheets):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True, "strings_to_formulas": False}) as book:
        formats = {kind: book.add_format({"num_format": code}) for kind, code in _FORMATS.items()}
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for down, across, cell in _cells(rows):
                sheet.write(down, across, cell, formats.get(type(cell)))
    return file.getvalue()


def xls(**sheets):
    book, file = xlwt.Workbook(), io.BytesIO()
    styles = {kind: xlwt.easyxf(num_format_str=code) for kind, code in _FORMATS.items()}
    for name, rows in sheets.items():
        sheet = book.add_sheet(name)
        for down, across, cell in _cells(rows):
            sheet.write(down, across, cell, styles.get(type(cell), xlwt.Style.default_style))
    book.save(file)
    return file.getvalue()


def ods(**sheets):
    def cell(value):
        if isinstance(value, str):
            typed = f'office:value-type="string"><text:p>{escape(value)}</text:p>' if value else ">"
        elif isinstance(value, datetime.time):
            typed = f'office:value-type="time" office:time-value="PT{value:%HH%MM%SS}">'
        elif isinstance(value, datetime.datetime):
            typed = f'office:value-type="date" office:date-value="{value.isoformat()}">'
        else:
            typed = f'office:value-type="float" office:value="{value}">'
        return f"<table:table-cell {typed}</table:table-cell>"

    tables = "".join(
        f"<table:table table:name={quoteattr(name)}>"
        + "".join(f"<table:table-row>{''.join(map(cell, row or ['']))}</table:table-row>" for row in rows)
        + "</table:table>"
        for name, rows in sheets.items()
    )
    spaces = " ".join(f'xmlns:{n}="urn:oasis:names:tc:opendocument:xmlns:{n}:1.0"' for n in ("office", "table", "text"))
    body = f"<office:body><office:spreadsheet>{tables}</office:spreadsheet></office:body>"
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr("content.xml", f"<office:document-content {spaces}>{body}</office:document-content>")
    return file.getvalue()
