import pytest

from tests.reading.files import read, xlsx
from vrptw_core.model.errors import InputError
from vrptw_core.model.fleet import VehicleType
from vrptw_core.reading import read_fleet


def fleet(text, *arguments, **options):
    return read_fleet("fleet.csv", *arguments, content=text.encode(), **options)


def test_our_own_headers_with_blanks_left_to_the_settings():
    text = "type,depot,count,capacity,volume,vehicle_cost,km_cost,max_km,max_minutes\n"
    text += "van,D1,2,800,6,90,1.1,200,480\nbike,,,50"
    assert fleet(text) == (VehicleType("van", "D1", 2, 800, 6, 90, 1.1, 200, 480), VehicleType("bike", capacity=50))


def test_units_are_converted_to_the_days_own():
    text = "Fuhrpark\n\nFahrzeugtyp;Anzahl;Nutzlast (t);Arbeitszeit (h);Reichweite\nLKW;unbegrenzt;3,5;8,5;100 mi"
    (lorry,) = fleet(text, read("x,y,demand (kg)\n1,2,3"))
    assert lorry == VehicleType("LKW", capacity=3500, max_minutes=510, max_km=160.9344)


def test_a_row_of_units_is_part_of_the_header():
    assert fleet("type,count,fixed cost,range\n-,-,$,mi\nvan,2,90,100")[0].max_km == 160.9344


def test_a_list_of_plates_is_one_vehicle_each():
    assert [(each.name, each.count) for each in fleet("plate,capacity\nAB 1,5\nAB 2,6")] == [("AB 1", 1), ("AB 2", 1)]


def test_the_fleet_is_found_among_a_workbooks_sheets():
    content = xlsx(Customers=[["x", "y", "weight", "type"], [1, 2, 3, "a"]], Vans=[["type", "capacity"], ["van", 9]])
    assert read_fleet("day.xlsx", content=content) == (VehicleType("van", capacity=9),)


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("truck,D1,1,-5", "row 3, column 'capacity': -5 is negative"),
        ("truck,D1,1,big", "row 3, column 'capacity': 'big' is not a number"),
        ("truck,D1,1.5,5", "row 3, column 'count': 1.5 is not a whole number"),
        ("truck,D9,1,5", "row 3, column 'depot': there is no depot 'D9'. Use one of: D1"),
        ("van,D1,1,5", "row 3, column 'type': 'van' is listed twice"),
        (",D1,1,5", "row 3, column 'type': it is empty"),
        ("truck,D1,1,2,5", "row 3: its cells do not line up"),
    ],
)
def test_an_impossible_cell_is_named(row, message):
    with pytest.raises(InputError, match=f"fleet.csv, {message}"):
        fleet(f"type,depot,count,capacity\nvan,D1,1,5\n{row}", depots=["D1"])


def test_a_file_of_customers_is_no_fleet():
    with pytest.raises(InputError, match="no table of vehicles"):
        fleet("id,x,y,weight\n1,2,3,4")


def test_every_row_that_is_left_out_as_a_total_is_named():
    notes = []
    found = fleet("type,count,capacity\nvan,2,5\nTotal,2,\nbike,1,1\nTotal,3,", on_note=notes.append)
    assert [each.name for each in found] == ["van", "bike"]
    assert notes == ["fleet.csv: left out as totals: rows 3, 5."]
