"""Results on standard output, notes and progress on standard error, and Ctrl-C as a request to stop."""

import json
import re
import signal
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, TextIO

# A name in a user's file must not be able to steer their terminal.
_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")


def show(text: str) -> None:
    _write(text, sys.stdout)


def note(text: str) -> None:
    _write(text, sys.stderr)


def show_json(document: Any) -> None:
    print(json.dumps(document, allow_nan=False))


def _write(text: str, stream: TextIO) -> None:
    visible = _CONTROL.sub(lambda found: f"\\x{ord(found[0]):02x}", text)
    encoding = stream.encoding or "utf-8"
    print(visible.encode(encoding, "backslashreplace").decode(encoding), file=stream)


class ProgressBar:
    """One line that is redrawn on a terminal, or a line every few seconds in a log."""

    WIDTH = 20

    def __init__(self) -> None:
        self._on_terminal = sys.stderr.isatty()
        self._next_draw = 0.0

    def __enter__(self) -> "ProgressBar":
        return self

    def __exit__(self, *error: object) -> None:
        if self._on_terminal:
            print("\r\x1b[K", end="", file=sys.stderr)

    def update(self, done: float, text: str = "") -> None:
        if time.monotonic() < self._next_draw:
            return
        self._next_draw = time.monotonic() + (0.1 if self._on_terminal else 2.0)
        line = f"[{'#' * round(done * self.WIDTH):<{self.WIDTH}}] {done:4.0%} {text}"
        print(f"\r{line}\x1b[K" if self._on_terminal else line, end="" if self._on_terminal else "\n", file=sys.stderr)


@contextmanager
def stop_on_interrupt() -> Iterator[threading.Event]:
    """The first Ctrl-C sets the event, so that the work so far is kept. A second one ends the command."""
    stop = threading.Event()

    def interrupted(*_: object) -> None:
        stop.set()
        signal.signal(signal.SIGINT, signal.default_int_handler)

    before = signal.signal(signal.SIGINT, interrupted)
    try:
        yield stop
    finally:
        signal.signal(signal.SIGINT, before)
