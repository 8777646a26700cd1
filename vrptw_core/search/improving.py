"""The tasks that do the hybrid's work on one region: building first routes, and annealing them."""

import math
import time
from threading import Event
from typing import NamedTuple

import numpy as np

from .kernels.compiler import COMPILED
from .regions import Region
from .routeset import RouteSet
from .workbench import Workbench

# Steps between looks at the clock.
STRIDE = 400 if COMPILED else 2
STOPS_IN_A_STRIDE = 200_000
CUSTOMERS_IN_A_STEP = 10
CUSTOMERS_IN_A_SHAKE, HEAT_OF_A_SHAKE = 30, 10

# In the units of a job's `scale`: what being squeezed out costs at first, and what each step of absence adds.
SQUEEZED_OUT_PRICE, PRESSURE = 5, 0.1
# The route to squeeze out is the shortest of so many drawn at random.
SQUEEZE_DRAWS = 6

# Vehicles may be a tenth overloaded for a while. The price is steered so that this share of steps has none that is.
MOST_OVERLOAD, SOUND_SHARE, STEERING = 0.1, 0.4, 0.45
UNLOADING_ROUNDS, UNLOADING_STEPS = 12, 100


class Effort(NamedTuple):
    """Anneal from `hot` to `cold` for so many steps, or for so many seconds."""

    hot: float
    cold: float
    steps: float = math.inf
    seconds: float = math.inf


class Job(NamedTuple):
    """`squeeze` tries to do without one route. With `press`, the longer a customer is left out, the more it costs."""

    region: Region
    seed: int
    effort: Effort = Effort(0.0, 0.0)
    scale: float = 1.0
    shake: bool = False
    squeeze: bool = False
    press: bool = False
    overload_price: float = 0.0


class Outcome(NamedTuple):
    """Where the annealing stands, and the best that it passed. Both keep every hard rule."""

    present: RouteSet
    best: RouteSet
    overload_price: float = 0.0


def build(job: Job, _: Event | None) -> Outcome:
    """Put each left-out customer where it costs least. This is never cut short, since it makes the first plan."""
    region = job.region
    while True:
        bench = Workbench(region.instance, region.routes, region.vehicles, job.seed)
        before = bench.left_out
        tries = before
        # Without room for a new route, a customer would be put on an old one, however late that made it.
        while steps := min(tries, bench.room):
            bench.anneal(steps, 0, 0.0)
            tries -= steps
        region = region._replace(routes=bench.present)
        if not 0 < bench.left_out < before:
            return untouched(region)


def improve(job: Job, stop: Event | None) -> Outcome:
    began = time.monotonic()
    region, hot = job.region, job.effort.hot
    if job.squeeze and region.has_room_to_spare:
        bench = _with_one_route_less(job)
        _anneal(bench, job._replace(press=True), began, stop)
        # At this temperature a plan's cost wanders by about this much anyway.
        noise = hot * math.sqrt(len(region.routes.stops)) / 2
        if bench.left_out or bench.tally.cost > region.routes.cost + noise:
            return untouched(region)
        return Outcome(region.in_whole_day(bench.present), region.in_whole_day(bench.best))

    bench = Workbench(region.instance, region.routes, region.vehicles, job.seed)
    if job.shake:
        bench.anneal(1, CUSTOMERS_IN_A_SHAKE, hot * HEAT_OF_A_SHAKE)
    if job.overload_price and not bench.left_out:
        bench.allow_overload(MOST_OVERLOAD, job.overload_price * job.scale)
    _anneal(bench, job, began, stop)
    price = float(bench.tally.overload_price) / job.scale
    present = bench.present if _unload(bench, job.effort.cold) else bench.best
    return Outcome(region.in_whole_day(present), region.in_whole_day(bench.best), price)


def untouched(region: Region) -> Outcome:
    routes = region.in_whole_day(region.routes)
    return Outcome(routes, routes)


def _anneal(bench: Workbench, job: Job, began: float, stop: Event | None) -> None:
    hot, cold, steps, seconds = job.effort
    taken, spent = 0, 0.0
    while spent < 1 and not (stop is not None and stop.is_set()):
        stride = int(min(_stride(bench), steps - taken))
        pressure = PRESSURE * job.scale if job.press and bench.left_out else 0.0
        bench.anneal(stride, CUSTOMERS_IN_A_STEP, hot * (cold / hot) ** spent, (cold / hot) ** (1 / steps), pressure)
        if pressure and not bench.left_out:
            bench.price_absence(job.region.instance.absence_price)
        if bench.tally.overload_price:
            factor = math.exp(STEERING * (SOUND_SHARE - bench.tally.sound_steps / stride))
            bench.scale_overload_price(max(factor, job.scale / bench.tally.overload_price))
            bench.tally.sound_steps = 0
        taken += stride
        spent = max(taken / steps, (time.monotonic() - began) / seconds)


def _stride(bench: Workbench) -> int:
    """Fewer steps where they are slow. It follows from the plan and not the clock, so that a run can be repeated."""
    routes = bench.work.routes
    longest = max(1, int(routes["length"].max()))
    # A route with a penalty is priced anew for each place that is tried, and one who is left out tries all routes.
    work = longest * (longest if routes["penalty"].any() else 1) * (8 if bench.left_out else 1)
    return max(1, min(STRIDE, STOPS_IN_A_STRIDE // work))


def _unload(bench: Workbench, temperature: float) -> bool:
    """Raise the price of overloading until no vehicle is. Return whether that worked."""
    for _ in range(UNLOADING_ROUNDS):
        if bench.tally.overloaded:
            bench.scale_overload_price(2)
            bench.anneal(min(_stride(bench), UNLOADING_STEPS), CUSTOMERS_IN_A_STEP, temperature)
    return not bench.tally.overloaded


def _with_one_route_less(job: Job) -> Workbench:
    """Leave a short route's customers out, at a price so low that they can take others' places, and open no route.

    No single step gains by making a route shorter, so annealing alone is slow to save a vehicle.
    """
    region, routes = job.region, job.region.routes
    drawn = np.random.default_rng(job.seed).integers(len(routes), size=SQUEEZE_DRAWS)
    gone = np.arange(len(routes)) == drawn[routes.sizes[drawn].argmin()]
    fewer = RouteSet.joined([routes.only(~gone), RouteSet.leaving_out(routes.only(gone).stops)])
    bench = Workbench(region.instance, fewer, region.vehicles, job.seed)
    bench.tally.route_limit = fewer.vehicles
    bench.price_absence(SQUEEZED_OUT_PRICE * job.scale)
    return bench
