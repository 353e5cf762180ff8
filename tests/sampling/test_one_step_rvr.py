from concurrent.futures import ThreadPoolExecutor
from random import Random

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import reliacore as rc
from reliacore.model.system import probabilities_of
from reliacore.sampling.estimators.one_step_rvr import OneStepRvr, plain_sample
from reliacore.sampling.structure.between_bounds import draw_between_bounds
from tests.enumeration import Enumeration
from tests.sampling.test_plain_versions import (
    SYSTEMS,
    assert_same_law,
    kernel_states,
    states_and_values,
)
from tests.systems import close, mixed_systems, systems

BRIDGE = rc.load_sample("bridge")


@settings(max_examples=120)
@given(systems(), st.sampled_from([None, "likeliest", "ordered"]))
def test_it_is_unbiased_and_has_the_variance_of_equation_6(system, rule):
    h, options = Enumeration(system).h(), {"cut_rule": rule, "steps": 1}
    q, q_c = float(1 - h), rc.rvr_steps(system, 0, cut_rule=rule)[0].cut_probability
    result = rc.estimate(system, "rvr", 20_000, 1, 1 - 1e-6, **options)
    assert result.interval[0] * (1 - 1e-12) <= q <= result.interval[1] * (1 + 1e-12)
    assert result.interval_is_sound and result.method == "rvr"
    exact = rc.exact_variance(system, "rvr", **options)
    if q - q_c > 1e-6 * q:
        assert exact.variance == close((q - q_c) * h, 6)
        assert rc.exact_variance(system, "rvr", cut_rule=rule).variance <= exact.variance * 1.000001
        assert exact.ratio is None or exact.ratio == close(exact.ratio_bound, 6)


@pytest.mark.parametrize("system", SYSTEMS)
def test_it_draws_as_its_plain_version_does(system):
    estimator, p = OneStepRvr(system, 1), probabilities_of(system)[0].tolist()
    cut = [list(system.components).index(name) for name in rc.rvr_steps(system, 0)[0].cut]
    plain, values = states_and_values(lambda phi, r: plain_sample(phi, cut, p, r), system)
    ours = kernel_states(estimator, lambda s, rows: draw_between_bounds(estimator.plan, s, rows))
    assert_same_law(ours, plain)
    assert (min(values), max(values)) == close((estimator.floor, estimator.floor + estimator.gap))


def test_a_long_run_has_the_ratio_of_the_bound_with_any_workers():
    result = rc.estimate(BRIDGE, "rvr", 2_000_000, 1, steps=np.int64(1))
    assert result.variance_ratio == pytest.approx(0.02152 / 0.01152, rel=0.02)
    with ThreadPoolExecutor(2) as pool:
        assert (
            rc.estimate(BRIDGE, "rvr", 2_000_000, 1, steps=1, executor=pool).interval
            == result.interval
        )


@pytest.mark.parametrize("seed", range(4))
def test_with_rare_failures_the_interval_holds_and_an_unseen_variance_is_marked(seed):
    system = mixed_systems(Random(seed)).with_probabilities(q=1e-9)
    result = rc.estimate(system, "rvr", 1000, 1, steps=1)
    assert result.interval[0] * (1 - 1e-12) <= rc.unreliability(system) <= result.interval[1]
    assert not result.standard_error or not result.ratio_is_sound


@pytest.mark.parametrize("steps", [0, 2, 1.5, True, "1"])
def test_only_one_step_can_be_asked_for(steps):
    with pytest.raises(rc.InvalidSystemError, match="steps must be 1"):
        rc.estimate(BRIDGE, "rvr", steps=steps)


def test_the_guided_kind_has_no_single_step():
    with pytest.raises(rc.InvalidSystemError, match='Use it with "rvr"'):
        rc.estimate(BRIDGE, "zero_variance_rvr", steps=1)
