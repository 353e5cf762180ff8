import math
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import reliacore as rc
from reliacore.sampling.engine.intervals import bounded_mean_interval
from tests import reference
from tests.enumeration import Enumeration
from tests.systems import MODERATE_PROBABILITY, close, grid, k_out_of_n, systems

DODECAHEDRON = rc.load_sample("dodecahedron")
POINTS = [p / 100 for p in range(80, 100)]
SURE = 1 - 1e-6


def exact_at(system, points):
    return np.array([rc.unreliability(system.with_probabilities(p=point)) for point in points])


def assert_covers(table, exact):
    assert (table.low <= exact * (1 + 1e-9)).all()
    assert (exact * (1 - 1e-9) <= table.high).all()


@pytest.mark.parametrize("seed", range(5))
def test_the_example_of_1987(seed):
    curve = rc.estimate_curve(DODECAHEDRON, POINTS, rng=seed)
    assert (curve.sampling_point, curve.samples, curve.warnings) == (0.8, 2**20, ())
    table = curve.table.set_index("point")
    for p, (q_min, q_max, unreliability, *_) in reference.FISHMAN.items():
        row = table.loc[p]
        assert (row.q_min, row.q_max) == close((q_min, q_max), 9)
        assert abs(row.unreliability - unreliability) < 4 * row.standard_error
    width = table.high - table.low
    assert width[0.8] <= 1.15 * 4.665e-4
    assert width[0.99] <= 1.15 * 3.2e-8
    assert (table.simultaneous_high - table.simultaneous_low > width).all()


def test_exact_and_estimated_variances_match_the_reference():
    points = list(reference.FISHMAN)
    exact = rc.exact_curve(DODECAHEDRON, points, 0.8)
    estimated = rc.estimate_curve(DODECAHEDRON, points, 0.8, 2**24, rng=1).table
    _, _, q, *variances = np.array(list(reference.FISHMAN.values())).T
    for name, variance in zip(("ratio_a", "ratio_b", "ratio_point"), variances, strict=True):
        assert list(exact[name]) == close(list(q * (1 - q) / variance), 8)
        assert list(estimated[name]) == pytest.approx(list(exact[name]), rel=0.1)
    assert (exact.ratio_mix >= np.maximum(exact.ratio_a, exact.ratio_b) * (1 - 1e-9)).all()
    assert list(estimated.theta[:3]) == pytest.approx(list(exact.theta[:3]), abs=0.01)


def test_the_worst_case_bound_is_that_of_table_1():
    known = reference.FISHMAN_WORST_BOUND
    assert list(rc.worst_case_bounds(DODECAHEDRON, POINTS, known)) == close(list(known.values()), 3)


@given(systems(), st.sampled_from([0.3, 0.7]), st.sampled_from([0.1, 0.5, 0.7, 0.95]))
def test_the_worst_case_bound_is_a_bound(system, sampled, p):
    row = rc.exact_curve(system, [p], sampled).iloc[0]
    variance = np.nan_to_num(row.unreliability * (1 - row.unreliability) / row.ratio_b)
    for criterion, scale in (("absolute", 1), ("relative", row.unreliability**2)):
        bound = rc.worst_case_bounds(system, [p], [sampled], criterion=criterion)[0]
        assert variance <= bound * scale * (1 + 1e-6) + 1e-15


@settings(max_examples=120)
@given(systems(MODERATE_PROBABILITY), st.booleans())
def test_curves_of_any_system_cover_enumeration(system, by_name):
    values = [0, 0.3, 0.6, 0.9, 1]
    points = [{"a": value} for value in values] if by_name else values
    table = rc.estimate_curve(system, points, samples=20_000, rng=1, confidence=SURE).table
    truths = [Enumeration(system.with_probabilities(p=point)) for point in points]
    assert_covers(table, np.array([float(1 - truth.h()) for truth in truths]))


def test_intervals_hold_even_far_from_the_sampling_point_and_that_is_flagged():
    points = [0.6, 0.8, 0.97]
    exact = exact_at(DODECAHEDRON, points)
    for seed in range(30):
        curve = rc.estimate_curve(DODECAHEDRON, points, 0.97, 10_000, seed, SURE)
        assert_covers(curve.table, exact)
        assert curve.table.doubtful.tolist() == [True, True, False]
        assert "At 2 of the 3 points" in curve.warnings[0]


def test_new_points_are_read_off_the_counts():
    system, new = rc.load_sample("grid"), [{"across": 0.83, "down": 0.94}]
    first = rc.estimate_curve(system, [{"across": 0.8}, {"across": 0.9}], 0.85, rng=1)
    listed = rc.estimate_curve(system, new, 0.85, rng=1)
    assert first.at(new).unreliability[0] == close(listed.table.unreliability[0], 10)
    assert_covers(first.at(new), exact_at(system, new))
    with pytest.raises(rc.InvalidSystemError, match="counted together"):
        first.at([{"3": 0.5}])


