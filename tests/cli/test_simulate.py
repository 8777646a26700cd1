import json

import pandas as pd
import pytest

from tests.made_plans import NAMES, named_plan
from tests.simulation.days import one_stop, plan_of, tight_pair
from vrptw_core.cli.main import main
from vrptw_core.files import load_plan, save_plan


@pytest.fixture
def simulate(tmp_path, capsys):
    """Runs the command on a saved plan, and gives its exit code, output and notes."""

    def run(plan, *flags):
        path = tmp_path / "plan.json"
        path.write_bytes(plan) if isinstance(plan, bytes) else save_plan(plan, path)
        return main(["simulate", str(path), *map(str, flags)]), *capsys.readouterr()

    return run


def test_json_has_the_means_and_each_stops_risk(simulate):
    code, output, notes = simulate(tight_pair(), "--json")
    result = json.loads(output)
    assert (code, result["runs"]) == (0, 200)
    assert [stop["id"] for stop in result["stops"]] == ["B", "A"]
    assert result["on_time"] == pytest.approx(1 - sum(stop["late_probability"] for stop in result["stops"]) / 2)
    assert result["intervals"]["cost"]["low"] < result["cost"] < result["intervals"]["cost"]["high"]
    assert "Day 1 of 200" in notes
    assert (
        output == simulate(tight_pair(), "--json", "--seed", 1)[1] != simulate(tight_pair(), "--json", "--seed", 2)[1]
    )


def test_no_spread_is_the_plan_itself(simulate):
    plan = one_stop(close=90)
    result = json.loads(simulate(plan, "--spread", 0, "--runs", 1, "--json")[1])
    assert (result["cost"], result["on_time"], result["stops"][0]["late_probability"]) == (plan.cost.total, 0, 1)


def test_the_summary_lists_only_stops_at_risk(simulate):
    _, output, _ = simulate(tight_pair())
    assert [line.split()[0] for line in output.split("Riskiest stops\n")[1].split("\n\n")[0].splitlines()] == [
        "Customer",
        "B",
    ]


def test_the_log_holds_every_day_and_no_formula(simulate, tmp_path):
    _, output, _ = simulate(named_plan(), "--runs", 3, "--log", tmp_path / "log.csv")
    served = pd.read_csv(tmp_path / "log.csv").query("Event == 'serve'")
    assert served.groupby("Day").size().to_dict() == {1: 8, 2: 8, 3: 8}
    assert set(served["Place"]) == {*NAMES, "'=1+1"} - {"=1+1"}
    assert "Not counted: 1 customer" in output


def test_the_reliable_plan_is_saved(simulate, tmp_path):
    code, output, _ = simulate(tight_pair(), "--reliable", tmp_path / "safe.json", "--generations", 3, "--json")
    (offer,) = (each for each in json.loads(output)["reliability"]["candidates"] if each["offered"])
    assert (code, offer["planned_cost"]) == (0, load_plan(tmp_path / "safe.json").cost.total)
    assert offer["fresh"]["on_time"] >= 0.95


def test_nothing_is_saved_when_no_plan_meets_the_target(simulate, tmp_path):
    _, output, notes = simulate(one_stop(), "--reliable", tmp_path / "safe.json", "--generations", 1, "--runs", 50)
    assert "No plan that was tried reaches 95%" in output
    assert "Nothing was written" in notes
    assert not (tmp_path / "safe.json").exists()


@pytest.mark.parametrize(
    ("plan", "flags", "message"),
    [
        (one_stop(), ["--spread", -0.1], "Travel spread must be at least 0, not -0.1"),
        (one_stop(), ["--spread", "nan"], "Travel spread must be a number"),
        (one_stop(), ["--runs", 0], "Days to simulate must be at least 1"),
        (one_stop(), ["--bays", 0], "Loading bays must be at least 1"),
        (one_stop(), ["--target", 95], "On-time target must be at most 1"),
        (one_stop(), ["--log", "absent/log.csv"], "absent/log.csv cannot be written"),
        (one_stop(), ["--log", "plan.json"], "would overwrite"),
        (one_stop(), ["--replay", "plan.json"], "would overwrite"),
        (one_stop(), ["--reliable", "absent/safe.json"], "no folder absent"),
        (plan_of(one_stop().problem), [], "no routes"),
        (b'{"format": 1, "routes": [{"dep', [], "plan.json is damaged"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_input_gets_a_message(simulate, monkeypatch, tmp_path, plan, flags, message):
    monkeypatch.chdir(tmp_path)
    code, output, notes = simulate(plan, *flags)
    assert (code, output) == (2, "")
    assert message in notes
