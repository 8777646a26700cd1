"""From a planner's file to a `Problem`. Private: import from `vrptw_core`."""

import csv
from pathlib import Path
from typing import Any

from ..files import read_bytes
from ..model.problem import Customer, Depot, Problem
from .benchmark import read_benchmark
from .fleet import read_fleet
from .matrix import MATRIX_UNITS, read_matrix
from .tours import read_tours

__all__ = ["MATRIX_UNITS", "read_fleet", "read_matrix", "read_problem", "read_tours"]


def read_problem(path: str | Path, **options: Any) -> Problem:
    text, name = read_bytes(path).decode("utf-8-sig"), Path(path).name
    if problem := read_benchmark(text, name):
        return problem
    header, *rows = csv.reader(text.splitlines())

    def cell(row: list[str], *words: str) -> str:
        found = (value for title, value in zip(header, row, strict=True) if title.lower().startswith(words))
        return next(found, "").strip(" -")

    def minutes(value: str) -> float | None:
        return int(value[:-3]) * 60 + int(value[-2:]) if ":" in value else float(value) if value else None

    customers, depots = [], []
    for row in rows:
        x, y = (
            next(float(v) for t, v in zip(header, row, strict=True) if t.startswith(w))
            for w in (("lon", "lng", "x"), ("lat", "y"))
        )
        opens, closes = minutes(cell(row, "open", "first")), minutes(cell(row, "close", "last")) or None
        if cell(row, "id") == "0" or cell(row, "type") == "depot":
            depots.append(Depot(cell(row, "id"), x, y, opens, closes))
        else:
            demand = float(cell(row, "demand", "pack_total_w") or 0)
            customers.append(
                Customer(cell(row, "id"), x, y, demand, None, opens, closes, minutes(cell(row, "service")))
            )
    return Problem(tuple(customers), tuple(depots), "planar" if "x" in header else "latlon", name)
