"""Changing one route of a plan, keeping its times and cost up to date, and undoing a step's changes."""

import math

from .compiler import inline, inner
from .layout import HARD, NO_WAIT, NONE, SOFT, Day, Work
from .pricing import price


@inline
def write_out(work: Work, route: int, first: int, last: int, at: int) -> int:
    """Copy the route's customers from position `first` to `last` into the scratch sequence. Return where they end."""
    for position in range(first, last + 1):
        work.scratch.sequence[at] = work.stops[route, position].place
        at += 1
    return at


@inner
def rewrite(day: Day, work: Work, route: int, kind: int, begin: int, end: int) -> None:
    """Make the route `scratch.sequence[begin:end]`, driven by `kind`. Its cost is infinite if that breaks a limit."""
    summary, stops, tally = work.routes[route], work.stops[route], work.tally[0]
    _count_vehicle(work, route, -1)
    summary.kind, summary.length = kind, end - begin
    _count_vehicle(work, route, 1)
    tally.slots_used = max(tally.slots_used, route + 1)
    depot = day.kinds[kind].depot
    here = stops[0].place = depot
    km = busy = load = volume = 0.0
    for position in range(end - begin + 1):
        following = depot
        if begin + position < end:
            following = work.scratch.sequence[begin + position]
            work.route_of[following] = route
        stop, place = stops[position], day.places[following]
        stop.km, stop.minutes = day.km[here, following], day.minutes[here, following]
        km += stop.km
        busy += stop.minutes + place.service
        load += place.demand
        volume += place.volume
        here = stops[position + 1].place = following
    summary.km, summary.busy, summary.load, summary.volume = km, busy, load, volume
    _retime(day, work, route, 1, summary.length)


@inline
def insert(day: Day, work: Work, route: int, kind: int, after: int, customer: int) -> None:
    """Put the customer after a position. `kind` is the route's own, or another at the same depot."""
    summary, stops, place = work.routes[route], work.stops[route], day.places[customer]
    for position in range(summary.length + 1, after, -1):
        stops[position + 1] = stops[position]
    before, stop, following = stops[after], stops[after + 1], stops[after + 2].place
    summary.km -= before.km
    summary.busy -= before.minutes
    stop.place = customer
    before.km, before.minutes = day.km_into[customer, before.place], day.minutes_into[customer, before.place]
    stop.km, stop.minutes = day.km[customer, following], day.minutes[customer, following]
    summary.km += before.km + stop.km
    summary.busy += before.minutes + stop.minutes + place.service
    summary.load += place.demand
    summary.volume += place.volume
    summary.length += 1
    work.free[summary.kind] += 1
    work.free[kind] -= 1
    summary.kind = kind
    work.route_of[customer] = route
    start = max(before.ready + before.minutes, place.open)
    fits = start <= min(place.close, stops[after + 2].latest - stop.minutes - place.service)
    if fits and summary.penalty == 0 and not day.two_sided:
        _ripple(day, work, route, after + 1)
    else:
        whole = day.rule == SOFT
        _retime(day, work, route, 1 if whole else after + 1, summary.length if whole else after + 1)


@inline
def _ripple(day: Day, work: Work, route: int, position: int) -> None:
    """The quick way to retime a route that is on time with its new stop: only as far as the times change."""
    summary, stops = work.routes[route], work.stops[route]
    ready = stops[position - 1].ready
    for at in range(position, summary.length + 1):
        place = day.places[stops[at].place]
        ready = max(ready + stops[at - 1].minutes, place.open) + place.service
        if ready == stops[at].ready and at > position:
            break
        stops[at].ready = ready
    latest = stops[position + 1].latest
    for at in range(position, 0, -1):
        place = day.places[stops[at].place]
        latest = min(latest - (stops[at].minutes + place.service), place.close)
        if latest == stops[at].latest and at < position:
            break
        stops[at].latest = latest
    _price_without_penalty(day, work, route)


@inline
def overload(day: Day, kind: int, load: float, volume: float) -> float:
    """The shares by which a vehicle is over its true capacities."""
    vehicle = day.kinds[kind]
    over = load / vehicle.rated_capacity - 1 if load > vehicle.rated_capacity else 0.0
    return over + (volume / vehicle.rated_volume - 1 if volume > vehicle.rated_volume else 0.0)


@inline
def _price_without_penalty(day: Day, work: Work, route: int) -> None:
    summary = work.routes[route]
    vehicle = day.kinds[summary.kind]
    summary.overload = overload(day, summary.kind, summary.load, summary.volume)
    summary.cost = vehicle.fixed + vehicle.km_cost * summary.km + work.tally[0].overload_price * summary.overload


