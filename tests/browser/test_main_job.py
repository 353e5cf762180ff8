"""The browser tests of the quick suite. Each costs seconds, so others are marked slow."""

import json
import re

import pytest
from playwright.sync_api import expect

import reliacore as rc
from tests.browser.driver import centre
from tests.systems import k_out_of_n


def start_a_long_race(visitor):
    """The methods join one by one, and the status counts samples only once all are in."""
    visitor.go_to("Variance lab").choose("Samples", "10,000,000,000").press("Start")
    visitor.sees("of 10,000,000,000").settle()


def test_draw_the_bridge_read_its_sets_drag_a_slider_and_race(visitor):
    page, main = visitor.page, visitor.main
    visitor.press("New").sees("The network is empty")
    x, y = centre(main.get_by_label("Drawing area"))
    s, a, b, t = (x - 200, y), (x, y - 120), (x, y + 120), (x + 200, y)
    for spot in (s, a, b, t):
        page.mouse.click(*spot)
    for ends in ((s, a), (s, b), (a, b), (a, t), (b, t)):
        visitor.drag(*ends)
    visitor.sees("no terminals").press("Terminal")
    page.mouse.click(*s)
    page.mouse.click(*t)
    expect(visitor.h).to_have_text("0.97848")

    visitor.go_to("Paths and cuts").sees("4 minimal paths").sees("4 minimal cuts")
    assert visitor.table("Minimal cuts")[1] == ["{4, 5}", "2", "0.01", "46.5%"]

    visitor.go_to("What if")
    slider = main.get_by_role("slider", name="Reliability of component 1")
    x, y = centre(slider)
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x - 200, y, steps=8)
    expect(visitor.h).to_have_text("0.8829")  # h with component 1 failed
    expect(main.get_by_role("figure", name="Birnbaum")).to_contain_text("0.981")
    page.mouse.up()

    start_a_long_race(visitor.open_sample("Dodecahedron"))
    first = visitor.traces("Estimates")
    assert {"Crude (CMC)", "RVR", "Fishman", "exact"} <= first.keys()
    for title in ("Estimates", "Variance ratio"):
        page.wait_for_function(
            "([plot, n]) => plot.data.find(t => t.name == 'RVR' && t.marker).x.length > n",
            arg=[visitor.plot(title).element_handle(), len(first["RVR"]["x"]) + 2],
        )


def test_a_race_stops_resumes_and_keeps_its_zoom(visitor):
    start_a_long_race(visitor)
    plot = visitor.plot("Estimates")
    x, y = centre(plot)
    visitor.drag((x - 60, y - 70), (x + 60, y))
    zoom = plot.evaluate("plot => plot.layout.xaxis.range")
    assert zoom[1] - zoom[0] < 4
    visitor.press("Stop").sees("Stopped")
    stopped_at = visitor.traces("Estimates")["RVR"]["x"][-1]
    visitor.press("Resume")
    visitor.page.wait_for_function(
        "([plot, n]) => plot.data.find(t => t.name == 'RVR' && t.marker).x.at(-1) > 3 * n",
        arg=[plot.element_handle(), stopped_at],
    )
    assert plot.evaluate("plot => plot.layout.xaxis.range") == zoom


def test_a_run_without_failures_says_so_and_goes_when_the_system_changes(visitor):
    visitor.go_to("What if").type_into("Typed reliability of all components", "0.999999")
    expect(visitor.q).to_have_text("2e-12")
    expect(visitor.h).to_have_text("1 − 2e-12")
    visitor.go_to("Variance lab").choose("Samples", "1,000").press("Start").sees("Finished")
    assert "no failure seen" in visitor.table("Estimates")[0]
    visitor.open_sample("Series").sees("A first look").sees("RVR and Fishman win outright")
    assert "no failure seen" not in visitor.settle().table("Estimates")[0]


def test_failing_components_and_lighting_a_set(visitor):
    visitor.go_to("Paths and cuts")
    tag = lambda name: visitor.main.locator(f'[data-component="{name}"]')  # noqa: E731
    tag(1).click()
    tag(5).click()
    visitor.sees("The system works. Critical now (!): 2, 3, 4.")
    tag(3).click()
    visitor.sees("The system has failed")
    visitor.main.get_by_text("{2, 5}").click()
    expect(visitor.main.locator("[data-component][data-state=lit]")).to_have_text(
        [re.compile("^2"), re.compile("^5")]
    )


def test_a_baseline_shows_the_change_and_values_survive_a_page_switch(visitor):
    visitor.go_to("What if").press("Pin as baseline")
    visitor.type_into("Typed reliability of component 3", "100%")
    expect(visitor.sidebar.locator("[data-change=h]")).to_have_text("▲ +0.00162")
    visitor.type_into("Typed reliability of component 2", "1.5").sees('component 2: "1.5" is not')
    visitor.go_to("Build")
    expect(visitor.main.get_by_label("p of 3", exact=True)).to_have_value("1")
    assert json.loads(visitor.download("Download"))["components"]["3"] == {"p": 1}


def test_the_table_edits_components_and_refuses_nonsense(visitor):
    visitor.type_into("q of 3", "1").type_into("Name of 3", "link").type_into(
        "Type of link", "wire"
    )
    expect(visitor.h).to_have_text("0.9639")
    visitor.type_into("p of link", "NaN").sees('Component "link", p: "NaN" is not a probability')
    saved = rc.loads(visitor.download("Download"))
    assert saved.components["link"] == rc.Component("link", q=1, type="wire")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ('{"format": 1,\n "components": {,}}', "line 2, column 17"),
        ('{"format": 1, "components": {"a": {"p": 1.5}}, "formula": "a"}', 'Component "a": p must'),
    ],
)
def test_a_bad_file_is_explained_and_the_system_stays(visitor, content, message):
    visitor.upload("bad.json", content).sees(message)
    expect(visitor.h).to_have_text("0.97848")


def test_two_hundred_sliders_can_be_searched(visitor):
    visitor.upload("vote.json", rc.dumps(k_out_of_n(200, 200, p=1))).go_to("What if")
    visitor.main.get_by_label("Find a component").fill("177")
    expect(visitor.main.get_by_role("slider")).to_have_count(2)
    visitor.main.get_by_role("slider", name="component 177").press("ArrowLeft")
    expect(visitor.h).to_have_text("0.999999")


def test_a_refresh_brings_back_the_drawing_and_the_sliders(visitor):
    visitor.type_into("Name of 3", "link").go_to("What if")
    visitor.type_into("Typed reliability of component link", "1")
    visitor.page.reload()
    expect(visitor.main.get_by_label("Typed reliability of component link")).to_have_value("1")
    expect(visitor.h).to_have_text("0.9801")


def test_a_link_hands_over_the_system_and_the_page(visitor, new_visitor):
    visitor.type_into("p of 3", "1").go_to("Paths and cuts").press("Share")
    link = visitor.page.locator("pre code").inner_text()
    student = new_visitor().arrive()
    student.type_into("p of 3", "0").page.goto(link)
    expect(student.sees("4 minimal paths").h).to_have_text("0.9801")
    expect(student.settle().press("Undo").h).to_have_text("0.9639")
