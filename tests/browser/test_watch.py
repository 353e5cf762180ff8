import re

import pytest
from playwright.sync_api import expect

import reliacore as rc
from dashboard.session import generators

pytestmark = pytest.mark.slow
BRIDGE = rc.load_sample("bridge")


def lane(visitor, name):
    return visitor.main.get_by_role("region", name=name, exact=True)


def watching(visitor, programme=None):
    visitor.go_to("Variance lab").pick("Watch")
    if programme:
        visitor.main.get_by_label("Methods to watch").select_option(programme)
    return visitor.settle()


def expect_marked(region, state, names):
    region.wait_for()
    for name in names:
        expect(region.locator(f'[data-component="{name}"][data-state={state}]')).to_be_attached()
    expect(region.locator(f"[data-component][data-state={state}]")).to_have_count(len(names))


def test_the_three_show_the_library_s_own_samples_step_by_step(visitor):
    rvr, fishman = lane(watching(visitor), "RVR"), lane(visitor, "Fishman")
    expect_marked(fishman, "failed", rc.Samples(BRIDGE, "fishman", 1).one().failed)
    assert [fishman.locator(part).count() for part in (".band", ".cut-line")] == [2, 2]
    *steps, last = rc.rvr_steps(BRIDGE, 1)
    for at, step in enumerate(steps):
        expect(rvr.locator(".node")).to_have_count(4 - at)
        expect_marked(rvr, "cut", step.cut)
        expect(rvr.locator(".outcome")).to_have_text(f"banked {step.total:.3g}")
        expect_marked(lane(visitor.press("Step"), "RVR"), "lit", [step.drawn])
        visitor.press("Step")
    expect(rvr.locator(".outcome")).to_have_text(f"value {last.total:.3g}")
    expect(rvr.locator(".summary")).to_contain_text("1 sample ·")
    visitor.press("Back")
    expect(rvr.locator(".summary")).to_have_text("The first sample is under way")
    visitor.choose("q of every component", "0.2")
    expect(rvr.locator(".outcome")).to_have_text("banked 0.04")


def test_at_full_speed_the_piles_have_the_true_mean_and_spread(visitor):
    watching(visitor).main.get_by_label("Speed").press("End")
    visitor.main.get_by_role("button", name="Play").click()
    expect(lane(visitor, "RVR").locator(".summary")).to_contain_text("M samples")
    visitor.press("Pause")
    for method, name in (("crude", "Crude (CMC)"), ("rvr", "RVR"), ("fishman", "Fishman")):
        summary = lane(visitor, name).locator(".summary").inner_text()
        mean, spread = map(float, re.findall(r"(?:mean|SD) (\S+)", summary))
        assert mean == pytest.approx(0.02152, rel=0.04)
        assert spread**2 == pytest.approx(rc.exact_variance(BRIDGE, method).variance, rel=0.15)
    places = visitor.main.locator(".truth").evaluate_all("all => all.map((q) => q.getBBox().x)")
    assert places == pytest.approx([places[0]] * 3, abs=0.1)
    expect(lane(visitor.press("Clear"), "Fishman").locator(".summary")).to_contain_text("1 sample ")


def test_conditional_and_frontier_have_their_steps(visitor):
    conditional = lane(watching(visitor, "Conditional"), "Conditional")
    failed = rc.Samples(BRIDGE, "conditional", 1).one().failed
    expect_marked(conditional, "failed", failed)
    expect(conditional.locator("tr.now td").first).to_have_text(str(len(failed)))

    visitor.main.get_by_label("Methods to watch").select_option("Frontier, 8 states")
    frontier = lane(visitor.settle(), "Frontier")
    for _ in range(4):
        visitor.press("Step")
    expect(frontier.locator(".outcome")).to_have_text("value 0.0215")  # Wide enough to be exact.
    steps = rc.Samples(BRIDGE, "frontier", 1, width=8).one().steps
    expect(frontier.locator(".state")).to_have_count(sum(len(step.weights) for step in steps))


def test_a_system_too_large_to_watch_offers_the_dodecahedron(visitor):
    visitor.upload("chain.json", rc.dumps(generators.ladder(600)))
    watching(visitor).sees("single samples cannot be told apart").press("Watch them on the")
    expect(lane(visitor, "RVR").locator(".outcome")).to_have_text("banked 0.001")
