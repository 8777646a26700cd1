"""Small planar days, with the depot at (0, 0) and one unit a minute."""

from vrptw_core.model.plan import Tour
from vrptw_core.model.problem import Customer, Depot, Problem
from vrptw_core.planning import evaluate


def day_of(*customers, opens=0, closes=None):
    return Problem(customers, (Depot("D", 0, 0, opens, closes),), "planar")


def plan_of(problem, *routes, **settings):
    """Each route is a `Tour`, or a string of one-letter ids."""
    tours = [route if isinstance(route, Tour) else Tour(tuple(route)) for route in routes]
    return evaluate(problem, tours, **{"speed": 60} | settings)


def one_stop(close=110, **settings):
    """A drive of 100 minutes, leaving at midnight."""
    return plan_of(day_of(Customer("A", 100, 0, 1, close=close)), "A", **settings)


def tight_pair(**settings):
    """One vehicle reaches B as its window closes. With a vehicle each, both have half their time to spare."""
    problem = day_of(Customer("A", 30, 0, 1, close=60, service=20), Customer("B", 0, 40, 1, close=100))
    return plan_of(problem, "AB", **{"late_cost": 1, "threads": 1} | settings)
