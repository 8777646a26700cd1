import json
from threading import Event

import pytest

from vrptw_core.model.errors import InputError
from vrptw_core.planning import solve
from vrptw_core.studies import trials
from vrptw_core.studies.comparison import ALGORITHMS, PUBLISHED, ComparedRun, Comparison, DepotShare, compare
from vrptw_core.studies.comparison_findings import comparison_findings, comparison_table
from vrptw_core.studies.study_format import study_from_dict, study_to_dict


def run_of(algorithm, *depots, seconds=1.0, served=5):
    shares = {f"D{number}": DepotShare(served, 4, cost) for number, cost in enumerate(depots, 1)}
    return ComparedRun(algorithm, 1, seconds, 5 - served, 0, shares, ())


@pytest.fixture
def searched(monkeypatch):
    """Each trial that is run."""
    seen, search = [], trials._search
    monkeypatch.setattr(trials, "_search", lambda trial, stop: seen.append(trial) or search(trial, stop))
    return seen


def test_all_three_get_the_same_depots_and_seeds_and_a_fair_budget(towns, quick, searched):
    settings = quick.changed(depots="auto", population=20, generations=40, stagnation=1, k1=0.2)
    result = compare(towns, settings, 2)
    assert len({trial.problem.depots for trial in searched}) == 1
    assert [[run.seed for run in result.of(name)] for name in ALGORITHMS] == [[1, 2]] * 3
    assert {run.curve[-1][1] for name in PUBLISHED for run in result.of(name)} == {40}
    hybrid = searched[-1].settings
    assert (hybrid.algorithm, hybrid.k1, hybrid.population, hybrid.generations) == ("hybrid", None, None, None)
    assert hybrid.seconds <= max(0.01, min(map(result.seconds, PUBLISHED)))
    baseline = solve(towns, settings, algorithm="conventional", stagnation=None)
    assert result.of("conventional")[0].share().cost == pytest.approx(baseline.cost.total)
    assert study_from_dict(json.loads(json.dumps(study_to_dict(result))), Comparison) == result


def test_a_time_limit_still_gives_the_published_pair_equal_generations(towns, quick):
    result = compare(towns, quick.changed(population=20, generations=10**6, seconds=0.05), 1)
    assert {run.curve[-1][1] for name in PUBLISHED for run in result.of(name)} == {result.generations}
    assert result.generations < 10**6


def test_the_studys_own_costs_give_its_own_savings():
    runs = run_of("conventional", 614.68, 1471.86), run_of("adaptive", 441.795, 1168.347)
    table = comparison_table(Comparison("", 1, 200, 500, runs)).set_index(["Algorithm", "Depot"])
    assert list(table.loc["adaptive", "Saving (%)"][["D1", "D2"]]) == pytest.approx([28.12, 20.62], abs=0.01)


def test_no_saving_is_claimed_for_serving_fewer():
    result = Comparison("", 1, 200, 500, (run_of("conventional", 100), run_of("adaptive", 50, served=3)))
    assert comparison_table(result)["Saving (%)"].isna().all()
    assert "not like for like" in comparison_findings(result)[0]


def test_a_hybrid_that_took_longer_than_the_others_is_owned_up_to():
    runs = run_of("conventional", 100), run_of("adaptive", 110), run_of("hybrid", 50, seconds=2)
    findings = " ".join(comparison_findings(Comparison("", 1, 200, 500, runs)))
    assert "Adaptive costs 10.00% more" in findings
    assert "which favours it" in findings


def test_stopped_at_once_it_has_nothing_to_show(towns, quick):
    stop = Event()
    stop.set()
    assert comparison_findings(compare(towns, quick, stop=stop)) == ["No run finished."]


def test_no_runs_is_refused(towns, quick):
    with pytest.raises(InputError, match="Runs must be at least 1"):
        compare(towns, quick, 0)
