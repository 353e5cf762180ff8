"""The handout, opened from disk with no network, against the library."""

import math
import random
from types import SimpleNamespace

import pytest
from playwright.sync_api import expect

import reliacore as rc
from dashboard.teaching.handout import handout, size
from dashboard.ui import numbers
from tests.browser.test_access import violations
from tests.systems import mixed_systems

HOSTILE = [
    "</script><script>window.hacked = 1</script>",
    '<img src="missing.png" onerror="window.hacked = 1">',
    "<!--<script>",
    "__proto__",
    "constructor",
    "$data ${title} `a` \\u003c &amp; \"'",
    "水泵 🚰 \u2028 مضخة",
    "W" * 300,
]
_ROWS = """() => [...document.querySelectorAll(".row:not(.group)")].map((row) =>
    [row.firstChild.textContent, row.querySelector(".importance").textContent])"""


@pytest.fixture
def open_handout(browser, tmp_path):
    """Also holds every handout to no request, no error and nothing that its policy blocks."""
    pages, trouble = [], []

    def open_file(system, **options):
        path = tmp_path / f"{len(pages)}.html"
        path.write_bytes(handout(system).encode())
        if options or not pages:
            page = browser.new_page(**{"viewport": {"width": 1280, "height": 720}} | options)
            page.on("pageerror", lambda error: trouble.append(str(error)))
            page.on("console", lambda line: line.type == "error" and trouble.append(line.text))
            page.on("request", lambda r: r.is_navigation_request() or trouble.append(r.url))
            page.context.set_offline(True)
        else:
            page = pages[-1]
        pages.append(page)
        page.goto(path.as_uri())
        expect(page.locator("main")).to_be_visible()
        return page

    yield open_file
    for page in pages:
        page.close()
    assert trouble == []


def is_shown_as(text, value, digits):
    if not math.isfinite(value):
        return text == numbers.number(value)
    return math.isclose(float(text), value, rel_tol=0.5001 * 10 ** (1 - digits))


def check_numbers(page, system):
    """What is on the page, to all the digits that it shows."""
    h, q = rc.reliability(system), rc.unreliability(system)
    for letter, value, rest in (("h", h, q), ("q", q, h)):
        text = page.locator(f"[data-value={letter}]").text_content()
        if text.startswith("1 − "):
            assert is_shown_as(text[4:], rest, 4)
        else:
            assert is_shown_as(text, value, 6) and (text != "1" or rest == 0)
    for key, column in rc.importance(system).items():
        page.locator("#measure").select_option(key)
        shown = dict(page.evaluate(_ROWS))
        assert shown.keys() == system.components.keys()
        assert [n for n, value in column.items() if not is_shown_as(shown[n], value, 4)] == [], key


def type_in(page, whom, entry):
    field = page.get_by_label(f"Typed reliability of {whom}", exact=True)
    field.fill(entry)
    field.press("Enter")


def marked(page, state):
    parts = page.locator(f"[data-component][data-state={state}]").all()
    return {part.get_attribute("data-component") for part in parts}


def test_sliders_give_the_library_s_numbers_and_rare_failures_keep_their_digits(open_handout):
    bridge = rc.load_sample("bridge")
    page = open_handout(bridge)
    page.get_by_role("slider", name="component 3").press("ArrowLeft")
    check_numbers(page, bridge.with_probabilities(p={"3": 0.89}))
    type_in(page, "all components", "1 - 1e-12")
    expect(page.locator("dd")).to_have_text(["1 − 2e-24", "2e-24"])
    expect(page.locator("#spoken")).to_have_text("h is 1 − 2e-24, and Q is 2e-24.")
    expect(page.locator("#paths button").first).to_have_text("{1, 4}1 − 2e-12")
    expect(page.locator("#cuts button").last).to_have_text("{2, 3, 4}1e-36")
    check_numbers(page, bridge.with_probabilities(q=1e-12))
    type_in(page, "component 1", "1.5")
    expect(page.get_by_role("alert")).to_contain_text('"1.5" is not a probability')
    page.get_by_role("button", name="Reset").click()
    expect(page.locator("dd")).to_have_text(["0.97848", "0.02152"])
    expect(page.locator("#caption")).to_have_text("Most important now: 1, 2, 4, 5.")


@pytest.mark.slow
def test_every_kind_of_system_is_right_and_its_sets_light_up(open_handout):
    chance, one = random.Random(3), [rc.Component("a", p=0.9)]
    twins = [rc.Edge("s", "t", "a"), rc.Edge("t", "s", "b", True), rc.Edge("s", "s", "a")]
    kinds = [
        *map(rc.load_sample, ["six_blocks", "five_components", "cooling_water", "common_cause"]),
        rc.from_cuts([["a", "b"], ["b", "c"]], p=0.7),
        rc.System(rc.Network("st", twins), [*one, rc.Component("b", p=0)]),
        rc.System(rc.Network("st", [rc.Edge("s", "m", "a")], [rc.Node("t")]), one),
        rc.System(rc.Network("st", [rc.Edge("s", "t")]), []),
        rc.System(rc.Paths([[]]), one),
        rc.System(rc.Cuts([[]]), one),
        *(mixed_systems(chance) for _ in range(6)),
    ]
    for system in kinds:
        page = open_handout(system)
        check_numbers(page, system)
        for kind, state in (("paths", "lit"), ("cuts", "failed")):
            family = getattr(rc, f"minimal_{kind}")(system)
            expect(page.locator(f"#{kind} h2")).to_contain_text(f"{family.count:,} minimal")
            assert ("Only 100" in page.locator(f"#{kind} p").inner_text()) == (family.count > 100)
            for members, _, probability in family.table(100).tail(1).to_numpy():
                (button := page.locator(f"#{kind} button").last).click()
                assert is_shown_as(button.locator("span").last.inner_text(), probability, 6)
                if not page.locator(".map").count():
                    assert marked(page, state) == set(members)
        if len(system.components) > 1:
            type_in(page, "all components", "q = 1e-9")
            check_numbers(page, system.with_probabilities(q=1e-9))


