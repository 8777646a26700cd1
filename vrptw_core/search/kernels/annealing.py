"""Ruin and recreate under a falling temperature, and the way in and out of a `Work`."""

import math

from .chance import allowance, below, uniform
from .compiler import entry, inline, inner
from .layout import HARD, NONE, Day, Packed, Work
from .moves import join_neighbours, swap_tails_at_gaps, trade_vehicles
from .recreate import put_back
from .routes import empty_slot, keep, rewrite, undo
from .ruin import change_vehicle, cut_strings, sort_taken, take

# How many left-out customers a step tries to fit in.
RETRIES = 3
# First routes are built from the far customers inward, roughly, since near ones fit on anybody's way.
BUILDING_DRAWS = 8
# The shares of steps that also swap tails where they cut, or try another vehicle.
SWAP_AT_GAPS = 0.3
CHANGE_VEHICLE = 0.1
# Each step is preceded by one try at joining neighbours for so many stops of a mean route.
STOPS_FOR_A_JOIN, MOST_JOINS = 4, 15


@entry
def anneal(
    day: Day, work: Work, best: Packed, steps: int, about: float, temperature: float, cooling: float, pressure: float
) -> None:
    """Take `steps` steps that each move `about` so many customers, and write each new best, sound plan to `best`.

    With `about` 0 a step only fits in one left-out customer. With `pressure`, the price of leaving a customer out
    rises by that much for each step that it stays out, and the search ends once nobody is out.
    """
    tally = work.tally[0]
    for _ in range(steps):
        if about > 0:
            for _ in range(_joins(day, work)):
                join_neighbours(day, work, allowance(work.random, temperature))
            if len(day.kinds) > 1:
                trade_vehicles(day, work, allowance(work.random, temperature))
        _step(day, work, about, allowance(work.random, temperature))
        temperature *= cooling
        if tally.overloaded:
            continue
        tally.sound_steps += 1
        if tally.left_out < tally.best_left_out or (
            tally.left_out == tally.best_left_out and tally.cost < tally.best_cost * (1 - 1e-12)
        ):
            tally.best_left_out, tally.best_cost = tally.left_out, tally.cost
            pack(work, best)
        if pressure > 0:
            if tally.left_out == 0:
                return
            for index in range(tally.left_out):
                work.absence_price[work.left_out[index]] += pressure


@inline
def _joins(day: Day, work: Work) -> int:
    """More on long routes, where a step takes longer and moves a smaller part of a route.

    That pays only under hard windows, which rule most tries out before they are priced.
    """
    if day.rule != HARD:
        return 1
    return max(1, min(MOST_JOINS, len(work.members) // (STOPS_FOR_A_JOIN * max(1, work.tally[0].routes))))


@inline
def _step(day: Day, work: Work, about: float, allowed: float) -> None:
    tally = work.tally[0]
    retried = min(tally.left_out, RETRIES if about > 0 else 1)
    seed = work.members[below(work.random, len(work.members))]
    for index in range(retried):
        last = tally.left_out - 1 - index
        drawn = _remotest_left_out(day, work, last + 1, 1 if about > 0 else BUILDING_DRAWS)
        customer = work.left_out[drawn]
        work.left_out[drawn], work.left_out[last] = work.left_out[last], customer
        allowed += work.absence_price[customer]
        take(work, customer)
    if about > 0:
        if retried and uniform(work.random) < 0.5:
            seed = work.taken[0]
        cut_strings(day, work, seed, about)
        if uniform(work.random) < SWAP_AT_GAPS:
            swap_tails_at_gaps(day, work)
        if len(day.kinds) > 1 and tally.touched and uniform(work.random) < CHANGE_VEHICLE:
            change_vehicle(day, work, work.touched[0])
        sort_taken(day, work)
    if put_back(day, work, allowed):
        keep(work)
        tally.left_out -= retried
        for index in range(tally.taken):
            if work.route_of[work.taken[index]] == NONE:
                _leave_out(work, work.taken[index])
    else:
        undo(work)
    tally.taken = 0


@inline
def _remotest_left_out(day: Day, work: Work, among: int, draws: int) -> int:
    drawn = below(work.random, among)
    for _ in range(draws - 1):
        rival = below(work.random, among)
        if day.places[work.left_out[rival]].remoteness > day.places[work.left_out[drawn]].remoteness:
            drawn = rival
    return drawn


@inline
def _leave_out(work: Work, customer: int) -> None:
    work.route_of[customer] = NONE
    work.left_out[work.tally[0].left_out] = customer
    work.tally[0].left_out += 1


@entry
def unpack(day: Day, work: Work, packed: Packed) -> None:
    """Load routes into an empty `Work`. The customers of a route that breaks a limit are left out."""
    begin = 0
    for index in range(len(packed.sizes)):
        size, kind = packed.sizes[index], packed.kinds[index]
        if not _load(day, work, packed, kind, begin, size):
            for at in range(begin, begin + size):
                _leave_out(work, packed.stops[at])
        begin += size


@inner
def _load(day: Day, work: Work, packed: Packed, kind: int, begin: int, size: int) -> bool:
    route = empty_slot(work)
    if kind == NONE or route == NONE or work.free[kind] <= 0:
        return False
    for at in range(size):
        work.scratch.sequence[at] = packed.stops[begin + at]
    rewrite(day, work, route, kind, 0, size)
    if work.routes[route].cost == math.inf:
        rewrite(day, work, route, kind, 0, 0)
    work.tally[0].cost += work.routes[route].cost
    return bool(work.routes[route].length > 0)


@entry
def pack(work: Work, packed: Packed) -> None:
    """Write the plan into arrays with room for one route more than there are customers. A size of 0 ends it."""
    count = at = 0
    for route in range(work.tally[0].slots_used):
        summary = work.routes[route]
        if summary.length:
            packed.sizes[count], packed.kinds[count], packed.costs[count] = summary.length, summary.kind, summary.cost
            count += 1
            for position in range(1, summary.length + 1):
                packed.stops[at] = work.stops[route, position].place
                at += 1
    for index in range(work.tally[0].left_out):
        packed.sizes[count], packed.kinds[count], packed.costs[count] = 1, NONE, 0.0
        packed.stops[at + index] = work.left_out[index]
        count += 1
    packed.sizes[count] = 0
