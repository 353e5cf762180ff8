"""Fault trees on the pages, in the editor and in the handout."""

import json
import re
from xml.etree import ElementTree

import pytest
from playwright.sync_api import expect

import reliacore as rc
from dashboard.teaching.handout import handout
from dashboard.ui.numbers import number
from tests.browser.driver import centre
from tests.browser.test_access import violations
from tests.browser.test_what_if import hold, slider

pytestmark = pytest.mark.slow
SPRINKLERS = rc.load_sample("sprinklers")


def gate(visitor, name):
    return visitor.main.locator(f'.gate[data-gate="{name}"]')


def event(visitor, name):
    return visitor.main.locator(f'.tree [data-component="{name}"]')


def click(place):
    place.locator("> rect").click()


def named(visitor, selector, attribute):
    places = visitor.main.locator(selector)
    return set(places.evaluate_all("(all, a) => all.map((e) => e.getAttribute(a))", attribute))


def shows(place, chance):
    expect(place.locator(".value")).to_have_text(f"P\u200a=\u200a{number(chance, 3)}")


def ladder(depth):
    """Far too deep for a screen. Its only cut of one event is at the very bottom."""
    gates = {"g0": rc.Gate("or", ["deep"])}
    for at in range(1, depth):
        gates[f"pair {at}"] = rc.Gate("and", [f"a{at}", f"b{at}"])
        gates[f"g{at}"] = rc.Gate("or", [f"pair {at}", f"g{at - 1}"])
    tree = rc.FaultTree(f"g{depth - 1}", gates)
    return rc.System(tree, [rc.Component(name, q=0.01) for name in tree.names()])


def test_gates_fold_and_show_what_occurs(visitor):
    visitor.open_sample("Sprinklers").go_to("Paths and cuts")
    shows(gate(visitor, "no pressure"), 0.005 + 0.995 * 0.03**2)
    expect(visitor.main.locator('.transfer[data-gate="no power"]')).to_have_count(1)
    assert violations(visitor) == []
    click(event(visitor, "grid"))
    click(event(visitor, "pump B"))
    visitor.settle()
    assert named(visitor, ".gate[data-occurs]", "data-gate") == {"train B"}
    expect(gate(visitor, "train B").locator(".value")).to_have_text("")
    click(gate(visitor, "no pressure"))
    expect(event(visitor, "grid")).to_have_count(0)
    expect(gate(visitor, "no pressure").locator(".tab")).to_have_text("✕ 2")
    gate(visitor, "no pressure").press("Enter")
    expect(gate(visitor, "no pressure")).to_be_focused()
    for key in ("ArrowDown", "ArrowDown", "Enter"):  # To pump A, and fail it.
        visitor.page.keyboard.press(key)
    visitor.sees("The system has failed")
    expect(gate(visitor, "no water")).to_have_attribute("data-occurs", "")
    picture = ElementTree.fromstring(visitor.download("Save the diagram as SVG"))
    assert {"no water", "diesel", "2/3"} <= set(picture.itertext())


def test_the_switch_is_remembered_but_gives_nothing_away_in_practice(visitor):
    visitor.press("Fault tree")
    shows(gate(visitor, "top"), 0.02152)
    visitor.go_to("What if")
    p = hold(visitor, slider(visitor, "1"), -40)
    moved = rc.load_sample("bridge").with_probabilities(p={"1": p})
    shows(gate(visitor, "top"), rc.unreliability(moved))
    visitor.page.mouse.up()
    visitor.settle().go_to("Practice")
    expect(visitor.main.locator(".canvas [data-component]").first).to_be_visible()
    expect(visitor.main.locator(".tree, .forms:visible")).to_have_count(0)
    visitor.go_to("Build").press("Edit it as a fault tree")
    assert rc.loads(visitor.download("Download")) == rc.fault_tree(moved)
    visitor.press("Blocks").sees("written out").press("Undo")
    expect(visitor.main.locator("[data-node=s]")).to_be_visible()


