import math

import numpy as np
import pytest
from hypothesis import given, settings

import reliacore as rc
from reliacore.model.system import logic_of, probabilities_of
from reliacore.sampling.estimators import METHODS
from reliacore.sampling.structure.cuts import both_weightings, cut_weights, likeliest_cut
from reliacore.sampling.structure.disjoint import disjoint_sets_of
from reliacore.sampling.structure.flat import flat_of
from reliacore.sampling.structure.partial import all_open, scratch_for
from tests import reference
from tests.enumeration import Enumeration
from tests.systems import MODERATE_PROBABILITY, close, grid, k_out_of_n, systems

DODECAHEDRON = rc.load_sample("dodecahedron")
SURE = 1 - 1e-6  # A right estimator misses such an interval once in a million runs.


def assert_covers(result, expected):
    low, high = result.interval
    assert low * (1 - 1e-12) <= expected <= high * (1 + 1e-12), result


@pytest.mark.parametrize("method", METHODS)
@settings(max_examples=150)
@given(system=systems(MODERATE_PROBABILITY))
def test_every_method_is_unbiased_on_every_kind_of_system(method, system):
    result = rc.estimate(system, method, 40_000, rng=1, confidence=SURE)
    assert_covers(result, float(1 - Enumeration(system).h()))


@pytest.mark.slow
@pytest.mark.parametrize("rule", ["likeliest", "ordered"])
@given(system=systems(MODERATE_PROBABILITY))
def test_every_cut_rule_is_unbiased(rule, system):
    result = rc.estimate(system, "rvr", 20_000, rng=1, confidence=SURE, cut_rule=rule)
    assert_covers(result, float(1 - Enumeration(system).h()))


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("p", [0.2, 0.8])
@pytest.mark.parametrize(
    "system", [DODECAHEDRON, grid(6, directed=True), k_out_of_n(12, 20, p=0.5)]
)
def test_larger_systems_are_estimated_well(system, p, method):
    system = system.with_probabilities(p=p)
    result = rc.estimate(system, method, 5_000 if "zero" in method else 50_000, 2, SURE)
    assert_covers(result, rc.unreliability(system))


@pytest.mark.parametrize(("p", "known"), reference.FISHMAN.items())
def test_fishmans_bounds_and_variance_follow_the_formula(p, known):
    q_min, q_max, unreliability, *_ = known
    system = DODECAHEDRON.with_probabilities(p=p)
    bounds = disjoint_sets_of(logic_of(system)).bounds(*probabilities_of(system))
    assert (bounds.q_min, bounds.q_max) == close((q_min, q_max), 9)
    result = rc.estimate(system, "fishman", 8_000_000, rng=3)
    variance = (q_max - unreliability) * (unreliability - q_min)
    assert result.standard_error**2 * result.samples == pytest.approx(variance, rel=0.06)


@pytest.mark.parametrize("method", METHODS)
def test_the_standard_error_is_the_spread_of_repeated_runs(method):
    system = rc.load_sample("six_blocks").with_probabilities(p=0.7)
    runs = [rc.estimate(system, method, 1000, rng=seed) for seed in range(300)]
    claimed = np.mean([run.standard_error**2 for run in runs])
    assert np.var([run.unreliability for run in runs]) == pytest.approx(claimed, rel=0.25)


@pytest.mark.parametrize("system", [rc.load_sample("bridge"), DODECAHEDRON])
def test_rvr_beats_its_bound(system):
    unreliability = rc.unreliability(system)
    first_cut = 0.1 ** len(next(iter(rc.minimal_cuts(system))))
    result = rc.estimate(system, "rvr", 200_000, rng=1)
    assert result.variance_ratio >= unreliability / (unreliability - first_cut)


@settings(max_examples=200)
@given(systems())
def test_the_disjoint_sets_are_minimal_and_disjoint(system):
    truth, names = Enumeration(system), list(system.components)
    sets = disjoint_sets_of(logic_of(system))
    for found, minimal in ((sets.paths, truth.paths()), (sets.cuts, truth.cuts())):
        assert bool(found) == bool(minimal)
        assert {frozenset(names[i] for i in each) for each in found} <= minimal
        members = [i for each in found for i in each]
        assert len(members) == len(set(members))


@settings(max_examples=200)
@given(systems(MODERATE_PROBABILITY.filter(lambda p: 0 < p < 1)))
def test_the_likeliest_cut_is_a_minimal_cut_and_without_repeats_the_likeliest(system):
    flat, (_, q), names = (
        flat_of(logic_of(system)),
        probabilities_of(system),
        list(system.components),
    )
    weights, members = both_weightings(flat, cut_weights(q)), np.zeros(len(q) + 2, np.int32)
    count = likeliest_cut(flat, all_open(flat), weights, members, scratch_for(flat))
    chance = {c: math.prod(q[names.index(n)] for n in c) for c in Enumeration(system).cuts()}
    assert (count < 0) == (not chance)
    if chance:
        found = chance[frozenset(names[i] for i in members[:count])]
        assert flat.has_repeats or found == close(max(chance.values()), 9)


@pytest.mark.parametrize("method", ["crude", "fishman"])
def test_a_run_without_failures_says_so(method):
    system = DODECAHEDRON.with_probabilities(q=1e-6)
    result = rc.estimate(system, method, 1000, rng=1)
    assert "No failure seen" in result.warnings[0]
    assert result.variance_ratio is None
    assert result.standard_error > 0
    assert_covers(result, reference.DODECAHEDRON_Q[1e-6])


@pytest.mark.parametrize("method", ["rvr", "fishman"])
@pytest.mark.parametrize("sample", ["series", "parallel"])
def test_where_a_method_is_exact_it_says_no_more(sample, method):
    system = rc.load_sample(sample)
    result = rc.estimate(system, method, 100, rng=1)
    assert result.unreliability == close(rc.unreliability(system))
    assert (result.standard_error, result.warnings) == (0, ())


@pytest.mark.parametrize("method", ["crude", "rvr", "fishman"])
def test_a_system_too_large_for_the_exact_engine_can_be_simulated(method):
    result = rc.estimate(grid(20), method, 3000, rng=1, confidence=SURE)
    assert_covers(result, reference.GRID_Q[12])  # Larger grids differ from it by about 1e-10.


@pytest.mark.parametrize("method", METHODS)
def test_a_seed_gives_one_result_however_the_run_is_watched(method):
    system = grid(9) if method == "frontier" else DODECAHEDRON  # Which it would solve exactly.
    run = rc.Run(system, method, 30_000, rng=7)
    while not run.is_done:
        run.advance()
        run.result()
    whole = rc.estimate(system, method, 30_000, rng=7)
    assert (run.result().unreliability, run.result().interval) == (
        whole.unreliability,
        whole.interval,
    )
    assert rc.estimate(system, method, 30_000, rng=8).unreliability != whole.unreliability


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"method": "fishmen"}, 'Did you mean "fishman"'),
        ({"samples": 1}, "Too few samples"),
        ({"samples": 10.5}, "whole number"),
        ({"samples": math.nan}, "whole number"),
        ({"confidence": 95}, "such as 0.95"),
        ({"rng": -1}, "rng must be"),
        ({"cut_rule": "best"}, "cut_rule must be one of"),
    ],
)
def test_a_bad_setting_is_named(settings, message):
    with pytest.raises(rc.InvalidSystemError, match=message):
        rc.estimate(DODECAHEDRON, **settings)
