from dataclasses import replace

import numpy as np
import pytest

from tests.travel.osrm.grid import BLOCK_KM, ONE_WAY_ROW, at, busy_day, town_day
from vrptw_core.files import load_plan, save_plan
from vrptw_core.model.errors import InputError
from vrptw_core.model.geometry import arc_km, in_space
from vrptw_core.model.plan import Tour
from vrptw_core.model.problem import Customer, Depot, Problem
from vrptw_core.planning import evaluate, solve
from vrptw_core.simulation.reliability import Goal, make_reliable
from vrptw_core.simulation.runner import simulate
from vrptw_core.travel.osrm.streets import MOST_PLACES, open_streets


def length_km(line):
    return arc_km(np.linalg.norm(np.diff(in_space(np.array(line), "latlon"), axis=0), axis=1), "latlon").sum()


def test_the_one_way_street_is_respected(streets):
    problem = town_day(West=(1.5, ONE_WAY_ROW), East=(3.5, ONE_WAY_ROW))
    along, against = (
        evaluate(problem, [Tour(order)], roads=streets).routes[0] for order in (("West", "East"), ("East", "West"))
    )
    assert along.stops[1].km == pytest.approx(2 * BLOCK_KM, rel=0.01)
    # On to the next crossing, a block aside, three blocks back, a block again, and half a block on.
    assert against.stops[1].km == pytest.approx(6 * BLOCK_KM, rel=0.01)
    assert length_km(against.shapes[1]) == pytest.approx(6 * BLOCK_KM, rel=0.01)
    assert against.stops[1].minutes > 2 * along.stops[1].minutes


def test_the_island_is_named_and_the_rest_are_planned(streets):
    plan = solve(town_day(Baker=(2.5, 4), Island=(9.5, 0)), roads=streets, generations=2, threads=1)
    assert [stop.id for route in plan.routes for stop in route.stops] == ["Baker"]
    assert [(each.id, each.reason[:11]) for each in plan.unserved] == [("Island", "Unreachable")]
    assert "Cut off, with no way there and back along the streets: 'Island'." in plan.notes
    assert plan.travel_source == "streets (OSRM)"


def test_a_one_way_dead_end_is_served_from_the_next_street_if_that_is_a_short_walk(streets):
    plan = evaluate(town_day(Gate=(-0.2, 3.5), Deep=(-2.5, 4)), [Tour(("Gate",))], roads=streets)
    assert not plan.violations
    assert plan.routes[0].shapes[0][-1] == pytest.approx(at(0, 3.5), abs=2e-6)
    freed, cut_off = plan.notes
    assert freed.endswith("served from the next street: 'Gate' (0.04 km).")
    assert cut_off.endswith("along the streets: 'Deep'.")


def test_points_far_from_a_street_are_named(streets):
    plan = evaluate(
        town_day(Near=(2.5, 4), Field=(2.5, 7), Abroad=(2.5, 100)), [Tour(("Near", "Field"))], roads=streets
    )
    far, off_the_map = plan.notes
    assert far == "Far from any street, so served at the nearest one: 'Field' (0.40 km)."
    assert "unreachable: 'Abroad' (18." in off_the_map
    assert plan.unserved[0].reason.startswith("Unreachable")


def test_two_orders_at_one_door_are_no_distance_apart(streets):
    (route,) = evaluate(town_day(A=(2.5, 2), B=(2.5, 2)), [Tour(("A", "B"))], roads=streets).routes
    assert (route.stops[1].km, route.stops[1].minutes, length_km(route.shapes[1])) == (0, 0, 0)


def test_a_tiled_table_equals_a_whole_one(streets, relayed):
    problem = busy_day(129)
    tiled, relay = relayed()
    whole, parts = streets.travel(problem), tiled.travel(problem)
    assert len(relay.asked) == 4
    assert np.array_equal(whole.km, parts.km)
    assert np.array_equal(whole.minutes, parts.minutes)
    assert np.isfinite(whole.km).all()
    assert not np.array_equal(whole.km, whole.km.T)


