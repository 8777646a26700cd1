"""Routes as they are asked for (`Tour`), and as the evaluator prices them (`Route`, `Plan`)."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property

from .errors import InputError, check_number
from .problem import Problem
from .settings import Settings
from .travel import Line


@dataclass(frozen=True, slots=True)
class Tour:
    """One vehicle's customers in order, by id. The evaluator chooses whatever is left `None`."""

    customers: tuple[str, ...]
    depot: str | None = None
    vehicle_type: str | None = None
    name: str | None = None
    depart: float | None = None
    locked: bool = False

    def __post_init__(self) -> None:
        if isinstance(self.customers, str):
            raise InputError(f"A tour takes a list of ids, such as ['{self.customers}'], and not one text.")
        object.__setattr__(self, "customers", tuple(self.customers))
        check_number("A tour's departure", self.depart)


@dataclass(frozen=True, slots=True)
class Cost:
    fixed: float = 0.0
    distance: float = 0.0
    penalty: float = 0.0

    @property
    def total(self) -> float:
        return self.fixed + self.distance + self.penalty


def sum_costs(costs: Iterable[Cost]) -> Cost:
    parts = [(cost.fixed, cost.distance, cost.penalty) for cost in costs]
    return Cost(*map(sum, zip(*parts, strict=True)))


@dataclass(frozen=True, slots=True)
class Stop:
    """A visit. `km` and `minutes` are the leg that leads here; `early` and `late` are minutes outside the window."""

    id: str
    arrive: float
    start: float
    leave: float
    km: float
    minutes: float
    early: float
    late: float

    @property
    def on_time(self) -> bool:
        return not (self.early or self.late)


@dataclass(frozen=True, slots=True)
class Route:
    """A priced tour. `home_km` and `home_minutes` are the last leg; `shapes` has a line for each leg on streets.

    The two shares are of the vehicle's capacities, and `None` where it has no limit.
    """

    name: str
    depot: str
    vehicle_type: str
    depart: float
    back: float
    distance: float
    stops: tuple[Stop, ...]
    home_km: float
    home_minutes: float
    load: float
    volume: float
    load_share: float | None
    volume_share: float | None
    cost: Cost
    locked: bool = False
    depart_fixed: bool = False
    shapes: tuple[Line, ...] | None = None

    @property
    def load_factor(self) -> float | None:
        return self.volume_share if self.binding == "volume" else self.load_share

    @property
    def binding(self) -> str | None:
        """Which capacity is nearer its limit: "weight", "volume", or `None` with no limits."""
        if self.volume_share is not None and (self.load_share is None or self.volume_share > self.load_share):
            return "volume"
        return None if self.load_share is None else "weight"

    @property
    def tour(self) -> Tour:
        customers = tuple(stop.id for stop in self.stops)
        depart = self.depart if self.depart_fixed else None
        return Tour(customers, self.depot, self.vehicle_type, self.name, depart, self.locked)


@dataclass(frozen=True, slots=True)
class Unserved:
    id: str
    reason: str


@dataclass(frozen=True, slots=True)
class Violation:
    """A hard rule that is broken: capacity, volume, max_km, max_minutes, depot_hours, window, unreachable,
    repeated, cluster or fleet."""

    rule: str
    message: str
    route: str | None = None
    customer: str | None = None


@dataclass(frozen=True, slots=True)
class Progress:
    """The search after one generation. `done` runs from 0 to 1 over all runs.

    Where depots are solved apart, `depots` holds the (best, mean) cost of each.
    """

    generation: int
    seconds: float
    best: float
    mean: float
    pc: float
    pm: float
    done: float = 0.0
    run: int = 1
    unserved: int = 0
    depots: Mapping[str, tuple[float, float]] = field(default_factory=dict, hash=False)


@dataclass(frozen=True)
class Plan:
    """Priced routes, with the problem (depots placed) and the settings that they were priced under."""

    problem: Problem
    settings: Settings
    routes: tuple[Route, ...]
    unserved: tuple[Unserved, ...] = ()
    violations: tuple[Violation, ...] = ()
    travel_source: str = ""
    history: tuple[Progress, ...] = ()
    notes: tuple[str, ...] = ()

    @cached_property
    def cost(self) -> Cost:
        return sum_costs(route.cost for route in self.routes)

    @property
    def distance(self) -> float:
        return sum(route.distance for route in self.routes)

    @property
    def served(self) -> int:
        return len(self.problem.customers) - len(self.unserved)

    @property
    def on_time(self) -> float | None:
        """The share of visits whose service starts inside the window."""
        visits = [stop.on_time for route in self.routes for stop in route.stops]
        return sum(visits) / len(visits) if visits else None

    @property
    def load_factor(self) -> float | None:
        factors = [route.load_factor for route in self.routes if route.load_factor is not None]
        return sum(factors) / len(factors) if factors else None

    @property
    def tours(self) -> tuple[Tour, ...]:
        return tuple(route.tour for route in self.routes)

    @property
    def moved(self) -> tuple[str, ...]:
        """The customers who are served from another depot than their cluster's."""
        return tuple(
            stop.id
            for route in self.routes
            for stop in route.stops
            if self.problem.customer(stop.id).cluster not in (None, route.depot)
        )

    def route(self, name: str) -> Route:
        for route in self.routes:
            if route.name == name:
                return route
        raise InputError(f"The plan has no route '{name}'.")


def routes_from(plan: Plan, depot: str) -> list[Route]:
    return [route for route in plan.routes if route.depot == depot]
