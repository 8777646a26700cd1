"""The line that says how a figure was measured."""

import platform
import re
import shlex
from collections.abc import Sequence
from importlib.metadata import version
from pathlib import Path

from vrptw_core.executors import cores

from .peers import DISTRIBUTIONS


def provenance(module: str, words: Sequence[str], solvers: Sequence[str] = ()) -> str:
    peers = [f"{name} {version(package)}" for name, package in DISTRIBUTIONS.items() if name in " ".join(solvers)]
    software = ", ".join([f"Python {platform.python_version()}", f"Numba {version('numba')}", *peers])
    return f"`{shlex.join(['python', '-m', module, *words])}` on {cores()} cores of {_processor()}; {software}."


def _processor() -> str:
    facts = Path("/proc/cpuinfo")
    named = re.search(r"model name\s*: (.+)", facts.read_text()) if facts.is_file() else None
    return named[1] if named else platform.processor() or platform.machine()
