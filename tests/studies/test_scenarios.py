from dataclasses import replace

import pytest

from vrptw_core.model.plan import Tour
from vrptw_core.planning import evaluate, solve
from vrptw_core.studies.depot_saving import depot_saving
from vrptw_core.studies.scenarios import cautions, changed_depots, differences_table

WEST, EAST = (tuple(f"c{n}" for n in range(side, 12, 2)) for side in (0, 1))
USUAL = Tour(WEST, "W"), Tour(EAST, "E")


def test_only_what_differs_is_listed_in_a_planners_words(towns):
    plans = {"a": evaluate(towns, USUAL), "b": evaluate(towns, USUAL, speed=45, capacity=60)}
    assert differences_table(plans).to_dict("index") == {
        "Capacity": {"a": "no limit", "b": "60"},
        "Speed": {"a": "30 km/h", "b": "45 km/h"},
    }


@pytest.mark.parametrize(
    ("changes", "tours", "caution"),
    [
        ({"km_cost": 2}, USUAL, "not like for like: the cost rates differ"),
        ({"late_cost": 2}, USUAL, "the cost rates differ"),
        ({"windows": "hard"}, USUAL, "the window rules differ"),
        ({}, USUAL[:1], "b serves 6 of 12"),
        ({"capacity": 30}, USUAL, "b breaks 2 hard rules"),
    ],
)
def test_totals_that_cannot_be_compared_come_with_a_caution(towns, changes, tours, caution):
    assert caution in " ".join(cautions({"a": evaluate(towns, USUAL), "b": evaluate(towns, tours, **changes)}))


def test_a_rate_that_neither_plan_pays_needs_no_caution(towns):
    assert cautions({"a": evaluate(towns, USUAL), "b": evaluate(towns, USUAL, early_cost=1, speed=40)}) == []


def test_customers_who_changed_depot_are_named_and_the_unserved_are_not(towns):
    moved = Tour(WEST[2:], "W"), Tour((WEST[0], *EAST), "E")
    assert changed_depots(evaluate(towns, USUAL), evaluate(towns, moved)) == {"c0": ("W", "E")}


def test_moving_a_customer_out_of_a_far_cluster_saves_the_trip(towns, quick):
    day = replace(towns, customers=(replace(towns.customers[0], cluster="E"), *towns.customers[1:]))
    plan = solve(day, quick)
    saved = depot_saving(plan)
    assert (saved.moved, saved.kept.moved) == (1, ())
    assert saved.saving > 180
    assert f"Serving 1 customer from another depot saved {saved.saving:,.2f}" in saved.text
    assert depot_saving(saved.kept) is None