def test_with_too_many_kinds_only_the_listed_points_are_kept():
    system = grid(4)
    names = list(system.components)
    points = [{name: p + at / 500 for at, name in enumerate(names)} for p in (0.8, 0.85, 0.9)]
    curve = rc.estimate_curve(system, points, samples=50_000, rng=1, confidence=SURE)
    assert not curve.keeps_counts
    assert_covers(curve.table, exact_at(system, points))
    assert (curve.table.high < 1.3 * curve.table.low).all()
    with pytest.raises(rc.TooLargeError, match="only the listed points"):
        curve.at([0.9])


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"points": []}, "list of points is empty"),
        ({"points": 0.9}, "points must be a list"),
        ({"points": [0.9, 1.2]}, "Point 2 must be a number from 0 to 1"),
        ({"points": [{"cable": 0.9}]}, 'Point 1: There is no component or type "cable"'),
        ({"sampling_point": 0}, "strictly between 0 and 1"),
        ({"sampling_point": 1.0}, "strictly between 0 and 1"),
        ({"sampling_point": {"3": 1}}, 'component "3" is always drawn the same'),
        ({"sampling_point": 0.8, "criterion": "best"}, "criterion must be"),
        ({"samples": 1}, "Too few samples"),
    ],
)
def test_a_bad_setting_is_named(arguments, message):
    with pytest.raises(rc.InvalidSystemError, match=message):
        rc.estimate_curve(DODECAHEDRON, **({"points": POINTS} | arguments))


@pytest.mark.parametrize("chance", [0.003, 0.1, 0.5])
@pytest.mark.parametrize("height", [0.35, 1])
def test_the_bounded_interval_covers_two_point_laws_exactly_enough(chance, height):
    n = 200
    low, high = bounded_mean_interval(height * np.arange(n + 1) / n, n, 0.9)
    law = np.array([math.comb(n, k) * chance**k * (1 - chance) ** (n - k) for k in range(n + 1)])
    assert law[low > chance * height].sum() <= 0.05
    assert law[high < chance * height].sum() <= 0.05


def true_ratios(system, p, p0):
    """The variance ratios from every state, in fractions; None where there is no variance."""
    works, (paths, cuts) = Enumeration(system).works, rc.disjoint_sets(system)
    p, p0 = Fraction(repr(p)), Fraction(repr(p0))

    def chance(state, p):
        return p ** len(state) * (1 - p) ** (len(system.components) - len(state))

    drawn = [
        s for s in works if not any(map(s.issuperset, paths)) and all(map(s.intersection, cuts))
    ]
    gap, h = sum(chance(s, p0) for s in drawn), sum(chance(s, p) for s in works if works[s])
    sides = [[s for s in drawn if works[s] == outcome] for outcome in (True, False)]
    means = [sum(chance(s, p) for s in side) for side in sides]
    a, b = (
        gap * sum(chance(s, p) ** 2 / chance(s, p0) for s in side) - mean**2
        for side, mean in zip(sides, means, strict=True)
    )
    ab = math.prod(means)
    mix = (a * b - ab**2) / (a + b - 2 * ab) if a + b != 2 * ab else b
    variances = {"ratio_a": a, "ratio_b": b, "ratio_mix": mix, "ratio_point": ab}
    return {name: float(h * (1 - h) / v) if v else None for name, v in variances.items()}


@pytest.mark.parametrize("sampled", [0.3, 0.5, 0.8, 0.9])
def test_the_bridges_best_mix_has_no_variance_and_so_no_ratio(sampled):
    bridge, points = rc.load_sample("bridge"), [p / 100 for p in range(1, 100)]
    points.remove(sampled)
    assert all(true_ratios(bridge, p, sampled)["ratio_mix"] is None for p in points)
    assert rc.exact_curve(bridge, points, sampled).ratio_mix.isna().all()
    assert rc.estimate_curve(bridge, points, sampled, 5000, rng=1).table.ratio_mix.isna().all()


@given(systems(), st.sampled_from([(0.8, 0.8), (0.9, 0.8), (1e-15, 0.5), (1 - 1e-15, 1 - 1e-15)]))
def test_an_exact_ratio_is_right_or_withheld(system, pair):
    row = rc.exact_curve(system, [pair[0], 0.5], pair[1]).iloc[0]
    for name, ratio in true_ratios(system, *pair).items():
        if ratio is None:
            assert math.isnan(row[name])
        elif pair[1] == 0.8:
            assert row[name] == close(ratio, 6)
        else:
            assert math.isnan(row[name]) or row[name] == close(ratio, 2)


@pytest.mark.parametrize("p", [1e-9, 1 - 1e-9])
def test_estimated_ratios_keep_their_digits_at_both_ends(p):
    vote = k_out_of_n(3, 5, p=0.9)
    row = rc.estimate_curve(vote, [p], p, 20_000, rng=1).table.iloc[0]
    for name, ratio in true_ratios(vote, p, p).items():
        assert math.isnan(row[name]) or row[name] == pytest.approx(ratio, rel=0.2)
    bridge = rc.load_sample("bridge")
    row = rc.estimate_curve(bridge, [p], 0.5, 20_000, rng=1).table.iloc[0]
    for name, ratio in true_ratios(bridge, p, 0.5).items():
        assert row[name] == pytest.approx(ratio or math.nan, rel=0.2, nan_ok=True)


def test_the_default_sampling_point_is_usable_where_every_bound_overflows():
    ladder = rc.from_networkx(nx.ladder_graph(667), [0, 1333], p=0.9)
    points = [0, 0.5, 0.99, 1]
    table = rc.estimate_curve(ladder, points, samples=200, rng=1, confidence=SURE).table
    assert_covers(table, exact_at(ladder, points))


@pytest.mark.filterwarnings("error")
def test_a_component_that_was_held_certain_cannot_be_varied_afterwards():
    system = rc.load_sample("bridge").with_probabilities(p={"3": 1})
    curve = rc.estimate_curve(system, [{"1": 0.8}], samples=100, rng=1)
    with pytest.raises(rc.InvalidSystemError, match="held fixed"):
        curve.at([{"3": 0.5}])
