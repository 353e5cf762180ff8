import itertools
import math
import pickle
import random

import pytest
from hypothesis import given
from hypothesis import strategies as st

import reliacore as rc
from reliacore.model.formula import Group, formula_text
from tests.enumeration import Enumeration, after_causes
from tests.systems import systems


@pytest.mark.parametrize("bad", [1.5, -0.1, math.nan, math.inf, "0.9", True, 10**400])
@pytest.mark.parametrize("letter", "pq")
def test_a_bad_probability_names_the_component(bad, letter):
    with pytest.raises(rc.InvalidSystemError, match=f'Component "3": {letter} must be a number'):
        rc.load_sample("bridge").with_probabilities(**{letter: {"3": bad}})


def test_a_name_wins_over_a_type_and_a_type_over_all():
    system = rc.load_sample("cooling_water")
    changed = system.with_probabilities(p={"pump A": 0.1, "pump": 0.2}, q=0.7).components
    assert [changed[name].p for name in ("pump A", "pump B", "intake")] == [0.1, 0.2, 0.3]
    assert changed["pump A"].lifetime == system.components["pump A"].lifetime
    assert system == rc.load_sample("cooling_water")


def test_an_unknown_name_gets_a_suggestion():
    with pytest.raises(rc.InvalidSystemError, match='Did you mean "intake"'):
        rc.load_sample("cooling_water").with_probabilities(p={"intak": 0.5})


def test_a_system_can_be_pickled():
    system = rc.load_sample("cooling_water")
    assert pickle.loads(pickle.dumps(system)) == system


def test_an_unfinished_drawing_has_a_hint_and_no_reliability():
    system = rc.System(rc.Network(["s"], [rc.Edge("s", "t")]), [])
    assert "only one terminal" in system.unfinished
    with pytest.raises(rc.InvalidSystemError, match="only one terminal"):
        rc.reliability(system)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("series(a, b", r"column 1: .*never closed"),
        ("series(a,, b)", "column 10: expected a component's name"),
        ("series(a b)", "column 10: .*Quote a name"),
        ("series(a,\n paralel(b, c))", r'line 2, column 2: .*Did you mean "parallel"'),
        ("at_least(4, a, b)", "k must be from 1 to 2"),
        ("at_least(a, b)", "whole number k"),
        ("series(a) b", "expected the end"),
        ('series("a, b)', "column 8: this quotation mark"),
        ("", "found the end"),
        ("__import__('os')", "is not series, parallel or at_least"),
        ("series(" * 101 + "a" + ")" * 101, "more than 100 levels"),
    ],
)
def test_a_broken_formula_names_the_place(text, message):
    with pytest.raises(rc.InvalidSystemError, match=message):
        rc.from_formula(text, p=0.9)


@given(st.lists(st.text(min_size=1).filter(str.strip), min_size=1, max_size=4))
def test_any_name_survives_a_formula(names):
    gate = Group("at_least", 1, tuple(names))
    assert rc.Formula(formula_text(gate)).root == gate


@given(st.lists(st.lists(st.sampled_from("abcdef"), max_size=4), max_size=8))
def test_sets_are_minimised(sets):
    given_sets = {frozenset(each) for each in sets}
    minimal = {each for each in given_sets if not any(other < each for other in given_sets)}
    assert sorted(map(sorted, rc.Paths(sets).sets)) == sorted(map(sorted, minimal))


@given(systems(), st.data())
def test_a_diagnosis_agrees_with_enumeration(system, data):
    truth = Enumeration(system)
    state = data.draw(st.sampled_from(sorted(truth.works, key=sorted)))
    found = rc.diagnose(system, truth.names - state)
    assert found.works == truth.works[state]
    assert found.down == truth.names - after_causes(system, state)
    assert found.critical == {n for n in truth.names if truth.works[state ^ {n}] != found.works}


@pytest.mark.parametrize("names", [12, 60, 4000])
def test_long_lists_of_sets_are_minimised_as_by_comparing_all_pairs(names):
    draw = random.Random(names)
    sets = [draw.sample(range(names), draw.randint(3, 6)) for _ in range(1500)]
    sets += [[*each, draw.randrange(names)] for each in sets[:100]]
    distinct = list(dict.fromkeys(frozenset(map(str, each)) for each in sets))
    minimal = [each for each in distinct if not any(other < each for other in distinct)]
    assert list(map(frozenset, rc.Paths(map(sorted, distinct)).sets)) == minimal


def test_too_many_sets_and_too_long_a_chain_of_causes_are_refused():
    with pytest.raises(rc.InvalidSystemError, match="more than 200,000 sets"):
        rc.Cuts(itertools.repeat(["a"]))
    names = [f"c{number}" for number in range(3000)]
    chain = {cause: [hit] for cause, hit in itertools.pairwise(names)}
    with pytest.raises(rc.InvalidSystemError, match="Shorten the chains"):
        rc.from_paths([names], p=0.9).replace(common_causes=chain)
