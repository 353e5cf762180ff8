import pytest
from hypothesis import given

import reliacore as rc
from benchmarks import coverage
from reliacore.sampling.engine.chunks import purpose_of
from reliacore.sampling.engine.streams import stream
from reliacore.sampling.estimators import METHODS, estimator_for
from reliacore.sampling.estimators.rvr import Rvr
from reliacore.sampling.estimators.walks import tree
from reliacore.sampling.estimators.walks.tree import Walker
from tests.enumeration import Enumeration
from tests.systems import MODERATE_PROBABILITY, close, k_out_of_n, systems

DODECAHEDRON = rc.load_sample("dodecahedron")


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("q", coverage.QS)
@pytest.mark.parametrize("sample", coverage.SYSTEMS)
def test_intervals_seldom_miss_without_a_warning(sample, q, method):
    found = coverage.coverage(sample, q, method)
    assert found.missed_silently <= 0.1
    assert q != 0.1 or found.warned <= 0.1


def test_rvrs_collapsed_variance_is_caught():
    system = DODECAHEDRON.with_probabilities(q=0.001)
    result = rc.estimate(system, "rvr", 20_000, rng=1, cut_rule="likeliest")
    assert result.variance_ratio > 1e11
    assert "too narrow" in result.warnings[0]


@pytest.mark.parametrize("method", ["rvr", "zero_variance_rvr"])
def test_identical_samples_are_not_taken_for_an_exact_answer(method):
    result = rc.estimate(DODECAHEDRON.with_probabilities(q=1e-7), method, 100, rng=1)
    assert result.warnings
    assert result.standard_error > 0


@pytest.mark.parametrize("method", METHODS)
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
    values, _ = Walker(estimator.flat, estimator.rules).walk(stream(5, purpose_of("rvr"), 0), 1)
    assert steps[-1].total == close(values[0])
    for step in steps[:-1]:
        assert not truth.works[truth.names - step.failed - set(step.cut)]
        assert sum(step.chances) == close(1)


def test_the_remembered_tree_does_not_change_the_samples():
    estimator = Rvr(DODECAHEDRON.with_probabilities(p=0.5))
    walkers = (Walker(estimator.flat, estimator.rules, room=room) for room in (0, 500, 10**6))
    none, some, every = (walker.walk(stream(1), 3000)[0].tolist() for walker in walkers)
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
    estimator = estimator_for(rc.load_sample("dodecahedron"), method, None)

    def samples():
        return Walker(estimator.flat, estimator.rules, room=room).walk(stream(1), 200)[0].tolist()

    unbroken, reports = samples(), []
    monkeypatch.setattr(tree, "_WORK_BETWEEN_PAUSES", 0)
    with rc.budget(on_progress=reports.append):
        assert samples() == unbroken
    assert reports.count(0) > 3


def test_a_run_that_is_interrupted_within_a_chunk_loses_nothing(monkeypatch):
    monkeypatch.setattr(tree, "_WORK_BETWEEN_PAUSES", 0)
    system = rc.load_sample("dodecahedron")
    run = rc.Run(system, "rvr", 100, rng=1)
    with pytest.raises(ZeroDivisionError), rc.budget(on_progress=lambda _: 1 / 0):
        run.advance()
    run.advance()
    assert run.result().unreliability == rc.estimate(system, "rvr", 100, rng=1).unreliability
