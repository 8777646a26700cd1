"""Changes to whole stretches of routes, which taking out ten customers at a time would seldom find."""

import math

from .chance import below
from .compiler import inline, inner
from .layout import HARD, NONE, Day, Work
from .pricing import price
from .routes import keep, position_of, rewrite, touch, undo, write_out

JOIN_NEIGHBOURS = 20


@inline
def join_neighbours(day: Day, work: Work, allowed: float) -> None:
    """Make a random customer lead straight to a neighbour, by swapping two routes' tails or reversing part of one."""
    customer = work.members[below(work.random, len(work.members))]
    neighbour = day.near[customer, below(work.random, min(JOIN_NEIGHBOURS + 1, day.near.shape[1]))]
    route, other = work.route_of[customer], work.route_of[neighbour]
    if route == NONE or other == NONE:
        return
    last, first = position_of(work, route, customer), position_of(work, other, neighbour)
    if route != other:
        _swap_tails(day, work, route, last, other, first, allowed)
    elif abs(first - last) > 1:
        _reverse(day, work, route, min(first, last) + 1, max(first, last), allowed)


@inline
def _swap_tails(day: Day, work: Work, route: int, last: int, other: int, first: int, allowed: float) -> None:
    """`route` keeps its stops to `last` and takes those of `other` from `first`; `other` takes the rest."""
    one, two = work.routes[route], work.routes[other]
    head, tail = work.stops[route, last], work.stops[route, last + 1]
    other_head, other_tail = work.stops[other, first - 1], work.stops[other, first]
    if one.kind == two.kind and (first > 1 or last < one.length):
        km = day.km[head.place, other_tail.place] + day.km[other_head.place, tail.place] - head.km - other_head.km
        if day.kinds[one.kind].km_cost * km - one.penalty - two.penalty >= allowed:
            return
        if day.rule == HARD and (
            head.ready + day.minutes[head.place, other_tail.place] > other_tail.latest
            or other_head.ready + day.minutes[other_head.place, tail.place] > tail.latest
        ):
            return
    middle = write_out(work, other, first, two.length, write_out(work, route, 1, last, 0))
    end = write_out(work, route, last + 1, one.length, write_out(work, other, 1, first - 1, middle))
    _replace(day, work, route, one.kind, other, two.kind, middle, end, allowed)


@inline
def swap_tails_at_gaps(day: Day, work: Work) -> None:
    """Swap the tails of two routes that were just cut, if that keeps the rules.

    The cuts have freed time and room, so this reaches swaps that would break a limit with everyone on board.
    """
    for index in range(1, work.tally[0].touched):
        route, other = work.touched[0], work.touched[index]
        one, two = work.routes[route], work.routes[other]
        head, tail = work.stops[route, one.gap], work.stops[route, one.gap + 1]
        other_head, other_tail = work.stops[other, two.gap], work.stops[other, two.gap + 1]
        if (
            head.ready + day.minutes[head.place, other_tail.place] > other_tail.latest
            or other_head.ready + day.minutes[other_head.place, tail.place] > tail.latest
            or min(one.length, two.length) == 0
        ):
            continue
        middle = write_out(work, other, two.gap + 1, two.length, write_out(work, route, 1, one.gap, 0))
        end = write_out(work, route, one.gap + 1, one.length, write_out(work, other, 1, two.gap, middle))
        if max(middle, end - middle) > work.stops.shape[1] - 2:
            continue
        if price(day, work.scratch, one.kind, 0, middle) + price(day, work.scratch, two.kind, middle, end) < math.inf:
            rewrite(day, work, route, one.kind, 0, middle)
            rewrite(day, work, other, two.kind, middle, end)
            return


@inline
def _reverse(day: Day, work: Work, route: int, first: int, last: int, allowed: float) -> None:
    summary, stops, sequence = work.routes[route], work.stops[route], work.scratch.sequence
    km = day.km[stops[first - 1].place, stops[last].place] + day.km[stops[first].place, stops[last + 1].place]
    if day.kinds[summary.kind].km_cost * (km - stops[first - 1].km - stops[last].km) - summary.penalty < allowed:
        end = write_out(work, route, 1, summary.length, 0)
        for position in range(first, last + 1):
            sequence[position - 1] = stops[first + last - position].place
        _replace(day, work, route, summary.kind, NONE, NONE, end, end, allowed)


@inner
def trade_vehicles(day: Day, work: Work, allowed: float) -> None:
    """Give a random route another type or depot: a free vehicle if there is one, else another route's."""
    route, kind = below(work.random, work.tally[0].slots_used), below(work.random, len(day.kinds))
    one = work.routes[route]
    if one.length == 0 or kind == one.kind:
        return
    middle = end = write_out(work, route, 1, one.length, 0)
    other = NONE
    if work.free[kind] <= 0:
        other = below(work.random, work.tally[0].slots_used)
        two = work.routes[other]
        if two.length == 0 or two.kind == one.kind:
            return
        kind, end = two.kind, write_out(work, other, 1, two.length, middle)
    _replace(day, work, route, kind, other, one.kind, middle, end, allowed)


@inner
def _replace(
    day: Day, work: Work, route: int, kind: int, other: int, other_kind: int, middle: int, end: int, allowed: float
) -> None:
    """If it adds less than `allowed`, make `route` the scratch sequence up to `middle`, and `other` the rest."""
    if max(middle, end - middle) > work.stops.shape[1] - 2:
        return
    before = work.routes[route].cost + (0.0 if other == NONE else work.routes[other].cost)
    added = price(day, work.scratch, kind, 0, middle) - before
    if added >= allowed or added + price(day, work.scratch, other_kind, middle, end) >= allowed:
        return
    touch(work, route)
    rewrite(day, work, route, kind, 0, middle)
    after = work.routes[route].cost
    if other != NONE:
        touch(work, other)
        rewrite(day, work, other, other_kind, middle, end)
        after += work.routes[other].cost
    if after - before < allowed:
        keep(work)
    else:
        undo(work)
