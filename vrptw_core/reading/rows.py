"""What each row is: a total, one to skip, a depot or a customer; and what it is called."""

import re
from collections import Counter

from ..model.errors import InputError
from ..model.geometry import Points
from .findings import Answer, Fault
from .matching import MISSHAPEN
from .numbers import Numbers, ungrouped
from .options import PLACE_FIELDS
from .part import Part
from .sheets import Cell, is_blank, text_of
from .table import listed, quoted
from .totals import total_rows
from .vocabulary import has_word, is_word, key, without_words

# With fewer orders than this, a first row with no demand is too weak a sign of a depot.
_ORDERS_BESIDE_UNMARKED_DEPOT = 4
_DEPOT_CODE = re.compile(r"(d|dc|dep|w|wh)[-_ ]?\d{1,3}", re.IGNORECASE)


def leave_out_rows(part: Part) -> None:
    """Totals, the rows that the planner skips, and those whose cells are out of line."""
    keys = [part.fields[name] for name in PLACE_FIELDS if name in part.fields]
    if totals := total_rows(part.table, keys):
        part.note(f"Left out as totals: {part.named(totals)}.")
        part.leave_out(totals)
    if not part.only_depots:
        _skip(part)
    misshapen = [row for row, number in enumerate(part.table.rows) if number in part.table.misshapen]
    for number in (part.table.rows[row] for row in misshapen):
        if part.only_depots:
            raise part.table.row_error(number, MISSHAPEN)
        part.faults.append(Fault(number, "", MISSHAPEN))
    part.leave_out(misshapen)
    if part.only_depots:
        part.depot_rows = set(range(part.size))


def _skip(part: Part) -> None:
    if not part.options.skip and not part.options.skip_rows:
        return
    chosen = set(part.options.skip_rows)
    for number in sorted(chosen - set(part.table.rows)):
        raise InputError(f"{part.table.source} has no customer in row {number} to skip.")
    skipped = [row for row, number in enumerate(part.table.rows) if number in chosen]
    if skipped:
        part.note(f"Skipped as asked: {part.named(skipped)}.")
    for header, value in part.options.skip:
        column = part.table.find(header)
        is_id = column is part.fields.get("id")
        matching = {cell for cell in set(column.cells) if (text_of(cell) == value if is_id else _same(cell, value))}
        rows = [row for row, cell in enumerate(column.cells) if cell in matching]
        what = f"{quoted(value)} in {column.label}"
        part.note(
            f"Skipped {len(rows):,} row(s) with {what}." if rows else f"No row has {what} to skip.", warning=not rows
        )
        skipped += rows
    part.leave_out(skipped)


def _same(cell: Cell, value: str) -> bool:
    number = ungrouped(value)
    return text_of(cell).casefold() == value.strip().casefold() or (number is not None and ungrouped(cell) == number)


def find_depots(part: Part, demands: Numbers, points: Points, has_other_depots: bool) -> None:
    """Fill in `part.depot_rows`, among the customers."""
    idle = {row for row, value in enumerate(demands.values) if not value or value < 0}
    idle -= {row for row in demands.faults if demands.values[row] is None}
    part.depot_rows = _marked(part, idle)
    chosen = part.options.depot_row
    if chosen and chosen not in part.table.rows:
        raise InputError(f"{part.table.source} has no place in row {chosen} to take as the depot.")
    if chosen:
        part.depot_rows.add(part.table.rows.index(chosen))
    elif chosen is None and not part.depot_rows:
        part.depot_rows = _named(part, idle) or _first_row(part, idle, points, has_other_depots)
    if loaded := sorted(part.depot_rows - idle):
        part.note(f"A depot's own demand is not planned: {part.named(loaded)}.")


def _marked(part: Part, idle: set[int]) -> set[int]:
    rows = set()
    if flags := part.fields.get("is_depot"):
        rows |= {row for row, text in enumerate(flags.texts) if is_word(text, "yes")}
    if kinds := part.fields.get("type"):
        texts = kinds.texts
        words = {text for text in set(texts) if _is_depot_name(text)}
        short = {text for text in set(texts) if is_word(text, "depot_short") or has_word(text, "depot")}
        marked = {row for row, text in enumerate(texts) if text in words or (text in short and row in idle)}
        # Among kinds of customer, such as shop and warehouse, the warehouses have orders too.
        surely = {row for row in marked if row in idle or key(texts[row]) == "depot"}
        only_roles = all(text in words or is_blank(text) or is_word(text, "customers") for text in set(texts))
        rows |= marked if only_roles else surely
    return rows


