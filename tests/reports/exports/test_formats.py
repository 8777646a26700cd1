"""Each export is read back by a library that had no part in writing it."""

import csv
import io
from dataclasses import replace
from datetime import datetime, time

import geojson
import gpxpy
import openpyxl
import pytest
import vrplib
from hypothesis import example, given, settings
from hypothesis import strategies as st

from tests.made_plans import NAMES, named_plan, planar_plan
from vrptw_core.cli.main import main
from vrptw_core.files import load_plan, save_plan
from vrptw_core.model.errors import InputError
from vrptw_core.model.plan import Tour
from vrptw_core.model.problem import Customer, Depot, Problem
from vrptw_core.planning import evaluate
from vrptw_core.reading import read_problem, read_tours
from vrptw_core.reports.exports.formats import FORMATS, export, export_bytes

PLAN = named_plan()
DEPOT = PLAN.problem.depots[0].id


def workbook(plan):
    return openpyxl.load_workbook(io.BytesIO(export_bytes(plan, ".xlsx")))


def columns(sheet):
    """The sheet's table of customers, by heading."""
    rows = list(sheet.values)
    top = next(number for number, row in enumerate(rows) if "Customer" in row)
    return {label: cells for label, *cells in zip(*rows[top:], strict=True)}


def test_the_workbook_has_a_summary_all_stops_the_unserved_and_a_sheet_for_each_driver():
    book = workbook(PLAN)
    assert book.sheetnames[:3] == ["Summary", "Stops", "Unserved"]
    assert any(pytest.approx(PLAN.cost.total) == cell for row in book["Summary"].values for cell in row)
    assert columns(book["Stops"])["Customer"] == list(NAMES)
    assert columns(book["Unserved"])["Reason"] == [PLAN.unserved[0].reason]
    assert columns(book["Unserved"])[NAMES[0]] == ["<r>x</r>"]
    for sheet, route in zip(book.worksheets[3:], PLAN.routes, strict=True):
        table = columns(sheet)
        assert table["Arrive"] == [time(*divmod(round(stop.arrive), 60)) for stop in route.stops]
        assert table[NAMES[0]] == [f"{stop.id}!" for stop in route.stops]
        assert table["Left on board (<u>kg</u>)"][-1] == 0
        assert sheet.sheet_properties.pageSetUpPr.fitToPage
        assert sheet.print_title_rows
    assert not [cell for sheet in book for row in sheet for cell in row if cell.data_type == "f" or cell.hyperlink]


def test_a_time_after_midnight_is_a_real_time_on_the_next_day():
    book = workbook(planar_plan([Customer("a", 30, 0, open=1500, close=1560)], depots=(Depot("W", 0, 0, 1320),)))
    assert columns(book["Stops"])["Arrive"] == [datetime(1900, 1, 1, 1, 0)]


@settings(max_examples=25)
@given(st.text(st.characters(codec="utf-8"), min_size=1, max_size=40))
@example("'")
@example(" ' a")
@example("a" * 60)
@example("\uffff_x0041_")
def test_any_depot_or_route_name_gives_a_legal_sheet_name(name):
    plan = named_plan(name)
    routes = (*plan.routes, *(replace(plan.routes[0], name=each) for each in (name, name.upper(), "stops", "History")))
    names = workbook(replace(plan, routes=routes)).sheetnames
    assert len({each.lower() for each in names} - {"history"}) == 3 + len(routes)
    for each in names:
        assert len(each.encode("utf-16-le")) <= 2 * 31
        assert not set(each) & set("[]:*?/\\")
        assert each == each.strip("'")


def test_the_csv_is_marked_as_utf_8_and_holds_no_formula():
    content = export_bytes(PLAN, ".csv")
    assert content.startswith(b"\xef\xbb\xbf")
    rows = list(csv.DictReader(io.StringIO(content.decode("utf-8-sig"))))
    assert [row["Customer"] for row in rows] == [name.replace("=1+1", "'=1+1") for name in NAMES]
    assert not [cell for row in rows for cell in row.values() if cell.startswith(("=", "+", "@"))]


def test_the_csv_reads_back_as_the_same_routes(tmp_path):
    ids = ["007", "7", "'7", "-3", "-a", "n/a", "1e3", "a,b", 'say "x"', "Total", *NAMES]
    problem = Problem(
        [Customer(each, n, 1) for n, each in enumerate(ids)], [Depot("=W", 0, 0), Depot("2", 9, 9)], "planar"
    )
    plan = evaluate(problem, [Tour(tuple(ids[:9]), "2", depart=1500.5), Tour(tuple(ids[9:]), "=W")])
    export(plan, tmp_path / "routes.csv")
    assert read_tours(tmp_path / "routes.csv", plan.problem) == plan.tours


