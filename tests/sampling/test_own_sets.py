"""Fishman's method on disjoint paths and cuts that the caller chooses."""

import math
import pickle
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import reliacore as rc
from tests import reference
from tests.enumeration import Enumeration
from tests.sampling.own_sets import PAPERS_SETS, phi_bounds, systems_with_sets
from tests.systems import close, systems

BRIDGE, DODECAHEDRON = rc.load_sample("bridge"), rc.load_sample("dodecahedron")
POINTS = [p / 100 for p in range(80, 100)]
SURE = 1 - 1e-6


def test_the_papers_sets_give_its_tables_2_to_4():
    curve = rc.estimate_curve(DODECAHEDRON, POINTS, rng=1, **PAPERS_SETS)
    assert curve.sampling_point == 0.8
    table = curve.table.set_index("point")
    exact, at_90 = (
        rc.exact_curve(DODECAHEDRON, POINTS, p0, **PAPERS_SETS).set_index("point")
        for p0 in (0.8, 0.9)
    )
    for p, (q_min, q_max, q, *variances) in reference.FISHMAN.items():
        row = table.loc[p]
        assert (row.q_min, row.q_max) == close((q_min, q_max), 9)
        assert row.low < q < row.high
        ratios = exact.loc[p, ["ratio_a", "ratio_b", "ratio_point"]].tolist()
        assert ratios == close([q * (1 - q) / variance for variance in variances], 8)
    # As printed. Those of tables 2 and 4 were estimated, so they are only near the true ones.
    printed = {0.81: 1.58, 0.82: 3.04, 0.85: 20.97, 0.9: 214.0}
    assert dict((exact.ratio_b / exact.ratio_a)[list(printed)]) == pytest.approx(printed, rel=0.03)
    assert exact.theta[[0.82, 0.83]].tolist() == pytest.approx([-0.1799, -0.0852], rel=0.03)
    assert table.standard_error[0.8] ** 2 == pytest.approx(0.5135e-8, rel=0.02)
    printed = {0.85: 7.61, 0.9: 0.9821, 0.95: 0.2808}
    assert dict((exact.ratio_b / at_90.ratio_b)[list(printed)]) == pytest.approx(printed, rel=0.15)


def test_own_sets_at_a_point_reach_runs_workers_and_the_theory():
    own = {"paths": [[1, 3, 5]], "cuts": "{2, 3, 4}"}
    variance = (1 - 0.9**3 - 0.02152) * (0.02152 - 0.1**3)
    assert rc.exact_variance(BRIDGE, "fishman", **own).variance == close(variance, 9)
    found = rc.estimate(BRIDGE, "fishman", 200_000, 1, **own)
    assert found.standard_error**2 * found.samples == pytest.approx(variance, rel=0.03)
    run = rc.Run(BRIDGE, "fishman", 200_000, 1, **own)
    pickle.dumps(run._course.estimator)
    while not run.is_done:
        run.advance()
    with ThreadPoolExecutor(2) as threads:
        shared = rc.estimate(BRIDGE, "fishman", 200_000, 1, executor=threads, **own)
    assert run.result().interval == shared.interval == found.interval


def test_the_searched_sets_given_back_change_nothing():
    paths, cuts = rc.disjoint_sets(DODECAHEDRON)
    own = {"paths": [frozenset(path) for path in paths], "cuts": [cut[::-1] for cut in cuts]}
    plain, again = (
        rc.estimate_curve(DODECAHEDRON, [0.8, 0.9], samples=5000, rng=1, **sets).table
        for sets in ({}, own)
    )
    assert plain.equals(again)
    assert rc.disjoint_sets(DODECAHEDRON, paths=[]) == ([], cuts)


def test_a_set_of_sets_is_drawn_in_one_order():
    cuts = {frozenset("45"), frozenset("12")}
    assert rc.disjoint_sets(BRIDGE, cuts=cuts)[1] == [("1", "2"), ("4", "5")]


def test_weak_sets_do_not_turn_a_reliable_system_to_estimator_a():
    table = rc.estimate_curve(BRIDGE, [0.1, 0.99], 0.6, 5000, rng=1, paths=[]).table
    assert table.estimator.tolist() == ["a", "b"]


