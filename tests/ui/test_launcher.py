import socket

import pytest

from vrptw_core.cli.main import main


def test_a_port_that_is_taken_is_named(capsys):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        assert main(["app", "--no-browser", "--port", str(port)]) == 2
    assert f"cannot listen on 127.0.0.1, port {port}" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--port", "70000"], "--port must be at most 65,535"),
        (["--max-seconds", "0"], "Longest run must be at least 1"),
        (["--base-map", "moon"], "The base map must be"),
    ],
)
def test_an_impossible_option_stops_the_start(flags, message, capsys):
    assert main(["app", "--no-browser", *flags]) == 2
    assert message in capsys.readouterr().err
