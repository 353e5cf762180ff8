"""The counts and coefficients of section 6 of Fishman's report, and the band of section 9."""

import math
from collections import defaultdict

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import brentq
from scipy.special import rel_entr
from scipy.stats import binom

import reliacore as rc
from tests import reference
from tests.enumeration import Enumeration
from tests.sampling.own_sets import PAPERS_SETS, phi_bounds, systems_with_sets
from tests.systems import close, grid

DODECAHEDRON = rc.load_sample("dodecahedron")
SURE = 1 - 1e-6
PAIRS = [("low", "high"), ("low_a", "high_a"), ("low_b", "high_b")]
Z = np.arange(31)
TRUE_U = np.array(
    [int(n) / math.comb(30, z) for z, n in enumerate(reference.DODECAHEDRON_PATH_SETS_BY_SIZE)]
)


def true_q(points):
    return np.array([binom.pmf(Z, 30, p) @ (1 - TRUE_U) for p in points])


def covers(band, exact, low="low", high="high"):
    return ((band[low] <= exact * (1 + 1e-9)) & (exact * (1 - 1e-9) <= band[high])).all()


@pytest.fixture(scope="module")
def curve():
    return rc.estimate_curve(DODECAHEDRON, [0.8, 0.9, 0.99], 0.8, rng=1, **PAPERS_SETS)


def test_the_coefficients_of_the_example_are_those_counted_by_size(curve):
    counts = curve.counts
    assert counts.index.equals(rc.survival_signature(DODECAHEDRON).index)
    assert counts.works.sum() + counts.fails.sum() == 2**20
    assert covers(counts, TRUE_U)
    assert (counts[["u_min", "u_max", "low", "high"]].iloc[28:] == 1).all(axis=None)
    often = (counts.fails > 5000).to_numpy()
    assert often.sum() >= 5
    assert list(counts.u_b[often]) == pytest.approx(list((counts.u_max - TRUE_U)[often]), rel=0.05)
    assert list(counts.u_a[often]) == pytest.approx(list((TRUE_U - counts.u_min)[often]), rel=0.05)


def test_the_coefficients_give_the_estimates_of_equations_37_and_38(curve):
    counts = curve.counts
    for row in curve.table.itertuples():
        law = binom.pmf(Z, 30, row.point)
        assert 1 - law @ (counts.u_min + counts.u_a) == close(row.a, 7)
        assert 1 - law @ (counts.u_max - counts.u_b) == close(row.b, 7)


def chernoff(share, tail, samples):
    """The paper's ω*, equation 42."""

    def excess(omega):
        return rel_entr(share, omega) + rel_entr(1 - share, 1 - omega) + math.log(tail) / samples

    return brentq(excess, 1e-300, share, xtol=1e-300, maxiter=5000) if share else 0.0


def test_the_band_lies_inside_equations_52_and_53_as_printed_and_near_them(curve):
    samples, band = curve.samples, curve.band()
    gap = band.q_max[0] - band.q_min[0]
    weights = np.array([binom.pmf(Z, 30, p) / binom.pmf(Z, 30, 0.8) for p in band.point])
    for name, counts in (("a", curve.counts.works), ("b", curve.counts.fails)):
        low = [chernoff(count / samples, 0.005 / 31, samples) for count in counts]
        high = [1 - chernoff(1 - count / samples, 0.005 / 31, samples) for count in counts]
        near, far = gap * weights @ low, gap * weights @ high
        low, high = (
            (band.q_max - far, band.q_max - near)
            if name == "a"
            else (band.q_min + near, band.q_min + far)
        )
        ours = band[f"low_{name}"], band[f"high_{name}"]
        assert (low <= ours[0]).all() and (ours[1] <= high).all()
        assert (ours[1] - ours[0])[0] > 0.75 * (high - low)[0]


def test_the_band_does_not_widen_with_more_points(curve):
    many = curve.band([0.9, *np.linspace(0, 1, 501)])
    assert many.iloc[0].tolist() == close(curve.band([0.9]).iloc[0].tolist())
    assert all(covers(many, true_q(many.point), *pair) for pair in PAIRS)
    assert many.high[0] < 1.1 * many.low[0]


