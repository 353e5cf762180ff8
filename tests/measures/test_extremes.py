"""Degenerate systems, extreme numbers and large sizes, against enumeration or closed forms."""

import math
import tracemalloc
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import reliacore as rc
from reliacore.sampling.estimators.conditional import Conditional
from tests.enumeration import Enumeration, after_causes
from tests.systems import close, k_out_of_n, systems

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")

BRIDGE = rc.load_sample("bridge")
EXTREME = st.sampled_from([1e-15, 1e-6, 0.3, 0])


def with_laws(formula, *laws):
    components = [rc.Component(n, p=0.9, lifetime=law) for n, law in zip("ab", laws, strict=True)]
    return rc.System(rc.Formula(formula), components)


@given(systems(EXTREME))
def test_the_conditional_variance_keeps_strata_that_nearly_always_fail(system):
    truth, plan = Enumeration(system), Conditional(system)

    def joint(failures, outcome):
        return truth.probability(
            lambda state: len(truth.names - state) == failures and truth.works[state] == outcome
        )

    expected = sum(
        float(joint(failures, True) * joint(failures, False)) / share
        for failures, share in zip(plan.sampled, plan._shares, strict=True)
    )
    assert rc.exact_variance(system, "conditional").variance == close(expected, 9)


@pytest.mark.parametrize("q", [1e-15, 1 - 1e-15])
def test_strata_too_rare_to_sample_show_no_wrong_share(q):
    ring = rc.from_networkx(nx.cycle_graph(60), range(60), q=q)
    table = rc.strata(ring, 1000, rng=1)
    fails = (table.index < 59).astype(float).tolist()  # A ring survives any one failure, not two.
    assert (list(table.share), list(table.exact_share)) == (fails, fails)


def test_strata_too_rare_to_sample_do_not_make_q_exactly_zero():
    found = rc.estimate(BRIDGE.with_probabilities(q=1e-150), "conditional", 100, rng=1)
    assert found.interval[0] <= 2e-300 <= found.interval[1]
    assert "too rare" in found.warnings[0]


@pytest.mark.parametrize("formula", ["parallel(series(a, b), c)", "series(parallel(a, b), c)"])
def test_fishman_is_exact_where_a_bound_is(formula):
    system = rc.from_formula(formula, p=0.9)
    found = rc.exact_variance(system, "fishman")
    assert (found.variance, found.ratio) == (0, math.inf)
    assert rc.estimate(system, "fishman", 100, rng=1).unreliability == close(found.unreliability)


def test_a_variance_lost_in_rounding_is_not_called_zero():
    assert rc.exact_variance(BRIDGE.with_probabilities(q=1e-15), "fishman").variance is None


@given(systems(st.sampled_from([1e-200, 1e-15, 0.3, 0])))
def test_correlations_are_right_and_nan_for_a_constant(system):
    truth, table = Enumeration(system), rc.dependence(system).correlations

    def mean(*names):
        return truth.probability(lambda state: after_causes(system, state) >= set(names))

    for a in table:
        for b in table:
            spreads = mean(a) * (1 - mean(a)) * mean(b) * (1 - mean(b))
            squared = (mean(a, b) - mean(a) * mean(b)) ** 2 / spreads if spreads else math.nan
            assert table.loc[a, b] ** 2 == pytest.approx(float(squared), 1e-9, 1e-300, nan_ok=True)


def test_the_alpha_models_correlation_at_the_ends():
    table = rc.alpha_model(BRIDGE, [0, 1, 1e-320, 0.25], [0, 0, 1, 0.5])
    assert list(table.correlation) == close([math.nan, math.nan, 1, 1 / 3])


def test_a_long_cut_with_many_causes_needs_little_memory():
    causes = {f"c{group}": [str(at) for at in range(group, 240, 12)] for group in range(12)}
    system = k_out_of_n(1, 240, p=0.5)
    components = [*system.components.values(), *(rc.Component(each, p=0.3) for each in causes)]
    system, points = system.replace(components=components, common_causes=causes), np.linspace(0, 1)
    rc.bounds(system)
    tracemalloc.start()
    try:
        table = rc.bounds_curve(system, points)
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert list(table.l2) == close(list(1 - (0.7 + 0.3 * (1 - points) ** 20) ** 12), 9)
    assert peak < 100e6  # Rows by states by members would be 400 MB.