def _is_depot_name(text: str) -> bool:
    """ "Depot" or "Depot 2", but not "Office Depot"."""
    return has_word(text, "depot") and (len(rest := without_words(text, "depot")) < 2 or rest.isdigit())


def _named(part: Part, idle: set[int]) -> set[int]:
    """Rows with no demand whose id or name says that they are depots."""
    has_orders = len(idle) < part.size
    columns = [part.fields[name] for name in ("id", "name") if name in part.fields]
    rows = {
        row
        for column in columns
        for row in idle
        if not (text := column.text(row)).isdigit()
        and (_is_depot_name(text) or (has_orders and (has_word(text, "depot") or is_word(text, "depot_id"))))
    }
    if has_orders and not rows and "id" in part.fields:
        # D1 and D2 among C1, C2, ...
        ids = part.fields["id"].texts
        coded = {row for row in idle if _DEPOT_CODE.fullmatch(ids[row])}
        rows = coded if coded and sum(bool(_DEPOT_CODE.fullmatch(text)) for text in ids) == len(coded) else set()
    if rows:
        part.note(
            f"Taken as depots by their names: {part.named(sorted(rows))}.",
            Answer("They are customers", {"depot_row": 0}),
        )
    return rows


def _first_row(part: Part, idle: set[int], points: Points, has_other_depots: bool) -> set[int]:
    ids = part.fields.get("id")
    if 0 not in idle or part.size < 2:
        return set()
    otherwise = Answer("It is a customer", {"depot_row": 0})
    if ids and ungrouped(ids.cells[0]) == 0:
        part.note(f"Row {part.table.rows[0]} has id 0 and no demand, so it is the depot.", otherwise)
        return {0}
    alone = all((points[row] == points[0]).all() for row in idle - {0})
    if alone and part.size - len(idle) >= _ORDERS_BESIDE_UNMARKED_DEPOT and not has_other_depots:
        text = f"Row {part.table.rows[0]} comes first and alone has no demand, so it is taken as the depot."
        part.note(text, otherwise, warning=True)
        return {0}
    return set()


def read_ids(part: Part) -> list[str]:
    """As typed. Customers and depots may share an id, but a repeat among either gets a suffix."""
    column = part.fields.get("id")
    names = part.fields.get("name")
    if column is None and names and len(set(names.cells) - {""}) == part.size:
        column = names
    if column is None:
        return _counted(part)
    ids = column.texts
    if blank := [row for row, text in enumerate(ids) if not text]:
        part.note(f"With no id, these are named by their row: {part.named(blank)}.")
        ids = [text or f"row {number}" for text, number in zip(ids, part.table.rows, strict=True)]
    taken, seen, renamed = set(ids), Counter[tuple[bool, str]](), []
    for row, text in enumerate(ids if len(taken) < len(ids) else ()):
        own = (row in part.depot_rows, text)
        seen[own] += 1
        while seen[own] > 1 and ids[row] in taken:
            ids[row] = f"{text}#{seen[own]}"
            seen[own] += ids[row] in taken
        if ids[row] != text:
            taken.add(ids[row])
            renamed.append(f"{quoted(ids[row])} (row {part.table.rows[row]})")
    if renamed:
        part.note(f"Some ids are repeated. Each row is kept as its own order, and named: {listed(renamed)}.")
    return ids


def _counted(part: Part) -> list[str]:
    if not part.only_depots:
        part.note("There is no column of ids, so customers are numbered from 1 in the file's order.")
    ids, counts = [], Counter[bool]()
    for row in range(part.size):
        is_depot = row in part.depot_rows
        counts[is_depot] += 1
        ids.append(f"D{counts[True]}" if is_depot else str(counts[False]))
    return ["0", *ids[1:]] if part.depot_rows == {0} and not part.only_depots else ids
