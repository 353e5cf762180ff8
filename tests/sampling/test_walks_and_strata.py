import tracemalloc
from itertools import pairwise

import networkx as nx
import numpy as np
import pytest
from hypothesis import given

import reliacore as rc
from reliacore.sampling.engine.chunks import purpose_of
from reliacore.sampling.engine.streams import stream
from reliacore.sampling.estimators import METHODS, estimator_for
from reliacore.sampling.estimators.rvr import Rvr
from reliacore.sampling.estimators.walks import tree
from tests.enumeration import Enumeration
from tests.systems import MODERATE_PROBABILITY, close, grid, k_out_of_n, systems

DODECAHEDRON = rc.load_sample("dodecahedron")


@pytest.mark.parametrize("method", sorted(METHODS.keys() - {"frontier"}))  # Its own has no formula.
@pytest.mark.parametrize("sample", ["bridge", "six_blocks", "five_components", "cooling_water"])
def test_exact_variances_are_those_of_long_runs(sample, method):
    system = rc.load_sample(sample).with_probabilities(p=0.75)
    result, exact = rc.estimate(system, method, 400_000, rng=1), rc.exact_variance(system, method)
    assert result.standard_error**2 * result.samples == pytest.approx(exact.variance, rel=0.04)


def test_rvrs_variance_on_two_out_of_three_by_hand():
    # The cut {1, 2}; if 1 works the cut {2, 3} ends it, and if only 2 works, {3} does.
    p, q = 0.9, 0.1
    first = p / (1 - q**2)
    variance = (1 - q**2) ** 2 * first * (1 - first) * (q - q**2) ** 2
    assert rc.exact_variance(rc.load_sample("two_out_of_three"), "rvr").variance == close(variance)


@given(systems(MODERATE_PROBABILITY))
def test_rvrs_exact_ratio_respects_its_bound(system):
    exact = rc.exact_variance(system, "rvr")
    assert exact.variance is not None
    assert not (exact.ratio and exact.ratio_bound) or exact.ratio >= exact.ratio_bound * (1 - 1e-9)


@pytest.mark.parametrize("rule", [None, "likeliest", "ordered"])
@given(system=systems(MODERATE_PROBABILITY))
def test_the_steps_shown_are_those_of_the_kernel(rule, system):
    steps, truth = rc.rvr_steps(system, 5, cut_rule=rule), Enumeration(system)
    estimator = Rvr(system, rule)
    values = estimator.walker().walk(stream(5, purpose_of("rvr"), 0), 1)
    assert steps[-1].total == close(values[0])
    for step in steps[:-1]:
        assert not truth.works[truth.names - step.failed - set(step.cut)]
        assert sum(step.chances) == close(1)
    for step, after in pairwise(steps):
        assert after.working == step.working | {step.drawn}
        assert after.failed == step.failed.union(step.cut[: step.cut.index(step.drawn)])


def test_the_steps_of_a_long_sample_take_memory_in_proportion():
    def bytes_for_each_step(length):
        chain = rc.from_networkx(nx.path_graph(length + 1), [0, length], p=0.999)
        rc.rvr_steps(chain, 1)
        tracemalloc.start()
        steps = rc.rvr_steps(chain, 1)
        used = tracemalloc.get_traced_memory()[0]
        tracemalloc.stop()
        assert len(steps[-1].working) == length
        return used / length

    assert bytes_for_each_step(1000) < 2 * bytes_for_each_step(100)


@pytest.mark.parametrize("rule", ["source", "likeliest"])
def test_what_a_walker_remembers_does_not_change_the_samples(rule):
    estimator = Rvr(DODECAHEDRON.with_probabilities(p=0.7), rule)
    walkers = (estimator.walker(room=room) for room in (0, 500, 10**6))
    none, some, every = (walker.walk(stream(1), 3000).tolist() for walker in walkers)
    assert none == some == every


