"""Days small enough to work out by hand or to enumerate. Planar, one unit a minute."""

import math
from functools import cache
from itertools import permutations

import numpy as np
from hypothesis import strategies as st

from vrptw_core import Customer, Depot, Problem, Settings, Tour, TravelTable, VehicleType
from vrptw_core.planning import evaluator_for
from vrptw_core.siting import place_depots

RULES = ("hard", "soft", "no-wait")
ALGORITHMS = ("hybrid", "adaptive", "conventional")
ORIGIN = (Depot("D", 0, 0),)


def day(*customers, depots=ORIGIN, matrix=None, **settings):
    return Problem(customers, depots, "planar", matrix=matrix, defaults={"speed": 60, "threads": 1, **settings})


def scattered(count, seed, depots=1, **settings):
    """Customers with one-hour windows, over a square that takes an hour to cross."""
    random = np.random.default_rng(seed)
    places = random.uniform(-30, 30, (count + depots, 2)).tolist()
    opens = random.uniform(60, 240, count).tolist()
    demands = random.integers(1, 10, count).tolist()
    customers = (
        Customer(f"c{n}", *places[n], demands[n], 10 - demands[n], opens[n], opens[n] + 60, 10) for n in range(count)
    )
    homes = tuple(Depot(f"D{n}", *places[count + n], 0, 600) for n in range(depots))
    return day(*customers, depots=homes, **{"capacity": 20, "vehicle_cost": 30, **settings})


def evaluator_of(problem):
    settings = Settings.for_problem(problem)
    return evaluator_for(place_depots(problem, settings), settings)


def optimum(problem):
    """The least (unserved, cost) over every way to split, order and drive the customers."""
    evaluator = evaluator_of(problem)
    vehicles = list(evaluator.vehicles.values())

    @cache
    def cheapest_order(ids, vehicle):
        priced = (evaluator.price(Tour(order, vehicle.depot, vehicle.name)) for order in permutations(ids))
        return min((route.cost.total for route, broken in priced if not broken), default=math.inf)

    @cache
    def best(ids, free):
        if not ids:
            return 0, 0.0
        first, *others = ids
        unserved, cost = best(tuple(others), free)
        options = [(unserved + 1, cost)]
        for mask in range(2 ** len(others)):
            route = (first, *(each for n, each in enumerate(others) if mask >> n & 1))
            for kind, vehicle in enumerate(vehicles):
                if free[kind] and cheapest_order(route, vehicle) < math.inf:
                    fewer = tuple(count - (n == kind) for n, count in enumerate(free))
                    unserved, cost = best(tuple(each for each in ids if each not in route), fewer)
                    options.append((unserved, cost + cheapest_order(route, vehicle)))
        return min(options)

    return best(tuple(each.id for each in problem.customers), tuple(vehicle.count for vehicle in vehicles))


def _maybe(low, high):
    return st.none() | st.integers(low, high)


@st.composite
def any_days(draw, most=9):
    """Every rule at once, on a coarse grid so that ties and exact fits are common."""
    spot = st.integers(-12, 12)
    customers = []
    for number in range(draw(st.integers(1, most))):
        opens, width = draw(_maybe(0, 90)), draw(_maybe(0, 40))
        closes = None if width is None else (opens or 0) + width
        demand, volume = draw(st.integers(0, 12)) / 10, draw(_maybe(0, 5))
        customers.append(
            Customer(str(number), draw(spot), draw(spot), demand, volume, opens, closes, draw(_maybe(0, 9)))
        )
    depots = tuple(
        Depot(f"D{number}", draw(spot), draw(spot), draw(_maybe(0, 30)), draw(_maybe(60, 200)))
        for number in range(draw(st.integers(1, 3)))
    )
    fleet = tuple(
        VehicleType(
            f"type {number}", None, draw(_maybe(0, 3)), draw(st.none() | st.sampled_from([0.3, 1, 2.5])),
            draw(_maybe(3, 12)), draw(_maybe(0, 50)), draw(_maybe(0, 3)), draw(_maybe(20, 80)), draw(_maybe(30, 120)),
        )
        for number in range(draw(st.integers(0, 2)))
    )  # fmt: skip
    matrix = None
    if draw(st.integers(0, 3)) == 0:
        ids = tuple(place.id for place in (*depots, *customers))
        km, minutes = np.random.default_rng(draw(st.integers(0, 99))).integers(0, 25, (2, len(ids), len(ids))) * 1.0
        matrix = TravelTable(ids, np.where(km == 24, np.inf, km), minutes)
    return day(
        *customers, depots=depots, matrix=matrix, fleet=fleet, windows=draw(st.sampled_from(RULES)),
        early_cost=draw(st.sampled_from([0, 1, 60])), late_cost=draw(st.sampled_from([0, 2, 60])),
        keep_clusters=draw(st.booleans()), seed=draw(st.integers(0, 9)),
    )  # fmt: skip
