import io

import pandas as pd
import pytest
from playwright.sync_api import expect
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg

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
    tick(visitor.go_to("Variance lab"), "Methods", "Conditional", "Zero-variance", "likeliest")
    visitor.choose("Terms", "Equal time").choose("Time", "0.1 s").press("Start").sees("Finished")
    assert len(visitor.table("Estimates")) == 5
    assert {"RVR, exact", "RVR's guaranteed least"} <= visitor.traces("Variance ratio").keys()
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
        row[0]: ["⚠" in cell for cell in (row[2], row[5])] for row in visitor.table("Estimates")
    }
    assert marked == {"Crude (CMC)": [False, False], "RVR": [True, True], "Fishman": [False, False]}
    assert visitor.traces("Variance ratio")["RVR"]["marker"]["symbol"][-1] == "x-thin-open"


def test_the_lab_opens_on_a_race_and_keeps_the_last_one_as_a_faint_trace(visitor):
    visitor.go_to("Variance lab").sees("A first look: 100,000").settle()
    ratio = rc.exact_variance(rc.load_sample("bridge"), "rvr").ratio
    assert f"{ratio:.2g}" == "3.1e+03"
    visitor.sees("3,100 times fewer samples than crude").sees("One 95% interval in 20")
    assert [row[3] for row in visitor.table("Estimates")] == ["✓ yes"] * 3

    visitor.choose("q of every component", "0.01").sees("Exact Q = 0.00020195")
    visitor.sees("A first look").sees("last race, q = 0.1").settle()
    traces = visitor.traces("Variance ratio")
    assert traces["RVR, last race"]["y"][-1] == pytest.approx(ratio, rel=0.05)
    assert "RVR, last race" not in visitor.traces("Estimates")  # That was another Q.
    expect(visitor.press("Dodecahedron").q).to_have_text("2.06189e-6")
    expect(visitor.press("Switch back").press("Undo").press("Undo").press("Undo").q).to_have_text(
        "0.02152"
    )


def test_uneven_probabilities_come_back_after_a_common_q(visitor):
    visitor.open_sample("Cooling water").go_to("Variance lab").choose("q of every component", "0.5")
    expect(visitor.q).not_to_have_text("0.00210002")
    expect(visitor.choose("q of every component", "as given").q).to_have_text("0.00210002")


# Whenever the status changes, compares it with the ends of the lines and with the table.
_MOMENTS = """(board) => new Promise((done) => {
    const seen = [];
    new MutationObserver(() => {
        const lines = [...board.querySelectorAll("[role=figure]")].map(
            (plot) => plot.data.filter((trace) => trace.marker && trace.name != "doubtful"));
        seen.push([
            board.querySelector("[data-part=status]").textContent,
            lines.map((own) => Math.min(...own.map((trace) => trace.x.at(-1)))),
            lines[0][0].y.at(-1),
            board.querySelector("td:nth-child(2)").textContent,
        ]);
        if (seen.length == 12) done(seen);
    }).observe(board.querySelector("[data-part=status]"), { childList: true });
})"""


def test_plots_table_and_status_show_one_moment(visitor):
    visitor.go_to("Variance lab").choose("Samples", "10,000,000,000").press("Start")
    visitor.sees("of 10,000,000,000").settle()
    for status, ends, plotted, printed in visitor.main.locator(".board").evaluate(_MOMENTS):
        assert status.startswith(f"Running: {ends[0]:,} of") and ends[0] == ends[1]
        assert printed == f"{plotted:.{len(printed) - 2}f}"


def test_a_hundred_intervals_the_split_the_sweep_and_the_strata(visitor):
    visitor.go_to("Variance lab").pick("Repeated runs").sees("A first look: 100 of").settle()
    stacks, bridge = visitor.traces("95% intervals of repeated runs"), rc.load_sample("bridge")
    for method, name in (("crude", "Crude (CMC)"), ("fishman", "Fishman")):
        ends = [rc.estimate(bridge, method, 1000, seed).interval for seed in range(1, 101)]
        misses = [run for run, (low, high) in enumerate(ends, 1) if not low <= 0.02152 <= high]
        assert stacks[f"{name}, misses: estimates"]["y"] == misses
        assert len(stacks[f"{name}: estimates"]["y"]) == 100 - len(misses)
        visitor.sees(f"{len(misses)} for {name}")

    computed = visitor.pick("Where Q lies").traces("The part of Q")["computed"]["x"]
    assert computed[:4] == pytest.approx([part / 0.02152 for part in (0, 0.01, 0.0199, 0.00046)])
    assert visitor.table("Where Q lies")[2][2:] == ["0.0199", "0.0162", "1 in 10"]

    visitor.pick("Rarer failures").press("Start").sees("Finished")
    rows = visitor.table("What 1% error needs")
    assert [row[0] for row in rows] == ["0.1", "0.01", "0.001", "0.0001", "1e-5", "1e-6"]
    assert rows[-1][1].startswith("5e15")  # 1 / (Q × 0.01²), with Q = 2e-12
    assert rows[-1][2] == "100 will do, in under 1 ms"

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


def test_what_follows_a_live_part_stays_when_the_page_comes_without_that_part(new_visitor):
    """Streamlit leaves a fragment out of a page that is still unsent when the fragment runs."""

    def connect(tab):
        def forward(frame):
            message = ForwardMsg.FromString(frame)
            if message.HasField("new_session"):
                run["is_page"] = not message.metadata.run.fragment_ids
            if run["is_page"] and run["drops"] and message.delta.fragment_id:
                run["dropped"] += 1
            else:
                tab.send(frame)

        tab.connect_to_server().on_message(forward)

    visitor, run = new_visitor(), {"is_page": False, "drops": False, "dropped": 0}
    visitor.page.route_web_socket("**/stream", connect)
    visitor.arrive("variance_lab?samples=10000000000").sees("A first look")
    run["drops"] = True
    visitor.page.get_by_role("button", name="Start").click()
    visitor.sees("Running:").sees("The theory")
    assert run["dropped"]
