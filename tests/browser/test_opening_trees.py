"""An Open-PSA file on its way in and out."""

import math

import pytest
from playwright.sync_api import expect

import reliacore as rc
from tests.browser.test_access import violations
from tests.browser.test_editor import saved
from tests.formats.open_psa.trees import TWO_TOPS, event, gate, model, tag, uses
from tests.systems import close

pytestmark = pytest.mark.slow


def test_it_asks_for_the_top_gate_the_mission_time_and_what_is_missing(visitor):
    visitor.upload("tree.xml", TWO_TOPS).sees("The file has 2 top gates")
    expect(visitor.main.get_by_role("button", name="Open it")).to_be_disabled()
    visitor.choose("Which is the top event?", "both").sees("1 gate and 2 basic events")
    visitor.sees("taken as 8,760 hours").sees('is left out: "either", "b"')
    visitor.type_into("Mission time, in hours", "-1").sees("hours above 0")
    visitor.type_into("Mission time, in hours", "100")
    visitor.type_into("Failure probability for the 1 event without one", "1e-3")
    assert violations(visitor) == []
    system = rc.loads(visitor.press("Open it").press("Export").download("Open-PSA fault tree"))
    assert rc.unreliability(system) == close(1e-3 * -math.expm1(-0.01))


def test_a_refusal_changes_nothing_and_two_files_make_one_tree(visitor):
    visitor.upload("not.xml", model(gate("top", tag("not", uses("a"))), event("a", 0.1)))
    expect(visitor.sees('Line 2: Gate "top" uses NOT').h).to_have_text("0.97848")
    tree = model(gate("top", uses("a"))).encode()
    visitor.upload("data.xml", model(event("a", 0.25)), more=[("tree.xml", tree)])
    expect(visitor.sees("Every q is 0.25").press("Open it").h).to_have_text("0.75")
    assert saved(visitor).structure.top == "top"
