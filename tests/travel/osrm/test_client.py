import numpy as np
import pytest

from tests.travel.osrm.grid import busy_day
from vrptw_core.model.errors import InputError
from vrptw_core.model.plan import Tour
from vrptw_core.planning import evaluate
from vrptw_core.travel.osrm import client
from vrptw_core.travel.osrm.streets import open_streets

TOO_BIG = 400, b'{"code": "TooBig"}'


@pytest.mark.parametrize(
    ("fault", "message"),
    [
        ("drop", "broke off.*Straight lines were not used"),
        ((503, b""), "HTTP status 503"),
        ((302, b""), "HTTP status 302"),
        ((200, b"<html>Please log in</html>"), "not OSRM's"),
        ((200, b'{"code": "Ok", "distances": [[1]], "durations": [[1]]}'), "not OSRM's"),
        ((400, b'{"code": "NoSegment", "message": ""}'), r"refused a request \(NoSegment\)"),
    ],
)
def test_a_server_that_fails_half_way_gives_an_error_and_spoils_nothing(streets, relayed, fault, message):
    own, relay = relayed(lambda number, path: fault if number > 2 else None)
    with pytest.raises(InputError, match=rf"The road server at 127\.0\.0\.1 .*{message}"):
        evaluate(busy_day(110), [], roads=own)
    assert all(path.startswith("/table/") for path in relay.asked)
    relay.fault = lambda number, path: None
    assert np.array_equal(own.travel(busy_day(110)).km, streets.travel(busy_day(110)).km)


def test_a_server_that_fails_on_the_shapes_gives_an_error(relayed):
    own, _ = relayed(lambda number, path: "drop" if path.startswith("/route/") else None)
    with pytest.raises(InputError, match="broke off"):
        evaluate(busy_day(2), [Tour(("c0", "c1"))], roads=own)


def test_a_silent_server_times_out(relayed, monkeypatch):
    monkeypatch.setattr(client, "TIMEOUT_SECONDS", 0.1)
    own, _ = relayed(lambda number, path: "stall")
    with pytest.raises(InputError, match=r"did not answer within 0\.1 s \(3 tries\)"):
        own.travel(busy_day(2))


def test_a_passing_fault_is_tried_again(streets, relayed):
    own, _ = relayed(lambda number, path: {1: "drop", 2: (500, b"")}.get(number))
    assert np.array_equal(own.travel(busy_day(5)).km, streets.travel(busy_day(5)).km)


def test_tiles_shrink_to_what_the_server_takes(streets, relayed):
    own, relay = relayed(lambda number, path: TOO_BIG if path.partition("?")[0].count(";") >= 30 else None)
    assert np.array_equal(own.travel(busy_day(40)).km, streets.travel(busy_day(40)).km)
    relay.fault = lambda number, path: TOO_BIG
    with pytest.raises(InputError, match="--max-table-size"):
        own.travel(busy_day(41))


@pytest.mark.parametrize("address", ["", "127.0.0.1:5000", "ftp://127.0.0.1", "http://", "http://127.0.0.1:port"])
def test_a_malformed_address_is_refused(address):
    with pytest.raises(InputError, match="must look like"), open_streets(osrm=address):
        pass
