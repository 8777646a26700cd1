"""Other solvers, each as `(problem, settings, seconds, seed) -> Attempt` for a problem whose depots are placed.

A peer's clock starts once it has been handed its model, so it pays nothing for our translation.
They come from the `bench` extra, and each is imported only when it is asked for.
"""

from collections.abc import Callable
from importlib import import_module

from vrptw_core.model.problem import Problem
from vrptw_core.model.settings import Settings

from .attempt import Attempt, CannotModelError

__all__ = ["DISTRIBUTIONS", "ONE_THREAD_ONLY", "PEERS", "Attempt", "CannotModelError", "peer"]

PEERS = {"PyVRP": ".with_pyvrp", "OR-Tools": ".with_ortools", "VROOM": ".with_vroom"}
DISTRIBUTIONS = {"PyVRP": "pyvrp", "OR-Tools": "ortools", "VROOM": "pyvroom"}
ONE_THREAD_ONLY = ("PyVRP", "OR-Tools")


def peer(name: str) -> Callable[[Problem, Settings, float, int], Attempt]:
    return import_module(PEERS[name], __name__).solve
