"""The tasks that do the hybrid's work on one region: building first routes, and annealing them."""

import math
import time
from threading import Event
from typing import NamedTuple

from .instance import TUNE
from .kernels.compiler import COMPILED
from .regions import Region
from .routeset import RouteSet
from .workbench import Workbench

# Steps between looks at the clock.
STRIDE = 400 if COMPILED else 2


class Effort(NamedTuple):
    """Anneal from `hot` to `cold` for so many steps, or for so many seconds."""

    hot: float
    cold: float
    steps: float = math.inf
    seconds: float = math.inf


class Job(NamedTuple):
    region: Region
    seed: int
    effort: Effort = Effort(0.0, 0.0)
    shake: bool = False
    pressure: float = 0.0


class Outcome(NamedTuple):
    """Where the annealing stands, and the best that it passed."""

    present: RouteSet
    best: RouteSet


def build(job: Job, _: Event | None) -> Outcome:
    """Put each left-out customer where it costs least. This is never cut short, since it makes the first plan."""
    region, routes = job.region, job.region.routes
    for attempt in range(len(routes.stops)):
        bench = Workbench(region.instance, routes, region.vehicles, job.seed + attempt)
        while bench.left_out and not bench.is_full:
            before = bench.left_out
            bench.anneal(min(before, STRIDE), 0, 0.0)
            if bench.left_out == before:
                break
        routes = bench.present
        if not (bench.is_full and bench.left_out):
            break
    routes = region.in_whole_day(routes)
    return Outcome(routes, routes)


def improve(job: Job, stop: Event | None) -> Outcome:
    began = time.monotonic()
    region, (hot, cold, steps, seconds) = job.region, job.effort
    bench = Workbench(region.instance, region.routes, region.vehicles, job.seed)
    if job.shake:
        bench.anneal(1, TUNE[30], hot * TUNE[31])
    taken, spent = 0, 0.0
    while spent < 1 and not (stop is not None and stop.is_set()):
        stride = int(min(STRIDE, steps - taken))
        temperature = hot * (cold / hot) ** spent
        cooling = (cold / hot) ** (1 / steps)
        bench.anneal(stride, TUNE[0], temperature, cooling, job.pressure if bench.left_out else 0.0)
        taken += stride
        spent = max(taken / steps, (time.monotonic() - began) / seconds)
    TUNE[39] += taken
    return Outcome(region.in_whole_day(bench.present), region.in_whole_day(bench.best))
