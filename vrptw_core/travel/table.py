"""Legs looked up in a table of all pairs."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ..model.errors import InputError
from ..model.problem import Problem, TravelTable
from ..model.settings import Settings
from ..model.travel import Legs, Line, Places


@dataclass(frozen=True, eq=False)
class TableLegs:
    """Kilometres and minutes from row to column, in the order of the problem's places."""

    km: NDArray[np.float64]
    minutes: NDArray[np.float64]
    source: str

    @classmethod
    def of(cls, table: TravelTable, problem: Problem, settings: Settings) -> "TableLegs":
        """Match a planner's table by id. Where it has only distances or only times, the speed gives the other."""
        rows = _rows(table, problem)
        cells = np.ix_(rows, rows)
        if table.km is None:
            assert table.minutes is not None
            km = table.minutes[cells] * (settings.speed / 60)
        else:
            km = table.km[cells]
        minutes = km * (60 / settings.speed) if table.minutes is None else table.minutes[cells]
        no_way = np.isinf(km) | np.isinf(minutes)
        km[no_way] = minutes[no_way] = np.inf
        same_place = rows[:, None] == rows
        km[same_place] = minutes[same_place] = 0
        return cls(km, minutes, "the given travel table")

    def legs(self, origins: Places, destinations: Places) -> Legs:
        return self.km[origins, destinations], self.minutes[origins, destinations]

    def subset(self, places: Places) -> "TableLegs":
        return TableLegs(*self.legs(places[:, None], places), self.source)

    def shapes(self, places: Sequence[int]) -> tuple[Line, ...] | None:
        return None


def _rows(table: TravelTable, problem: Problem) -> Places:
    for shared in sorted(problem.depot_place.keys() & problem.customer_place.keys()):
        raise InputError(f"'{shared}' is both a depot and a customer, so the travel table cannot tell them apart.")
    row_of = {place_id: row for row, place_id in enumerate(table.ids)}
    # A second order for the same id ("17#2") is at the same place.
    names = [place.id if place.id in row_of else place.id.rpartition("#")[0] for place in problem.places]
    missing = [place.id for place, name in zip(problem.places, names, strict=True) if name not in row_of]
    if missing:
        listed = ", ".join(f"'{each}'" for each in missing[:5]) + (" and others" if len(missing) > 5 else "")
        raise InputError(
            f"The travel table has no row for {listed}. It needs one for every customer and depot, by id; "
            "depots that k-means sites are not in it, so give your own."
        )
    return np.array([row_of[name] for name in names])
