"""Routes as CSV and as `.sol`, both of which `vrptw evaluate` reads back."""

import re
from collections import defaultdict, deque
from collections.abc import Sequence
from typing import Any

import pandas as pd

from ...model.plan import Plan, Route
from ..tables import stop_table, with_clock_times

# A spreadsheet runs a cell that starts with one of these, unless it is a plain number.
_FORMULA = re.compile(r"(?![-+]?\d+(\.\d+)?\Z)[-=+@\t\r']")


def to_csv(plan: Plan) -> bytes:
    """A row for each stop. The byte-order mark is what tells Excel that the file is UTF-8."""
    routes = [route for route in plan.routes for _ in route.stops]
    vehicles = {
        "Route": [route.name for route in routes],
        "Depot": [route.depot for route in routes],
        "Vehicle type": [route.vehicle_type for route in routes],
        "Depart": [_fixed_departure(route) for route in routes],
    }
    stops = with_clock_times(stop_table(plan, reserved=vehicles)).round(6)
    table = pd.concat([pd.DataFrame(vehicles), stops.drop(columns="Route", errors="ignore")], axis="columns")
    table = table.rename(columns=as_plain_cell).map(as_plain_cell)
    return table.to_csv(index=False, lineterminator="\r\n", float_format="%.12g").encode("utf-8-sig")


def to_sol(plan: Plan) -> bytes:
    """Places are numbered from 0, depots first."""
    place = plan.problem.customer_place
    lines = [
        " ".join([f"Route #{number}:", *(str(place[stop.id]) for stop in (route.stops if route else ()))])
        for number, route in enumerate(_by_vehicle(plan), 1)
    ]
    return "\n".join([*lines, f"Cost {plan.cost.total:.10g}", ""]).encode()


def as_plain_cell(cell: Any) -> Any:
    return f"'{cell}" if isinstance(cell, str) and _FORMULA.match(cell) else cell


def _by_vehicle(plan: Plan) -> Sequence[Route | None]:
    """Where the day's file lists its vehicles, route N is vehicle N: that is how the format tells a route's depot."""
    vehicles = [(row.depot, row.name) for row in plan.problem.defaults.get("fleet", ()) for _ in range(row.count or 0)]
    waiting: dict[tuple[str, str], deque[Route]] = defaultdict(deque)
    for route in plan.routes:
        waiting[route.depot, route.vehicle_type].append(route)
    driven: list[Route | None] = []
    for depot, name in vehicles:
        routes = waiting[depot or plan.problem.depots[0].id, name]
        driven.append(routes.popleft() if routes else None)
    return plan.routes if any(waiting.values()) else driven


def _fixed_departure(route: Route) -> str:
    """A departure that the window rule chose is left out, to be chosen again without a clock's rounding."""
    if not route.depart_fixed:
        return ""
    minutes, seconds = divmod(round(route.depart * 60), 60)
    return f"{minutes // 60:02d}:{minutes % 60:02d}:{seconds:02d}"
