from decimal import Decimal
from fractions import Fraction
from functools import cache

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import reliacore as rc
from tests.enumeration import Enumeration

BRIDGE, SIX = rc.load_sample("bridge"), rc.load_sample("six_blocks")
H = rc.exercise("reliability", BRIDGE)  # 0.97848


@pytest.mark.parametrize(
    "answer",
    [
        *["0.97848", "0,9785", " .9785 ", "0.9784", "97.85%", "97,85 %", "h = 0.978 48", "≈0.9785"],
        *["1 - 0.0215", "1−2.15e-2", "1 – 2,15·10^-2", "1-2.15 x 10^(-2)", "1 − 2.152 × 10⁻²"],
        *["12231/12500", "０.９７８５", 0.9785, np.float32(0.9785), Decimal("0.9785")],
        *[Fraction(12231, 12500), "0.978", "97,8 %"],
    ],
)
def test_a_right_number_passes_however_it_is_written(answer):
    assert H.mark(answer) == rc.Feedback(True, "Right: h = 0.97848.")


@pytest.mark.parametrize(
    ("answer", "mistake"),
    [
        *[(each, "too few digits") for each in ("0.98", "1", 1, "98%", "1.0")],
        ("0.0215", "Q for h"),
        ("0.9973", "independent paths"),  # 1 - 0.19² × 0.271²
        ("0.9781", "independent cuts"),  # 0.99² × 0.999²
        ("3.078", "sum of paths"),
        ("0.9780", "sum of cuts"),
        ("0.81", "one path"),
        ("0.5905", "all in series"),
        ("0.99999", "all in parallel"),
        ("0.9795", "close"),
        ("0.9800", "close"),
        ("0.93", "wrong"),
        ("0", "wrong"),
        ("97.85", "out of range"),
        *[(each, "unreadable") for each in ("", "h", "1/0", "0.9.8", "nan", "1e9999", "9" * 5000)],
        *[(each, "unreadable") for each in (None, True, [0.9785], float("inf"))],
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_wrong_h_is_named(answer, mistake):
    feedback = H.mark(answer)
    assert (feedback.correct, feedback.mistake) == (False, mistake)


def test_independent_paths_are_shown_with_what_they_share():
    feedback = H.mark("0.9973")
    assert feedback.message.startswith("That is h if the paths were independent.")
    assert feedback.show == {"1": "pointed", "4": "working", "3": "working", "5": "working"}


@pytest.mark.parametrize(("q", "power"), [(1e-3, 6), (1e-10, 20), (1e-200, 400)])
def test_rare_failures_are_judged_by_q(q, power):
    exercise = rc.exercise("reliability", BRIDGE.with_probabilities(q=q))
    for right in (f"1 - 2e-{power}", f"1-2.002E-{power}"):
        assert exercise.mark(right).correct
    for wrong in (
        1,
        1.0,
        "0.9999",
        "100%",
        f"1 - 3e-{power}",
        f"1 - 2.2e-{power}",
        f"1-2e-{power + 1}",
    ):
        assert not exercise.mark(wrong).correct
    assert exercise.mark(f"2e-{power}").mistake == "Q for h"


def test_a_certain_outcome_has_to_be_exact():
    exercise = rc.exercise("reliability", BRIDGE.with_probabilities(p={"1": 1, "4": 1}))
    assert [exercise.mark(each).correct for each in ("1", "100%", "0.99999")] == [True, True, False]


def test_a_short_answer_passes_where_no_mistake_is_near():
    assert (
        rc.exercise("reliability", rc.from_formula("series(a, b, c)", p=0.9)).mark("0,73").correct
    )


def test_zeros_at_the_end_may_be_left_out():
    system = rc.from_formula("parallel(a, b)", p={"a": 0.9, "b": 1.2345e-7})
    exercise = rc.exercise("reliability", system)
    assert exercise.mark("0.9").message == "Right: h ≈ 0.90000."


UNEVEN = BRIDGE.with_probabilities(p={"1": 0.8, "2": 0.7, "3": 0.6})
COMMON = rc.from_formula("parallel(a, b)", p=0.9)
COMMON = COMMON.replace(
    components=[*COMMON.components.values(), rc.Component("c", p=0.8)],
    common_causes={"c": ["a", "b"]},
)


@pytest.mark.parametrize(
    ("kind", "system", "seed", "part", "answer", "mistake"),
    [
        ("reliability", COMMON, 1, "h", "0.792", ""),
        ("reliability", COMMON, 1, "h", "0.99", "cause ignored"),
        ("reliability", COMMON, 1, "h", 1 - 0.28**2, "dependence ignored"),
        ("factoring", BRIDGE, 1, "working", "0.9639", "cases swapped"),
        ("factoring", BRIDGE, 1, "working", 0.9 * 0.9801, "weighted"),
        ("factoring", BRIDGE, 1, "working", 1 - 0.19**4, "independent paths"),
        ("factoring", BRIDGE, 1, "h", 0.1 * 0.9801 + 0.9 * 0.9639, "weights swapped"),
        ("factoring", BRIDGE, 1, "h", 0.9801 + 0.9639, "unweighted"),
        ("birnbaum", BRIDGE, 3, None, "0,0162", ""),
        ("birnbaum", BRIDGE, 3, None, "0.016", ""),
        ("birnbaum", BRIDGE, 3, None, "0.02", "too few digits"),
        ("birnbaum", BRIDGE, 3, None, "0.9801", "working case alone"),
        ("birnbaum", BRIDGE, 3, None, "-0.0162", "sign"),
        ("birnbaum", BRIDGE, 3, None, "1/8", "structural for Birnbaum"),
        ("birnbaum", BRIDGE, 3, None, 0.9801 - 0.97848, "improvement potential"),
        ("birnbaum", BRIDGE, 3, None, "0.1062", "other component"),
        ("structural", SIX, 3, None, "7/32", ""),
        ("structural", SIX, 3, None, "7/2⁵", ""),
        ("structural", SIX, 3, None, "0.22", ""),
        ("structural", SIX, 3, None, "7/64", "all states"),
        ("structural", SIX, 3, None, "7", "count"),
        ("structural", SIX, 3, None, "3/32", "minimal paths only"),
        ("structural", SIX, 3, None, "8/32", "miscounted"),
        ("structural", BRIDGE, 3, None, "0.0162", "Birnbaum for structural"),
        ("bounds", BRIDGE, 1, "l1", "0.99", "bounds swapped"),
        ("bounds", BRIDGE, 1, "l1", "0.729", "not the best"),
        ("bounds", BRIDGE, 1, "u1", "0.01", "Q for h"),
        ("bounds", BRIDGE, 1, "l2", "0.9973", "bounds swapped"),
        ("bounds", BRIDGE, 1, "l2", "0.97848", "h for a bound"),
        ("bounds", BRIDGE, 1, "u2", 1 - 0.19**2 * 0.271, "set left out"),
        ("bounds", COMMON, 1, "l2", "0.792", ""),
        ("rvr", UNEVEN, 1, "cut", "0.06", ""),
        ("rvr", UNEVEN, 1, "cut", "0.56", "p for q"),
        ("rvr", UNEVEN, 1, "branch 1", "0.8511", ""),
        ("rvr", UNEVEN, 1, "branch 1", "0.8", "not normalised"),
        ("rvr", UNEVEN, 1, "branch 2", "14/94", ""),
        ("rvr", UNEVEN, 1, "branch 2", "0.14", "not normalised"),
        ("rvr", UNEVEN, 1, "branch 2", "0.7/0.94", "earlier members ignored"),
        ("rvr", UNEVEN, 1, "estimate", "0.06", "cut alone"),
        ("rvr", UNEVEN, 1, "estimate", rc.unreliability(UNEVEN), "Q for a sample"),
    ],
)
def test_each_kind_knows_its_usual_mistakes(kind, system, seed, part, answer, mistake):
    feedback = rc.exercise(kind, system, seed=seed).mark(answer, part)
    assert (feedback.correct, feedback.mistake) == (not mistake, mistake)


def by_hand(truth, fixed, decimals):
    """Pivots on every component in turn, and rounds every result along the way."""
    names = sorted(truth.names - fixed.keys())

    @cache
    def h(working, at):
        if at == len(names):
            return truth.works[working]
        p = truth.p[names[at]]
        return round(p * h(working | {names[at]}, at + 1) + (1 - p) * h(working, at + 1), decimals)

    return h(frozenset(name for name in fixed if fixed[name]), 0)


@pytest.mark.parametrize("level", rc.Exercise.LEVELS)
def test_work_with_four_decimals_passes_and_a_bound_does_not_pass_for_h(level):
    for seed in range(1, 11):
        exercise, slope = (
            rc.exercise(k, seed=seed, level=level) for k in ("reliability", "birnbaum")
        )
        truth, (name,) = Enumeration(exercise.system), slope.show
        assert exercise.mark(f"{float(by_hand(truth, {}, 4)):.4f}").correct
        difference = by_hand(truth, {name: 1}, 4) - by_hand(truth, {name: 0}, 4)
        assert slope.mark(f"{float(difference):.4f}").correct
        bounds = rc.bounds(exercise.system)
        for bound in (bounds.l1, bounds.u1, bounds.l2, bounds.u2):
            if abs(bound - truth.h()) > 2e-4:
                assert not any(exercise.mark(f"{bound:.{d}f}").correct for d in (3, 4, 5))


@settings(max_examples=100)
@given(st.text("0123456789.,-+/^e%x*=(){} ⁻²", max_size=12) | st.text(max_size=8))
def test_no_typing_raises(text):
    for exercise in (H, rc.exercise("cuts", BRIDGE), rc.exercise("factoring", BRIDGE)):
        feedback = exercise.mark(text, exercise.parts[0].name)
        assert feedback.message and feedback.correct == (not feedback.mistake)


@pytest.mark.parametrize(
    ("kind", "answer", "mistake", "words", "show"),
    [
        ("cuts", "{1,2,3}", "not minimal", "is a cut, but it is still one without 3", "ffp.."),
        ("cuts", "{1,2} {5,4} {1,3,5}", "incomplete", "You have 3 of the 4.", "f.f.f"),
        ("cuts", [[1, 4]], "path for cut", "still works through 2 and 5", "fw.fw"),
        ("cuts", [["3"]], "not a cut", "still works through 1 and 4", "w.fw."),
        ("cuts", [{"1", "2"}, ("2", "1")], "duplicate", "You already have {1, 2}", "ff..."),
        ("paths", "{1, 2}", "cut for path", "fails without 4 and 5", "ww.ff"),
        ("paths", "{1, 3, 4}", "not minimal", "still one without 3", "w.pw."),
        ("paths", [[]], "not a path", "{} is not a path", "ff..."),
        ("paths", [], "incomplete", "You have 0 of the 4.", "....."),
        ("paths", "{1, 7}", "unknown", 'no component "7"', "....."),
        ("paths", ["1", "4"], "unreadable", "Write the sets like", "....."),
        ("paths", "{2,3,4}, {1,4}, {5,2}, {1,3,5}", "", "all 4 minimal paths", "w.w.w"),
    ],
)
def test_a_set_s_fault_is_named_and_shown(kind, answer, mistake, words, show):
    feedback = rc.exercise(kind, BRIDGE).mark(answer)
    assert (feedback.correct, feedback.mistake) == (not mistake, mistake)
    assert words in feedback.message
    assert "".join(feedback.show.get(name, ".")[0] for name in "12345") == show


def test_any_pivot_that_matters_will_do_but_a_poor_one_is_told():
    exercise = rc.exercise("factoring", SIX)
    good, poor = (exercise.mark(name, "pivot") for name in "34")
    assert good.correct and "good pivot" in good.message
    assert poor.correct and "Another choice leaves none" in poor.message
