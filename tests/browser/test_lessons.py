import os
import shutil
import subprocess

import pytest
from playwright.sync_api import expect

import reliacore as rc
from dashboard.session import generators
from dashboard.teaching.lessons.card import card_of
from dashboard.teaching.lessons.reading import lesson_from, shipped
from dashboard.ui.numbers import probability
from tests.browser import driver
from tests.browser.test_access import violations

pytestmark = pytest.mark.slow
HOSTILE = "<img src=x onerror=alert(1)> **b** $x$ ![i](/i.png) www.example.org"


def card(visitor):
    return visitor.main.get_by_role("region", name="Lesson")


def answer(visitor, name):
    card(visitor).get_by_role("button", name=name, exact=True).click()
    return visitor.settle()


def link_of(visitor):
    link = visitor.press("Share").page.locator("code.language-plaintext").inner_text()
    visitor.page.keyboard.press("Escape")
    visitor.settle()
    return link.removeprefix(f"{visitor.address}/")


def race(visitor):
    visitor.sees("Finished")
    return {row[0]: row for row in visitor.settle().table("Estimates")}


@pytest.mark.parametrize("name", shipped())
def test_every_shipped_lesson_plays_to_its_end(visitor, name):
    lesson = lesson_from(name)
    visitor.go_to("Lessons").press(lesson.title)
    for number, step in enumerate(lesson.steps, start=1):
        words, scene = card_of(step, is_revealed=True), step.outcome
        expect(card(visitor)).to_contain_text(f"Step {number} of")
        expect(card(visitor)).to_contain_text(words.say)
        if step.would_tell:
            expect(visitor.h).to_have_text("–")
            expect(visitor.main.locator("table, .plotly, [type=range]")).to_have_count(0)
        if step.ask:
            answer(visitor, words.answer).sees(f"✓ Yes: {words.answer}").sees(words.explain)
        h = probability(rc.reliability(scene.system), rc.unreliability(scene.system))
        expect(visitor.h).to_have_text(h)
        assert visitor.page.url.endswith("/" if scene.page == "build" else scene.page)
        if tab := scene.view.get("tab"):
            expect(visitor.main.get_by_role("radio", name=tab, exact=True)).to_be_checked()
        if watch := scene.view.get("tab") == "Watch" and scene.view["watch"]:
            expect(visitor.main.locator(".st-key-watch select").first).to_have_value(watch)
        if scene.start:
            visitor.sees("Finished").settle()
        expect(visitor.main.get_by_role("alert")).to_have_count(0)
        answer(visitor, "Next" if number < len(lesson.steps) else "Finish")
    visitor.sees(f"{lesson.title} ✓")
    expect(visitor.h).to_have_text("0.97848")


def test_a_lesson_quotes_the_run_that_the_page_shows_and_then_gives_the_lab_back(new_visitor):
    visitor = new_visitor().arrive("variance_lab?lesson=error-bars&step=3&revealed=1")
    rows = race(visitor)
    assert list(rows) == ["Crude (CMC)", "RVR"] and rows["RVR"][3] == "✕ no"
    expect(card(visitor)).to_contain_text(f"This run gives {rows['RVR'][2].removeprefix('⚠ ')},")
    visitor.press("Methods").page.keyboard.press("Escape")  # It must not undo the next steps.
    for button in ("Next", "Reveal", "Next"):
        visitor.press(button)
    assert race(visitor.press("Start"))["Frontier"][3] == "✓ yes"
    answer(visitor, "Leave").sees("A first look").settle()
    assert [row[0] for row in visitor.table("Estimates")] == ["Crude (CMC)", "RVR", "Fishman"]
    expect(visitor.page.get_by_role("combobox", name="Samples")).to_have_value(
        "1,000,000 samples each"
    )


def test_a_lesson_keeps_the_student_s_drawing_through_a_refresh_and_in_a_new_tab(new_visitor):
    student = new_visitor().arrive().type_into("p of 3", "1").press("First lesson")
    answer(student, "0.9").sees("✕ You chose 0.9. The answer: 0.81").type_into(
        "Typed reliability of component pump", "0.5"
    )
    expect(student.h).to_have_text("0.45")
    student.page.reload()
    student.sees("You chose 0.9").settle()
    expect(student.h).to_have_text("0.45")
    expect(answer(student, "Reset the system").h).to_have_text("0.81")
    answer(student.go_to("Derivation"), "Back to What if").sees("Pin as baseline")

    other = new_visitor(beside=student).arrive()
    expect(other.h).to_have_text("0.9801")
    expect(other.page.get_by_text("New to reliability?")).to_have_count(0)
    for tab in (other.arrive("derivation?lesson=factoring&step=2").sees("Step 2 of"), student):
        expect(answer(tab, "Leave").h).to_have_text("0.9801")
        expect(card(tab)).to_have_count(0)


def test_a_lesson_leaves_the_history_the_baseline_and_the_drafts_alone(visitor, new_visitor):
    visitor.type_into("p of 3", "1").type_into("p of 1", "1").go_to("What if").press(
        "Pin as baseline"
    )
    own = visitor.h.inner_text()
    visitor.go_to("Lessons").press("Paths, cuts and critical")
    card(answer(visitor, "4")).get_by_role("button", name="Next").dblclick(delay=200)
    visitor.sees("Step 2 of 4").settle().sees("A cut is a set")
    area = visitor.go_to("Build").main.get_by_label("Drawing area")
    for key in ("n", "n", "n", "Delete"):
        area.press(key)
    expect(visitor.h).to_have_text("0.9639")
    visitor.settle().press("Drafts")
    expect(visitor.page.get_by_role("button", name="Reopen")).to_have_count(2)
    visitor.page.keyboard.press("Escape")
    expect(answer(visitor.settle(), "Leave").h).to_have_text(own)
    expect(visitor.go_to("What if").sidebar.locator("[data-change=q]")).to_contain_text("baseline")
    for h in ("0.9639", "0.9801", "0.97848"):  # What was drawn meanwhile, then the own history.
        expect(visitor.press("Undo").h).to_have_text(h)
    new_visitor(beside=visitor).arrive("what_if?lesson=none").sees('There is no lesson "none"')


