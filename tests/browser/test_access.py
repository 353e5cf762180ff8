"""The projector, the phone, the keyboard and the screen reader."""

import os
from pathlib import Path

import pytest
from playwright.sync_api import expect

from tests.browser.test_walk import walk

pytestmark = pytest.mark.slow
AXE = Path(__file__).parents[2] / ".ci/js/node_modules/axe-core/axe.min.js"
ROUTES = ["", "paths_and_cuts", "what_if", "derivation", "bounds_and_dependence", "lifetimes"]
ROUTES += ["variance_lab", "sensitivity_curve", "lessons", "materials"]
ROUTES += ["what_if?lesson=reliability&revealed=1"]


def violations(visitor):
    if not AXE.exists():
        (pytest.fail if os.environ.get("CI") else pytest.skip)("Run .ci/js/check to get axe-core")
    visitor.page.emulate_media(reduced_motion="reduce")  # Or it may catch a button fading in.
    if not visitor.page.evaluate("'axe' in window"):
        visitor.page.add_script_tag(path=AXE)
    rules = visitor.page.evaluate("axe.run({ resultTypes: ['violations'] })")["violations"]
    return [(rule["id"], node["html"][:120]) for rule in rules for node in rule["nodes"]]


@pytest.mark.parametrize(("scheme", "sample"), [("light", "Cooling water"), ("dark", "Bridge")])
def test_axe_finds_nothing_on_any_view(new_visitor, scheme, sample):
    visitor = new_visitor(color_scheme=scheme, reduced_motion="reduce").arrive().open_sample(sample)
    found = []
    for where in walk(visitor, simulate=False):
        # As a run ends, Streamlit fades the page for a moment.
        expect(visitor.main.get_by_text("Running:")).to_have_count(0)
        found += [(where, *each) for each in violations(visitor.settle())]
    assert found == []


def height_of(locator):
    return locator.first.bounding_box()["height"]


def test_type_and_drawings_grow_with_the_window_and_clicks_still_land(visitor):
    node, cell = visitor.main.locator("[data-node=s] rect"), visitor.main.locator("th")
    small = height_of(node), height_of(cell)
    visitor.page.set_viewport_size({"width": 1920, "height": 1080})
    visitor.settle()
    assert height_of(node) > 1.3 * small[0] and height_of(cell) > 1.3 * small[1]
    visitor.press("Draw")
    start, end = (visitor.main.locator(f"[data-node={name}]").bounding_box() for name in "st")
    visitor.drag(*((box["x"] + 20, box["y"] + 20) for box in (start, end)))
    expect(visitor.h).to_have_text("0.997848")  # In parallel with the bridge.


def test_a_presentation_has_no_sidebar_and_obeys_the_keys(visitor):
    page, tab = visitor.page, visitor.main.get_by_text("Watch", exact=True)
    usual = height_of(visitor.go_to("Variance lab").main.get_by_text("Watch", exact=True))
    visitor.choose("Samples", "10,000,000,000").press("Present")
    expect(visitor.sidebar).to_be_hidden()
    expect(page.locator("[data-value=h]:visible")).to_have_text("0.97848")
    assert height_of(tab) > 1.15 * usual
    for status in ("of 10,000,000,000", "Stopped"):
        page.keyboard.press("Space")
        visitor.sees(status).settle()
    visitor.pick("Watch")
    for key, words in (("PageDown", "A draw picks"), ("ArrowLeft", "If the lit cut (1, 2) fails")):
        page.keyboard.press(key)
        visitor.sees(words)
    page.keyboard.press("Space")
    expect(page.get_by_role("button", name="Pause")).to_be_visible()
    page.keyboard.press("Escape")
    expect(visitor.sidebar).to_be_visible()


def test_on_a_phone_h_stays_in_view_and_nothing_sticks_out(new_visitor):
    phone = new_visitor(viewport={"width": 360, "height": 740}, has_touch=True)
    for route in ROUTES:
        phone.arrive(route).main.evaluate("main => main.scrollTo(0, 500)")
        expect(phone.main.locator("[data-value=h]")).to_be_in_viewport(ratio=1)
        assert phone.main.evaluate("main => main.scrollWidth") <= 360, route
        for tab in phone.main.get_by_test_id("stButtonGroup").locator("button").all():
            box = tab.bounding_box()
            assert box["x"] >= 0 and box["x"] + box["width"] <= 360, route


def test_a_drawing_s_components_work_from_the_keyboard(visitor):
    area = visitor.main.get_by_label("Drawing area")
    for key in ("n", "n", "n", "Delete"):
        area.press(key)
    expect(visitor.h).to_have_text("0.9639")  # Without the crossing edge.
    drawing = visitor.press("Undo").go_to("Paths and cuts").main.get_by_label("Diagram of the")
    for key in ("ArrowRight", "Enter", "ArrowRight", "Enter"):
        drawing.press(key)
    visitor.sees("The system has failed")
    expect(visitor.main.locator(".canvas [aria-live]")).to_contain_text("Component 2, down")