@inline
def _retime(day: Day, work: Work, route: int, first: int, last: int) -> None:
    """Work out the times onward from position `first` and back from `last`, then the route's cost."""
    summary, stops = work.routes[route], work.stops[route]
    vehicle = day.kinds[summary.kind]
    depot, size = day.places[vehicle.depot], summary.length
    stops[0].ready, stops[0].ready_by = depot.open, depot.close
    stops[size + 1].soonest, stops[size + 1].latest = depot.open, depot.close
    ready, overrun = stops[first - 1].ready, 0.0
    for position in range(first, size + 1):
        place = day.places[stops[position].place]
        start = max(ready + stops[position - 1].minutes, place.open)
        overrun += max(0.0, start - place.close)
        ready = stops[position].ready = start + place.service
    latest = stops[last + 1].latest
    for position in range(last, 0, -1):
        stop = stops[position]
        place = day.places[stop.place]
        latest = min(latest - (stop.minutes + place.service), place.close)
        if day.rule == SOFT:
            latest = max(latest, stop.ready - place.service)
        stop.latest = latest
    back = ready + stops[size].minutes
    shift = summary.busy
    if day.two_sided:
        shift += max(0.0, _retime_other_side(day, work, route, first, last))

    summary.penalty = 0.0
    if size == 0:
        summary.cost = summary.overload = 0.0
        return
    _price_without_penalty(day, work, route)
    if day.rule == NO_WAIT and (shift > summary.busy or overrun > 0 or back > depot.close):
        end, driving = write_out(work, route, 1, size, 0), vehicle.fixed + vehicle.km_cost * summary.km
        summary.penalty = max(0.0, price(day, work.scratch, summary.kind, 0, end) - driving)
    elif back > depot.close or shift > vehicle.max_minutes or (day.rule == HARD and overrun > 0):
        summary.penalty = math.inf
    else:
        summary.penalty = day.late_cost * overrun
    if summary.km > vehicle.max_km or summary.load > vehicle.capacity or summary.volume > vehicle.volume:
        summary.penalty = math.inf
    summary.cost += summary.penalty


@inline
def _retime_other_side(day: Day, work: Work, route: int, first: int, last: int) -> float:
    """Work out `ready_by` and `soonest`. Return the waiting that no choice of departure avoids, if above 0."""
    stops, size = work.stops[route], work.routes[route].length
    for position in range(first, size + 1):
        before, stop = stops[position - 1], stops[position]
        place = day.places[stop.place]
        closes = max(place.close, stop.ready - place.service) if day.rule == SOFT else place.close
        stop.ready_by = min(before.ready_by + before.minutes, closes) + place.service
    for position in range(last, 0, -1):
        stop = stops[position]
        place = day.places[stop.place]
        stop.soonest = max(stops[position + 1].soonest - stop.minutes - place.service, place.open)
    return float(stops[size].ready - stops[size].ready_by)


@inline
def _count_vehicle(work: Work, route: int, change: int) -> None:
    summary = work.routes[route]
    if summary.length:
        work.free[summary.kind] -= change
        work.tally[0].routes += change


@inline
def empty_slot(work: Work) -> int:
    """A route with no customers that may be put to use, or NONE."""
    if work.tally[0].routes < work.tally[0].route_limit:
        for route in range(len(work.routes)):
            if work.routes[route].length == 0:
                return route
    return NONE


@inline
def touch(work: Work, route: int) -> None:
    """Note the route as it is, before its first change in a step."""
    summary, tally = work.routes[route], work.tally[0]
    if summary.saved_at == NONE:
        summary.saved_at = at = tally.saved_stops
        work.touched[tally.touched] = route
        work.saved_routes[tally.touched] = summary
        tally.touched += 1
        tally.saved_stops += summary.length + 2
        for position in range(summary.length + 2):
            work.saved_stops[at + position] = work.stops[route, position]


@inline
def keep(work: Work) -> None:
    tally = work.tally[0]
    for index in range(tally.touched):
        summary = work.routes[work.touched[index]]
        tally.cost += summary.cost - work.saved_routes[index].cost
        tally.overloaded += int(summary.overload > 0) - int(work.saved_routes[index].overload > 0)
        summary.saved_at = NONE
    tally.touched = tally.saved_stops = 0


@inline
def undo(work: Work) -> None:
    tally = work.tally[0]
    for index in range(tally.taken):
        work.route_of[work.taken[index]] = NONE
    for index in range(tally.touched):
        route = work.touched[index]
        _count_vehicle(work, route, -1)
        work.routes[route] = work.saved_routes[index]
        _count_vehicle(work, route, 1)
        summary, stops = work.routes[route], work.stops[route]
        for position in range(summary.length + 2):
            stops[position] = work.saved_stops[summary.saved_at + position]
        for position in range(1, summary.length + 1):
            work.route_of[stops[position].place] = route
        summary.saved_at = NONE
    tally.touched = tally.saved_stops = 0


@inline
def position_of(work: Work, route: int, customer: int) -> int:
    position = 1
    while work.stops[route, position].place != customer:
        position += 1
    return position
