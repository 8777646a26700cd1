"""A day's customers and depots."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from .clock import DAY
from .errors import InputError, check_number
from .fleet import LARGEST

Coordinates = Literal["latlon", "planar"]
LAST_MINUTE = 1e7


def _check_place(label: str, place: "Customer | Depot") -> None:
    if not isinstance(place.id, str) or not place.id:
        raise InputError(f"{label} needs an id, as text.")
    if place.x is None or place.y is None:
        raise InputError(f"{label} has no coordinates.")
    check_number(f"{label}: x", place.x, -LARGEST, LARGEST)
    check_number(f"{label}: y", place.y, -LARGEST, LARGEST)
    check_number(f"{label}: the opening time", place.open, 0, LAST_MINUTE)
    check_number(f"{label}: the closing time", place.close, place.open or 0, LAST_MINUTE)


@dataclass(frozen=True, slots=True)
class Customer:
    """One order. On the globe, `x` is the longitude and `y` the latitude. Times are minutes.

    `cluster` is the id of the depot whose cluster it is in; `details` holds the planner's other columns.
    """

    id: str
    x: float
    y: float
    demand: float = 0.0
    volume: float | None = None
    open: float | None = None
    close: float | None = None
    service: float | None = None
    cluster: str | None = None
    details: Mapping[str, str] = field(default_factory=dict, hash=False)

    def __post_init__(self) -> None:
        label = f"Customer '{self.id}'"
        _check_place(label, self)
        if self.demand is None:
            raise InputError(f"{label}: demand must be a number; use 0 for none.")
        check_number(f"{label}: demand", self.demand, 0, LARGEST)
        check_number(f"{label}: volume", self.volume, 0, LARGEST)
        check_number(f"{label}: service time", self.service, 0, LAST_MINUTE)


@dataclass(frozen=True, slots=True)
class Depot:
    """Where vehicles start and end. Its id may equal a customer's: the two are kept apart."""

    id: str
    x: float
    y: float
    open: float | None = None
    close: float | None = None
    details: Mapping[str, str] = field(default_factory=dict, hash=False)

    def __post_init__(self) -> None:
        _check_place(f"Depot '{self.id}'", self)


@dataclass(frozen=True, eq=False)
class TravelTable:
    """Distances and/or times from row to column, matched to places by id. Infinity means unreachable."""

    ids: tuple[str, ...]
    km: NDArray[np.float64] | None = None
    minutes: NDArray[np.float64] | None = None

    def __post_init__(self) -> None:
        tables = [table for table in (self.km, self.minutes) if table is not None]
        if not tables:
            raise InputError("A travel table needs distances or times.")
        if any(table.shape != (len(self.ids),) * 2 for table in tables):
            raise InputError(f"A travel table of {len(self.ids)} places needs that many rows and columns.")
        if not all((table >= 0).all() for table in tables):
            raise InputError("A travel table cannot hold negative distances or times.")

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, TravelTable)
            and self.ids == other.ids
            and all(np.array_equal(getattr(self, name), getattr(other, name)) for name in ("km", "minutes"))
        )

    def __hash__(self) -> int:
        return hash(self.ids)


@dataclass(frozen=True)
class Problem:
    """The day to plan. `defaults` are the settings that its file brings, by name.

    Places are numbered depots first, then customers: that is how a `Travel` is asked for legs.
    """

    customers: tuple[Customer, ...]
    depots: tuple[Depot, ...] = ()
    coordinates: Coordinates = "latlon"
    name: str = ""
    demand_unit: str = ""
    volume_unit: str = ""
    matrix: TravelTable | None = None
    defaults: Mapping[str, Any] = field(default_factory=dict, hash=False)
    notes: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        object.__setattr__(self, "customers", tuple(self.customers))
        object.__setattr__(self, "depots", tuple(self.depots))
        if not self.customers:
            raise InputError("There are no customers to plan. Give at least one row with coordinates.")
        if self.coordinates not in ("latlon", "planar"):
            raise InputError(f"Coordinates must be 'latlon' or 'planar', not {self.coordinates!r}.")
        for kind, places in (("customers", self.customers), ("depots", self.depots)):
            for repeated, count in Counter(place.id for place in places).most_common(1):
                if count > 1:
                    raise InputError(f"Two {kind} have the id '{repeated}'. Give each its own.")
        if self.coordinates == "latlon":
            for index in np.flatnonzero((np.abs(self.points) > (180, 90)).any(axis=1))[:1]:
                place = self.places[index]
                raise InputError(f"'{place.id}' is off the globe: latitude {place.y:g}, longitude {place.x:g}.")

    @cached_property
    def places(self) -> tuple[Depot | Customer, ...]:
        return (*self.depots, *self.customers)

    @cached_property
    def points(self) -> NDArray[np.float64]:
        """The (x, y) of every place."""
        return np.array([(place.x, place.y) for place in self.places], dtype=float)

    @cached_property
    def depot_place(self) -> dict[str, int]:
        return {depot.id: place for place, depot in enumerate(self.depots)}

    @cached_property
    def customer_place(self) -> dict[str, int]:
        return {customer.id: place for place, customer in enumerate(self.customers, len(self.depots))}

    def customer(self, customer_id: str) -> Customer:
        if customer_id not in self.customer_place:
            raise InputError(f"There is no customer with the id '{customer_id}'.")
        return self.customers[self.customer_place[customer_id] - len(self.depots)]

    def depot(self, depot_id: str) -> Depot:
        if depot_id not in self.depot_place:
            raise InputError(f"There is no depot '{depot_id}'. The depots are: {', '.join(self.depot_place)}.")
        return self.depots[self.depot_place[depot_id]]


def with_night_windows(problem: Problem) -> Problem:
    """Move to the next morning the windows that end before a night shift starts, and fit in its second day."""
    if not problem.depots:
        return problem
    first_open = min(depot.open or 0 for depot in problem.depots)
    last_close = max(depot.close or 0 for depot in problem.depots)
    moved = {
        customer.id: replace(
            customer, open=None if customer.open is None else customer.open + DAY, close=customer.close + DAY
        )
        for customer in problem.customers
        if customer.close is not None and customer.close < first_open and (customer.open or 0) + DAY < last_close
    }
    if not moved:
        return problem
    note = f"The depot works past midnight, so {len(moved)} early-morning window(s) are taken as the next morning."
    customers = tuple(moved.get(customer.id, customer) for customer in problem.customers)
    return replace(problem, customers=customers, notes=(*problem.notes, note))
