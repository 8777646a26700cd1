import json

import pytest

from vrptw_core.cli.main import main
from vrptw_core.files import load_plan
from vrptw_core.samples import FOLDER

DAY = [str(FOLDER / "shanghai_60.csv"), "--depots", "2", "--generations", "2", "--population", "4", "--threads", "1"]


def test_compare_prints_the_cost_of_each_run_as_json(capsys):
    assert main(["compare", *DAY, "--capacity", "180", "--runs", "2", "--json"]) == 0
    costs = {name: each["costs"] for name, each in json.loads(capsys.readouterr().out).items()}
    assert {name: len(each) for name, each in costs.items()} == {"conventional": 2, "adaptive": 2, "hybrid": 2}
    assert max(costs["hybrid"]) < min(costs["conventional"])


def test_compare_prints_the_studys_table_for_each_depot(capsys):
    assert main(["compare", *DAY, "--runs", "1"]) == 0
    table = capsys.readouterr().out
    assert all(text in table for text in ("Vehicles", "Conventional cost", "Saving (%)", "Whole day", "D1", "D2"))


def test_sweep_prints_a_row_for_each_value_and_writes_the_best_plan(capsys, tmp_path):
    assert main(["sweep", *DAY, "--vary", "capacity=100,400", "--out", str(tmp_path / "best.json")]) == 0
    out, notes = capsys.readouterr()
    best = load_plan(tmp_path / "best.json")
    assert [line.split()[0] for line in out.splitlines()[:3]] == ["Capacity", "100", "400"]
    assert f"Best: Capacity 400 kg, at a mean cost of {best.cost.total:,.2f}" in out
    assert "Runs to make: 2" in notes


def test_sweep_takes_two_settings_spelled_as_their_flags(capsys):
    assert main(["sweep", *DAY, "--vary", "late-cost=1,2", "--vary", "window-width=60", "--seeds", "2", "--json"]) == 0
    runs = json.loads(capsys.readouterr().out)["runs"]
    assert [(run["point"]["late_cost"], run["seed"]) for run in runs] == [(1, 1), (1, 2), (2, 1), (2, 2)]


@pytest.mark.parametrize(("vary", "message"), [("capacity", "capacity=150,180,210"), ("speed=0", "at least 0.01")])
def test_a_bad_sweep_exits_with_a_message(capsys, vary, message):
    assert main(["sweep", *DAY, "--vary", vary]) == 2
    assert message in capsys.readouterr().err


def test_a_sweep_whose_plan_could_not_be_saved_is_refused_before_it_runs(capsys, tmp_path):
    assert main(["sweep", *DAY, "--vary", "capacity=100,400", "--out", str(tmp_path / "absent" / "best.json")]) == 2
    assert "Runs to make" not in capsys.readouterr().err
