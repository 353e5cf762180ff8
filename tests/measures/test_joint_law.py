import math
from decimal import Decimal
from fractions import Fraction
from itertools import combinations, product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import reliacore as rc
from reliacore.measures.joint_law import _increasing_events
from tests.enumeration import Enumeration, after_causes, subsets
from tests.systems import close, k_out_of_n, systems

VOTE, PAIR = rc.load_sample("two_out_of_three"), rc.from_formula("series(a, b)", p=0.9)
STATES = subsets("123")
INCREASING = [
    event
    for event in subsets(STATES)
    if all(larger in event for state in event for larger in STATES if state <= larger)
]


def independent(p):
    return {
        state: math.prod(each if up else 1 - each for each, up in zip(p, state, strict=True))
        for state in product([1, 0], repeat=len(p))
    }


def test_the_increasing_events_are_counted_by_dedekinds_numbers():
    assert [len(set(_increasing_events(n))) for n in range(5)] == [2, 3, 6, 20, 168]


@settings(max_examples=120)
@given(st.lists(st.sampled_from([0, 1, 1, 2, 3, 9, 30]), min_size=8, max_size=8).filter(any))
def test_association_and_its_witness_follow_the_definition(weights):
    law = {state: Fraction(w, sum(weights)) for state, w in zip(STATES, weights, strict=True)}

    def covariance(a, b):
        return sum(map(law.get, a & b)) - sum(map(law.get, a)) * sum(map(law.get, b))

    found = rc.joint_law(VOTE, law)
    assert found.is_associated == all(
        covariance(*each) >= 0 for each in combinations(INCREASING, 2)
    )
    assert found.reliability == close(sum(law[state] for state in STATES if len(state) > 1))
    assert found.marginals["2"] == close(sum(law[state] for state in STATES if "2" in state))
    if found.is_associated:
        assert found.witness is None and found.bounds.holds.all()
    else:
        events = (
            {state for state in STATES if any(each <= state for each in sets)}
            for sets in (found.witness.first, found.witness.second)
        )
        assert 0 > found.witness.covariance == close(covariance(*events))


def test_positive_covariances_of_all_pairs_are_not_enough():
    # Each pair is independent, and the three together have an odd sum.
    found = rc.joint_law(VOTE, dict.fromkeys(["111", "100", "010", "001"], 0.25))
    assert list(found.marginals.values()) == [0.5] * 3
    assert found.witness.covariance == -1 / 8 and not found.is_associated


@pytest.mark.parametrize("number", [float, Decimal, Fraction])
@pytest.mark.parametrize(
    "p", ["0.9 0.8 0.7 0.6", "0.1 0.3 0.7", "0.999999 0.999999 1e-9 0.5", "1 0 0.3", "0.3"]
)
def test_an_independent_law_is_associated_however_it_rounds(p, number):
    p = [number(each) for each in p.split()]
    found = rc.joint_law(k_out_of_n(len(p), len(p), p=0.5), independent(p))
    assert found.is_associated and found.bounds.holds.all()
    assert found.independent == close((found.reliability, found.unreliability), 9)


def test_rounding_hides_no_dependence_among_rare_failures_and_none_in_fractions():
    found = rc.joint_law(PAIR, {"11": 1 - 2e-12, "10": 1e-12, "01": 1e-12})
    assert (found.witness.covariance, found.unreliability) == close((-1e-24, 2e-12), 9)
    parallel = found.bounds.loc["parallel"]
    assert not parallel.holds
    assert (parallel.one_minus_bound, parallel.one_minus_true) == close((1e-24, 0), 9)
    slight = Fraction(1, 10**30)
    law = {
        state: Fraction(1, 4) + slight * (-1) ** (1 + sum(state)) for state in independent([0, 0])
    }
    found = rc.joint_law(PAIR, law)
    assert not found.is_associated and not found.bounds.holds["l1"]


def test_when_just_one_of_three_fails_the_upper_bounds_break():
    found = rc.joint_law(VOTE, dict.fromkeys([("1", "2"), frozenset({1, 3}), (0, 1, 1)], 1 / 3))
    assert list(found.bounds.bound) == close([4 / 9, 1, 8 / 9, 19 / 27, 8 / 27, 26 / 27])
    assert list(found.bounds.true) == [1, 1, 1, 1, 0, 1]
    assert list(found.bounds.index[~found.bounds.holds]) == ["u1", "u2", "series", "parallel"]
    assert found.independent[0] == close(20 / 27)


def test_the_alpha_model_of_the_2021_exam():
    p, alpha = 0.81, 0.5
    two, three = p ** (2 - alpha), p ** (3 - 2 * alpha)
    by_count = [1 - 3 * p + 3 * two - three, p - 2 * two + three, two - three, three]
    found = rc.joint_law(VOTE, {state: by_count[len(state)] for state in STATES})
    assert found.is_associated and found.reliability == close(3 * two - 2 * three)
    assert list(found.bounds.bound[:4]) == close(
        [p**2, (2 * p - two) ** 3, 1 - (1 - p) ** 2, 1 - (1 - two) ** 3]
    )


@settings(max_examples=40)
@given(systems().filter(lambda system: len(system.components) <= 4))
def test_a_system_s_own_law_is_associated_and_has_its_bounds(system):
    found, truth, bounds = rc.joint_law(system), Enumeration(system), rc.bounds(system)
    assert found.is_associated and found.bounds.holds.all()
    assert (found.reliability, found.unreliability) == close((truth.h(), 1 - truth.h()))
    for working, chance in found.law.items():
        states = {s for s in truth.works if after_causes(system, s) & {*found.marginals} == working}
        assert chance == close(truth.probability(states.__contains__))
    for name in ("l1", "l2", "u1", "u2"):
        assert found.bounds.bound[name] == close(getattr(bounds, name), 9)


def test_a_cause_outside_the_structure_is_no_component_of_the_law():
    system = rc.load_sample("common_cause")
    assert rc.joint_law(system).reliability == close(0.75 * 0.81 * (3 - 1.8))
    assert rc.joint_law(system, {"110": 1}).reliability == 1


@pytest.mark.parametrize(
    ("law", "words"),
    [
        ({"11": 0.5, "00": 0.48}, "add up to 0.98, which is 0.02 too little"),
        ({}, "add up to 0,"),
        ({"11": 1.5, "00": -0.5}, 'state "11" must be a number from 0 to 1'),
        ({"11": math.nan}, "must be a number"),
        ({"11": 0.5, (1, 1): 0.5}, "twice"),
        ({"111": 1}, "not a state"),
        ({(1, 2): 1}, "not a state"),
        ({frozenset("ac"): 1}, 'names "c"'),
        ([0.5, 0.5], "law must map states"),
    ],
)
def test_a_bad_law_is_named(law, words):
    with pytest.raises(rc.InvalidSystemError, match=words):
        rc.joint_law(PAIR, law)


def test_five_components_are_too_many():
    with pytest.raises(rc.TooLargeError, match="up to 4 components, and this system has 5"):
        rc.joint_law(rc.load_sample("bridge"), {"11111": 1})
