"""The flags that put a day on real streets."""

import argparse
from collections.abc import Iterator
from contextlib import contextmanager

from ..travel.sources import Roads
from .console import note


def add_road_flags(parser: argparse.ArgumentParser) -> None:
    flags = parser.add_argument_group("streets").add_mutually_exclusive_group()
    flags.add_argument("--osm", metavar="FILE", help="Drive on the streets of this OpenStreetMap extract (.osm.pbf).")
    flags.add_argument("--osrm", metavar="URL", help="Drive on the streets that your own OSRM server knows.")


@contextmanager
def open_roads(arguments: argparse.Namespace) -> Iterator[Roads | None]:
    if arguments.osm is None and arguments.osrm is None:
        yield None
        return
    from ..travel.osrm.streets import open_streets  # Only a day on streets should pay for importing an HTTP client.

    with open_streets(arguments.osm, arguments.osrm, _Steps().report) as streets:
        yield streets


class _Steps:
    """A line for each new step and each further tenth of it. A redrawn bar would cross the search's own."""

    def __init__(self) -> None:
        self._last: tuple[str, int] | None = None

    def report(self, done: float, text: str) -> None:
        step = text, int(done * 10)
        if step != self._last:
            note(f"{text} ({done:.0%})")
        self._last = step