@pytest.mark.slow
def test_a_power_grid_near_the_limit_works(open_handout):
    system = rc.load_sample("island_grid")
    page = open_handout(system)
    type_in(page, "type subsea", "0.5")
    q = rc.unreliability(system.with_probabilities(p={"subsea": 0.5}))
    expect(page.locator("[data-value=q]")).to_have_text(numbers.number(q))
    page.locator("#cuts button").first.click()
    strokes = page.locator(".map .stroke.marked").all()
    assert sum(each.get_attribute("d").count("M") for each in strokes) == 2


@pytest.mark.slow
def test_the_limit_counts_what_the_evaluator_builds(visitor, monkeypatch):
    decisions = rc.decision_diagram(rc.load_sample("dodecahedron"))
    pairs = visitor.page.evaluate(
        """async (decisions) => {
            const { Evaluator } = await import("/reliacore/widgets/what_if/evaluator.js");
            return Evaluator.of(decisions).critical.levels.reduce((n, l) => n + l.length / 2, 0);
        }""",
        decisions,
    )
    monkeypatch.setattr(size, "MOST_PAIRS", pairs)
    assert size.checked_decisions(rc.load_sample("dodecahedron")) == decisions
    monkeypatch.setattr(size, "MOST_PAIRS", pairs - 1)
    with pytest.raises(rc.TooLargeError):
        size.checked_decisions(rc.load_sample("dodecahedron"))


def hostile_system():
    ends = ["s<b>", "</title>", "__proto__"]
    edges = [rc.Edge(ends[at % 2], ends[at % 2 + 1], name) for at, name in enumerate(HOSTILE[1:])]
    return rc.System(
        rc.Network(ends[::2], edges),
        [rc.Component(n, p=0.5 + at / 20, type=HOSTILE[at % 2]) for at, n in enumerate(HOSTILE)],
        common_causes={HOSTILE[0]: HOSTILE[1:3]},
        name="</title>" + HOSTILE[0] + " $script",
        description=HOSTILE[1] + "\ud800",
    )


def test_hostile_names_stay_text(open_handout):
    system = hostile_system()
    page = open_handout(system, viewport={"width": 360, "height": 740})
    assert page.title() == page.locator("h1").text_content() == system.name
    assert page.locator(".description").text_content() == HOSTILE[1] + "?"
    check_numbers(page, system)
    page.locator("#cuts button", has_text="__proto__").first.click()
    assert "__proto__" in marked(page, "failed")
    assert page.locator("img").count() == 0 and page.locator("script").count() == 2
    assert page.evaluate("[window.hacked, document.documentElement.scrollWidth]") == [None, 360]


def test_its_policy_stops_any_other_script(browser, tmp_path):
    page, path = browser.new_page(), tmp_path / "changed.html"
    text = handout(rc.load_sample("bridge"))
    path.write_bytes(text.replace("</body>", "<script>window.ran = 1</script></body>").encode())
    page.goto(path.as_uri())
    expect(page.locator("[data-value=h]")).to_have_text("0.97848")
    assert page.evaluate("window.ran") is None
    page.close()


@pytest.mark.slow
def test_it_works_by_keyboard_alone(open_handout):
    page = open_handout(rc.load_sample("bridge"))
    page.get_by_label("Typed reliability of component 5").focus()
    for key in ("Tab", "Tab", "End", "ArrowUp", "Enter"):
        page.keyboard.press(key)
    assert marked(page, "failed") == {"1", "3", "5"}
    expect(page.locator("#caption")).to_contain_text("{1, 3, 5}: once these have failed")
    page.keyboard.press("Space")
    assert marked(page, "failed") == set()


@pytest.mark.slow
@pytest.mark.parametrize(
    ("scheme", "sample", "width"),
    [("light", "cooling_water", 1280), ("dark", "dodecahedron", 1280), ("dark", "bridge", 360)],
)
def test_axe_finds_nothing_and_the_answer_stays_in_view(open_handout, scheme, sample, width):
    options = {"color_scheme": scheme, "viewport": {"width": width, "height": 720}}
    page = open_handout(rc.load_sample(sample), bypass_csp=True, **options)  # For axe itself.
    assert violations(SimpleNamespace(page=page)) == []
    page.locator("#cuts button").last.click()
    expect(page.locator("[data-value=h]")).to_be_in_viewport()
    expect(page.locator(".canvas")).to_be_in_viewport(ratio=0.95)
    page.evaluate("scrollTo(0, 0)")
    assert violations(SimpleNamespace(page=page)) == []
