"""The Sensitivity curve page, for a student who has the paper open."""

import networkx as nx
import pytest
from playwright.sync_api import expect

import reliacore as rc
from tests import reference
from tests.browser.test_access import violations
from tests.browser.test_walk import check

pytestmark = pytest.mark.slow

FOLD = "More from Fishman's paper"
GAIN, COUNTS, WORST, BAND = VIEWS = [
    "Gain (eq. 8, 21–25)",
    "Counts (section 6)",
    "Worst case (table 1)",
    "Band (eq. 52, 53)",
]


def test_the_example_gives_the_papers_numbers(visitor):
    visitor.go_to("Sensitivity curve").press("The 1987 example").sees("Finished: 1,048,576")
    visitor.sees("3 paths: {3, 9, 18, 27, 28}").pick(FOLD).sees("(exact: 100,000)")
    visitor.sees("Equations 24 and 25")
    assert visitor.table("Variance ratios")[0][:2] == ["0.8", "5.15"]

    counts = {row[0]: row for row in visitor.pick(COUNTS).table("Counts and coefficients")}
    assert sum(int(n.replace(",", "")) for row in counts.values() for n in row[1:3]) == 2**20
    low, high = map(float, counts["20"][-2].split(" to "))
    assert low < float(counts["20"][-1]) == pytest.approx(24853473 / 30045015, rel=1e-5)
    assert high > float(counts["20"][-1])
    assert not violations(visitor)

    rows = {row[0]: row[1:3] for row in visitor.pick(WORST).table("Worst cases")}
    assert (len(rows), rows["0.5"], rows["0.8"]) == (25, ["380.1", "0.89"], ["0.03234", "0.84"])

    for limits in visitor.pick(BAND).table("The band")[10][1:]:
        low, high = map(float, limits.split(" to "))
        assert low < reference.DODECAHEDRON_Q[0.1] < high
    assert "every p, eq. 53" in visitor.traces("The width, by where it must hold")

    visitor.open_sample("Bridge").sees("2 paths: {1, 4}, {2, 5}")
    expect(visitor.main.get_by_role("alert")).to_have_count(0)


def test_own_sets_are_checked_lit_and_used(visitor):
    visitor.go_to("Sensitivity curve").pick("My own").type_into("My own paths", "{1,4}, {2,3}")
    visitor.sees("Path 2, {2, 3}, is not a path")
    expect(visitor.page.get_by_label("My own paths")).to_have_value("{1,4}, {2,3}")
    visitor.type_into("My own paths", "{1,3,5}").sees("1 path: {1, 3, 5}")
    drawing = visitor.main.get_by_role("group", name="Diagram of the system")
    expect(drawing.get_by_text("path 1")).to_have_count(3)

    visitor.pick("Disjoint cuts").type_into("My own cuts", "{2,3,4}").sees("1 cut: {2, 3, 4}")
    visitor.go_to("Build").go_to("Sensitivity curve").press("Start").sees("Finished")
    outline = visitor.traces("Q along the curve")["Q<sub>min</sub> to Q<sub>max</sub>"]["y"]
    assert (outline[0], outline[-1]) == pytest.approx((1 - 0.8**3, 0.2**3))
    visitor.pick("Repeat this run in Python").sees("paths='{1,3,5}', cuts='{2,3,4}'")
    visitor.pick("Disjoint paths")
    expect(visitor.page.get_by_label("My own paths")).to_have_value("{1,3,5}")


def test_edges_can_be_typed_as_they_are_labelled_and_markup_stays_text(visitor):
    ring = nx.cycle_graph(["Oslo", "Bergen", "Bodø", "Alta"])
    edges = [rc.Edge(*ends, f"e{at}") for at, ends in enumerate(ring.edges)]
    components = [rc.Component(edge.component, p=0.9, type="<b>$x$") for edge in edges]
    system = rc.System(rc.Network(["Oslo", "Bodø"], edges), components)
    visitor.upload("ring.json", rc.dumps(system)).go_to("Sensitivity curve").pick("My own")
    visitor.type_into("My own paths", "{<i>**a**}").sees('names "<i>**a**"')
    visitor.type_into("My own paths", "{oslo-bergen, Bergen – Bodø}")
    visitor.sees("1 path: {Oslo – Bergen, Bergen – Bodø}").press("Start").sees("Finished")
    visitor.settle().pick(FOLD).pick(COUNTS).sees("z of <b>$x$")


@pytest.mark.parametrize("sample", ["series", "cooling_water"])
def test_every_view_of_a_system_with_no_gap_or_with_types(visitor, sample):
    visitor.open_sample(rc.load_sample(sample).name).go_to("Sensitivity curve")
    visitor.press("Start").sees("Finished").settle().pick(FOLD)
    for view in VIEWS:
        check(visitor.pick(view), view)


def test_the_example_overrides_settings_that_were_typed_in_the_menu(visitor):
    visitor.go_to("Sensitivity curve").press("Curve").type_into("Seed", "7")
    visitor.page.get_by_label("From", exact=True).fill("0.5")
    visitor.main.get_by_role("heading", level=1).click()  # Enters the number and shuts the menu.
    visitor.settle().press("Start").sees("Finished")
    assert visitor.traces("Q along the curve")["estimate"]["x"][0] == 0.5
    visitor.press("The 1987 example").sees("Finished").settle().pick(FOLD).sees("Equation 22")
    assert visitor.traces("Q along the curve")["estimate"]["x"][0] == 0.8
    visitor.pick("Repeat this run in Python").sees("rng=7").press("Curve")
    expect(visitor.page.get_by_label("From", exact=True)).to_have_value("0.8")
    expect(visitor.page.get_by_label("Seed", exact=True)).to_have_value("7")
