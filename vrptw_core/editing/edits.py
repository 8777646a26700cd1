"""Changes by hand. Each gives a new plan and leaves the old one as it was, so undoing is keeping it."""

from collections.abc import Collection
from dataclasses import replace
from itertools import islice
from typing import Any

from ..model.errors import InputError
from ..model.plan import Plan, Tour
from ..model.problem import Customer
from ..planning import solve
from ..siting import ready_to_plan
from ..travel.sources import Roads
from .places import Place, best_stop, cheapest_places, exchanges, inserted, without
from .pricing import evaluator_of, roads_of, with_tours

# Each one tried prices the whole plan, and the planner is waiting.
MOST_EXCHANGES = 15


def move_stop(plan: Plan, customer_id: str, place: Place, *, roads: Roads | None = None) -> Plan:
    """Put a customer, served or not, in the place. A move that breaks a rule is made, and the plan lists the rule."""
    customer = plan.problem.customer(customer_id)
    for route in plan.routes:
        if route.locked and (route.name == place.route or customer_id in route.tour.customers):
            raise InputError(f"Route '{route.name}' is locked. Unlock it to move stops on or off it.")
    tours = [without(tour, customer_id) for tour in plan.tours]
    if place.route is None:
        tours.append(Tour((customer_id,), place.depot, place.vehicle_type))
    else:
        index = plan.routes.index(plan.route(place.route))
        stop = best_stop(evaluator_of(plan, roads), tours[index], customer) if place.stop is None else place.stop
        tours[index] = inserted(tours[index], customer_id, stop)
    return with_tours(plan, tours, roads=roads)


def lock_routes(plan: Plan, names: Collection[str]) -> Plan:
    """Lock just these routes, so that optimising again keeps them as they are."""
    locked = {plan.route(name).name for name in names}
    return replace(plan, routes=tuple(replace(route, locked=route.name in locked) for route in plan.routes))


def optimise_again(plan: Plan, *, roads: Roads | None = None, **options: Any) -> Plan:
    """Search on from the plan's routes, keeping the locked ones. `options` are those of `solve`."""
    return solve(plan.problem, plan.settings, start=plan.tours, roads=roads_of(plan, roads), **options)


def add_order(plan: Plan, customer: Customer, *, roads: Roads | None = None) -> Plan:
    """Fit an order in at its cheapest place, moving no other stop; failing that, moving one to make room.

    If neither works, the order is listed as unserved, with the reason.
    """
    if customer.id in plan.problem.customer_place:
        raise InputError(f"There is already a customer with the id '{customer.id}'. Give the new order its own.")
    problem = replace(plan.problem, customers=(*plan.problem.customers, customer))
    problem = ready_to_plan(problem, plan.settings, roads_of(plan, roads))
    waiting = with_tours(replace(plan, problem=problem), plan.tours, roads=roads)
    fitted = _at_cheapest_place(waiting, customer.id, roads)
    return fitted or _with_room_made(waiting, customer.id, roads) or waiting


def cancel_order(plan: Plan, customer_id: str, *, roads: Roads | None = None) -> Plan:
    """Take an order off the day, and off its route even if that is locked. No other stop moves."""
    cancelled = plan.problem.customer(customer_id)
    others = tuple(each for each in plan.problem.customers if each is not cancelled)
    if not others:
        raise InputError(f"'{customer_id}' is the only order, and a plan needs one. Add another first.")
    tours = (without(tour, customer_id) for tour in plan.tours)
    return with_tours(replace(plan, problem=replace(plan.problem, customers=others)), tours, roads=roads)


def _at_cheapest_place(plan: Plan, customer_id: str, roads: Roads | None) -> Plan | None:
    proposals = cheapest_places(plan, customer_id, 1, roads=roads)
    return move_stop(plan, customer_id, proposals[0].place, roads=roads) if proposals else None


def _with_room_made(plan: Plan, customer_id: str, roads: Roads | None) -> Plan | None:
    plans = []
    for ousted, tour in islice(exchanges(evaluator_of(plan, roads), plan, customer_id), MOST_EXCHANGES):
        tours = (tour if each.name == tour.name else each for each in plan.tours)
        if whole := _at_cheapest_place(with_tours(plan, tours, roads=roads), ousted, roads):
            plans.append(whole)
    return min(plans, key=lambda each: each.cost.total, default=None)
