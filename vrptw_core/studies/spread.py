"""What several seeds say about one cost."""

import math
from collections.abc import Sequence
from statistics import fmean, stdev
from typing import NamedTuple

CONFIDENCE = 0.95
# Costs are shown to the cent, and sums in another order differ far below it.
SAME_COST = 0.005


class Spread(NamedTuple):
    """`deviation` is the standard deviation, which one run does not have."""

    runs: int
    least: float
    mean: float
    most: float
    deviation: float | None

    @classmethod
    def of(cls, costs: Sequence[float]) -> "Spread":
        return cls(len(costs), min(costs), fmean(costs), max(costs), stdev(costs) if len(costs) > 1 else None)


def within_noise(one: Spread, other: Spread) -> bool:
    """Whether other seeds could well reverse the order of the two means, by Welch's t-test or by ranks."""
    from scipy.stats import ttest_ind_from_stats  # Half a second to import, and needed only for a verdict.

    if one.deviation is None or other.deviation is None or math.isclose(one.mean, other.mean, abs_tol=SAME_COST):
        return True
    if max(one.deviation, other.deviation) < SAME_COST:
        return False
    # One very dear run blinds the t-test, even where every run of one side beats every run of the other.
    chance_of_no_overlap = 2 / math.comb(one.runs + other.runs, one.runs)
    if (one.most < other.least or other.most < one.least) and chance_of_no_overlap < 1 - CONFIDENCE:
        return False
    test = ttest_ind_from_stats(
        one.mean, one.deviation, one.runs, other.mean, other.deviation, other.runs, equal_var=False
    )
    return bool(test.pvalue > 1 - CONFIDENCE)


def saving(cost: float, baseline: float) -> float | None:
    """The percentage of `baseline` that `cost` saves."""
    return 100 * (1 - cost / baseline) if baseline else None
