import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import reliacore as rc
from tests import reference
from tests.enumeration import Enumeration
from tests.systems import close, k_out_of_n

BRIDGE = rc.load_sample("bridge")


def exponential(rate):
    return rc.Lifetime("exponential", rate=rate)


def weibull(shape, scale):
    return rc.Lifetime("weibull", shape=shape, scale=scale)


def mixed(unit=1):
    return [
        weibull(0.5, 1000 * unit),
        weibull(3, 800 * unit),
        exponential(0.002 / unit),
        rc.Lifetime("gamma", shape=2, scale=400 * unit),
        rc.Lifetime("lognormal", sigma=0.8, median=900 * unit),
    ]


def aged(system, laws):
    system = rc.from_formula(system, p=0.9) if isinstance(system, str) else system
    pairs = zip(system.components.values(), laws, strict=True)
    return system.replace(components=[each.replace(lifetime=law) for each, law in pairs])


@pytest.mark.parametrize("unit", [1e-12, 1, 3600, 1e15])
@pytest.mark.parametrize("case", reference.BRIDGE_LIFETIMES)
def test_the_bridge_in_any_unit_of_time(case, unit):
    system = aged(BRIDGE, mixed(unit) if case == "mixed" else [exponential(1 / unit)] * 5)
    mttf, barlow_proschan, natvig = reference.BRIDGE_LIFETIMES[case]
    measures = rc.lifetime_importance(system)
    assert rc.mttf(system) == close(mttf * unit, 8)
    assert list(measures.barlow_proschan) == close(barlow_proschan, 8)
    assert list(measures.natvig) == close(natvig, 8)


@pytest.mark.parametrize("ratio", [1, 1e6, 1e9])
def test_rates_far_apart(ratio):
    a, b = 1.0, ratio
    series, parallel = (
        aged(f"{kind}(a, b)", map(exponential, (a, b))) for kind in ("series", "parallel")
    )
    assert rc.mttf(series) == close(1 / (a + b), 8)
    assert rc.mttf(parallel) == close(1 / a + 1 / b - 1 / (a + b), 8)
    for measure in ("barlow_proschan", "natvig"):
        assert list(rc.lifetime_importance(series)[measure]) == close([a / (a + b), b / (a + b)], 7)
    assert list(rc.lifetime_importance(parallel).barlow_proschan) == close(
        [b / (a + b), a / (a + b)], 7
    )


@settings(max_examples=60)
@given(st.floats(-1.3, 2), st.floats(-9, 9))
def test_one_component_lives_its_mean(log_shape, log_scale):
    shape, scale = 10**log_shape, 10**log_scale
    sigma = min(shape, 8)
    for law, mean in (
        (weibull(shape, scale), scale * math.gamma(1 + 1 / shape)),
        (rc.Lifetime("gamma", shape=shape / 5, scale=scale), shape / 5 * scale),
        (rc.Lifetime("lognormal", sigma=sigma, median=scale), scale * math.exp(sigma**2 / 2)),
    ):
        system = aged("a", [law])
        assert rc.mttf(system) == close(mean, 7)
        assert rc.lifetime_importance(system).barlow_proschan["a"] == close(1, 7)


def test_a_large_vote_has_the_mean_of_an_order_statistic():
    system = aged(k_out_of_n(50, 100, p=0.9), [exponential(2)] * 100)
    assert rc.mttf(system) == close(sum(1 / (2 * left) for left in range(50, 101)), 8)
    assert list(rc.lifetime_importance(system).barlow_proschan) == close([0.01] * 100, 7)


def test_barlow_proschan_is_how_often_a_component_fails_last_in_a_simulation():
    rng, runs = np.random.default_rng(1), 200_000
    system = aged(BRIDGE, mixed())
    lives = np.array(
        [
            1000 * rng.weibull(0.5, runs),
            800 * rng.weibull(3, runs),
            rng.exponential(500, runs),
            rng.gamma(2, 400, runs),
            rng.lognormal(math.log(900), 0.8, runs),
        ]
    )
    paths = [[int(name) - 1 for name in path] for path in Enumeration(system).paths()]
    ends = np.max([lives[path].min(axis=0) for path in paths], axis=0)
    shares = (lives == ends).mean(axis=1)
    assert list(rc.lifetime_importance(system).barlow_proschan) == pytest.approx(shares, abs=0.005)


