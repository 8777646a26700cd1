import pytest

from tests.reading.files import read
from vrptw_core.model.errors import InputError

SOLOMON = """TINY

VEHICLE
NUMBER     CAPACITY
  3         50

CUSTOMER
CUST NO.  XCOORD.   YCOORD.    DEMAND   READY TIME  DUE DATE   SERVICE TIME

    0      0      0      0      0    200      0
    7      3.5    4     10     20     60      5
"""
VRPLIB = """NAME : tiny
DIMENSION : 2
VEHICLES : 3
CAPACITY : 50
SERVICE_TIME : 5
EDGE_WEIGHT_TYPE : EUC_2D
NODE_COORD_SECTION
1 0 0
2 3.5 4
DEMAND_SECTION
1 0
2 10
TIME_WINDOW_SECTION
1 0 200
2 20 60
DEPOT_SECTION
1
-1
EOF
"""


@pytest.mark.parametrize(("text", "ids"), [(SOLOMON, ["0", "7"]), (VRPLIB, ["1", "2"])])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_a_benchmark_file_brings_its_ids_and_rules(text, ids, encoding):
    problem = read(text.replace("\n", "\r\n").encode(encoding))
    (first,) = problem.customers
    assert [each.id for each in problem.places] == ids
    assert (first.x, first.demand, first.open, first.close, first.service) == (3.5, 10, 20, 60, 5)
    assert problem.defaults == {
        "windows": "hard",
        "speed": 60,
        "vehicle_cost": 0,
        "km_cost": 1,
        "capacity": 50,
        "vehicles": 3,
    }


@pytest.mark.parametrize(
    "text", [SOLOMON.replace("60      5", "60"), VRPLIB.replace("2 10\n", ""), VRPLIB.replace("EUC_2D", "GEO")]
)
def test_a_damaged_benchmark_file_is_refused(text):
    with pytest.raises(InputError, match="cannot be read as one"):
        read(text)
