"""Routes loaded into the kernels' arrays, ready to be annealed."""

import numpy as np

from .instance import Instance, random_state, scratch_for
from .kernels.annealing import anneal, pack, unpack
from .kernels.layout import NONE, ROUTE, STOP, TALLY, Ints, Work
from .routeset import RouteSet, room_for


class Workbench:
    """`vehicles` is how many of each kind these routes may use, those that are out included."""

    def __init__(self, instance: Instance, routes: RouteSet, vehicles: Ints, seed: int) -> None:
        self.day = instance.day
        places, size = len(instance.places), len(routes.stops)
        # Room to double keeps the arrays small enough for the processor's cache; the next bench has more.
        slots = min(size, 2 * routes.vehicles + 16)
        length = min(size, 2 * int(routes.sizes.max()) + 30) + 2
        self.work = Work(
            stops=np.zeros((slots, length), STOP),
            routes=np.zeros(slots, ROUTE),
            route_of=np.full(places, NONE, np.int64),
            free=vehicles.copy(),
            members=routes.stops,
            left_out=np.zeros(size, np.int64),
            absence_price=np.full(places, instance.absence_price),
            taken=np.zeros(size, np.int64),
            sort_keys=np.zeros(size),
            touched=np.zeros(slots, np.int64),
            saved_routes=np.zeros(slots, ROUTE),
            saved_stops=np.zeros(size + 2 * slots, STOP),
            tally=np.zeros(1, TALLY),
            random=random_state(seed),
            scratch=scratch_for(places),
        )
        self.work.routes["saved_at"] = NONE
        self.tally = self.work.tally[0]
        self.tally.route_limit = size
        unpack(self.day, self.work, routes.packed)
        self.tally.best_left_out, self.tally.best_cost = self.tally.left_out, self.tally.cost
        self._best = room_for(size)
        pack(self.work, self._best)

    def anneal(self, steps: int, about: float, temperature: float, cooling: float = 1.0, pressure: float = 0.0) -> None:
        anneal(self.day, self.work, self._best, steps, float(about), float(temperature), cooling, float(pressure))

    def allow_overload(self, share: float, price: float) -> None:
        """Let vehicles carry this share more than they can, at a `price` for each whole capacity over."""
        kinds = self.day.kinds.copy()
        kinds["capacity"] *= 1 + share
        kinds["volume"] *= 1 + share
        self.day = self.day._replace(kinds=kinds)
        self.tally.overload_price = price

    def scale_overload_price(self, factor: float) -> None:
        if self.tally.overloaded:
            added = (factor - 1) * self.tally.overload_price * self.work.routes["overload"]
            self.work.routes["cost"] += added
            self.tally.cost += added.sum()
        self.tally.overload_price *= factor

    def price_absence(self, price: float) -> None:
        self.work.absence_price[:] = price

    @property
    def left_out(self) -> int:
        return int(self.tally.left_out)

    @property
    def room(self) -> int:
        """How many more customers the arrays are sure to have room for, on any route or on new ones."""
        slots, length = self.work.stops.shape
        return int(min(slots - self.tally.routes, length - 2 - self.work.routes["length"].max()))

    @property
    def present(self) -> RouteSet:
        room = room_for(len(self.work.members))
        pack(self.work, room)
        return RouteSet.written_in(room)

    @property
    def best(self) -> RouteSet:
        return RouteSet.written_in(self._best)
