"""Plans that are priced without a search, for the tests of edits, reports and the Routes page."""

from dataclasses import replace

from vrptw_core.model.plan import Tour
from vrptw_core.model.problem import Customer, Depot, Problem
from vrptw_core.planning import evaluate

NAMES = ("O'Brien & <b>Sons</b>", "${x}", "{{ 7*7 }}", "A {#1", "</script>", "![x](y)", "=1+1", "上海仓库")
ONE_DEPOT = (Depot("W", 0, 0),)


def planar_plan(*routes, depots=ONE_DEPOT, waiting=(), **settings):
    """Each route is a list of customers, served from the first depot at one unit a minute. `waiting` are unserved."""
    problem = Problem((*(each for route in routes for each in route), *waiting), depots, "planar")
    tours = [Tour(tuple(each.id for each in route), depots[0].id) for route in routes]
    return evaluate(problem, tours, **{"speed": 60} | settings)


def named_plan(depot="仓库 [A]: <i>1/2?</i> {{ 7*7 }}"):
    """Two routes in Shanghai whose ids, own columns and units all look like markup, and one order too large."""
    customers = [
        Customer(name, 121.40 + n / 50, 31.20 + n % 3 / 50, 10 + n, None, 540, 720, 5, details={NAMES[0]: f"{name}!"})
        for n, name in enumerate(NAMES)
    ]
    too_large = Customer("@SUM(A1)", 121.45, 31.26, 500, details={NAMES[0]: "<r>x</r>"})
    problem = Problem((*customers, too_large), (Depot(depot, 121.47, 31.18, 480, 1080),), name=NAMES[4])
    return evaluate(replace(problem, demand_unit="<u>kg</u>"), [Tour(NAMES[:4]), Tour(NAMES[4:])], capacity=100)


def swept_plan(problem, stops_per_route, **settings):
    """Each cluster's customers in the order of their windows, cut into routes of equal length."""
    placed = evaluate(problem, [], **settings).problem
    tours = []
    for depot in placed.depots:
        cluster = sorted((each for each in placed.customers if each.cluster == depot.id), key=lambda c: c.open or 0)
        routes = -(-len(cluster) // stops_per_route)
        tours += [Tour(tuple(each.id for each in cluster[first::routes]), depot.id) for first in range(routes)]
    return evaluate(placed, tours, **settings)
