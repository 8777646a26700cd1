"""Write the generated days in sample_data/. Run as `python scripts/make_samples.py`; the seed fixes every byte."""

import csv
import io
from pathlib import Path
from typing import NamedTuple

import numpy as np

from vrptw_core.model.clock import clock
from vrptw_core.model.geometry import Projection

SEED = 2


class District(NamedTuple):
    """An ellipse of built-up land, drawn to stay clear of rivers and lakes. Its reaches are in km."""

    name: str
    lat: float
    lon: float
    reach_east: float
    reach_north: float
    customers: int


class Day(NamedTuple):
    districts: tuple[District, ...]
    demand_kg: tuple[int, int]
    window_hours: tuple[int, ...]
    service_minutes: tuple[int, ...]


DAYS = {
    # One district on each bank: south of Suzhou Creek and west of the Huangpu, and east of Century Park.
    "shanghai_60.csv": Day(
        (District("Puxi", 31.195, 121.425, 2.9, 2.0, 28), District("Pudong", 31.222, 121.590, 3.0, 2.6, 32)),
        demand_kg=(20, 70), window_hours=(2,), service_minutes=(5,),
    ),
    "madrid_300.csv": Day(
        (
            District("Ciudad Lineal", 40.440, -3.655, 2.2, 2.8, 80),
            District("Getafe", 40.312, -3.730, 1.4, 1.5, 45),
            District("Mostoles", 40.323, -3.865, 1.6, 1.4, 50),
            District("Alcobendas", 40.545, -3.637, 1.7, 1.4, 45),
            District("Alcala", 40.490, -3.366, 1.6, 1.2, 45),
            District("Majadahonda", 40.470, -3.872, 1.2, 1.4, 35),
        ),
        demand_kg=(10, 120), window_hours=(2, 3, 4), service_minutes=(5, 10, 15),
    ),
    "johannesburg_2000.csv": Day(
        (
            District("Centre", -26.190, 28.060, 4.0, 2.2, 380),
            District("Sandton", -26.100, 28.060, 3.5, 3.5, 340),
            District("Randburg", -26.095, 27.965, 3.0, 3.0, 240),
            District("Soweto", -26.245, 27.865, 3.0, 2.8, 320),
            District("Roodepoort", -26.145, 27.880, 2.5, 2.0, 160),
            District("Midrand", -25.985, 28.125, 2.5, 3.5, 200),
            District("Kempton Park", -26.080, 28.215, 3.0, 2.5, 200),
            District("Alberton", -26.285, 28.110, 2.0, 3.0, 160),
        ),
        demand_kg=(5, 80), window_hours=(2, 4, 6), service_minutes=(5, 10),
    ),
}  # fmt: skip


def points_in(district: District, random: np.random.Generator) -> list[list[float]]:
    """Longitudes and latitudes, a little denser toward the middle."""
    radius = random.random(district.customers) ** 0.6
    angle = random.uniform(0, 2 * np.pi, district.customers)
    km = np.column_stack([district.reach_east * radius * np.cos(angle), district.reach_north * radius * np.sin(angle)])
    return Projection.around(np.array([[district.lon, district.lat]]), "latlon").from_km(km).tolist()


def table_of(day: Day) -> str:
    random = np.random.default_rng(SEED)
    places = [(district.name, *point) for district in day.districts for point in points_in(district, random)]
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(["id", "name", "latitude", "longitude", "demand (kg)", "open", "close", "service (min)"])
    for number, index in enumerate(random.permutation(len(places)), 1):
        district, lon, lat = places[index]
        length = 60 * random.choice(day.window_hours)
        opens = random.choice(range(9 * 60, 17 * 60 - length + 1, 30))
        demand, service = random.integers(*day.demand_kg, endpoint=True), random.choice(day.service_minutes)
        window = clock(int(opens)), clock(int(opens + length))
        writer.writerow([number, f"{district} shop {number}", f"{lat:.5f}", f"{lon:.5f}", demand, *window, service])
    return text.getvalue()


if __name__ == "__main__":
    for name, day in DAYS.items():
        (Path(__file__).resolve().parents[1] / "sample_data" / name).write_bytes(table_of(day).encode())
