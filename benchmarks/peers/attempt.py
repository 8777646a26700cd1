"""What a peer hands back."""

from typing import NamedTuple

from vrptw_core.model.plan import Tour


class Attempt(NamedTuple):
    """The peer's best routes, the (seconds, cost) of each gain by its own reckoning, and the seconds that it took."""

    tours: tuple[Tour, ...]
    curve: tuple[tuple[float, float], ...]
    seconds: float


class CannotModelError(Exception):
    """The day has a rule that the peer cannot be given, so a result would answer another question."""
