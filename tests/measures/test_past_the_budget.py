"""Bounds and estimates that stand in for exact measures hold those measures."""

import math
import random

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import reliacore as rc
from benchmarks.networks import network
from reliacore.cache import structure_cache
from reliacore.measures import bracket_curves, fussell_vesely_bounds
from tests.systems import close, grid, mixed_systems, systems


def assert_between(ends, exact):
    low, high, exact = (np.asarray(each, float) for each in (ends.low, ends.high, exact))
    is_defined = ~np.isnan(exact)  # 0 / 0 has no bounds to hold.
    assert (low * (1 - 1e-9) <= exact)[is_defined].all()
    assert (exact <= high * (1 + 1e-9))[is_defined].all()


@settings(max_examples=100)
@given(systems(), st.sampled_from([1, 2, 100]))
def test_a_bracket_holds_h_and_every_measure(system, width):
    found = rc.bracket(system, width)
    exact = rc.importance(system).assign(fussell_vesely=rc.fussell_vesely(system))
    assert found.h_low <= rc.reliability(system) <= found.h_high
    for measure in exact.columns.drop("structural"):
        assert_between(found.importance[measure], exact[measure])


def test_a_whole_bracket_gives_the_measures_digits():
    system = rc.load_sample("dodecahedron")
    found, exact = rc.bracket(system).importance, rc.importance(system)
    for measure in exact.columns.drop("structural"):
        for end in ("low", "high"):
            assert found[measure][end].tolist() == close(exact[measure].tolist(), 8)


@pytest.mark.parametrize("effort", [0, 1e7, 1e9])
@pytest.mark.parametrize("seed", range(10))
def test_the_bounds_on_fussell_vesely_hold_it(seed, effort, monkeypatch):
    system = mixed_systems(random.Random(seed))
    exact = rc.fussell_vesely(system)
    assert rc.fussell_vesely_bounds(system).low.tolist() == close(exact.tolist())
    monkeypatch.setattr(fussell_vesely_bounds, "_NANOSECONDS", effort)
    found = fussell_vesely_bounds.from_the_cuts(system)
    assert_between(found, exact)
    assert effort < 1e9 or (found.high - found.low).max() < 1e-5


def test_fussell_vesely_is_bounded_closely_where_it_is_refused():
    system = grid(7)
    with pytest.raises(rc.TooLargeError), rc.budget(2_000_000):
        rc.fussell_vesely(system)
    found = rc.fussell_vesely_bounds(system)
    assert (found.high - found.low).max() < 1e-4
    assert (found.low >= rc.importance(system).criticality).all()
    structure_cache.clear()
    with rc.budget(100):
        rough = rc.fussell_vesely_bounds(system)
    assert (rough.low <= found.high).all() and (found.low <= rough.high).all()


@pytest.mark.parametrize("nodes", [500, 1_500_000])
def test_curves_hold_the_exact_ones(nodes, monkeypatch):
    monkeypatch.setattr(bracket_curves, "_NODES", nodes)
    monkeypatch.setattr(bracket_curves, "_SCOUT_NODES", nodes)
    system, points = network("grid 5 6 corners", lambda draw: draw.uniform(0.01, 0.3)), [0, 0.5, 1]
    exact, found = rc.reliability_curve(system, points), rc.bracket_curve(system, points)
    assert_between(found, exact.unreliability)
    gap = (found.high - found.low).max()
    assert gap > 0.01 if nodes == 500 else gap < 1e-12
    system = rc.with_exponential_lifetimes(system)
    found = rc.bracket_survival(system)
    exact = rc.lifetime_curves(system, found.survival.index).system.survival
    assert_between(found.survival, exact)
    assert found.mttf[0] < rc.mttf(system) < found.mttf[1]
    assert nodes == 500 or found.mttf[1] < 1.1 * found.mttf[0]


@pytest.mark.parametrize(
    ("method", "name", "scale", "samples"),
    [("crude", "grid 6 6 corners", 0.4, 50_001), ("frontier", "grid 6 6 sides", 0.1, 2000)],
)
def test_estimated_measures_lie_as_far_from_the_truth_as_their_errors_say(
    method, name, scale, samples
):
    system = network(name, lambda draw: scale * draw.uniform(0.3, 1))
    exact = rc.importance(system)
    top = exact.birnbaum.nlargest(10).index
    runs = [rc.estimate_importance(system, method, samples, seed).loc[top] for seed in range(40)]
    for measure in exact.columns.drop("structural"):
        off = np.array([(r[measure].value - exact[measure][top]) / r[measure].error for r in runs])
        assert abs(off.mean()) < 0.5 and np.mean(abs(off) < 2) > 0.85
        least = {"crude": 0.7, "frontier": 0.4}[method]  # The latter errs on the safe side.
        assert measure != "birnbaum" or least < off.std() < 1.4


@pytest.mark.parametrize("method", ["crude", "frontier"])
def test_a_component_that_never_fails_gets_no_estimate(method):
    system = rc.load_sample("bridge").with_probabilities(p={"3": 1})
    found = rc.estimate_importance(system, method, 100_000, 0).birnbaum.value
    assert math.isnan(found["3"]) and found["1"] == pytest.approx(0.099, abs=0.01)