@pytest.mark.slow
@pytest.mark.parametrize("samples", [30, 3000])
def test_the_band_covers_the_whole_curve_as_often_as_it_claims(samples):
    points = np.linspace(0.02, 0.98, 25)
    bridge = rc.load_sample("bridge")
    exact = rc.reliability_curve(bridge, points).unreliability.to_numpy()
    misses = np.zeros(3)
    for seed in range(150):
        band = rc.estimate_curve(bridge, [0.6], 0.6, samples, seed, 0.6).band(points)
        misses += [not covers(band, exact, *pair) for pair in PAIRS]
    assert (misses <= 0.4 * 150).all()
    assert misses.all(), "A band that never misses at 60% would be far too wide."


@given(systems_with_sets(), st.data())
def test_the_coefficients_and_the_band_of_any_system_agree_with_enumeration(case, data):
    system, sets = case
    types = {name: data.draw(st.sampled_from("xy")) for name in system.components}
    system = system.replace(components=[rc.Component(n, p=0.6, type=t) for n, t in types.items()])
    curve = rc.estimate_curve(system, [0.6], 0.6, 20_000, 1, SURE, **sets)
    counts, truth, states = curve.counts, Enumeration(system), defaultdict(list)
    for state, works in truth.works.items():
        z = tuple(sum(types[name] == kind for name in state) for kind in counts.index.names)
        states[z].append((*phi_bounds(state, **sets), works))
    u_min, u_max, u = np.array([np.mean(states[z], axis=0) for z in counts.index]).T
    assert [*counts.u_min, *counts.u_max] == close([*u_min, *u_max])
    assert ((counts.low <= u + 1e-12) & (u - 1e-12 <= counts.high)).all()
    assert not counts.works[u == u_min].any() and not counts.fails[u == u_max].any()

    some = st.sampled_from([0, 1e-9, 0.3, 0.6, 0.999999, 1])
    points = [{kind: data.draw(some) for kind in counts.index.names} for _ in range(3)]
    exact = np.array([float(1 - Enumeration(system.with_probabilities(p=p)).h()) for p in points])
    band = curve.band(points)
    assert all(covers(band, exact, *pair) for pair in PAIRS)


def test_components_that_do_not_vary_are_averaged_over():
    system = grid(4)
    names = list(system.components)
    system = system.with_probabilities(p={name: 0.7 + at / 100 for at, name in enumerate(names)})
    points = [dict.fromkeys(names[:2], p) for p in (0.5, 0, 1, 0.93)]
    curve = rc.estimate_curve(system, points[:1], {names[0]: 0.6, names[1]: 0.6}, rng=1)
    counts = curve.counts
    assert counts.index.names == [f"{{{names[0]}, {names[1]}}}"]

    def h(*ps):
        return rc.reliability(system.with_probabilities(p=dict(zip(names, ps, strict=False))))

    assert covers(counts, np.array([h(0, 0), (h(0, 1) + h(1, 0)) / 2, h(1, 1)]))
    assert (counts.high - counts.low < 0.01).all()
    exact = [rc.unreliability(system.with_probabilities(p=point)) for point in points]
    assert covers(curve.band(points), np.array(exact))
    with pytest.raises(rc.InvalidSystemError, match="held fixed"):
        curve.band([{names[5]: 0.1}])


@pytest.mark.filterwarnings("error")
def test_a_certain_component_leaves_its_other_rows_unknown():
    system = rc.load_sample("bridge").with_probabilities(p={"3": 1})
    curve = rc.estimate_curve(system, [{"1": 0.8}], samples=5000, rng=1)
    never = curve.counts.xs(0, level="{3}")
    assert list(never.low) == close(list(never.u_min)) and never.u_b.isna().any()
    assert list(never.high) == close(list(never.u_max))
    assert covers(curve.band(), rc.unreliability(system.with_probabilities(p={"1": 0.8})))


@pytest.mark.filterwarnings("error")
def test_rare_failures_and_many_components_keep_their_digits():
    system = grid(12)
    points = [1 - 1e-9, 0.999, 0.99, 0.5]
    band = rc.estimate_curve(system, [0.99], samples=50_000, rng=1).band(points)
    proved = rc.bracket_curve(system, points)
    assert (band.low.to_numpy() <= proved.high).all() and (proved.low <= band.high.to_numpy()).all()
    assert band.low[0] == close(2e-18, 6)
    assert band.high[0] < band.q_max[0] / 10


def test_without_counts_there_is_no_table_and_no_band():
    system = grid(4)
    points = [{name: 0.8 + at / 500 for at, name in enumerate(system.components)}, 0.9]
    curve = rc.estimate_curve(system, points, samples=100, rng=1)
    for ask in (lambda: curve.counts, curve.band):
        with pytest.raises(rc.TooLargeError, match="only the listed points"):
            ask()
