import json

import pytest
from playwright.sync_api import expect

import reliacore as rc
from tests.browser import driver
from tests.browser.test_access import violations

pytestmark = pytest.mark.slow

KEY = "reliacore.practice"
# It must open in every later release. Never edit it.
VERSION_1 = (
    '{"version":1,"solved":{"paths easy 1":"hints","cuts hard 7":"alone","rvr own 5f":"solution"}}'
)
FIRST_PATHS = rc.exercise("paths", seed=1, level="easy").answers["paths"]
H = "The reliability of the system"


def arrive(visitor):
    visitor.page.goto(f"{visitor.address}/practice")
    return visitor.sees("Find all the minimal paths").settle()


def drawn(visitor, name):
    return visitor.main.locator(f".canvas [data-component='{name}']")


def add(visitor, *sets):
    """With no wait between the clicks."""
    for members in sets:
        for name in members:
            drawn(visitor, name).click()
        visitor.main.get_by_role("button", name="Add this").click()
    return visitor


def stored(visitor):
    return json.loads(visitor.page.evaluate(f"localStorage['{KEY}']"))


def test_cuts_are_clicked_out_and_mistakes_are_shown_on_the_drawing(new_visitor):
    visitor = arrive(new_visitor()).choose("System", "My system").choose("Exercise", "Minimal cuts")
    add(visitor, "123").sees("{1, 2, 3} is a cut, but it is still one without 3.")
    expect(drawn(visitor, "3")).to_have_attribute("data-state", "critical")
    add(visitor, "14").sees("is a minimal path, not a cut")
    expect(drawn(visitor, "5")).to_have_attribute("data-state", "lit")
    add(visitor, "12", "45", "135").sees("You have 3 of the 4.")
    assert violations(visitor.settle()) == []
    visitor.go_to("Build").go_to("Practice").sees("{4, 5}")
    add(visitor, "234").sees("you have all 4 minimal cuts").sees("You solved this one on your own")
    visitor.press("Start again")
    expect(visitor.main.get_by_text("{4, 5}")).to_be_hidden()


def test_numbers_hints_and_the_solution_give_nothing_away_unasked(new_visitor):
    visitor = arrive(new_visitor(color_scheme="dark", reduced_motion="reduce"))
    visitor.choose("System", "My system").choose("Exercise", "Factoring")
    expect(visitor.main.get_by_label(H, exact=True)).to_have_count(0)
    drawn(visitor, "1").click()
    visitor.sees("1 is a good pivot").type_into(H, "0,9973").sees("if the paths were independent")
    expect(visitor.page.get_by_text("0.97848")).to_have_count(0)
    visitor.press("Hint").sees("A good pivot is one")
    assert violations(visitor) == []
    visitor.main.get_by_label("given that 1 works").fill("98.91%")
    visitor.press("Show the solution").press("Next step").sees("Pivot on 1.").press("Next step")
    expect(drawn(visitor, "1")).to_have_attribute("data-state", "lit")
    expect(visitor.main.locator(".katex-html")).to_contain_text("0.9891")
    assert violations(visitor) == []
    visitor.press("Close the solution").type_into(
        "The reliability given that 1 has failed", ".8829"
    )
    visitor.type_into(H, "1 - 0.0215").sees("All right").sees("after seeing the solution")
    expect(visitor.main.get_by_role("button", name="Start again")).to_be_in_viewport(ratio=1)


def test_the_keyboard_is_enough_and_the_visitor_s_own_system_stays(new_visitor):
    visitor = arrive(new_visitor())
    keyboard, names = visitor.page.keyboard, visitor.main.get_by_role("group", name="Components")
    order = names.get_by_role("button").all_inner_texts()
    names.get_by_role("button").first.focus()
    for turn, path in enumerate(FIRST_PATHS):
        for _ in order if turn else ():
            keyboard.press("Shift+Tab")
        for name in order:
            if name in path:
                keyboard.press("Space")
            keyboard.press("Tab")
        keyboard.press("Enter")
    expect(visitor.main.get_by_role("button", name="Next exercise")).to_be_focused()
    keyboard.press("Enter")
    expect(visitor.main.get_by_role("spinbutton", name="Seed")).to_have_value("2")
    second = rc.exercise("paths", seed=2, level="easy")
    expect(names.get_by_role("button")).to_have_count(len(second.system.components))
    expect(names.get_by_role("button").first).to_be_focused()
    add(visitor, *second.answers["paths"]).sees("2 solved on your own")
    assert rc.loads(visitor.download("Download")) == rc.load_sample("bridge")


def test_progress_outlives_a_refresh_and_the_server_and_can_be_cleared(new_visitor):
    port = driver.free_port()
    with driver.serving(port=port) as (address, _):
        visitor = arrive(new_visitor(address)).press("Hint")
        add(visitor, *FIRST_PATHS).sees("0 solved on your own, 1 with help")
    assert stored(visitor) == {"version": 1, "solved": {"paths easy 1": "hints"}}
    with driver.serving(port=port):
        arrive(visitor).sees("You solved this one with hints")
        add(visitor, *FIRST_PATHS).sees("1 solved on your own, 0 with help")
        visitor.main.get_by_text("Progress:").click()
        assert visitor.table("Solved exercises")[0] == ["1 + 0", "–", "–", "–"]
        assert violations(visitor.settle()) == []
        visitor.press("Clear my progress").press("Press again").sees("nothing solved yet")
        visitor.go_to("Build").go_to("Practice").sees("nothing solved yet")
        assert stored(visitor)["solved"] == {}


def test_old_progress_opens_and_forbidden_storage_is_told(new_visitor):
    old, locked = new_visitor(), new_visitor()
    old.page.add_init_script(f"localStorage['{KEY}'] = {json.dumps(VERSION_1)}")
    arrive(old).sees("1 solved on your own, 2 with help. You solved this one with hints.")
    locked.page.add_init_script("Storage.prototype.setItem = () => { throw new Error('no'); }")
    add(arrive(locked), *FIRST_PATHS).sees("1 solved on your own")
    locked.sees("cannot keep your progress")


def test_any_own_system_is_shown_as_text_or_refused_on_a_phone_too(new_visitor):
    names = ["<img src=x onerror=alert(1)>", "![a](b) $x$ \\href{y}", "__proto__"]
    system = rc.from_paths([names[:2], names[2:]], p=0.9)
    visitor = new_visitor(reduced_motion="reduce").arrive().upload("a.json", rc.dumps(system))
    visitor.go_to("Practice").choose("System", "My system")
    visitor.page.set_viewport_size({"width": 390, "height": 740})
    for name in names:
        visitor.main.get_by_role("button", name=name, exact=True).press("Enter")
    visitor.main.get_by_role("button", name="Add this").press("Enter")
    visitor.sees("is a path, but it is still one without __proto__.").settle()
    assert visitor.main.evaluate("main => main.scrollWidth <= main.clientWidth")
    visitor.page.set_viewport_size({"width": 1280, "height": 720})
    visitor.choose("Exercise", "Reliability").press("Show the solution").press("Next step")
    expect(visitor.main.locator(".katex-html")).to_contain_text("onerror")
    expect(visitor.main.locator("img, a[href=y], .katex-error")).to_have_count(0)
    visitor.open_sample("Dodecahedron").sees("too large to work by hand")
    visitor.go_to("Build").upload("b.json", rc.dumps(rc.System(rc.Network([], []), [])))
    visitor.go_to("Practice").sees("The network is empty")
    visitor.choose("System", "A generated system").sees("Compute the reliability h")
