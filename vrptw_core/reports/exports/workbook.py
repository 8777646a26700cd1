"""The Excel workbook: a summary, all stops, the unserved, and a sheet for each driver."""

import re
from collections.abc import Mapping
from io import BytesIO
from itertools import count
from typing import Any
from unicodedata import east_asian_width

import pandas as pd
import xlsxwriter
from xlsxwriter.worksheet import Worksheet

from ...model.clock import DAY
from ...model.plan import Plan
from ..summary import overview, route_facts
from ..tables import (
    DECIMALS,
    SHARE_COLUMNS,
    TIME_COLUMNS,
    depot_table,
    driver_tables,
    route_table,
    stop_table,
    unserved_table,
    violation_table,
)

LONGEST_SHEET_NAME = 31
WIDEST_COLUMN = 45
_NOT_IN_SHEET_NAME = re.compile(r"[\[\]:*?/\\\x00-\x1f\ud800-\U0010ffff]|_(?=x[0-9A-Fa-f]{4}_)")


def to_xlsx(plan: Plan) -> bytes:
    content = BytesIO()
    with _Book(content) as book:
        summary = book.sheet("Summary")
        row = book.heading(summary, plan.problem.name or "Route plan", overview(plan))
        for table in (depot_table(plan), route_table(plan), violation_table(plan)):
            row = book.table(summary, table, row)
        summary.set_column(0, 20, 14)
        book.listing(book.sheet("Stops"), stop_table(plan))
        unserved = book.sheet("Unserved")
        if plan.unserved:
            book.listing(unserved, unserved_table(plan))
        else:
            book.text(unserved, 0, 0, "Every customer is served.")
        for route, table in zip(plan.routes, driver_tables(plan), strict=True):
            sheet = book.sheet(route.name)
            book.listing(sheet, table, book.heading(sheet, f"Route {route.name}", route_facts(route, plan.problem)))
    return content.getvalue()


def legal_sheet_name(name: str, taken: set[str]) -> str:
    """A name that Excel accepts, and that is not among `taken`, which is in lower case."""
    if len(name) > LONGEST_SHEET_NAME:
        # The end of a route's name is its number.
        name = f"{name[: LONGEST_SHEET_NAME - 9]}\u2026{name[-8:]}"
    name = _NOT_IN_SHEET_NAME.sub("-", name).strip("' ") or "Route"
    suffixes = ("" if number == 1 else f" ({number})" for number in count(1))
    names = (name[: LONGEST_SHEET_NAME - len(suffix)] + suffix for suffix in suffixes)
    return next(each for each in names if each.lower() not in taken)


class _Book(xlsxwriter.Workbook):
    def __init__(self, content: BytesIO) -> None:
        super().__init__(content, {"in_memory": True})
        self._taken = {"history"}  # Excel keeps this name for itself.
        self._styles: dict[tuple[Any, ...], Any] = {}

    def sheet(self, name: str) -> Worksheet:
        """A new sheet that prints one page wide."""
        name = legal_sheet_name(name, self._taken)
        self._taken.add(name.lower())
        sheet = self.add_worksheet(name)
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        sheet.hide_gridlines(2)
        sheet.set_footer("&L&A&RPage &P of &N")
        return sheet

    def heading(self, sheet: Worksheet, title: str, facts: Mapping[str, str]) -> int:
        """Like `table`, it returns the next free row."""
        self.text(sheet, 0, 0, title, bold=True, font_size=16)
        for row, (label, text) in enumerate(facts.items(), 1):
            self.text(sheet, row, 0, label, font_color="#6b7280")
            self.text(sheet, row, 1, text)
        return len(facts) + 2

    def listing(self, sheet: Worksheet, table: pd.DataFrame, top: int = 0) -> None:
        """A sheet's only table: its columns fit their text, and its headings repeat on each page."""
        self.table(sheet, table, top)
        sheet.repeat_rows(top)
        sheet.freeze_panes(top + 1, 0)
        for column, (label, cells) in enumerate(table.items()):
            texts = [*label.split(), *(cell for cell in cells.tolist() if isinstance(cell, str))]
            sheet.set_column(column, column, min(WIDEST_COLUMN, max(11, *map(_width, texts)) + 2))

    def table(self, sheet: Worksheet, table: pd.DataFrame, top: int) -> int:
        ruled = {"bottom": 1, "bottom_color": "#d1d5db", "valign": "top", "align": "left"}
        for column, (label, cells) in enumerate(table.items()):
            self.text(sheet, top, column, label, bold=True, font_color="white", bg_color="#1f3a5f", text_wrap=True)
            for row, cell in enumerate(cells.tolist(), top + 1):
                if isinstance(cell, str):
                    self.text(sheet, row, column, cell, text_wrap=True, num_format="@", **ruled)
                elif pd.isna(cell):
                    sheet.write_blank(row, column, None, self._style(**ruled))
                else:
                    number, pattern = _number(label, cell)
                    sheet.write_number(row, column, number, self._style(num_format=pattern, **ruled))
        return top + len(table) + 2

    def text(self, sheet: Worksheet, row: int, column: int, text: str, **style: Any) -> None:
        """Never `sheet.write`, which turns some texts into formulas and links."""
        if text.startswith("<r>") and text.endswith("</r>"):
            # XlsxWriter takes such a string for its own markup, unless it comes in pieces.
            sheet.write_rich_string(row, column, text[0], text[1], text[2:], self._style(**style))
        else:
            sheet.write_string(row, column, text, self._style(**style))

    def _style(self, **properties: Any) -> Any:
        key = tuple(properties.items())
        if key not in self._styles:
            self._styles[key] = self.add_format(properties)
        return self._styles[key]


def _number(label: str, value: float) -> tuple[float, str]:
    """The cell's value and its number format."""
    if label in TIME_COLUMNS:
        # Excel cuts seconds off where the other reports round them.
        days = round(value) // DAY
        return round(value) / DAY, f'hh:mm" (+{days} d)"' if days else "hh:mm"
    if label in SHARE_COLUMNS:
        return value, "0%"
    places = DECIMALS.get(label)
    return value, "General" if places is None else f"#,##0.{'0' * places}".rstrip(".")


def _width(text: str) -> int:
    return len(text) if text.isascii() else sum(1 + (east_asian_width(letter) in "WF") for letter in text)
