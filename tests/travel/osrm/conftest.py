import threading
from contextlib import ExitStack
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest
import requests

from tests.travel.osrm.grid import town_xml
from vrptw_core.travel.osrm import client
from vrptw_core.travel.osrm.streets import open_streets


@pytest.fixture(scope="module", autouse=True)
def cache(tmp_path_factory):
    """Graphs are built in a folder of the tests' own, and retries do not pause."""
    folder = tmp_path_factory.mktemp("cache")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("XDG_CACHE_HOME", str(folder))
        patch.setattr(client, "RETRY_PAUSES", (0, 0))
        yield folder


@pytest.fixture(scope="module")
def town(tmp_path_factory):
    path = tmp_path_factory.mktemp("map") / "town.osm"
    path.write_text(town_xml())
    return path


@pytest.fixture(scope="module")
def streets(cache, town):
    """The real OSRM. If its programs are missing this fails and does not skip: run scripts/install-osrm."""
    with open_streets(osm=town) as opened:
        yield opened


class Relay(ThreadingHTTPServer):
    """Stands on 127.0.0.1 before the real server. `fault(number, path)` may give a (status, body) to answer instead,
    or "drop" or "stall"."""

    def __init__(self, real, fault):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.real, self.fault, self.asked = real, fault, []
        self.url = f"http://127.0.0.1:{self.server_port}"
        self.closing = threading.Event()


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        relay = self.server
        relay.asked.append(self.path)
        answer = relay.fault(len(relay.asked), self.path)
        if answer == "stall":
            relay.closing.wait(10)
        if answer in ("drop", "stall"):
            return
        if answer is None:
            with requests.Session() as session:
                session.trust_env = False
                real = session.get(relay.real + self.path, timeout=30)
            answer = real.status_code, real.content
        self.send_response(answer[0])
        self.send_header("Location", f"{relay.url}/elsewhere")
        self.end_headers()
        self.wfile.write(answer[1])

    def log_message(self, *_):
        pass


@pytest.fixture
def relayed(streets):
    """`relayed(fault)` gives the streets as a user's own server, and the `Relay` that plays it."""
    with ExitStack() as stack:

        def start(fault=lambda number, path: None):
            relay = stack.enter_context(Relay(streets.url, fault))
            threading.Thread(target=relay.serve_forever, args=(0.01,), daemon=True).start()
            stack.callback(relay.shutdown)
            stack.callback(relay.closing.set)
            return stack.enter_context(open_streets(osrm=relay.url)), relay

        yield start