@pytest.mark.parametrize("unit", [1e-9, 1e9])
@pytest.mark.parametrize("shape", [0.2, 50])
def test_weibull_lifetimes_with_rates_a_million_apart(unit, shape):
    scales = unit, unit * 1e6 ** (1 / shape)
    system = with_laws(
        "series(a, b)", *(rc.Lifetime("weibull", shape=shape, scale=s) for s in scales)
    )
    mean = unit * (1 + 1e-6) ** (-1 / shape) * math.gamma(1 + 1 / shape)
    assert rc.mttf(system) == close(mean, 8)
    for shares in rc.lifetime_importance(system).to_numpy().T:
        assert list(shares) == close([1 / (1 + 1e-6), 1 / (1 + 1e6)], 8)


def test_the_hazard_is_right_or_nan_as_the_survival_underflows():
    system = with_laws("series(a, b)", *(rc.Lifetime("exponential", rate=r) for r in (0.3, 0.7)))
    hazard = rc.lifetime_curves(system, np.arange(690, 750)).system.hazard
    assert hazard[700] == close(1, 9)
    assert list(hazard.dropna()) == close([1] * hazard.count(), 9)


def test_a_lifetime_too_sharp_to_integrate_is_refused():
    system = with_laws(
        "series(a, b)", *(rc.Lifetime("weibull", shape=k, scale=5) for k in (1e17, 1))
    )
    with pytest.raises(rc.TooLargeError, match="very large shape"):
        rc.lifetime_importance(system)


def test_factoring_a_system_that_nests_deeper_than_a_formula_may():
    paths = [[*map(str, range(0, last, 2)), str(last)] for last in range(1, 120, 2)]
    start = rc.factoring(rc.from_paths(paths, p=0.5))
    assert start.is_solved
    assert set(rc.minimal_paths(start.system)) == set(map(frozenset, paths))
    assert start.reliability == close(float((1 - Fraction(1, 4) ** 60) / 3))


@pytest.mark.parametrize(
    "call",
    [
        lambda system: rc.rvr_steps(system, 1),
        lambda system: rc.CurveRun(system, [0.8, 0.9]),
        lambda system: rc.factoring(system).suggested,
    ],
)
def test_long_loops_report_progress(call):
    call(BRIDGE)  # What is compiled on first use reports progress of its own.
    shares = []
    with rc.budget(on_progress=shares.append):
        call(BRIDGE)
    assert 0 < max(shares) <= 1


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: rc.bounds_curve(BRIDGE, 0.5), "points must be a list"),
        (lambda: rc.worst_case_bounds(BRIDGE, [0.5], 0.5), "sampling_points must be a list"),
        (lambda: rc.lifetime_curves(rc.with_exponential_lifetimes(BRIDGE), 5), "times must be a"),
        (lambda: rc.alpha_model(BRIDGE, [0.1, 0.2], [0, 0.5, 1]), "p has 2 values and alpha 3"),
        (lambda: rc.alpha_model(BRIDGE, [0.1, [0.2]], 0), "p must be a number"),
        (lambda: rc.exact_variance(BRIDGE, "crude").samples_needed(0), "above 0"),
        (lambda: rc.estimate(BRIDGE, "crude", 1000, 1).samples_needed(0), "above 0"),
        (lambda: rc.minimal_cuts(BRIDGE).table(-1), "limit must be a whole number"),
        (lambda: rc.minimal_cuts(BRIDGE).table(2.5), "limit must be a whole number"),
        (lambda: rc.lifetime_curves(rc.with_exponential_lifetimes(BRIDGE), [-1]), "from 0 up"),
        (lambda: rc.exact_variance(BRIDGE, "crude").relative_error(0), "Too few samples"),
    ],
)
def test_a_bad_argument_is_named(call, message):
    with pytest.raises(rc.InvalidSystemError, match=message):
        call()
