"""Answers against enumeration, and worked solutions against their own arithmetic."""

import math
import re
from fractions import Fraction
from itertools import pairwise

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import reliacore as rc
from tests.enumeration import Enumeration
from tests.systems import close, grid, k_out_of_n, systems

BRIDGE = rc.load_sample("bridge")
_LEVEL = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789")


def value_of(side):
    """Of one side of an equation, or None if it has letters. ∐ is always bracketed."""
    side = re.sub("[⁻⁰¹²³⁴-⁹]+", lambda power: f"**{power[0].translate(_LEVEL)}", side)
    side = side.replace("×", "*").replace("−", "-").replace("∐", "|").replace("max", "").strip()
    if not re.fullmatch(r"[-+*/|(). 0-9]+", side):
        return None
    return eval(re.sub(r"(?<![*\d.])(?<!\*-)[\d.]+", r"Chance('\g<0>')", side))


class Chance(Fraction):
    def __or__(self, other):
        return Chance(self + other - self * other)


for _name in ("add", "sub", "mul", "truediv", "pow"):
    _method = getattr(Fraction, f"__{_name}__")
    setattr(Chance, f"__{_name}__", lambda a, b, _method=_method: Chance(_method(a, b)))


def check_solution(exercise):
    """Returns how many equalities between numbers it checked."""
    checked = 0
    formulas = [formula for step in exercise.solution for formula in step.formulas]
    for formula in formulas:
        sides = re.split("[=≈]", formula.text.rpartition(": ")[2])
        values = [value for side in sides if (value := value_of(side)) is not None]
        for one, other in pairwise(values):
            assert float(one) == pytest.approx(float(other), rel=1e-3, abs=2e-5), formula.text
            checked += 1
        assert formula.latex.isascii() and formula.latex.count("{") == formula.latex.count("}")
    for part in exercise.parts:
        assert part.form == "pivot" or exercise.mark(part.result.text, part.name).correct
        if part.form == "number":
            ends = [f.text for f in formulas if f.text.startswith(f"{part.symbol.text} ")]
            assert any(exercise.mark(end, part.name).correct for end in ends), part.name
    words = [exercise.task, *exercise.hints, *(step.text for step in exercise.solution)]
    assert "".join(words).isascii()
    assert {name for step in exercise.solution for name in step.show} <= set(
        exercise.system.components
    )
    return checked


def check_answers(system, seed):
    truth = Enumeration(system)
    found = {
        kind: rc.exercise(kind, system, seed=seed) for kind in rc.Exercise.KINDS.keys() - {"rvr"}
    }
    assert set(map(frozenset, found["paths"].answers["paths"])) == truth.paths()
    assert set(map(frozenset, found["cuts"].answers["cuts"])) == truth.cuts()
    assert found["reliability"].mark(Fraction(truth.h())).correct
    assert found["reliability"].answers == {"h": float(truth.h())}
    (name,) = found["birnbaum"].show
    assert found["birnbaum"].answers["birnbaum"] == float(truth.birnbaum(name))
    halves = dict.fromkeys(truth.names, Fraction(1, 2))
    assert found["structural"].answers["structural"] == truth.birnbaum(name, halves)
    pivot = list(system.components)[seed % len(system.components)]
    found["other pivot"] = found["factoring"].with_pivot(pivot)
    cases = [float(truth.h({pivot: state})) for state in (1, 0)]
    assert list(found["other pivot"].answers.values()) == [pivot, *cases, float(truth.h())]
    assert found["factoring"].mark(pivot, "pivot").correct == (pivot in set().union(*truth.paths()))
    bounds = rc.bounds(system)
    assert found["bounds"].answers == {
        name: close(getattr(bounds, name), 6) for name in ("l1", "u1", "l2", "u2")
    }
    if any(truth.p[name] for cut in truth.cuts() for name in cut):
        found["rvr"] = rc.exercise("rvr", system, seed=seed)
        check_rvr(found["rvr"], truth)
    else:
        with pytest.raises(rc.InvalidSystemError, match="nothing to draw"):
            rc.exercise("rvr", system)
    return sum(map(check_solution, found.values()))


def check_rvr(exercise, truth):
    cut, answers = list(exercise.show), exercise.answers
    assert frozenset(cut) in truth.cuts()

    def first_is(name):
        return lambda state: next((each for each in cut if each in state), None) == name

    fails = truth.probability(first_is(None))
    assert answers["cut"] == float(fails)
    for turn, name in enumerate(cut, start=1):
        assert answers[f"branch {turn}"] == float(truth.probability(first_is(name)) / (1 - fails))
    branch = first_is(re.search(r"Suppose that (\w+) is drawn", exercise.task)[1])
    rest = truth.probability(lambda state: branch(state) and not truth.works[state])
    assert answers["estimate"] == float(fails + (1 - fails) * rest / truth.probability(branch))


