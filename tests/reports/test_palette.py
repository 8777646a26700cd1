import colorsys
from dataclasses import replace

from tests.made_plans import swept_plan
from vrptw_core.reports.palette import depot_colours, route_colours
from vrptw_core.samples import load_sample
from vrptw_core.siting import only_clusters


def hue(colour):
    return colorsys.rgb_to_hls(*(part / 255 for part in bytes.fromhex(colour[1:])))[0]


def test_each_route_is_a_shade_of_its_depot_and_keeps_it_when_another_goes():
    plan = swept_plan(load_sample("shanghai"), 3)
    families, colours = depot_colours(plan.problem), route_colours(plan)
    assert len(set(colours.values())) == len(plan.routes) > 14
    for route in plan.routes:
        assert abs(hue(colours[route.name]) - hue(families[route.depot])) < 0.06
    assert route_colours(replace(plan, routes=plan.routes[1:])).items() < colours.items()
    assert depot_colours(only_clusters(plan.problem, ["D2"])) == {"D2": families["D2"]}