def test_the_offer_of_a_lesson_can_be_hidden_for_good(visitor):
    offer = visitor.sidebar.get_by_text("New to reliability?")
    expect(offer).to_be_visible()
    visitor.press("Hide").arrive()
    expect(offer).to_have_count(0)


def test_a_lecturer_s_own_lesson_stays_text_and_travels_in_a_link(visitor, new_visitor):
    source = f"""title = '{HOSTILE}'
    [[step]]
    system = "parallel(a, b)"
    page = "what_if"
    say = '{HOSTILE}'
    ask = '{HOSTILE}?'
    choices = ['{HOSTILE}', '{{{{h}}}}']
    answer = '{{{{h}}}}'
    explain = '{HOSTILE}!'
    """
    visitor.go_to("Lessons").upload("bad.toml", source + "alpha = 1", menu="Open a lesson file")
    assert violations(visitor.sees("Step 1: alpha is a setting of")) == []
    visitor.upload("own.toml", source, menu="Open a lesson file").sees(f"{HOSTILE}?")
    assert violations(visitor) == []
    student = new_visitor(color_scheme="dark").arrive(link_of(visitor))
    answer(student, HOSTILE).sees(f"You chose {HOSTILE}. The answer: 0.99").sees(f"{HOSTILE}!")
    expect(card(student).locator("img, a, strong, .katex")).to_have_count(0)
    assert violations(student) == []


def test_a_remote_control_steps_through_a_lesson(new_visitor):
    visitor = new_visitor().arrive("what_if?lesson=reliability").press("Present")
    keys = {"PageDown": "Both must work", "ArrowRight": "Step 2 of 4", "PageUp": "Both must work"}
    for key, words in keys.items():
        visitor.page.keyboard.press(key)
        visitor.sees(words).settle()


def test_a_link_holds_the_tab_the_methods_the_seed_and_the_measure(visitor, new_visitor):
    visitor.go_to("Variance lab").press("Methods").type_into("Seed", "7")
    for method in ("Fishman", "Conditional"):
        visitor.page.get_by_test_id("stPopoverBody").get_by_text(method, exact=True).click()
        visitor.settle()
    visitor.page.keyboard.press("Escape")
    estimates = [row[:3] for row in visitor.sees("A first look").settle().table("Estimates")]
    student = new_visitor().arrive(link_of(visitor.pick("Where Q lies"))).sees("What it computes")
    assert "?" not in student.page.url
    seen = student.pick("Race").sees("A first look").settle().table("Estimates")
    assert [row[:3] for row in seen] == estimates and estimates[2][0] == "Conditional"

    student.arrive('variance_lab?tab=Strata&subset=["1","2","gone"]&strata_samples=1000')
    assert len(student.table("Strata")) == 3 and "subset=%5B%221%22%2C%222%22%5D" in link_of(
        student
    )

    visitor.go_to("What if").main.locator("select").first.select_option("raw")
    expect(student.arrive(link_of(visitor.settle())).main.locator("select").first).to_have_value(
        "raw"
    )
    student.arrive(link_of(visitor).replace("raw", "best")).sees('no measure setting "best"')
    student.arrive("what_if?lesson=reliability&step=9").sees(
        "step must be a whole number from 1 to 4"
    )


def test_a_link_to_an_exercise_leaves_the_student_s_system_alone(visitor, new_visitor):
    visitor.go_to("Practice").choose("Exercise", "Minimal cuts").type_into("Seed", "12")
    student = new_visitor().arrive().open_sample("Series").arrive(link_of(visitor))
    drawings = [
        each.main.get_by_label("Diagram of the").text_content() for each in (visitor, student)
    ]
    assert drawings[0] == drawings[1]
    expect(student.page.get_by_label("Seed", exact=True)).to_have_value("12")
    expect(student.sidebar.get_by_role("heading")).to_have_text("Series")


def test_the_qr_code_holds_the_link_where_that_fits(visitor, tmp_path):
    if not shutil.which("zbarimg"):
        (pytest.fail if os.environ.get("CI") else pytest.skip)("zbarimg is not installed")
    link = visitor.open_sample("Dodecahedron").press("Share").page.locator("pre code").inner_text()
    code = (
        visitor.press("Show it to the room")
        .page.get_by_role("dialog")
        .get_by_role("img", name="QR")
    )
    expect(code).to_be_in_viewport(ratio=1)
    code.screenshot(path=tmp_path / "code.png", animations="disabled")
    read = subprocess.run(["zbarimg", "-q", "--raw", tmp_path / "code.png"], capture_output=True)
    assert read.stdout.decode().strip() == link
    visitor.page.keyboard.press("Escape")
    visitor.settle().upload("grid.json", rc.dumps(generators.grid(12, 12))).press("Share")
    expect(visitor.page.get_by_text("too long for a QR code")).to_be_visible()


def test_the_top_bar_fits_also_in_a_presentation(visitor):
    entries = visitor.page.get_by_test_id("stTopNav").locator("a:visible, button:visible")
    titles = ["Build", "Paths and cuts", "What if", *driver.MENUS]
    expect(entries).to_have_text(titles)
    visitor.press("Present")
    expect(entries).to_have_text(titles)
    last, h = entries.last.bounding_box(), visitor.page.locator("[data-value=h]:visible")
    assert last["x"] + last["width"] < h.bounding_box()["x"]