def test_geojson_is_valid_and_holds_every_place():
    collection = geojson.loads(export_bytes(PLAN, ".geojson").decode())
    assert collection.is_valid
    ids = {}
    for feature in collection.features:
        ids.setdefault(feature.properties["kind"], []).append(feature.properties["id"])
    routes = [route.name for route in PLAN.routes]
    assert ids == {"depot": [DEPOT], "route": routes, "stop": list(NAMES), "unserved": ["@SUM(A1)"]}
    assert collection.features[1].geometry.coordinates[:2] == [[121.47, 31.18], [121.4, 31.2]]


def test_geojson_cuts_a_route_at_the_date_line():
    plan = evaluate(Problem([Customer("a", -179.9, 2)], [Depot("W", 179.9, 0)]), [Tour(("a",))])
    out, across, back = geojson.loads(export_bytes(plan, ".geojson").decode()).features[1].geometry.coordinates
    assert (out, across[0], back[-1]) == ([[179.9, 0], [180, 1]], [-180, 1], [179.9, 0])


def test_gpx_has_each_route_at_its_planned_length_and_a_track_on_streets():
    on_streets = replace(PLAN.routes[0], shapes=(((121.5, 31.3),),) * 5)
    gpx = gpxpy.parse(export_bytes(replace(PLAN, routes=(on_streets, PLAN.routes[1])), ".gpx").decode())
    for read, route in zip(gpx.routes, PLAN.routes, strict=True):
        assert [point.name for point in read.points] == [DEPOT, *route.tour.customers, DEPOT]
        assert read.length() / 1000 == pytest.approx(route.distance, rel=0.005)
    assert [track.get_points_no() for track in gpx.tracks] == [11]


def test_gpx_of_a_planar_day_is_refused():
    with pytest.raises(InputError, match="planar"):
        export_bytes(planar_plan([Customer("a", 1, 1)]), ".gpx")


@pytest.mark.parametrize(("day", "truncate"), [("solomon/R101.txt", True), ("multi_depot/PR11A.vrp", False)])
def test_a_best_known_solution_is_written_as_it_was_published(data, tmp_path, day, truncate):
    problem, published = read_problem(data / day), (data / day).with_suffix(".sol")
    plan = evaluate(problem, read_tours(published, problem), truncate=truncate)
    export(plan, tmp_path / "ours.sol")
    ours = vrplib.read_solution(tmp_path / "ours.sol")
    assert sorted(filter(None, ours["routes"])) == sorted(filter(None, vrplib.read_solution(published)["routes"]))
    assert ours["cost"] == pytest.approx(plan.cost.total)
    again = evaluate(problem, read_tours(tmp_path / "ours.sol", problem), truncate=truncate)
    assert (again.cost.total, again.violations) == (pytest.approx(plan.cost.total), ())


@pytest.mark.parametrize("suffix", FORMATS)
def test_a_plan_with_no_routes_can_be_exported(suffix):
    assert export_bytes(evaluate(PLAN.problem, []), suffix)


def test_the_command_exports_and_evaluate_reads_its_csv_back(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "day.csv").write_text("id,x,y,demand\n0,0,0,0\n上海,3,4,1\n=1+1,6,8,1\nbig,1,1,9\n", "utf-8")
    plan = evaluate(read_problem("day.csv"), [Tour(("=1+1", "上海"))], capacity=5)
    save_plan(plan, "plan.json")
    assert main(["export", "plan.json", "--to", "routes.CSV"]) == 0
    assert "leaves out 1 unserved customer" in capsys.readouterr().err
    assert main(["evaluate", "day.csv", "routes.CSV", "--capacity", "5", "--out", "again.json"]) == 0
    assert load_plan("again.json").routes == plan.routes


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["plan.json", "--to", "a.pdf"], "End the file's name in .xlsx"),
        (["plan.json", "--to", "nowhere/a.csv"], "cannot be written"),
        (["plan.json", "--to", "a.html", "--base-map", "bing"], "base map must be"),
        (["absent.json", "--to", "a.csv"], "cannot be read"),
    ],
)
def test_the_command_names_what_is_wrong_and_writes_nothing(tmp_path, monkeypatch, capsys, words, message):
    monkeypatch.chdir(tmp_path)
    save_plan(PLAN, "plan.json")
    assert main(["export", *words]) == 2
    assert message in capsys.readouterr().err
    assert [path.name for path in tmp_path.iterdir()] == ["plan.json"]
