"""A plan in a few lines."""

from collections import Counter
from collections.abc import Sequence

from ..model.plan import Plan, Violation, sum_costs
from .wording import counted, percent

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


def summary_text(plan: Plan) -> str:
    figures = headline(plan) | {"Travel": plan.travel_source}
    figures["Total cost"] += f" = {cost_split(plan)}"
    figures["Load factor"] += f" ({binding_text(plan)})"
    if plan.moved:
        figures["Moved"] = f"{counted(len(plan.moved), 'customer')} served from another depot than their cluster's"
    lines = [f"{label:<12} {text}" for label, text in figures.items()]
    if len(plan.problem.depots) > 1:
        lines += _section("Depots", [_depot_line(plan, depot.id) for depot in plan.problem.depots])
    lines += _section("Unserved", [f"{each.id}: {each.reason}" for each in plan.unserved])
    lines += _section("Broken rules", [violation_text(each) for each in plan.violations])
    return "\n".join(lines)


def _depot_line(plan: Plan, depot: str) -> str:
    routes = [route for route in plan.routes if route.depot == depot]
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