@settings(max_examples=60)
@given(systems(), st.integers(0, 20))
def test_any_small_system_gets_the_answers_of_enumeration(system, seed):
    assume(rc.minimal_paths(system).count and rc.minimal_cuts(system).count)
    try:
        check_answers(system, seed)
    except rc.TooLargeError:
        assume(False)


@pytest.mark.parametrize("level", rc.Exercise.LEVELS)
def test_generated_systems_get_them_too(level):
    for seed in (1, 2):
        assert check_answers(rc.exercise("paths", seed=seed, level=level).system, seed) > 20


@pytest.mark.parametrize("sample", ["bridge", "six_blocks", "common_cause", "alpha_model"])
@pytest.mark.parametrize("q", [0.2, 1e-7])
def test_samples_get_them_too(sample, q):
    assert check_answers(rc.load_sample(sample).with_probabilities(q=q), 3) > 10


@pytest.mark.parametrize("level", ["medium", "hard"])
def test_each_h_in_a_solution_is_the_whole_system_s_given_the_states_on_show(level):
    checked = 0
    for seed in range(1, 9):
        exercise = rc.exercise("reliability", seed=seed, level=level)
        for step in exercise.solution:
            states = {
                n: int(role == "working") for n, role in step.show.items() if role != "pointed"
            }
            for formula in step.formulas:
                value = value_of(re.split("[=≈]", formula.text)[-1])
                if formula.text.startswith("h(") and value is not None:
                    truth = rc.reliability(exercise.system.with_probabilities(states))
                    assert float(value) == pytest.approx(truth, abs=1e-5), formula.text
                    checked += 1
    assert checked >= 16


def test_the_exam_s_structural_importance():
    exercise = rc.exercise("structural", rc.load_sample("six_blocks"), seed=3)
    assert exercise.parts[0].result.text == "J₃ = 7/32 = 0.21875"


def test_seeds_in_a_row_go_through_the_components():
    assert [[*rc.exercise("birnbaum", BRIDGE, seed=s).show] for s in (1, 2, 6)] == [
        ["1"],
        ["2"],
        ["1"],
    ]


def test_a_block_that_is_a_pivot_gets_a_letter_that_is_free():
    system = rc.from_paths("{1, 4}, {2, 5}, {1, A, 3, 5}, {2, A, 3, 4}", p=0.9)
    lines = [f.text for step in rc.exercise("reliability", system).solution for f in step.formulas]
    assert "h = p_B h(1_B) + q_B h(0_B)" in lines
    check_answers(system, 1)


def test_names_stay_text_in_formulas():
    system = rc.from_paths([[r"\input{x}"], ["50% & $"]], p=0.9)
    formula = rc.exercise("reliability", system).solution[-1].formulas[0]
    assert r"p[50% & $] ∐ p[\input{x}]" in formula.text
    assert r"\input" not in formula.latex and r"\text{50\% \& \$}" in formula.latex


@pytest.mark.parametrize("kind", rc.Exercise.KINDS)
def test_what_cannot_be_worked_by_hand_is_refused(kind):
    for large in (grid(4), rc.load_sample("radio_mesh"), k_out_of_n(6, 12, p=0.9)):
        with pytest.raises(rc.TooLargeError, match="too large to work by hand"):
            rc.exercise(kind, large)
    for sets, word in (([], "never"), ([[]], "always")):
        with pytest.raises(rc.InvalidSystemError, match=f"{word} works"):
            rc.exercise(kind, rc.System(rc.Paths(sets), [rc.Component("a", p=0.5)]))


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: rc.exercise("cut"), 'Did you mean "cuts"'),
        (lambda: rc.exercise("cuts", level=2), "level must be one of"),
        (lambda: rc.exercise("cuts", "bridge"), "must be a System"),
        (lambda: rc.exercise("cuts", rc.System(rc.Network([], []), [])), "empty"),
        (lambda: rc.exercise("cuts").mark([], "paths"), 'no part "paths"'),
        (lambda: rc.exercise("cuts").with_pivot("1"), "has a pivot"),
        (lambda: rc.exercise("factoring").with_pivot("x"), 'no component "x"'),
        *[
            (lambda s=s: rc.exercise("cuts", seed=s), "seed")
            for s in (-1, 1.5, None, True, math.nan)
        ],
    ],
)
def test_bad_arguments_are_named(call, words):
    with pytest.raises(rc.InvalidSystemError, match=words):
        call()
