"""The joint law, Natvig's E[Z], the split of the variance, and one-step RVR."""

import io

import pandas as pd
import pytest
from playwright.sync_api import expect

import reliacore as rc
from tests.browser.test_simulation_pages import tick
from tests.browser.test_walk import check

pytestmark = pytest.mark.slow


def verdicts(visitor):
    return "".join(row[3][0] for row in visitor.table("Bounds under the law"))


def test_a_joint_law_is_typed_kept_and_judged(visitor):
    visitor.go_to("Bounds and dependence").pick("Joint law").sees("this system has 5")
    assert verdicts(visitor.sees("Associated:").sees("h = 0.972.")) == "✓✓✓✓✓✓"
    visitor.choose("Law to start from", "Not associated").sees("“1 works” and “2 works”")
    assert verdicts(visitor) == "✓✓✕✕✕✕"

    visitor.type_into("Probability of 0 0 0", "half").sees('"half" is not a probability')
    visitor.type_into("Probability of 0 0 0", "0,25").sees("0.25 too much")
    visitor.pick("Bounds").pick("Joint law").press("Scale them").sees("h = 0.8.")
    law = pd.read_csv(io.BytesIO(visitor.download("Law as CSV")))
    assert law.iloc[0].tolist() == [0, 0, 0, pytest.approx(0.2)]
    visitor.press("Start again").sees("h = 1.")
    expect(visitor.h).to_have_text("0.97848")  # The visitor's own system is untouched.


def test_a_joint_law_of_awkward_systems(visitor):
    names = ["<b>a</b>", "**b** $x$", "![](/x.png)"]
    marked_up = rc.from_paths([names[:2], names[2:]], p={names[0]: 1, names[1]: 0.5, names[2]: 0})
    visitor.upload("a.json", rc.dumps(marked_up)).go_to("Bounds and dependence").pick("Joint law")
    visitor.choose("Law to start from", "Not associated").sees("“![](/x.png) works” and “**b** $x$")
    for system in (marked_up, rc.from_paths([["a"]], q=1e-12), rc.from_paths([[]])):
        visitor.go_to("Build").upload("a.json", rc.dumps(system))
        check(visitor.go_to("Bounds and dependence").sees("Under this law"), system)


def test_natvigs_measure_before_it_is_normalised(visitor):
    visitor.go_to("Lifetimes").type_into("Rate", "1").press("Apply").pick("Importance")
    visitor.pick("Natvig before normalising").sees("0.816667")  # For exponential laws, the MTTF.
    assert visitor.table("Lifetime importance")[-1] == ["3", "0.0666667", "0.0639456", "0.0522222"]
    assert visitor.traces("The mean life")["E[Z]"]["y"][2] == pytest.approx(47 / 900)


def test_a_subset_and_proportional_allocation_split_the_variance(visitor, capsys):
    visitor.go_to("Variance lab").pick("Strata").choose("Allocation", "In proportion")
    visitor.choose("Components that S counts", "3").page.keyboard.press("Escape")
    within, _ = visitor.settle().traces("Var(φ)").values()
    # Given 3 works Q is 0.0199, and given that it has failed 0.0361.
    by_hand = 0.9 * 0.0199 * 0.9801 + 0.1 * 0.0361 * 0.9639, 0.16 * (0.0729 + 0.0081)
    assert within["x"] == pytest.approx([each / (0.02152 * 0.97848) for each in by_hand])
    samples = visitor.table("Strata")[0][2].replace(",", "")
    exec(visitor.pick("Repeat this run in Python").main.locator("pre code").inner_text(), {})
    assert samples in capsys.readouterr().out and abs(int(samples) - 90_000) < 9

    # This system has no component 3, and at this q nearly all of Q is in a stratum of N P < 0.5.
    visitor.open_sample("Cooling water").choose("q of every component", "1e-6")
    visitor.choose("Samples", "1,000 ").sees("Its 95% interval is")
    check(visitor.sees("S is how many components work").sees("would miss 100% of Q"), "Strata")


def test_one_step_rvr_is_itself_on_every_tab(visitor):
    tick(visitor.go_to("Variance lab"), "Methods", "One-step RVR").sees("A first look").settle()
    traces = visitor.traces("Variance ratio")
    assert traces["One-step RVR, exact"]["y"] == pytest.approx(
        traces["RVR's guaranteed least"]["y"]
    )
    results = pd.read_csv(io.BytesIO(visitor.download("Results as CSV")))
    assert list(results.method[results.steps == 1]) == ["rvr"]
    visitor.pick("Watch").sees("RVR takes all its steps here")
    row = visitor.pick("Where Q lies").table("Where Q lies")[2]
    assert (row[0], *row[2:]) == ("One-step RVR", "0.01", "0.99", "1 in 86")
    visitor.pick("Repeated runs").sees("for One-step RVR")
