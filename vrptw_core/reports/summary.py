"""A plan in a few lines."""

from collections import Counter
from collections.abc import Sequence

from ..model.clock import clock
from ..model.plan import Plan, Route, Violation, routes_from, sum_costs
from ..model.problem import Problem
from .wording import counted, load_text, percent

MOST_LISTED = 20


def headline(plan: Plan) -> dict[str, str]:
    """The figures that every page and report leads with, by label."""
    return {
        "Total cost": f"{plan.cost.total:,.2f}",
        "Vehicles": f"{len(plan.routes):,}",
        "Distance": f"{plan.distance:,.1f} km",
        "Load factor": percent(plan.load_factor),
        "On time": percent(plan.on_time),
        "Served": f"{plan.served:,} of {len(plan.problem.customers):,}",
    }


def cost_split(plan: Plan) -> str:
    cost = plan.cost
    return f"{cost.fixed:,.2f} fixed + {cost.distance:,.2f} distance + {cost.penalty:,.2f} penalty"


def binding_text(plan: Plan) -> str:
    """Which capacity is nearer its limit, such as "weight binds on 3 routes, volume on 5"."""
    counts = Counter(route.binding for route in plan.routes if route.binding).most_common()
    if not counts:
        return "no capacity is set"
    (first, routes), *others = counts
    return f"{first} binds on {counted(routes, 'route')}" + "".join(f", {kind} on {n:,}" for kind, n in others)


def violation_text(violation: Violation) -> str:
    return f"Route {violation.route}: {violation.message}" if violation.route else violation.message


def overview(plan: Plan) -> dict[str, str]:
    """The headline, with what lies behind its figures."""
    figures = headline(plan) | {"Travel": plan.travel_source}
    figures["Total cost"] += f" = {cost_split(plan)}"
    figures["Load factor"] += f" ({binding_text(plan)})"
    if plan.moved:
        figures["Moved"] = f"{counted(len(plan.moved), 'customer')} served from another depot than their cluster's"
    return figures


def route_facts(route: Route, problem: Problem) -> dict[str, str]:
    """What heads a route's popup and its driver's sheet."""
    vehicle = {} if route.vehicle_type == "vehicle" else {"Vehicle": route.vehicle_type}
    return {
        "Depot": route.depot,
        **vehicle,
        "Trip": f"{counted(len(route.stops), 'stop')}, {route.distance:,.1f} km",
        "Hours": f"leaves {clock(route.depart)}, back {clock(route.back)}",
        "Load": load_text(route, problem),
    }


def summary_text(plan: Plan) -> str:
    lines = [f"{label:<12} {text}" for label, text in overview(plan).items()]
    if len(plan.problem.depots) > 1:
        lines += _section("Depots", [_depot_line(plan, depot.id) for depot in plan.problem.depots])
    lines += _section("Unserved", [f"{each.id}: {each.reason}" for each in plan.unserved])
    lines += _section("Broken rules", [violation_text(each) for each in plan.violations])
    return "\n".join(lines)


def _depot_line(plan: Plan, depot: str) -> str:
    routes = routes_from(plan, depot)
    return (
        f"{depot}: {counted(len(routes), 'vehicle')}, {counted(sum(len(route.stops) for route in routes), 'stop')}, "
        f"{sum(route.distance for route in routes):,.1f} km, cost {sum_costs(r.cost for r in routes).total:,.2f}"
    )


def _section(title: str, entries: Sequence[str]) -> list[str]:
    if not entries:
        return []
    lines = ["", f"{title} ({len(entries):,})", *(f"  {entry}" for entry in entries[:MOST_LISTED])]
    if len(entries) > MOST_LISTED:
        lines.append(f"  and {len(entries) - MOST_LISTED:,} more, which the saved plan lists")
    return lines
