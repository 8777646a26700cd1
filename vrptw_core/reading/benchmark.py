"""Solomon, VRPLIB and Cordeau files, which bring their own rules."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import groupby
from typing import Any

import numpy as np
from numpy.typing import NDArray
from vrplib.parse import parse_solomon, parse_vrplib

from ..model.errors import InputError
from ..model.fleet import VehicleType
from ..model.problem import Customer, Depot, Problem, TravelTable

# Keyed as vrplib keys it, with "ids" besides.
Instance = dict[str, Any]

RULES = {"windows": "hard", "speed": 60, "vehicle_cost": 0, "km_cost": 1}
_RULES_NOTE = "A benchmark file: windows are hard, travel time equals distance, and the cost is the distance."
_VRPLIB = re.compile(r"^\s*(NODE_COORD|EDGE_WEIGHT)_SECTION[\s:]*$", re.MULTILINE)
_SOLOMON = re.compile(r"^\s*VEHICLE\s+NUMBER\s+CAPACITY\s+\d+\s+\d+\s+CUSTOMER\s+CUST", re.MULTILINE)
_CORDEAU = re.compile(r"\s*[26] +\d+ +\d+ +\d+ *\n *\d+ +\d+ *\n")
_HEAD = 100_000
_UNDERSTOOD = {
    "ids", "name", "comment", "type", "dimension", "vehicles", "capacity", "distance", "depot", "demand",
    "service_time", "time_window", "node_coord", "node_coord_type", "display_data", "display_data_type",
    "edge_weight", "edge_weight_type", "edge_weight_format", "vehicles_depot", "vehicles_max_duration",
    "vehicles_max_distance", "vehicles_fixed_cost", "vehicles_unit_distance_cost",
}  # fmt: skip


def read_benchmark(text: str, name: str) -> Problem | None:
    """The day in `text`, or `None` if it is in none of these formats."""
    head = "\n".join(text[:_HEAD].splitlines()) + "\n"
    for form, found, parse in (
        ("VRPLIB", _VRPLIB.search, _vrplib),
        ("Solomon", _SOLOMON.search, _solomon),
        ("Cordeau", _CORDEAU.match, _cordeau),
    ):
        if found(head):
            try:
                return _problem(parse("\n".join(text.splitlines()) + "\n"), name)
            except (ValueError, RuntimeError, IndexError, TypeError, KeyError) as error:
                cause = " ".join(str(error).split())[:200].rstrip(".")
                raise InputError(f"{name} looks like a {form} file, but cannot be read as one: {cause}.") from error
    return None


def _vrplib(text: str) -> Instance:
    instance: Instance = parse_vrplib(text, compute_edge_weights=False)
    if "edge_weight" not in instance and not str(instance.get("edge_weight_type", "EUC_2D")).startswith("E"):
        raise ValueError(f"distances of type {instance['edge_weight_type']} are not supported; use EUC_2D or EXPLICIT")
    # vrplib drops each section's first column, and so takes every section to list the same places in order.
    sections = re.findall(r"(?:NODE_COORD|DEMAND|TIME_WINDOW|SERVICE_TIME)_SECTION[ :\t]*\n([-+.,\deE\s]*\n)", text)
    numberings = {tuple(line.split()[0] for line in section.splitlines() if line.strip()) for section in sections}
    if len(numberings) > 1:
        raise ValueError("its sections do not list the same places in the same order")
    ids = numberings.pop() if numberings else tuple(str(n + 1) for n in range(len(instance["edge_weight"])))
    if instance.get("dimension", len(ids)) not in (len(ids), len(ids) - 1):
        raise ValueError(f"it states {instance['dimension']} places and lists {len(ids)}")
    named = [str(number + 1) for number in instance.get("depot", ())]
    return instance | {"ids": ids, "depot": [ids.index(each) for each in named if each in ids] or [0]}


def _solomon(text: str) -> Instance:
    lines = [line for line in text.splitlines() if line.strip()]
    lines = ["unnamed", *lines[[line.strip() for line in lines].index("VEHICLE") :]]
    # vrplib drops the ids and reads a decimal as -1, so it is trusted with the fleet alone.
    instance: Instance = parse_solomon("\n".join([*lines[:6], *["0 0 0 0 0 0 0"] * 2]), compute_edge_weights=False)
    rows = np.loadtxt(lines[6:], ndmin=2)
    if rows.shape[1] != 7:
        raise ValueError(f"its rows have {rows.shape[1]} numbers, not 7")
    columns = {
        "node_coord": rows[:, 1:3],
        "demand": rows[:, 3],
        "time_window": rows[:, 4:6],
        "service_time": rows[:, 6],
    }
    return instance | columns | {"ids": [line.split()[0] for line in lines[6:]], "depot": [0]}


def _cordeau(text: str) -> Instance:
    """The multi-depot kinds: a line of sizes, a line of limits for each depot, the customers, then the depots."""
    lines = [line.split() for line in text.splitlines() if line.strip()]
    kind, vehicles, customers, depots = map(int, lines[0])
    limits = np.repeat(np.array(lines[1 : depots + 1], dtype=float), vehicles, axis=0)
    places = lines[depots + 1 :]
    if len(places) != customers + depots:
        raise ValueError(f"it states {customers + depots} places and lists {len(places)}")
    rows = np.array([place[1:5] + place[-2:] for place in places], dtype=float)
    homes = np.arange(customers, len(places))
    return {
        "ids": [place[0] for place in places], "depot": homes.tolist(), "node_coord": rows[:, :2],
        "service_time": rows[:, 2], "demand": rows[:, 3], "time_window": rows[:, 4:] if kind == 6 else None,
        "vehicles_depot": np.repeat(homes + 1, vehicles), "capacity": limits[:, 1],
        "vehicles_max_duration": [limit or None for limit in limits[:, 0].tolist()],
    }  # fmt: skip


def _problem(instance: Instance, name: str) -> Problem:
    ids, homes = instance["ids"], set(instance["depot"])
    weights = np.asarray(instance["edge_weight"], dtype=float) if "edge_weight" in instance else None
    drawn = instance.get("node_coord", instance.get("display_data"))
    points = _layout(instance["edge_weight"]) if drawn is None else np.asarray(drawn, dtype=float)[:, :2]
    windows = instance.get("time_window")
    columns = (
        ids,
        points.tolist(),
        _each(instance.get("demand", 0), len(ids)),
        [(None, None)] * len(ids) if windows is None else np.asarray(windows, dtype=float).tolist(),
        _each(instance.get("service_time"), len(ids)),
    )
    customers, depots = [], []
    for row, (place, (x, y), demand, (opens, closes), service) in enumerate(zip(*columns, strict=True)):
        if row in homes:
            depots.append(Depot(place, x, y, opens, closes))
        else:
            customers.append(Customer(place, x, y, demand, None, opens, closes, service))
    return Problem(
        tuple(customers), tuple(depots), "planar", name,
        matrix=None if weights is None else TravelTable(tuple(ids), weights, weights),
        defaults=RULES | _fleet_settings(instance),
        notes=tuple(_notes(instance, drawn is not None)),
    )  # fmt: skip


def _notes(instance: Instance, has_coordinates: bool) -> Iterator[str]:
    yield _RULES_NOTE
    if not has_coordinates:
        yield "The file has distances and no coordinates, so the map is a sketch made from the distances."
    if unused := sorted(instance.keys() - _UNDERSTOOD):
        yield f"The plan takes no account of the file's {', '.join(unused).upper()}."


def _each(value: Any, count: int) -> list[Any]:
    """A value that the file gives once for all, or once for each."""
    return [None if each is None else float(each) for each in np.broadcast_to(value, count)]


def _layout(distances: NDArray[np.float64]) -> NDArray[np.float64]:
    """Points on a plane about as far apart as the table says (classical scaling)."""
    squares = ((distances + distances.T) / 2) ** 2
    centred = squares - squares.mean(axis=0) - squares.mean(axis=1)[:, None] + squares.mean()
    values, vectors = np.linalg.eigh(-centred / 2)
    return vectors[:, -2:] * np.sqrt(np.maximum(values[-2:], 0))


def _fleet_settings(instance: Instance) -> dict[str, Any]:
    limits = {
        "capacity": instance.get("capacity"),
        "max_minutes": instance.get("vehicles_max_duration", instance.get("distance")),
        "max_km": instance.get("vehicles_max_distance"),
        "vehicle_cost": instance.get("vehicles_fixed_cost"),
        "km_cost": instance.get("vehicles_unit_distance_cost"),
    }
    shared = {name: float(value) for name, value in limits.items() if value is not None and np.ndim(value) == 0}
    own = {name: value for name, value in limits.items() if value is not None and np.ndim(value)}
    if "vehicles_depot" in instance:
        own["depot"] = [instance["ids"][number - 1] for number in instance["vehicles_depot"]]
    if not own:
        return shared | ({"vehicles": int(instance["vehicles"])} if "vehicles" in instance else {})
    # Vehicles keep the file's order, because route N of a solution is vehicle N.
    fleet, runs = [], Counter[str | None]()
    for values, alike in groupby(zip(*(np.asarray(column).tolist() for column in own.values()), strict=True)):
        row = dict(zip(own, values, strict=True))
        runs[row.get("depot")] += 1
        number = runs[row.get("depot")]
        fleet.append(VehicleType("vehicle" if number == 1 else f"vehicle {number}", count=len(list(alike)), **row))
    return shared | {"fleet": tuple(fleet)}
