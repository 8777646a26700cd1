import pytest

from vrptw_core.model.clock import parse_hours
from vrptw_core.model.problem import Depot
from vrptw_ui.depots.listing import hours_text


@pytest.mark.parametrize("typed", ["08:00-18:00", "22:00-06:00", "00:00-24:00", "06:00-24:00"])
def test_hours_are_shown_as_they_are_typed(typed):
    opens, closes = parse_hours(typed)
    assert hours_text(Depot("D", 0, 0, open=opens, close=closes)) == typed