@given(systems_with_sets())
def test_any_own_sets_give_the_bounds_and_variance_of_enumeration(case):
    system, sets = case
    truth = Enumeration(system)
    h_min, h_max = (truth.probability(lambda s, at=at: phi_bounds(s, **sets)[at]) for at in (0, 1))
    variance = rc.exact_variance(system, "fishman", **sets).variance
    expected = float((h_max - truth.h()) * (truth.h() - h_min))
    assert variance == close(expected, 8) or (variance is None and not expected)
    low, high = rc.estimate(system, "fishman", 20_000, 1, SURE, **sets).interval
    assert 1 - h_max - 1e-12 <= low <= 1 - truth.h() + 1e-12
    assert 1 - truth.h() - 1e-12 <= high <= 1 - h_min + 1e-12


@given(systems_with_sets())
def test_curves_on_any_own_sets_cover_enumeration(case):
    (system, sets), points = case, [0, 0.3, 0.6, 0.9, 1]
    table = rc.estimate_curve(system, points, None, 20_000, 1, SURE, **sets).table
    exact = np.array([float(1 - Enumeration(system.with_probabilities(p=p)).h()) for p in points])
    assert (table.low <= exact + 1e-12).all()
    assert (exact - 1e-12 <= table.high).all()


@given(systems(), st.sampled_from(["paths", "cuts"]), st.data())
def test_exactly_the_disjoint_paths_and_cuts_are_accepted(system, kind, data):
    truth, name = Enumeration(system), st.sampled_from(list(system.components))
    family = data.draw(st.lists(st.frozensets(name), max_size=3))
    are_right = all(
        truth.works[each] if kind == "paths" else not truth.works[truth.names - each]
        for each in family
    )
    if are_right and sum(map(len, family)) == len(frozenset().union(*family)):
        found = rc.disjoint_sets(system, **{kind: family})[kind == "cuts"]
        assert list(map(frozenset, found)) == family
    else:
        with pytest.raises(rc.InvalidSystemError, match=r"is not a|must be disjoint"):
            rc.disjoint_sets(system, **{kind: family})


@pytest.mark.parametrize(
    ("own", "message"),
    [
        ({"paths": "{1,4}, {2,3}"}, r"Path 2, \{2, 3\}, is not a path: the system fails when only"),
        ({"cuts": "{1,2}, {3,4}"}, r"Cut 2, \{3, 4\}, is not a cut: the system still works"),
        ({"paths": "{1,4}, {1,3,5}"}, r'Path 2, \{1, 3, 5\}, shares "1" with path 1, \{1, 4\}'),
        ({"cuts": [[1, 2], [1, 2]]}, r'Cut 2, \{1, 2\}, shares "1" with cut 1'),
        ({"cuts": "{1,2}, {4,6}"}, r'Cut 2, \{4, 6\}, names "6", which is not a component'),
        ({"paths": [[]]}, r"Path 1, \{\}, is not a path"),
        ({"cuts": "{1,2}, {4,5"}, "Cuts, line 1, column 8: this set is never closed"),
        ({"paths": " "}, "Paths: There are no sets"),
        ({"paths": ["1", "4"]}, 'Path 1 must be a list of names, not "1"'),
        ({"paths": [[1, math.pi]]}, "Path 1 holds 3.14.*not a name"),
        ({"cuts": 2}, "cuts must be a list of sets"),
    ],
)
@pytest.mark.parametrize(
    "call",
    [
        lambda **own: rc.disjoint_sets(BRIDGE, **own),
        lambda **own: rc.estimate(BRIDGE, "fishman", **own),
        lambda **own: rc.exact_variance(BRIDGE, "fishman", **own),
        lambda **own: rc.estimate_curve(BRIDGE, [0.9], **own),
        lambda **own: rc.exact_curve(BRIDGE, [0.9], 0.9, **own),
        lambda **own: rc.worst_case_bounds(BRIDGE, [0.9], [0.9], **own),
    ],
)
def test_a_bad_set_is_named_with_its_fault(call, own, message):
    with pytest.raises(rc.InvalidSystemError, match=message):
        call(**own)


def test_a_path_that_lacks_a_common_cause_is_told_so():
    with pytest.raises(rc.InvalidSystemError, match='common causes of its members: "power"'):
        rc.disjoint_sets(rc.load_sample("common_cause"), paths="{1, 2}")
