"""The events of simulated days as CSV."""

import csv
from collections.abc import Iterable
from typing import TextIO

from ...model.clock import clock
from ...simulation.events import Event
from .route_lists import as_plain_cell


class LogWriter:
    def __init__(self, file: TextIO) -> None:
        self._rows = csv.writer(file)
        self._rows.writerow(["Day", "Minute", "Time", "Route", "Event", "Place", "Leg (km)"])

    def write(self, day: int, log: Iterable[Event]) -> None:
        self._rows.writerows(
            (day, round(time, 4), clock(time), as_plain_cell(route), kind, as_plain_cell(place), round(km, 4) or "")
            for time, route, kind, place, km in log
        )
