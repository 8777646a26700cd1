"""Taking customers off their routes: string removal, after Christiaens and Vanden Berghe."""

import math

from .chance import below, uniform
from .compiler import inline, inner
from .layout import NONE, Day, Work
from .routes import position_of, rewrite, touch, write_out

LONGEST_STRING = 10.0
SPARE_ONE_MORE = 0.9


@inline
def cut_strings(day: Day, work: Work, seed: int, about: float) -> None:
    """Cut one string from each of the routes nearest to `seed`, `about` so many customers in all."""
    tally = work.tally[0]
    longest = min(LONGEST_STRING, (len(work.members) - tally.left_out) / max(1, tally.routes))
    strings = 1 + int(uniform(work.random) * max(1.0, 4 * about / (1 + longest) - 1))
    for customer in day.near[seed]:
        route = work.route_of[customer]
        if route != NONE and work.routes[route].saved_at == NONE:
            length = 1 + int(uniform(work.random) * min(longest, work.routes[route].length))
            _cut_string(day, work, route, position_of(work, route, customer), length)
            if tally.touched >= strings:
                return


@inline
def _cut_string(day: Day, work: Work, route: int, position: int, length: int) -> None:
    """Cut `length` customers around a position. Half the time, some in the middle of the string are spared."""
    size, kind = work.routes[route].length, work.routes[route].kind
    spared = 0
    if 1 < length < size and uniform(work.random) < 0.5:
        spared = 1
        while length + spared < size and uniform(work.random) < SPARE_ONE_MORE:
            spared += 1
    span = length + spared
    lowest = max(1, position - span + 1)
    first = lowest + below(work.random, min(position, size - span + 1) - lowest + 1)
    first_spared = first + 1 + below(work.random, length - 1)
    touch(work, route)
    end = 0
    for at in range(1, size + 1):
        customer = work.stops[route, at].place
        if first <= at < first + span and not first_spared <= at < first_spared + spared:
            take(work, customer)
        else:
            work.scratch.sequence[end] = customer
            end += 1
    rewrite(day, work, route, kind, 0, end)
    work.routes[route].gap = first - 1


@inline
def take(work: Work, customer: int) -> None:
    tally = work.tally[0]
    work.taken[tally.taken] = customer
    work.route_of[customer] = NONE
    tally.taken += 1


@inner
def change_vehicle(day: Day, work: Work, route: int) -> None:
    """Give a route that was just cut another vehicle, cheaper or not, so that the rebuild can make use of it."""
    summary = work.routes[route]
    kind = below(work.random, len(day.kinds))
    if summary.length == 0 or work.free[kind] <= 0:
        return
    if day.alone[work.stops[route, 1].place, kind] < math.inf:
        rewrite(day, work, route, kind, 0, write_out(work, route, 1, summary.length, 0))


@inline
def sort_taken(day: Day, work: Work) -> None:
    """Order the customers for putting back: at random, or by demand, distance from the depot or window.

    Of 15 steps, 4 go at random, 4 large first, 2 far and 1 near first, 2 narrow, 1 early and 1 late windows first.
    """
    draw = uniform(work.random) * 15
    for index in range(work.tally[0].taken):
        customer = work.taken[index]
        place = day.places[customer]
        if draw < 4:
            key = uniform(work.random)
        elif draw < 8:
            key = -place.demand / day.kinds[0].capacity - place.volume / day.kinds[0].volume
        elif draw < 10:
            key = -place.remoteness
        elif draw < 11:
            key = place.remoteness
        elif draw < 13:
            key = place.close - place.open
        elif draw < 14:
            key = place.open
        else:
            key = -place.close
        at = index
        while at > 0 and work.sort_keys[at - 1] > key:
            work.sort_keys[at], work.taken[at] = work.sort_keys[at - 1], work.taken[at - 1]
            at -= 1
        work.sort_keys[at], work.taken[at] = key, customer
