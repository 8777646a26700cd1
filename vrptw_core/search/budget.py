"""How much of a run's time and generations is spent."""

import math
import time
from dataclasses import dataclass
from threading import Event

# With both limits, the clock steers only once it is this far ahead, so a run with time to spare repeats exactly.
_CLOCK_LEEWAY = 0.1


class Halt(Event):
    """Counts as set once the planner's own event is, or the deadline has passed."""

    def __init__(self, requested: Event | None, deadline: float) -> None:
        super().__init__()
        self._requested, self.deadline = requested, deadline

    def is_set(self) -> bool:
        is_requested = self._requested is not None and self._requested.is_set()
        return super().is_set() or is_requested or time.monotonic() >= self.deadline


@dataclass
class Budget:
    """`generation` is how many are finished."""

    generations: int | None
    began: float
    halt: Halt
    generation: int = 0

    @property
    def seconds(self) -> float:
        return self.halt.deadline - self.began

    @property
    def seconds_left(self) -> float:
        return self.halt.deadline - time.monotonic()

    @property
    def is_spent(self) -> bool:
        return self.halt.is_set() or self.generation >= (self.generations or math.inf)

    def share_spent(self, seconds_ahead: float = 0.0, generations_ahead: int = 0) -> float:
        """From 0 to 1, now or after some more work."""
        by_clock = (time.monotonic() + seconds_ahead - self.began) / max(self.seconds, 1e-9)
        if self.generations is None:
            return min(1.0, by_clock)
        by_count = (self.generation + generations_ahead) / self.generations
        return min(1.0, max(by_count, (by_clock - _CLOCK_LEEWAY) / (1 - _CLOCK_LEEWAY)))
