"""Time and memory to read generated days, beside pandas on the same bytes. Run as `python -m benchmarks.reading`."""

import io
import random
import time
import tracemalloc
from collections.abc import Callable
from functools import partial

import pandas as pd

from vrptw_core.reading import read_problem

from .machine import provenance
from .markdown import markdown

SIZES = (1_000, 10_000, 100_000, 200_000)
FORMS = {"commas": (",", "."), "semicolons, decimal commas": (";", ",")}


def generated_csv(rows: int, separator: str, decimal: str) -> bytes:
    draw = random.Random(1)
    lines = ["id|name|lat|lon|demand|volume|open|close|service"] + [
        f"C{n}|Shop {n}|{31 + draw.random():.6f}|{121 + draw.random():.6f}|{99 * draw.random():.2f}|"
        f"{draw.random():.4f}|{draw.randint(6, 12)}:30|{draw.randint(13, 22)}:00|5"
        for n in range(rows)
    ]
    return "\n".join(lines).replace(".", decimal).replace("|", separator).encode()


def cpu_seconds(work: Callable[[], object]) -> float:
    began = time.process_time()
    work()
    return time.process_time() - began


def peak_mb(work: Callable[[], object]) -> float:
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 2**20


def row(form: str, size: int) -> list[str]:
    separator, decimal = FORMS[form]
    content = generated_csv(size, separator, decimal)
    ours = partial(read_problem, "day.csv", content=content)
    seconds = cpu_seconds(ours)
    peer = cpu_seconds(partial(pd.read_csv, io.BytesIO(content), sep=separator, decimal=decimal))
    return [form, f"{size:,}", f"{seconds:.2f}", f"{seconds / peer:.0f}", f"{peak_mb(ours):.0f}"]


def main() -> None:
    header = ["Form", "Rows", "CPU s", "Times pandas.read_csv", "Peak MB"]
    print(markdown(header, [row(form, size) for form in FORMS for size in SIZES]))
    print(f"\n{provenance('benchmarks.reading', ())}")


if __name__ == "__main__":
    main()