@given(systems(MODERATE_PROBABILITY))
def test_strata_agree_with_enumeration_and_no_open_one_goes_unsampled(system):
    strata, truth = rc.strata(system, 100, rng=1), Enumeration(system)
    for working, row in strata.iterrows():
        states = [state for state in truth.works if len(state) == working]
        chance = truth.probability(set(states).__contains__)
        failing = truth.probability({s for s in states if not truth.works[s]}.__contains__)
        assert (row.probability, row.exact_share) == close((chance, failing / chance), 10)
        assert row.samples >= 2 or row.share == row.exact_share
    assert strata.contribution.sum() == close(
        rc.estimate(system, "conditional", 100, 1).unreliability
    )


def test_conditional_is_exact_for_a_vote_and_asks_for_enough_samples():
    system = k_out_of_n(7, 10, p=0.8)
    result = rc.estimate(system, "conditional", 10, rng=1)
    assert (result.unreliability, result.standard_error) == close((rc.unreliability(system), 0))
    with pytest.raises(rc.InvalidSystemError, match="at least 46"):
        rc.estimate(DODECAHEDRON, "conditional", 20)


@pytest.mark.parametrize("method", ["rvr", "zero_variance_rvr"])
@pytest.mark.parametrize("room", [0, 500, 10**6])
def test_pauses_within_a_walk_report_progress_and_change_no_sample(monkeypatch, method, room):
    estimator = estimator_for(rc.load_sample("dodecahedron"), method, cut_rule="likeliest")

    def samples():
        return estimator.walker(room=room).walk(stream(1), 200).tolist()

    unbroken, reports = samples(), []
    monkeypatch.setattr(tree, "_NANOSECONDS_BETWEEN_PAUSES", 0)
    with rc.budget(on_progress=reports.append):
        assert samples() == unbroken
    assert reports.count(0) > 3


def test_a_run_that_is_interrupted_within_a_chunk_loses_nothing(monkeypatch):
    monkeypatch.setattr(tree, "_NANOSECONDS_BETWEEN_PAUSES", 0)
    system = rc.load_sample("dodecahedron")
    run = rc.Run(system, "rvr", 100, rng=1, cut_rule="likeliest")
    with pytest.raises(ZeroDivisionError), rc.budget(on_progress=lambda _: 1 / 0):
        run.advance()
    run.advance()
    whole = rc.estimate(system, "rvr", 100, rng=1, cut_rule="likeliest")
    assert run.result().unreliability == whole.unreliability


@pytest.mark.parametrize("size", [4, 8])
@pytest.mark.parametrize("q", [0.5, 0.3, 0.1, 0.01])
def test_conditional_is_never_worse_than_crude_on_a_grid(size, q):
    assert rc.exact_variance(grid(size, q=q), "conditional").ratio >= 1


@given(systems())
def test_conditional_is_never_worse_than_crude_on_anything_else(system):
    assert (rc.exact_variance(system, "conditional").ratio or 1) >= 1 - 1e-9


@pytest.mark.slow
def test_rare_strata_share_their_samples_without_bias_or_waste():
    system, exact = grid(8), rc.unreliability(grid(8))
    strata = rc.strata(system, 1000, rng=1)
    assert strata.samples[strata.probability < 1e-4].sum() < 10 < strata.share.isna().sum()
    assert strata.contribution.sum() == close(
        rc.estimate(system, "conditional", 1000, 1).unreliability
    )
    values = [rc.estimate(system, "conditional", 200, seed).unreliability for seed in range(1500)]
    assert abs(np.mean(values) - exact) < 4 * np.std(values) / np.sqrt(len(values))


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("p", [0.3, 0.1, 0.01, 1e-9])
def test_an_estimate_is_never_above_one(method, p):
    ring = nx.circular_ladder_graph(17)
    result = rc.estimate(rc.from_networkx(ring, list(ring), p=p), method, 300, rng=1)
    assert 0 <= result.interval[0] <= result.unreliability <= result.interval[1] <= 1
