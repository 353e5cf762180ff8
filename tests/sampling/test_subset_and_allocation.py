"""Conditional Monte Carlo as in problem 3 of the 2018 exam."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import reliacore as rc
from reliacore.sampling.estimators import certain_strata
from tests.enumeration import Enumeration
from tests.systems import MODERATE_PROBABILITY, close, grid, k_out_of_n, systems

BRIDGE, DODECAHEDRON = rc.load_sample("bridge"), rc.load_sample("dodecahedron")
ALLOCATIONS = [None, "proportional"]
SOME = st.sets(st.sampled_from("abcdefg"))


def by_enumeration(system, subset):
    """Q, and by the value of S its probability and the chance to fail given it."""
    truth, strata = Enumeration(system), {}
    for s in range(len(subset) + 1):
        states = {state for state in truth.works if len(state & subset) == s}
        if chance := truth.probability(states.__contains__):
            failing = truth.probability({x for x in states if not truth.works[x]}.__contains__)
            strata[s] = chance, failing / chance
    return 1 - truth.h(), strata


@pytest.mark.parametrize("most_tried", [0, 12])  # Both ways to find the certain strata.
@settings(max_examples=60)
@given(system=systems(), some=SOME, allocation=st.sampled_from(ALLOCATIONS))
def test_strata_and_the_split_agree_with_enumeration(most_tried, system, some, allocation):
    options = {"subset": some & set(system.components), "allocation": allocation}
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(certain_strata, "_MOST_TRIED", most_tried)
        table, exact = (
            rc.strata(system, 100, 1, **options),
            rc.exact_variance(system, "conditional", **options),
        )
        estimate = rc.estimate(system, "conditional", 100, 1, **options)
    q, strata = by_enumeration(system, options["subset"])
    assert sorted(table.index) == sorted(strata)
    for s, (chance, share) in strata.items():
        row = table.loc[s]
        assert (row.probability, row.exact_share) == close((chance, share), 10)
        assert row.samples >= 2 if 0 < share < 1 else row.share == share
    within = float(sum(chance * share * (1 - share) for chance, share in strata.values()))
    assert table.within.sum() == close(within, 9)
    assert table.within.sum() + table.between.sum() == close(q * (1 - q), 9)
    assert exact.variance == close(within, 9) if allocation else exact.variance <= within * 1.000001
    assert table.contribution.sum() == close(estimate.unreliability)


@settings(max_examples=60)
@given(systems(MODERATE_PROBABILITY), SOME, st.sampled_from(ALLOCATIONS))
def test_no_choice_biases_the_estimate(system, some, allocation):
    options = {"subset": some & set(system.components), "allocation": allocation}
    low, high = rc.estimate(system, "conditional", 20_000, 1, 1 - 1e-6, **options).interval
    assert low * (1 - 1e-12) <= 1 - Enumeration(system).h() <= high * (1 + 1e-12)


@pytest.mark.parametrize("allocation", ALLOCATIONS)
@pytest.mark.parametrize("subset", [None, [3], ["1", "2", "6"], []])
def test_the_exact_variance_is_that_of_a_long_run(subset, allocation):
    system = rc.load_sample("six_blocks").with_probabilities(p=0.75)
    options = {"subset": subset, "allocation": allocation}
    result = rc.estimate(system, "conditional", 400_000, 1, **options)
    exact = rc.exact_variance(system, "conditional", **options)
    assert result.variance_ratio == pytest.approx(exact.ratio, rel=0.04)
    assert result.interval_is_sound and result.ratio_is_sound


def test_every_stratum_gets_its_proportion_and_a_vote_stays_exact():
    table = rc.strata(BRIDGE, 100_000, 1, allocation="proportional")
    assert table.samples.sum() == 100_000
    assert list(table.samples) == pytest.approx(list(100_000 * table.probability), abs=6)
    vote = k_out_of_n(7, 10, p=0.8)
    result = rc.estimate(vote, "conditional", 10, 1, allocation="proportional")
    assert (result.unreliability, result.standard_error) == close((rc.unreliability(vote), 0))


def test_strata_that_the_proportion_would_leave_empty_still_count():
    system = BRIDGE.with_probabilities(q=1e-4)  # N P(S = 3) is 1e-5, and holds nearly all of Q.
    runs = [
        rc.estimate(system, "conditional", 100, n, allocation="proportional") for n in range(400)
    ]
    values, exact = [each.unreliability for each in runs], rc.unreliability(system)
    assert abs(np.mean(values) - exact) < 4 * np.std(values) / 20 < exact / 3
    wrong = [r for r in runs if r.interval_is_sound and not r.interval[0] <= exact <= r.interval[1]]
    assert len(wrong) <= 20 and not any(each.ratio_is_sound for each in runs)


def test_with_many_strata_the_variance_is_still_the_textbook_s():
    system = grid(7, p=0.8)
    table = rc.strata(system, 20_000, 1, allocation="proportional")
    exact = rc.exact_variance(system, "conditional", allocation="proportional")
    assert table.share.isna().any() and table.samples.sum() == 20_000
    assert exact.variance == close(table.within.sum(), 9)
    assert table.contribution.sum() == pytest.approx(exact.unreliability, rel=0.08)


def test_a_subset_of_all_is_the_default_and_a_large_one_is_unbiased():
    names = list(DODECAHEDRON.components)
    assert rc.strata(DODECAHEDRON, 999, 1, subset=names[::-1]).equals(
        rc.strata(DODECAHEDRON, 999, 1)
    )
    result = rc.estimate(DODECAHEDRON, "conditional", 200_000, 1, 1 - 1e-6, subset=names[:22])
    assert result.interval[0] < rc.unreliability(DODECAHEDRON) < result.interval[1]


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"subset": ["1", "9"]}, 'subset names "9", which is no component'),
        ({"subset": [["1"]]}, "which is no component"),
        ({"subset": "12"}, "subset must be a list"),
        ({"allocation": "even"}, 'allocation must be "proportional"'),
    ],
)
def test_a_bad_option_is_named(options, words):
    with pytest.raises(rc.InvalidSystemError, match=words):
        rc.estimate(BRIDGE, "conditional", **options)