def test_the_hazard_of_a_series_is_the_sum_and_the_integrands_integrate():
    system, t = aged("series(a, b)", [weibull(2, 10), exponential(0.3)]), np.array([0.1, 5, 40])
    assert list(rc.lifetime_curves(system, t).system.hazard) == close(list(0.3 + t / 50), 9)
    curves, measures = rc.lifetime_curves(system), rc.lifetime_importance(system)
    for name in ("barlow_proschan", "natvig"):
        area = np.trapezoid(getattr(curves, name), curves.system.index, axis=0)
        assert list(area) == pytest.approx(list(measures[name]), abs=0.015)


def test_unscaled_natvig_curves_are_the_life_that_a_repair_gains():
    system, t = aged("series(a, b)", [exponential(2), exponential(3)]), np.array([0.1, 0.5, 2])
    gains = rc.lifetime_curves(system, t, scale_natvig=False).natvig
    assert list(gains["a"]) == close(list(2 * t * np.exp(-5 * t)), 9)
    assert list(gains["b"]) == close(list(3 * t * np.exp(-5 * t)), 9)


def test_before_it_is_normalised_natvigs_measure_is_the_life_that_a_repair_gains():
    # Repaired once, an exponential life becomes a gamma one of shape 2.
    laws = [exponential(rate) for rate in (1, 2, 0.5, 3, 4)]
    system = aged(BRIDGE, laws)
    gains = rc.lifetime_importance(system, scale_natvig=False)
    for index, law in enumerate(laws):
        twice = rc.Lifetime("gamma", shape=2, scale=1 / law.parameters["rate"])
        repaired = aged(BRIDGE, [*laws[:index], twice, *laws[index + 1 :]])
        assert gains.natvig.iloc[index] == close(rc.mttf(repaired) - rc.mttf(system), 7)
    assert gains.barlow_proschan.equals(rc.lifetime_importance(system).barlow_proschan)


def test_what_stands_in_the_way_is_said():
    with pytest.raises(rc.InvalidSystemError, match=r'no lifetime: "2", "5"\.'):
        rc.mttf(aged(BRIDGE, [exponential(1), None, exponential(1), exponential(1), None]))
    always, never = (
        rc.with_exponential_lifetimes(make([[], ["a"]], p=1))
        for make in (rc.from_paths, rc.from_cuts)
    )
    with pytest.raises(rc.InvalidSystemError, match="never fails"):
        rc.mttf(always)
    with pytest.raises(rc.InvalidSystemError, match="never works"):
        rc.lifetime_importance(never)
    assert rc.mttf(never) == 0


@pytest.mark.parametrize(
    ("formula", "law", "hazard"),
    [
        ("series(a, b)", rc.Lifetime("exponential", rate=3e-6), 6e-6),
        ("parallel(a, b)", rc.Lifetime("exponential", rate=3), 0),
        ("series(a, b)", rc.Lifetime("gamma", shape=1, scale=4), 0.5),
        ("series(a, b)", rc.Lifetime("weibull", shape=1.01, scale=4), 0),
        ("series(a, b)", rc.Lifetime("lognormal", sigma=1, median=4), 0),
        ("series(a, b)", rc.Lifetime("weibull", shape=0.99, scale=4), math.inf),
        ("parallel(a, b)", rc.Lifetime("weibull", shape=0.5, scale=4), 0.25),  # Q is near t / 4.
    ],
)
@pytest.mark.filterwarnings("error")
def test_the_curves_at_time_zero_are_their_limits(formula, law, hazard):
    components = [rc.Component(name, p=0.9, lifetime=law) for name in "ab"]
    curves = rc.lifetime_curves(rc.System(rc.Formula(formula), components), [0, 1])
    assert curves.system.loc[0].tolist() == close([1, hazard], 9)
    assert curves.barlow_proschan.loc[0].tolist() == close([hazard / 2] * 2, 9)
    assert curves.birnbaum.loc[0].tolist() == [float("series" in formula)] * 2
    assert curves.natvig.loc[0].tolist() == [0, 0]
