"""What if's spares and new links."""

import pytest
from playwright.sync_api import expect

import reliacore as rc
from dashboard.session import edits
from dashboard.ui.numbers import probability

pytestmark = pytest.mark.slow

BRIDGE = rc.load_sample("bridge")


def improving(visitor):
    return visitor.go_to("What if").press("Improve")


def lit(visitor):
    tags = visitor.main.locator('[data-component][data-state="lit"]')
    return {each.get_attribute("data-component") for each in tags.all()}


def test_spares_are_shown_added_and_taken_back(visitor):
    found = rc.best_spares(BRIDGE, 4)
    improving(visitor).type_into("Budget", "4").sees("Proved optimal")
    visitor.sees(f"Q = {probability(found.unreliability)}")
    assert lit(visitor) == set(found.spares)
    assert visitor.traces("Q against the budget")["Q"]["y"] == found.curve.unreliability.tolist()
    box = visitor.plot("Q against the budget").bounding_box()
    assert box["y"] + box["height"] < 720

    visitor.press("Add these spares")
    expect(visitor.q).to_have_text(probability(found.unreliability))
    expect(visitor.main.get_by_role("slider")).to_have_count(1 + 5 + 4)
    assert rc.loads(visitor.download("Download").decode()) == found.system
    visitor.press("Undo").press("Improve")
    expect(visitor.q).to_have_text("0.02152")
    expect(visitor.page.get_by_label("Budget", exact=True)).to_have_value("4")
    visitor.pick("Sliders")
    expect(visitor.main.get_by_role("slider")).to_have_count(1 + 5)


def test_a_bad_cost_loses_nothing_and_a_spare_costs_what_its_component_does(visitor):
    improving(visitor).press("Costs").type_into("Cost of 1", "none").type_into("Cost of 2", "0,5")
    found = rc.best_spares(BRIDGE, 3, {"1": float("inf"), "2": 0.5})
    for bad in ("-2", "0", "dear"):
        visitor.type_into("Cost of 2", bad)
        expect(visitor.page.get_by_role("alert")).to_contain_text(f'"{bad}"')
        expect(visitor.page.get_by_label("Cost of 2", exact=True)).to_have_value("0.5")
        visitor.sees(f"Q = {probability(found.unreliability)}")
    visitor.page.keyboard.press("Escape")
    visitor.settle().press("Add these spares").press("Improve").press("Costs")
    expect(visitor.page.get_by_label("Cost of 2 (2)", exact=True)).to_have_value("0.5")


def test_costs_follow_a_new_name_and_do_not_pass_to_another_system(visitor):
    visitor.arrive('what_if?tab=Spares&costs={"1":7}').sees("1 cost set")
    visitor.go_to("Build").type_into("Name of 1", "first").go_to("What if").press("Costs")
    expect(visitor.page.get_by_label("Cost of first", exact=True)).to_have_value("7")
    visitor.type_into("Cost of 2", "3").sees("2 costs set").page.keyboard.press("Escape")
    visitor.settle().open_sample("Six blocks").sees("Each spare costs 1")


def test_a_link_is_drawn_added_and_taken_back(visitor):
    grid = rc.load_sample("grid")
    improving(visitor.open_sample(grid.name)).pick("New links").sees("Proved")
    expect(visitor.main.locator('[data-component^="#"]')).to_have_count(5)
    before = visitor.q.inner_text()
    visitor.type_into("p of a new link", "2").sees("is not a probability")
    visitor.type_into("p of a new link", "0.5").choose("Length", "Of any length")
    visitor.sees("#1: s – t").press("Add #1")
    expect(visitor.q).to_have_text(probability(rc.unreliability(grid) / 2))
    visitor.press("Undo")
    expect(visitor.q).to_have_text(before)
    visitor.open_sample("Sprinklers").sees("Proved optimal")
    expect(visitor.main.get_by_text("New links")).to_have_count(0)


def test_a_long_search_can_be_cancelled(visitor):
    improving(visitor.open_sample("Dodecahedron"))
    budget = visitor.page.get_by_label("Budget", exact=True)
    budget.fill("40")
    budget.press("Enter")
    visitor.press("Cancel").sees("Computing the best spares was cancelled.")
    visitor.type_into("Budget", "2").sees("at a cost of 2")


def test_names_stay_text(visitor):
    name = "<b>**x**</b> $y$"
    system = edits.with_name(BRIDGE, "1", name).with_probabilities(p={name: 0.5, "2": 0.4})
    improving(visitor.upload("a.json", rc.dumps(system))).sees(f"for {name}")
    hover = visitor.traces("Q against the budget")["proved optimal"]["text"][-1]
    assert "&lt;b&gt;" in hover and "<b>" not in hover
