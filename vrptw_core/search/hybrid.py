"""The hybrid: the published selection and adaptive rates, over plans that ruin and recreate improves."""

from collections.abc import Iterator
from statistics import fmean

from .crossover import cross
from .kernels.genetic import LEAST_COST
from .pacing import population_size
from .pool import RoutePool
from .rates import crossover_chance, mutation_chance, rule_of
from .routeset import RouteSet
from .run import Generation, Run
from .workshop import Workshop

# How many rivals each plan meets in a whole run.
TOURNAMENTS = 6
# The shares of the budget at which the pool of routes is recombined, and what each may take of the time.
RECOMBINE_AT = (0.7, 0.9)
RECOMBINING_SHARE = 0.04
LONGEST_RECOMBINING_SECONDS = 0.8


def evolve(run: Run) -> Iterator[Generation]:
    instance, workshop, pool = run.instance, Workshop(run), RoutePool(run.instance)
    population = workshop.first_plans(population_size(run))
    best = min(population, key=_rank)
    if run.budget.generations is None:
        # Against the clock the first plans count as a generation, so that a large day shows one at once.
        yield _generation(best, population, *_breed(run, population)[1:])
    while True:
        before = run.budget.share_spent()
        children, pc, pm = _breed(run, population)
        outcomes = workshop.improved(children, [run.random.random() < chance for chance in pm], best)
        for outcome in outcomes:
            better, worse = sorted((best, outcome.best), key=_rank)
            best = cross(instance, better, worse)
            pool.add(outcome.present)
            pool.add(outcome.best)
        spent = run.budget.share_spent(generations_ahead=1)
        population = _select(run, [outcome.present for outcome in outcomes], spent**2 - before**2)
        if any(before < share <= spent for share in RECOMBINE_AT) and not run.budget.halt.is_set():
            best = pool.recombined(best, _recombining_seconds(run))
            population[population.index(max(population, key=_rank))] = best
        yield _generation(best, population, pc, pm)


def _generation(best: RouteSet, population: list[RouteSet], pc: list[float], pm: list[float]) -> Generation:
    return Generation(best, fmean(plan.cost for plan in population), fmean(pc), fmean(pm))


def _breed(run: Run, population: list[RouteSet]) -> tuple[list[RouteSet], list[float], list[float]]:
    """A child for each plan, with a mate won by tournament; the Pc that it was bred with; and its own Pm."""
    rule, fitness = rule_of(run.settings), [_fitness(run, plan) for plan in population]
    top, mean = max(fitness), fmean(fitness)
    children, pc, pm = [], [], []
    for row, plan in enumerate(population):
        mate = max(run.random.integers(len(population), size=2).tolist(), key=fitness.__getitem__)
        pc.append(crossover_chance(rule, max(fitness[row], fitness[mate]), top, mean))
        crossed = run.random.random() < pc[-1]
        children.append(cross(run.instance, plan, population[mate], keep_largest=True) if crossed else plan)
        pm.append(mutation_chance(rule, _fitness(run, children[-1]), top, mean))
    return children, pc, pm


def _select(run: Run, population: list[RouteSet], share: float) -> list[RouteSet]:
    """Now and then a plan meets a rival drawn at random, and the better of the two takes its place.

    A tournament for every place in every generation would leave copies of one plan within a few generations.
    """
    return [
        min(plan, population[run.random.integers(len(population))], key=_rank)
        if run.random.random() < TOURNAMENTS * share
        else plan
        for plan in population
    ]


def _recombining_seconds(run: Run) -> float:
    if run.budget.generations is not None:
        return max(0.0, run.budget.seconds_left)
    return min(LONGEST_RECOMBINING_SECONDS, RECOMBINING_SHARE * run.budget.seconds)


def _rank(plan: RouteSet) -> tuple[int, float]:
    return plan.rank


def _fitness(run: Run, plan: RouteSet) -> float:
    return 1 / max(LEAST_COST, plan.cost + plan.left_out * run.instance.absence_price)
