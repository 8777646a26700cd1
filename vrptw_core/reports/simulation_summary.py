"""A simulation, and the search for a reliable plan, in a planner's words."""

import csv
import math
from collections.abc import Callable, Iterable
from typing import Any, TextIO

import pandas as pd

from ..model.clock import clock, window_text
from ..simulation.events import Event
from ..simulation.reliability import Candidate, Reliability, buffer_name
from ..simulation.runner import Simulation
from ..simulation.statistics import Distribution
from .exports.route_lists import as_plain_cell
from .wording import counted

MOST_LISTED = 10
CHANCE_COLUMNS = ("Chance late", "Chance early", "Chance of a late stop", "Chance of a late return")
SHARE_COLUMNS = (*CHANCE_COLUMNS, "On time", "On time, fresh days", "Load factor")


def share_text(share: float) -> str:
    """Rounded down, so that 94.96% is never shown as meeting a target of 95%."""
    return f"{math.floor(share * 1000 + 1e-6) / 10:g}%"


def figures(simulation: Simulation) -> dict[str, tuple[Distribution, Callable[[float], str]]]:
    """Each distribution by its label, with the way to write its values."""
    found: dict[str, tuple[Distribution, Callable[[float], str]]] = {
        "On time": (simulation.on_time, share_text),
        "Cost": (simulation.cost, "{:,.2f}".format if simulation.cost.mean < 1000 else "{:,.0f}".format),
        "Lateness": (simulation.late_minutes, lambda minutes: f"{minutes:,.{1 if 0 < minutes < 10 else 0}f} min"),
        "Late returns": (simulation.late_returns, lambda count: f"{round(count, 1):,g}"),
    }
    return found | ({"Load factor": (simulation.load_factor, share_text)} if simulation.load_factor else {})


def simulation_text(simulation: Simulation) -> str:
    plan = simulation.plan
    lines = [
        f"{counted(simulation.runs, 'day')} with a travel spread of {simulation.traffic.spread:.0%}. "
        f"As planned: {share_text(plan.on_time or 0)} on time, cost {plan.cost.total:,.2f}.",
        "",
        f"{'':<14}{'Mean':<14}{'Its 95% interval':<30}Nine in ten",
    ]
    for label, (spread, text) in figures(simulation).items():
        interval = "" if label == "Load factor" else mean_interval(spread, text)
        lines.append(f"{label:<14}{text(spread.mean):<14}{interval:<30}{text(spread.low)} to {text(spread.high)}")
    stops = sum(bool(stop.late_probability or stop.early_probability) for stop in simulation.stops)
    routes = sum(route.on_time < 1 or route.late_return_probability > 0 for route in simulation.routes)
    for title, table, risky in (("stops", stop_risk_table, stops), ("routes", route_risk_table, routes)):
        if risky:
            lines += ["", f"Riskiest {title}", _table_text(table(simulation).head(min(risky, MOST_LISTED)))]
    if plan.unserved:
        lines += ["", f"Not counted: {counted(len(plan.unserved), 'customer')} whom the plan does not serve."]
    return "\n".join(lines)


def mean_interval(spread: Distribution, text: Callable[[float], str]) -> str:
    if spread.margin is None:
        return ""
    low, high = (
        max(spread.mean - spread.margin, spread.values.min()),
        min(spread.mean + spread.margin, spread.values.max()),
    )
    return f"{text(low)} to {text(high)}"


def stop_risk_table(simulation: Simulation) -> pd.DataFrame:
    problem = simulation.plan.problem
    table = pd.DataFrame(
        {
            "Customer": stop.id,
            "Route": stop.route,
            "Chance late": stop.late_probability,
            "Chance early": stop.early_probability,
            "Window": window_text(problem.customer(stop.id).open, problem.customer(stop.id).close),
            "Planned": clock(stop.arrive_planned),
            "Arrives, 9 days in 10": window_text(stop.arrive_low, stop.arrive_high),
            "Mean lateness (min)": round(stop.late_minutes, 1),
        }
        for stop in simulation.stops
    )
    return table if simulation.plan.settings.windows == "no-wait" else table.drop(columns="Chance early")


