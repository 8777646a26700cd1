import numpy as np
import pytest

from vrptw_core.model.problem import Customer, Depot, Problem
from vrptw_core.model.settings import Settings


@pytest.fixture(scope="session")
def towns():
    """Two towns 100 km apart, of six customers each, with a depot in each."""
    offsets = np.random.default_rng(1).uniform(-5, 5, (12, 2)).tolist()
    customers = [
        Customer(f"c{n}", x + 100 * (n % 2), y, demand=10, open=480, close=720) for n, (x, y) in enumerate(offsets)
    ]
    return Problem(customers, (Depot("W", 0, 0), Depot("E", 100, 0)), "planar", "Two towns")


@pytest.fixture(scope="session")
def quick():
    return Settings(capacity=30, generations=2, population=2, threads=1)
