"""Sheets in a browser and on paper, and the page that offers them and the handout."""

import re
from types import SimpleNamespace

import pytest
from playwright.sync_api import expect

import reliacore as rc
from dashboard.teaching.handout import handout
from dashboard.teaching.sheets import sheets
from dashboard.teaching.sheets.document import exercises_of, solutions_of
from dashboard.teaching.sheets.writers.html import as_html
from dashboard.teaching.sheets.writers.latex import as_latex
from tests.browser.test_access import violations
from tests.dashboard.teaching.test_sheets_files import HOSTILE, named
from tests.systems import k_out_of_n

pytestmark = pytest.mark.slow


@pytest.fixture
def open_sheet(browser, tmp_path):
    pages, requests = [], []

    def open_file(papers, **options):
        (path := tmp_path / "sheet.html").write_bytes(as_html(papers).encode())
        pages.append(page := browser.new_page(**options))
        page.on("request", lambda r: r.is_navigation_request() or requests.append(r.url))
        page.goto(path.as_uri())
        return page

    yield open_file
    for page in pages:
        page.close()
    assert requests == []


def test_without_javascript_each_variant_prints_on_one_leaf_of_a4(open_sheet):
    made = [sheet for level in rc.Exercise.LEVELS for sheet in sheets(3, level, 2)]
    page = open_sheet([*map(exercises_of, made)], java_script_enabled=False, offline=True)
    expect(page.locator("h1 small")).to_have_text([sheet.label for sheet in made])
    expect(page.get_by_role("img")).to_have_count(2 * len(made))
    assert "\\" not in page.locator("main").inner_text()
    sizes = re.findall(rb"/MediaBox \[0 0 (\d+)\S* (\d+)", page.pdf(prefer_css_page_size=True))
    assert len(sizes) == 2 * len(made) and set(sizes) <= {(b"594", b"841"), (b"595", b"841")}


def test_names_stay_text_and_the_solutions_fit_a_phone_and_pass_axe(open_sheet):
    papers = [solutions_of(sheets(1, "hard", 1, named(HOSTILE))[0])]
    page = open_sheet(papers, viewport={"width": 390, "height": 740}, bypass_csp=True)
    shown = page.locator("dd").all_text_contents()
    assert [shown[at] for at in (0, 2, 3, 7)] == [HOSTILE[at] for at in (0, 2, 3, 7)]
    assert page.locator("img, script").count() == 0
    assert page.evaluate("document.documentElement.scrollWidth") == 390
    assert violations(SimpleNamespace(page=page)) == []


def test_the_page_offers_what_the_settings_ask_for(visitor):
    visitor.go_to("Sheets and handout").type_into("Seed", "5").type_into("Variants", "2")
    made = sheets(5, "easy", 2)
    preview = visitor.choose("Level", "Easy").page.frame_locator("iframe")
    expect(preview.locator("h1")).to_have_text(f"System reliability: exercises {made[0].label}")
    assert visitor.download("Exercises, HTML").decode() == as_html([*map(exercises_of, made)])
    assert visitor.download("Solutions, LaTeX").decode() == as_latex([*map(solutions_of, made)])

    visitor.pick("The current system").pick("Solutions")
    expect(preview.get_by_text("Minimal paths: {1, 4}, {2, 5}")).to_be_visible()
    visitor.pick("Handout")
    expect(preview.locator("[data-value=h]")).to_have_text("0.97848")
    assert preview.locator("body").evaluate("() => origin") == "null"
    assert visitor.download("Download the handout").decode() == handout(rc.load_sample("bridge"))

    visitor.open_sample("Dodecahedron")
    expect(preview.locator("#paths h2")).to_have_text("780 minimal paths")
    visitor.pick("Exercise sheets").sees("up to 11 components, and this system has 30")
    expect(visitor.main.get_by_role("button", name="Exercises, HTML")).to_have_count(0)


def test_an_unfinished_drawing_stops_only_what_needs_it(visitor):
    visitor.press("New").go_to("Sheets and handout")
    assert b"Variant C" in visitor.download("Exercises, LaTeX")
    visitor.pick("The current system").sees("The network is empty")
    visitor.pick("Handout").sees("The network is empty")


def test_a_handout_that_is_too_large_is_refused_on_the_page(visitor):
    visitor.upload("long.json", rc.dumps(k_out_of_n(301, 301, p=0.999), "json"))
    visitor.go_to("Sheets and handout").pick("Handout")
    visitor.sees("up to 300 components, and this system has 301")
    expect(visitor.main.get_by_role("button", name="Download the handout")).to_have_count(0)
