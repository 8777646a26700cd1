"""What the evaluator, the search and the map need from a source of distances."""

from collections.abc import Sequence
from typing import Protocol

import numpy as np
from numpy.typing import NDArray

Places = NDArray[np.intp]
Legs = tuple[NDArray[np.float64], NDArray[np.float64]]
Line = tuple[tuple[float, float], ...]


class Travel(Protocol):
    """Legs between one problem's places, numbered as in `Problem.places`."""

    @property
    def source(self) -> str:
        """Where the distances come from, in a planner's words."""

    def legs(self, origins: Places, destinations: Places) -> Legs:
        """Kilometres and minutes, element by element with broadcasting. Both are infinite where there is no way."""

    def subset(self, places: Places) -> "Travel":
        """The same legs among `places` alone, renumbered from 0, and small enough to send to another machine."""

    def shapes(self, places: Sequence[int]) -> tuple[Line, ...] | None:
        """The (x, y) line of each leg along `places`, or `None` where legs are drawn straight."""
