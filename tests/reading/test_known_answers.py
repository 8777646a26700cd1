"""Small days that have tripped other routing tools, from the file to the plan."""

from dataclasses import replace

import pytest

from tests.reading.files import delimited, noted, read
from vrptw_core.model.errors import InputError
from vrptw_core.planning import solve
from vrptw_core.reading import read_matrix
from vrptw_core.reading.findings import QuestionError
from vrptw_core.siting import site_depots

NAMES = ["O'Brien & <b>Sons</b>", "${x}", "{{ 7*7 }}", "A {#1", "</script>", "![x](y)", "=1+1", "上海仓库"]


def planned(problem, **settings):
    return solve(problem, speed=60, generations=3, threads=1, **settings)


def visits(plan):
    return {stop.id: stop for route in plan.routes for stop in route.stops}


def test_a_night_shift_has_its_windows_on_both_sides_of_midnight():
    problem = read("id,x,y,open,close,service\n0,0,0,22:00,06:00,\nA,30,0,23:00,01:00,10\nB,10,0,02:00,03:00,")
    assert [(each.open, each.close) for each in problem.places] == [(1320, 1800), (1380, 1500), (1560, 1620)]
    stops = visits(planned(problem, windows="hard"))
    assert 1380 <= stops["A"].start <= 1500
    assert 1560 <= stops["B"].start <= 1620


def test_a_customer_with_no_demand_is_no_depot():
    assert read("id,x,y,demand\nA,3,4,0\nB,6,8,1").depots == ()
    plan = planned(read("id,x,y,demand\n0,0,0,0\nA,3,4,0\nB,6,8,1"))
    assert (visits(plan).keys(), plan.distance) == ({"A", "B"}, 20)


@pytest.mark.parametrize("rows", [["3,4"], ["3,4", "6,8"]])
def test_one_or_two_customers_give_a_plan(rows):
    assert planned(read("\n".join(["x,y", *rows]))).served == len(rows)


def test_no_rows_give_a_message():
    with pytest.raises(InputError, match="no rows of customers"):
        read("id,x,y,demand\n")


def test_swapped_columns_are_named_and_one_answer_swaps_them():
    text = "id,latitude,longitude\n1,121.47,31.23"
    with pytest.raises(QuestionError, match="look swapped") as asked:
        read(text)
    assert read(text, **asked.value.answers[0].changes).points.tolist() == [[121.47, 31.23]]


def test_a_row_with_no_latitude_is_named_and_left_out_only_on_request():
    text = "id,lat,lon\nA,31.2,121.4\nB,,121.5\nC,31.3,121.6"
    with pytest.raises(InputError, match=r"(?s)--skip-bad-rows.*day\.csv, row 3, column 'lat': it is empty"):
        read(text)
    problem = read(text, skip_bad_rows=True)
    assert visits(planned(problem)).keys() == {"A", "C"}
    assert noted(problem, "Left out: row 3")


@pytest.mark.parametrize("header", ["lat,lon", "y,x"])
@pytest.mark.parametrize("others", [2, 30])
def test_a_row_at_zero_zero_is_flagged_as_far(header, others):
    rows = [f"31.2{n:02d},121.4{n:02d}" for n in range(1, others + 1)]
    assert noted(read("\n".join([header, rows[0], "0,0", *rows[1:]])), "Far from all the others: row 3 ")
    assert not noted(read("\n".join([header, *rows])), "Far")


def test_neighbours_across_the_date_line():
    problem = read("id,lat,lon\n0,0,179.9\nA,0,-179.9")
    assert planned(problem).distance == pytest.approx(2 * 22.24, abs=0.01)
    problem = read("lat,lon\n0,179.9\n0,-179.9\n0,170\n0,170.1")
    first, second, third, _ = (each.cluster for each in site_depots(problem, 2).customers)
    assert first == second != third


def test_ids_stay_as_typed_and_a_repeated_one_is_a_second_order():
    problem = read("id,x,y\n007,1,1\n7,2,2\n17,3,3\n17,4,4\n17#2,5,5")
    assert [each.id for each in problem.customers] == ["007", "7", "17", "17#3", "17#2"]
    assert noted(problem, "'17#3' (row 5)")
    assert planned(problem).served == 5


def test_names_stay_as_typed():
    problem = read(delimited([["id", "x", "y", "demand", "note"], *([name, 1, 2, 3, name] for name in NAMES)]))
    assert [(each.id, each.details["note"]) for each in problem.customers] == [(name, name) for name in NAMES]


def with_matrix(text):
    problem = read("id,x,y\n0,0,0\n1,5,5\n2,1,1")
    return planned(replace(problem, matrix=read_matrix("table.csv", problem, content=text.encode())))


def test_a_matrix_runs_from_row_to_column():
    plan = with_matrix("0 1 9\n9 0 1\n1 9 0")
    assert (list(visits(plan)), plan.distance) == (["1", "2"], 3)


def test_empty_cells_in_a_matrix_are_never_zero():
    plan = with_matrix(",0,1,2\n0,0,4,\n1,4,0,\n2,,,")
    assert ([each.id for each in plan.unserved], plan.distance) == (["2"], 8)
