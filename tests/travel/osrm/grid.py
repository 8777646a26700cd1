"""A made-up town of 6 x 6 crossings 200 m apart, with a one-way street, a one-way dead end and an island."""

from vrptw_core.model.problem import Customer, Depot, Problem

SIZE = 6
ONE_WAY_ROW = 2
BLOCK_KM = 0.2
_DEGREES = BLOCK_KM / 111.2


def at(east, north):
    """(longitude, latitude), counted in blocks. The town lies on the equator, where OSRM must not be sent 1e-05."""
    return round(0.00001 + east * _DEGREES, 6), round(0.00001 + north * _DEGREES, 6)


def town_xml():
    rows = [[(east, north) for east in range(SIZE)] for north in range(SIZE)]
    island = [(9, 0), (10, 0)], [(10, 0), (10, 1)], [(10, 1), (9, 0)]
    dead_end = [(0, 3), (-0.2, 3), (-0.2, 4), (-3, 4)]
    streets = [*rows, *map(list, zip(*rows, strict=True)), *island, dead_end]
    nodes = {spot: number for number, spot in enumerate(sorted({spot for street in streets for spot in street}), 1)}
    lines = [f'<node id="{n}" version="1" lon="{at(*s)[0]:f}" lat="{at(*s)[1]:f}"/>' for s, n in nodes.items()]
    for number, street in enumerate(streets):
        tags = {"highway": "residential", "oneway": "yes" if street in (rows[ONE_WAY_ROW], dead_end) else "no"}
        parts = [f'<nd ref="{nodes[spot]}"/>' for spot in street] + [f'<tag k="{k}" v="{v}"/>' for k, v in tags.items()]
        lines.append(f'<way id="{number + 1}" version="1">{"".join(parts)}</way>')
    return "\n".join(['<?xml version="1.0" encoding="UTF-8"?>', '<osm version="0.6">', *lines, "</osm>"])


def town_day(**spots):
    """Customers by name at (east, north), with the depot on the southern street."""
    return Problem([Customer(name, *at(*spot), 1) for name, spot in spots.items()], [Depot("Depot", *at(0.5, 0))])


def busy_day(count):
    return town_day(**{f"c{n}": ((n * 0.37 + 0.1) % (SIZE - 1), n % SIZE) for n in range(count)})
