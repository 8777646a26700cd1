"""About how long a study will take."""

import math
from collections.abc import Sequence

from ..executors import cores
from ..model.settings import PUBLISHED_POPULATION, Settings

# Rough speeds of one core.
PUBLISHED_SECONDS_PER_GENE = 1.2e-7
HYBRID_SECONDS_PER_GENE = 1.3e-4
USUAL_HYBRID_POPULATION = 4


def expected_seconds(customers: int, settings: Settings) -> float:
    """About how long one trial takes."""
    if settings.algorithm == "hybrid":
        per_generation = HYBRID_SECONDS_PER_GENE * customers * (settings.population or USUAL_HYBRID_POPULATION)
    else:
        per_generation = PUBLISHED_SECONDS_PER_GENE * customers * (settings.population or PUBLISHED_POPULATION)
    by_generations = settings.runs * per_generation * (settings.generation_limit or math.inf)
    return min(by_generations, settings.time_limit or math.inf)


def side_by_side_seconds(each: Sequence[float], threads: int | None) -> float:
    """About how long trials of these lengths take on this machine's threads."""
    return math.ceil(len(each) / (threads or cores())) * sum(each) / len(each)


def duration_text(seconds: float) -> str:
    if seconds < 100:
        return f"about {max(1, round(seconds))} s"
    return f"about {seconds / 60:.0f} min" if seconds < 6000 else f"about {seconds / 3600:,.1f} h"
