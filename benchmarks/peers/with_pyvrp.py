"""PyVRP's iterated local search, with its default parameters."""

import time
from collections.abc import Iterator
from itertools import accumulate

import pyvrp

from vrptw_core.model.problem import Problem
from vrptw_core.model.settings import Settings

from .attempt import Attempt
from .whole_day import ENDLESS, WholeDay, require_hard_windows, whole_day


def solve(problem: Problem, settings: Settings, seconds: float, seed: int) -> Attempt:
    require_hard_windows("PyVRP", problem, settings)
    day = whole_day(problem, settings)
    data = _data(day)
    began = time.perf_counter()
    result = pyvrp.solve(data, lambda _: time.perf_counter() - began >= seconds, seed)
    took = time.perf_counter() - began
    tours = tuple(
        day.tour(day.vehicles[route.vehicle_type()], (day.depots + stop.idx for stop in route if stop.is_client()))
        for route in result.best.routes()
    )
    return Attempt(tours, tuple(_gains(result.stats, took, day.money)), took)


def _data(day: WholeDay) -> pyvrp.ProblemData:
    clients = [
        pyvrp.Client(
            place,
            delivery=day.loads[place],
            service_duration=day.service[place],
            tw_early=day.opens[place],
            **_stated(tw_late=day.closes[place]),
        )
        for place in day.customers
    ]
    vehicle_types = [
        pyvrp.VehicleType(
            vehicle.count,
            vehicle.capacity,
            start_depot=vehicle.depot,
            end_depot=vehicle.depot,
            fixed_cost=vehicle.fixed_cost,
            unit_distance_cost=vehicle.distance_cost,
            tw_early=day.opens[vehicle.depot],
            **_stated(
                tw_late=day.closes[vehicle.depot],
                shift_duration=vehicle.max_duration,
                max_distance=vehicle.max_distance,
            ),
        )
        for vehicle in day.vehicles
    ]
    locations = [pyvrp.Location(x, y) for x, y in day.points]
    depots = [pyvrp.Depot(place) for place in range(day.depots)]
    return pyvrp.ProblemData(locations, clients, depots, vehicle_types, [day.distance], [day.duration])


def _stated(**limits: int) -> dict[str, int]:
    """PyVRP skips the work for a limit that is left at its default."""
    return {name: limit for name, limit in limits.items() if limit < ENDLESS}


def _gains(stats: pyvrp.Statistics, took: float, money: float) -> Iterator[tuple[float, float]]:
    # Its statistics start after the neighbour lists and the first plan.
    start = took - sum(stats.runtimes)
    best = None
    for elapsed, datum in zip(accumulate(stats.runtimes), stats, strict=True):
        if datum.best_feas and datum.best_cost != best:
            best = datum.best_cost
            yield start + elapsed, best / money
