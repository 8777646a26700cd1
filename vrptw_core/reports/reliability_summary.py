"""The search for a reliable plan, in a planner's words."""

import pandas as pd

from ..simulation.reliability import Candidate, Reliability, buffer_name
from .simulation_summary import share_text, table_text
from .wording import counted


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
    table = f"{table_text(candidate_table(found))}\n\n" if found.candidates else ""
    return table + reliability_finding(found)
