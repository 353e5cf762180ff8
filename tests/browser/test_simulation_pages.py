import io

import pandas as pd
import pytest
from playwright.sync_api import expect

import reliacore as rc
from benchmarks.networks import network
from tests import reference

pytestmark = pytest.mark.slow


def tick(visitor, popover, *labels):
    visitor.press(popover)
    for label in labels:
        visitor.page.get_by_test_id("stPopoverBody").get_by_text(label).first.click()
        visitor.settle()
    visitor.page.keyboard.press("Escape")
    return visitor.settle()


def test_five_methods_race_for_equal_time_and_the_python_repeats_the_run(visitor, capsys):
    tick(visitor.go_to("Variance lab"), "Methods, cut", "Conditional", "Zero-variance", "likeliest")
    visitor.choose("Terms", "Equal time").choose("Time", "0.1 s").press("Start").sees("Finished")
    assert len(visitor.table("Estimates")) == 5
    assert {"RVR, exact", "RVR's bound"} <= visitor.traces("Variance ratio").keys()
    results = pd.read_csv(
        io.BytesIO(visitor.download("Results as CSV")), dtype={"unreliability": str}
    )
    assert (results.seconds >= 0.1).all()
    assert (set(results.seed), results.cut_rule[1]) == ({1}, "likeliest")

    exec(visitor.pick("Repeat this run in Python").main.locator("pre code").inner_text(), {})
    printed = capsys.readouterr().out
    assert all(f"unreliability={value}," in printed for value in results.unreliability)


def test_a_collapsed_variance_is_marked(visitor):
    visitor.open_sample("Dodecahedron").go_to("What if")
    visitor.type_into("Typed reliability of all components", "0.999").go_to("Variance lab")
    visitor.choose("Samples", "10,000 ").press("Start").sees("Finished")
    visitor.sees("RVR: The interval misses Q, which is proved").sees("Use the frontier method")
    marked = {
        row[0]: ["⚠" in cell for cell in (row[2], row[4])] for row in visitor.table("Estimates")
    }
    assert marked == {"Crude (CMC)": [False, False], "RVR": [True, True], "Fishman": [False, False]}
    assert visitor.traces("Variance ratio")["RVR"]["marker"]["symbol"][-1] == "x-thin-open"


def test_one_rvr_sample_step_by_step(visitor):
    visitor.go_to("Variance lab").pick("One RVR sample").sees(
        "cut {1, 2} fails with probability 0.01"
    )
    expect(visitor.main.locator("[data-component][data-state=cut]")).to_have_count(2)
    visitor.press("Next step").sees("step 2 of").press("To the end").sees("surely works")
    expected = rc.rvr_steps(rc.load_sample("bridge"), 1)[-1].total
    assert float(visitor.table("Steps")[-1][3]) == pytest.approx(expected, rel=1e-5)


def test_histograms_the_sweep_and_the_strata(visitor):
    visitor.go_to("Variance lab").pick("Repeated runs").press("Start").sees("Finished")
    piles = visitor.traces("How repeated estimates")
    assert [sum(pile["y"]) for pile in piles.values()] == [300] * 3
    width = {name: max(pile["x"]) - min(pile["x"]) for name, pile in piles.items()}
    assert width["Crude (CMC)"] > 10 * width["RVR"]

    visitor.pick("Rarer failures").press("Start").sees("Finished")
    rows = visitor.table("What 1% error needs")
    assert [row[0] for row in rows] == ["0.1", "0.01", "0.001", "0.0001", "1e-5", "1e-6"]
    assert rows[-1][1].startswith("5e15")  # 1 / (Q × 0.01²), with Q = 2e-12

    assert [row[4] for row in visitor.pick("Strata").table("Strata")] == [
        "0",
        "0",
        "0.2",
        "0.8",
        "1",
        "1",
    ]


def test_the_1987_example_then_a_poor_sampling_point(visitor):
    visitor.go_to("Sensitivity curve").press("The 1987 example").sees("Finished: 1,048,576")
    visitor.sees("Sampled at p = 0.8.").sees("3 paths:")
    estimates = visitor.traces("Q along the curve")["estimate"]
    assert estimates["y"][10] == pytest.approx(reference.DODECAHEDRON_Q[0.1], rel=0.02)
    assert {"a, exact", "best mix", "Fishman at each p"} <= visitor.traces("Variance ratio").keys()
    visitor.main.get_by_role("slider", name="Read off any p").press("ArrowRight")
    visitor.sees("There, Q ≈ 0.003")

    visitor.choose("Sampling point", "My own").sees("have changed since the last run")
    visitor.press("Start").sees("too few samples carry the weight")
    visitor.type_into("Own sampling point", "1").press("Start").sees("strictly between 0 and 1")


def test_the_lab_gets_a_network_past_the_exact_budget_right(visitor):
    visitor.upload("torus.json", rc.dumps(network("torus 15 15 all", 0.01))).go_to("Variance lab")
    visitor.sees("Proved: Q is from 2.250").choose("Samples", "10,000 ").press("Start")
    rows = {row[0]: row for row in visitor.sees("Finished").table("Estimates")}
    assert "⚠" in rows["RVR"][2]
    low, high = map(float, rows["Frontier"][2].split(" to "))
    assert (low, high) == pytest.approx((2.2504e-6,) * 2, rel=0.01)
