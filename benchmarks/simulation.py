"""`python -m benchmarks.simulation BEIJING_CSV`: how fast days are simulated, and what reliability costs in Beijing."""

import argparse
import sys
import time
from collections.abc import Sequence

from vrptw_core.cli.console import show
from vrptw_core.model.plan import Plan
from vrptw_core.planning import solve
from vrptw_core.reading import read_problem
from vrptw_core.reports.reliability_summary import reliability_text
from vrptw_core.samples import load_sample
from vrptw_core.simulation.reliability import Goal, make_reliable
from vrptw_core.simulation.runner import simulate

from .machine import provenance
from .markdown import markdown

BEIJING = {"capacity": 2.5, "vehicle_cost": 300, "km_cost": 14, "speed": 30, "service": 30, "windows": "hard"}


def main(words: Sequence[str]) -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.simulation", description=__doc__)
    parser.add_argument("beijing", metavar="BEIJING_CSV", help="JD Logistics' 1,000 orders")
    budget = parser.add_mutually_exclusive_group()
    budget.add_argument("--seconds", type=float, metavar="N", help="for each plan")
    budget.add_argument("--generations", type=int, metavar="N", help="for each plan; the figures are then repeatable")
    parser.add_argument("--targets", type=float, nargs="+", default=[0.95], metavar="SHARE")
    arguments = parser.parse_args(words)
    effort = {"seconds": arguments.seconds, "generations": arguments.generations}
    if arguments.seconds is None and arguments.generations is None:
        effort["seconds"] = 10

    beijing = solve(read_problem(arguments.beijing), **BEIJING, **effort, threads=1)
    plans = {"Shanghai sample": solve(load_sample("shanghai"), generations=50, threads=1), "Beijing": beijing}
    header = ["200 days of", "Stops", "Seconds", "CPU seconds"]
    show(markdown(header, [[name, *_timed(plan)] for name, plan in plans.items()], text_columns=1))
    for target in arguments.targets:
        show(f"\n{reliability_text(make_reliable(beijing, goal=Goal(target=target, **effort)))}")
    show(f"\n{provenance('benchmarks.simulation', words)}")


def _timed(plan: Plan) -> list[str]:
    wall, cpu = time.perf_counter(), time.process_time()
    simulate(plan, runs=200)
    return [f"{plan.served:,}", f"{time.perf_counter() - wall:.2f}", f"{time.process_time() - cpu:.2f}"]


if __name__ == "__main__":
    main(sys.argv[1:])
