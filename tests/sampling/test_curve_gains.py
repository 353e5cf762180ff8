"""What Fishman's report says of the gain, and of the worst case."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import reliacore as rc
from tests import reference
from tests.enumeration import Enumeration
from tests.sampling.own_sets import PAPERS_SETS, phi_bounds, systems_with_sets
from tests.systems import close

BRIDGE, DODECAHEDRON = rc.load_sample("bridge"), rc.load_sample("dodecahedron")
POINTS = [p / 100 for p in range(80, 100)]
SAMPLING_POINTS = [p / 100 for p in range(50, 100, 2)]
# Table 1 as printed: the point, and the bound. The scan has misread the three that are None.
TABLE_1 = [
    *[(0.89, 380.1), (0.89, 156.1), (0.89, None), (0.89, 29.53), (0.88, 13.63), (0.88, 6.519)],
    *[(0.88, 3.222), (0.88, 1.645), (0.87, 0.8754), (0.87, None), (0.86, 0.279), (0.84, 0.1709)],
    *[(0.83, 0.1116), (0.83, 0.07496), (0.84, 0.04985), (0.84, 0.03234), (0.8, 0.08818)],
    *[(0.8, 0.109), (0.8, 0.1642), (0.8, 0.3255), (0.8, None), (0.8, 5.41), (0.8, 91.11)],
    *[(0.8, 14000), (0.8, 7.866e8)],
]


def test_table_1_with_the_point_of_each_bound():
    table = rc.worst_case_bounds(
        DODECAHEDRON, POINTS, SAMPLING_POINTS, as_table=True, **PAPERS_SETS
    )
    assert table.sampling_point.tolist() == SAMPLING_POINTS
    assert table.point.tolist() == [point for point, _ in TABLE_1]
    for found, (_, printed) in zip(table.bound, TABLE_1, strict=True):
        assert printed is None or found == close(printed, 3)


def test_the_bound_for_a_is_theorem_3_with_the_papers_substitution():
    """The paper says that this picks 0.8 as well, but it picks 0.83. The true best is 0.82."""

    def bounds(q):  # In place of g_L and g_U stand 1 - g_U and 1 - g_L.
        return 1 - (1 - (1 - q) ** 3) ** 2 * (1 - (1 - q) ** 6) ** 3, (1 - q**5) ** 3

    def h(q, p):
        c = q * q / p + (1 - q) ** 2 / (1 - p)
        (low, high), (star_low, star_high) = bounds(q), bounds(q * q / c / p)
        scale = c**30 * np.ptp(bounds(p))
        if not low - 1e-12 <= star_low <= high:
            return scale * (star_high - star_low)
        z = max(high - scale / 2, star_low)
        return scale * (star_high - z) - (high - z) ** 2

    found = rc.worst_case_bounds(DODECAHEDRON, POINTS, POINTS, estimator="a", **PAPERS_SETS)
    assert list(found) == close([max(h(q, p) for q in POINTS) for p in POINTS], 7)
    assert POINTS[found.argmin()] == 0.83


def test_the_bound_for_a_is_that_for_b_in_the_dual_system():
    paths, cuts = rc.disjoint_sets(system := rc.load_sample("six_blocks"))
    dual, points = rc.from_cuts(rc.minimal_paths(system), p=0.9), np.linspace(0.1, 0.9, 9)
    for point in points:
        for_a = rc.worst_case_bounds(system, [point], points, estimator="a")
        for_b = rc.worst_case_bounds(dual, [1 - point], 1 - points, paths=cuts, cuts=paths)
        assert list(for_a) == close(list(for_b), 9)


@pytest.mark.parametrize("sampled", [0.3, 0.6, 0.8, 0.9])
@pytest.mark.parametrize("p", [0.25, 0.55, 0.78, 0.9])
def test_the_bound_for_a_is_the_highest_over_every_possible_q(p, sampled):
    def bounds(p):  # Of the bridge.
        return 1 - (1 - (1 - p) ** 2) ** 2, (1 - p * p) ** 2

    c = p * p / sampled + (1 - p) ** 2 / (1 - sampled)
    (low, high), (star_low, star_high) = bounds(p), bounds(p * p / c / sampled)
    q = np.linspace(low, high, 200_001)
    least_star = np.maximum(q, star_low) if p <= sampled else star_low
    variance = c**5 * np.ptp(bounds(sampled)) * (star_high - least_star) - (high - q) ** 2
    for criterion, values in (("absolute", variance), ("relative", variance / q**2)):
        found = rc.worst_case_bounds(BRIDGE, [p], [sampled], estimator="a", criterion=criterion)
        assert found[0] == close(values.max(), 4)


@given(systems_with_sets(), st.sampled_from([0.3, 0.7]), st.sampled_from([0.1, 0.5, 0.7, 0.95]))
def test_every_bound_holds_against_enumeration(case, sampled, p):
    system, sets = case
    works, n = Enumeration(system).works, len(system.components)

    def total(states, weight):
        return sum(weight ** len(s) * (1 - weight) ** (n - len(s)) for s in states)

    drawn = [state for state in works if phi_bounds(state, **sets) == (False, True)]
    gap, q = total(drawn, sampled), total([s for s in works if not works[s]], p)
    means = []
    for name, outcome in (("a", True), ("b", False)):
        side = [state for state in drawn if works[state] == outcome]
        means.append(total(side, p))
        square = gap * sum(total([s], p) ** 2 / total([s], sampled) for s in side)
        for criterion, scale in (("absolute", 1), ("relative", q**2)):
            options = {"estimator": name, "criterion": criterion, **sets}
            bound = rc.worst_case_bounds(system, [p], [sampled], **options)[0]
            assert not square - means[-1] ** 2 > float(bound) * scale * (1 + 1e-6) + 1e-14
    least = rc.exact_curve(system, [p], sampled, **sets).ratio_bound[0]
    assert np.isnan(least) == (not drawn)
    if drawn:
        assert least >= 1 - 1e-12
        assert means[0] * means[1] * least <= q * (1 - q) + 1e-14


def test_a_bad_estimator_is_named():
    with pytest.raises(rc.InvalidSystemError, match='estimator must be "a" or "b", not "mix"'):
        rc.worst_case_bounds(BRIDGE, [0.9], [0.9], estimator="mix")


def test_equation_8_is_the_lowest_ratio_over_every_possible_q():
    points = [*reference.FISHMAN, 1 - 1e-12, 1]
    table = rc.estimate_curve(DODECAHEDRON, points, 0.8, 100, rng=1).table
    for row in table[:-1].itertuples():
        q = np.geomspace(row.q_min, row.q_max, 100_001)[1:-1]
        lowest = (q * (1 - q) / (row.q_max - q) / (q - row.q_min)).min()
        assert row.ratio_bound == close(lowest, 6)
    assert np.isnan(table.ratio_bound.iloc[-1])


def test_the_total_ratio_of_the_example_is_above_100_000_as_the_paper_says():
    exact = rc.exact_curve(DODECAHEDRON, POINTS, 0.8, **PAPERS_SETS).set_index("point").ratio_best
    for p, (_, _, q, var_a, var_b, _) in reference.FISHMAN.items():
        assert exact[p] == close(q * (1 - q) / min(var_a, var_b), 8)
    assert exact.sum() > 1e5
    curve = rc.estimate_curve(DODECAHEDRON, POINTS, samples=2**22, rng=1, **PAPERS_SETS)
    assert curve.total_ratio == pytest.approx(exact.sum(), rel=0.15)


def test_the_total_ratio_falls_to_that_at_the_sampling_point_as_components_are_added():
    def total(idle):
        more = [rc.Component(f"idle {number}", p=0.9) for number in range(idle)]
        system = BRIDGE.replace(components=[*BRIDGE.components.values(), *more])
        return rc.exact_curve(system, [0.7, 0.8, 0.9], 0.8).ratio_best.sum()

    limit = rc.exact_variance(BRIDGE.with_probabilities(p=0.8), "fishman").ratio
    assert total(0) > total(20) > total(60) > total(500) == close(limit, 9)


def test_the_better_estimator_counts_unless_it_is_doubtful():
    table = rc.estimate_curve(DODECAHEDRON, [0.5, 0.6, 0.9], 0.6, 200_000, rng=1).table
    assert (table.ratio_best == np.maximum(table.ratio_a, table.ratio_b))[:2].all()
    few = rc.estimate_curve(DODECAHEDRON, [0.99], 0.5, 300, rng=1).table.iloc[0]
    assert few.doubtful_a and few.ratio_best == close(few.ratio_b)


def test_the_efficiency_is_crudes_time_for_equal_variances_over_the_runs():
    curve = replace(rc.estimate_curve(BRIDGE, [0.8, 0.9, 1], 0.8, 10_000, rng=1), seconds=2.0)
    crude = rc.estimate(BRIDGE, "crude", 1000, rng=1)
    runs = [replace(crude, seconds=seconds) for seconds in (0.5, 0.1, 7.0)]
    table = curve.table[:2]
    needed = 10_000 * table[["ratio_a", "ratio_b"]].max(axis=1).to_numpy()
    assert curve.efficiency(runs) == close((needed[0] * 0.5 + needed[1] * 0.1) / 1000 / 2)
    assert curve.efficiency(runs[0]) == close(needed.sum() * 0.5 / 1000 / 2)
    for wrong in (runs[:2], rc.estimate(BRIDGE, "fishman", 100), 3, "abc"):
        with pytest.raises(rc.InvalidSystemError, match="one for each of the 3 points"):
            curve.efficiency(wrong)
    settled = rc.estimate_curve(rc.load_sample("series"), [0.9], rng=1)
    assert settled.total_ratio is None and settled.efficiency(crude) is None
