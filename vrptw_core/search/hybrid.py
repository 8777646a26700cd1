"""The hybrid: the published selection and adaptive rates, over plans that ruin and recreate improves."""

from collections.abc import Iterator, Sequence
from statistics import fmean

from .crossover import cross
from .instance import TUNE
from .kernels.genetic import LEAST_COST
from .rates import crossover_chance, mutation_chance, rule_of
from .routeset import RouteSet
from .run import Generation, Run
from .workshop import Workshop, steps_per_customer


def evolve(run: Run) -> Iterator[Generation]:
    instance, rule, workshop = run.instance, rule_of(run.settings), Workshop(run)
    population = workshop.first_plans(_population_size(run))
    best = min(population, key=lambda plan: plan.rank)
    while True:
        fitness = [_fitness(run, plan) for plan in population]
        top, mean = max(fitness), fmean(fitness)
        children, pcs, pms = [], [], []
        for row, parent in enumerate(population):
            mate = _tournament(run, fitness)
            pcs.append(crossover_chance(rule, max(fitness[row], fitness[mate]), top, mean))
            child = cross(instance, parent, population[mate], True) if run.random.random() < pcs[-1] else parent
            pms.append(mutation_chance(rule, _fitness(run, child), top, mean))
            children.append(child)
        outcomes = workshop.improved(children, [run.random.random() < pm for pm in pms], best)
        population = [outcome.present for outcome in outcomes]
        for outcome in outcomes:
            best = (
                cross(instance, best, outcome.best)
                if best.rank <= outcome.best.rank
                else cross(instance, outcome.best, best)
            )
        yield Generation(best, fmean(plan.cost for plan in population), fmean(pcs), fmean(pms))


def _population_size(run: Run) -> int:
    if run.settings.population is not None:
        return run.settings.population
    if run.budget.generations is not None:
        return 4 if len(run.instance.customers) < 400 else 1
    return int(min(12, max(1, steps_per_customer(run) / TUNE[23])))


def _fitness(run: Run, plan: RouteSet) -> float:
    return 1 / max(LEAST_COST, plan.cost + plan.left_out * run.instance.absence_price)


def _tournament(run: Run, fitness: Sequence[float]) -> int:
    return max(run.random.integers(len(fitness), size=2).tolist(), key=fitness.__getitem__)