def route_risk_table(simulation: Simulation) -> pd.DataFrame:
    table = pd.DataFrame(
        {
            "Route": route.name,
            "On time": route.on_time,
            "Chance of a late stop": route.late_probability,
            "Chance of a late return": route.late_return_probability,
            "Planned return": clock(route.back_planned),
            "Back, 9 days in 10": window_text(route.back_low, route.back_high),
            "Queue (min)": None if simulation.traffic.bays is None else round(route.queue_minutes, 1),
            "Load factor": route.load_factor,
        }
        for route in simulation.routes
    )
    return table.dropna(axis="columns", how="all")


def candidate_table(found: Reliability) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "Plan": buffer_name(each.buffer),
            "Vehicles": each.vehicles,
            "Planned cost": round(each.planned_cost, 2),
            "Cost in traffic": round(each.outcome.cost, 2),
            "On time": each.outcome.on_time,
            "On time, fresh days": each.fresh and each.fresh.on_time,
            "Verdict": verdict(each, found),
        }
        for each in found.candidates
    )


def verdict(candidate: Candidate, found: Reliability) -> str:
    if candidate.left_out:
        return f"Leaves out {counted(candidate.left_out, 'customer')}"
    if candidate is found.offer:
        return "Offered"
    if candidate.meets(found.target):
        return "Meets the target"
    return "Misses on fresh days" if candidate.outcome.on_time >= found.target else "Misses the target"


def reliability_finding(found: Reliability) -> str:
    if not found.candidates:
        return "It was stopped before any plan had been simulated."
    present, offer, target = found.candidates[0], found.offer, share_text(found.target)
    stopped = " It was stopped before all buffers were tried." if found.stopped else ""
    if offer is None or offer.fresh is None or present.fresh is None:
        whole = (each for each in found.candidates if not each.left_out)
        best = max(min(each.outcome.on_time, (each.fresh or each.outcome).on_time) for each in whole)
        short = " Some buffers need more vehicles than there are." if any(c.left_out for c in found.candidates) else ""
        return (
            f"No plan that was tried reaches {target} on time; the best reaches {share_text(best)}.{short}{stopped} "
            "Lower the target, widen the riskiest stops' windows, open the depot earlier, or add vehicles or bays."
        )
    if offer is present:
        return (
            f"The present plan already meets {target}, with {share_text(offer.fresh.on_time)} on time on fresh days, "
            f"and no cheaper one was found.{stopped}"
        )
    how = f"A time buffer of {offer.buffer:.0%}" if offer.buffer else "Keeping the routes and changing when they leave"
    before, after = f"{present.planned_cost:,.0f}", f"{offer.planned_cost:,.0f}"
    planned = f"stays at {after}" if before == after else f"goes from {before} to {after}"
    return (
        f"{how} meets {target}. On fresh days, the share on time goes from {share_text(present.fresh.on_time)} to "
        f"{share_text(offer.fresh.on_time)}, and the cost in traffic from {present.fresh.cost:,.0f} to "
        f"{offer.fresh.cost:,.0f}. The planned cost {planned}.{stopped}"
    )


def reliability_text(found: Reliability) -> str:
    table = f"{_table_text(candidate_table(found))}\n\n" if found.candidates else ""
    return table + reliability_finding(found)


class LogWriter:
    """Events as CSV."""

    def __init__(self, file: TextIO) -> None:
        self._rows = csv.writer(file)
        self._rows.writerow(["Day", "Minute", "Time", "Route", "Event", "Place", "Leg (km)"])

    def write(self, day: int, log: Iterable[Event]) -> None:
        self._rows.writerows(
            (day, round(time, 4), clock(time), as_plain_cell(route), kind, as_plain_cell(place), round(km, 4) or "")
            for time, route, kind, place, km in log
        )


def _table_text(table: pd.DataFrame) -> str:
    def cell(column: str, value: Any) -> str:
        if pd.isna(value):
            return ""
        if column in SHARE_COLUMNS:
            return share_text(value)
        return f"{value:,.2f}" if "cost" in column.lower() else str(value)

    cells = {name: [cell(str(name), value) for value in column] for name, column in table.items()}
    return str(pd.DataFrame(cells).to_string(index=False))
