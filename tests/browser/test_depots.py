from dataclasses import replace

from playwright.sync_api import expect

from vrptw_core.model.problem import Depot
from vrptw_core.samples import load_sample

NAME = "![x](y) <b>${x}</b> {{ 7*7 }}"


def depots(visitor):
    saved = visitor.saved()
    return saved["parts"][saved["inputs"]["sited"]]["depots"]


def test_a_depot_is_dragged_renamed_and_planned_alone(visit, prepared):
    planner = visit("Depots" + prepared(load_sample("shanghai")))
    assert planner.drawn("depot") == ["D1", "D2"]
    before = depots(planner)

    planner.map().get_by_text("D1", exact=True).hover()
    box = planner.map().get_by_text("D1", exact=True).bounding_box()
    planner.page.mouse.down()
    planner.page.mouse.move(box["x"] - 30, box["y"] - 50, steps=5)
    planner.page.mouse.up()
    planner.page.wait_for_timeout(500)
    planner.settle()
    after = depots(planner)
    assert after[0]["lat"] > before[0]["lat"]
    assert after[0]["lon"] < before[0]["lon"]
    assert after[1] == before[1]

    planner.type_in_cell(planner.main, row=0, column=1, text=NAME)
    planner.type_in_cell(planner.main, row=1, column=1, text=NAME)
    planner.see("Depot 'D2' needs a name that no other depot has.")
    planner.type_in_cell(planner.main, row=1, column=0, text=None)
    planner.solve()
    planner.go("Routes")
    assert planner.drawn("depot") == [NAME]
    assert not planner.blocked


def test_the_planner_switches_between_the_files_depots_and_sited_ones(visit, prepared):
    problem = replace(load_sample("shanghai"), depots=(Depot("Home", 121.48, 31.22),))
    planner = visit("Depots" + prepared(problem))
    assert planner.drawn("depot") == ["Home"]
    planner.main.get_by_text("Site new depots").click()
    expect(planner.field("Number of depots")).to_have_value("2")
    planner.settle()
    planner.fill("Number of depots", 61)
    planner.see("61 depots cannot be sited among 60 distinct")
    planner.fill("Number of depots", 1)
    assert [depot["id"] for depot in depots(planner)] == ["D1"]
    planner.main.get_by_text("The file's 1 depot").click()
    expect(planner.field("Number of depots")).to_have_count(0)
    planner.settle()
    assert [depot["id"] for depot in depots(planner)] == ["Home"]


def test_a_map_that_is_drawn_anew_does_not_run_the_page_again(visit, prepared):
    planner = visit("Depots" + prepared(load_sample("shanghai")))
    planner.drawn("depot")
    before = planner.runs_asked
    planner.fill("Number of depots", 3)
    planner.main.locator("iframe").content_frame.get_by_text("D3", exact=True).wait_for()
    planner.settle()
    assert planner.runs_asked == before + 1


def test_tiles_are_fetched_only_from_the_base_map_that_was_chosen(visit, prepared, server):
    planner = visit("Depots" + prepared(load_sample("shanghai")))
    planner.click("Base map")
    planner.fill("Or your own tile URL", "no address")
    planner.see("The base map must be")
    with planner.page.expect_request(f"{server.url}/tiles/**"):
        planner.fill("Or your own tile URL", server.url + "/tiles/{z}/{x}/{y}.png")
    assert not planner.blocked
