"""`python -m benchmarks.small`: the Shanghai sample in 2 s beside long runs, the published GA, and compiling."""

import os
import subprocess
import sys
import time
from collections.abc import Sequence
from statistics import median
from tempfile import TemporaryDirectory

from vrptw_core import load_sample, solve
from vrptw_core.model.settings import STUDY_PRESETS

from .machine import provenance

SEEDS = range(1, 11)
LONG_SEEDS = range(101, 104)
SHORT_SECONDS, LONG_SECONDS = 2, 20


def seconds_to_start(cache: str) -> float:
    """A new process, from nothing to kernels that are ready."""
    program = "from vrptw_core.search.warming import warm_up; warm_up()"
    began = time.perf_counter()
    subprocess.run([sys.executable, "-c", program], env=os.environ | {"NUMBA_CACHE_DIR": cache}, check=True)
    return time.perf_counter() - began


def main(words: Sequence[str]) -> None:
    day = load_sample("shanghai")
    short = [solve(day, seconds=SHORT_SECONDS, threads=1, seed=seed).cost.total for seed in SEEDS]
    long = [solve(day, seconds=LONG_SECONDS, seed=seed).cost.total for seed in LONG_SEEDS]
    best = min(*short, *long)
    print(f"{LONG_SECONDS} s on all cores: {', '.join(f'{cost:,.2f}' for cost in long)}")
    print(f"{SHORT_SECONDS} s on one, above the best: {', '.join(f'{cost / best - 1:.2%}' for cost in short)}")

    preset = next(iter(STUDY_PRESETS.values()))
    for algorithm in ("adaptive", "conventional"):
        took = []
        for seed in SEEDS[:5]:
            began = time.perf_counter()
            solve(day, threads=1, seed=seed, **{**preset, "algorithm": algorithm})
            took.append(time.perf_counter() - began)
        print(f"{algorithm}, 200 x 500 generations, with siting: median {median(took):.2f} s, most {max(took):.2f} s")

    with TemporaryDirectory() as cache:
        print(f"Kernels ready: {seconds_to_start(cache):.1f} s the first time, then {seconds_to_start(cache):.1f} s")
    print(f"\n{provenance('benchmarks.small', words)}")


if __name__ == "__main__":
    main(sys.argv[1:])