def test_a_large_tree_opens_folded_shows_its_cut_and_withholds_stale_numbers(visitor):
    system = ladder(40)
    visitor.upload("ladder.json", rc.dumps(system))
    expect(event(visitor, "deep")).to_have_count(0)
    assert gate(visitor, "g39").locator("> rect").bounding_box()["height"] >= 17
    visitor.type_into("Find a node or a component in the drawing", "deep")
    expect(event(visitor, "deep")).to_be_in_viewport()
    visitor.go_to("Paths and cuts").pick("{deep}")
    expect(event(visitor, "deep")).to_have_attribute("data-state", "failed")
    assert event(visitor, "deep").locator("> rect").bounding_box()["height"] >= 17
    visitor.go_to("What if")
    shows(gate(visitor, "g39"), 1 - 0.99 * (1 - 1e-4) ** 39)
    p = hold(visitor, slider(visitor, "deep"), -20)
    expect(gate(visitor, "g39").locator(".value")).to_contain_text("…")
    visitor.page.mouse.up()
    shows(gate(visitor, "g39"), 1 - p * (1 - 1e-4) ** 39)


def test_a_tree_is_built_with_quick_clicks_and_each_is_one_undo(visitor):
    page, main = visitor.page, visitor.main
    visitor.press("Tree").press("Start a new fault tree")
    for name in ("+ AND", "+ k/n", "+ House", "+ Event"):
        page.get_by_role("button", name=name).dispatch_event("click")
    visitor.settle()
    click(gate(visitor, "G1"))
    page.keyboard.press("Enter")
    page.keyboard.type("<b>pumps</b>")
    page.keyboard.press("Tab")
    page.keyboard.type("No pump runs\n")  # Before the new name is answered.
    visitor.type_into("Add an existing event or gate", "E1")
    visitor.type_into("Add an existing event or gate", "top").sees("That would be a cycle")
    click(main.locator(".house"))
    page.get_by_label("Occurs").check()
    visitor.settle().drag(
        centre(main.locator(".house > rect")), centre(gate(visitor, "G2").locator("> rect"))
    )
    visitor.settle()
    click(event(visitor, "E2"))
    visitor.type_into("q", "lots").sees("is not a probability")
    expect(page.get_by_label("q", exact=True)).to_have_value("lots")
    visitor.type_into("q", "1e-3")
    assert violations(visitor) == []
    click(event(visitor, "E8"))
    page.keyboard.press("Delete")
    page.keyboard.press("Delete")
    click(gate(visitor.settle(), "G2"))
    visitor.type_into("k", "3")
    assert dict(rc.loads(visitor.download("Download")).structure.gates) == {
        "top": rc.Gate("or", ["E1", "E2", "<b>pumps</b>", "G2"]),
        "<b>pumps</b>": rc.Gate("and", ["E3", "E4", "E1"], label="No pump runs"),
        "G2": rc.Gate("atleast", ["E5", "E6", "E7", "H1"], k=3),
        "H1": rc.Gate("true"),
    }
    shows(gate(visitor, "top"), 1 - 0.9 * 0.999 * (1 - 0.028))
    click(gate(visitor, "top"))
    for _ in range(12):
        page.keyboard.press("Control+z")
    expect(visitor.settle().q).to_have_text("0.19")
    assert named(visitor, ".tree .block", "data-component") == {"E1", "E2"}
    visitor.press("Undo")
    expect(visitor.h).to_have_text("0.97848")


def test_the_handout_s_gates_follow_its_sliders(browser, tmp_path):
    hostile = "</script><img src=x>"
    system = SPRINKLERS.replace(structure=SPRINKLERS.structure.renamed({"no power": hostile}))
    (path := tmp_path / "tree.html").write_bytes(handout(system).encode())
    with browser.new_page() as page:
        page.goto(path.as_uri())
        power = page.locator(f".gate[data-gate={json.dumps(hostile)}]")
        shows(power, 0.1 * 0.05)
        page.get_by_role("slider", name="component diesel").press("Home")
        shows(power, 0.1)
        page.get_by_role("button", name=re.compile(r"^\{grid, diesel")).click()
        expect(power).to_have_attribute("data-occurs", "")
        page.get_by_role("button", name="Blocks").click()
        expect(page.locator('.node[data-component="grid"][data-state=failed]')).to_have_count(2)
        expect(page.locator("#rule")).to_contain_text("from s to t")