def test_a_table_is_fetched_once_and_a_new_order_adds_only_its_own_legs(streets, relayed):
    own, relay = relayed()
    own.travel(busy_day(30))
    own.travel(busy_day(20))
    assert len(relay.asked) == 1
    grown = own.travel(busy_day(31))
    assert [path.partition("?")[0].count(";") + 1 for path in relay.asked[1:]] == [32, 2, 32]
    assert np.array_equal(grown.km, streets.travel(busy_day(31)).km)


def test_a_route_longer_than_one_request_has_a_shape_for_each_leg(streets):
    problem = busy_day(120)
    (route,) = evaluate(problem, [Tour(tuple(each.id for each in problem.customers))], roads=streets).routes
    legs = [*(stop.km for stop in route.stops), route.home_km]
    assert [length_km(line) for line in route.shapes] == pytest.approx(legs, rel=0.01, abs=0.002)


def test_a_sited_depot_snaps_to_a_street(streets):
    problem = replace(town_day(A=(1, 0.3), B=(2, 0.3), C=(1.5, 0)), depots=())
    (depot,) = evaluate(problem, [], roads=streets, depots=1).problem.depots
    assert (depot.x, depot.y) == pytest.approx(at(1.5, 0), abs=2e-6)


def test_a_depot_does_not_snap_to_the_island(streets):
    (depot,) = streets.snap((Depot("D", *at(7.5, 0)),))
    assert depot.x <= at(5, 0)[0]


def test_days_that_streets_cannot_serve_are_refused(streets):
    crowd = [Customer(str(number), *at(1, 1)) for number in range(MOST_PLACES)]
    for problem, message in (
        (replace(town_day(A=(1, 1)), coordinates="planar"), "latitude and longitude"),
        (replace(town_day(A=(1, 1)), customers=crowd), "up to 5,000"),
        (Problem([Customer("A", 10, 50)], [Depot("D", 10.1, 50)]), "does not cover this day"),
    ):
        with pytest.raises(InputError, match=message):
            streets.travel(problem)


def test_a_plan_on_streets_is_made_reliable_on_streets(streets):
    problem = town_day(A=(4.5, 5))
    problem = replace(problem, customers=[replace(problem.customers[0], open=600, close=600)])
    plan = evaluate(problem, [Tour(("A",))], roads=streets, threads=1)
    found = make_reliable(plan, goal=Goal(generations=2), roads=streets)
    assert found.plan.routes[0].depart < plan.routes[0].depart
    assert found.plan.routes[0].shapes == plan.routes[0].shapes


def test_baltimore_routes_lie_on_the_streets_and_outlive_the_server(data, tmp_path):
    spots = np.random.default_rng(1).uniform((-76.605, 39.283), (-76.55, 39.305), (200, 2)).tolist()
    problem = Problem([Customer(str(number), x, y, 1, close=150) for number, (x, y) in enumerate(spots)])
    with open_streets(osm=data / "maps/baltimore.osm.pbf") as baltimore:
        made = solve(problem, roads=baltimore, depots=2, capacity=25, service=4, generations=3, threads=1)
    save_plan(made, tmp_path / "plan.json")

    plan = load_plan(tmp_path / "plan.json")
    assert plan.routes == made.routes
    assert plan.served == 200
    for route in plan.routes:
        legs = [*(stop.km for stop in route.stops), route.home_km]
        drawn = [length_km(line) for line in route.shapes]
        # Of two ways that take equally long, OSRM's table may measure one and its route draw the other.
        assert drawn == pytest.approx(legs, rel=0.05, abs=0.005)
        assert sum(drawn) == pytest.approx(route.distance, rel=0.005)
    assert plan.distance > 1.2 * evaluate(plan.problem, plan.tours, plan.settings, depots="given").distance
    assert simulate(plan, spread=0, runs=1).cost.mean == pytest.approx(plan.cost.total)
