import math

import pytest

import reliacore as rc
from benchmarks.coverage import coverage, uneven
from benchmarks.networks import CASES, network
from reliacore.cache import structure_cache
from reliacore.exact import compiler
from reliacore.sampling.engine import evidence
from reliacore.sampling.estimators import METHODS
from tests import reference

DODECAHEDRON = rc.load_sample("dodecahedron")
KNOWN = {(case.network, case.q): (case.unreliability, case.error) for case in CASES}
SMALL = {
    **{
        f"{name}, {q}": rc.load_sample(name).with_probabilities(q=q)
        for name in ("bridge", "dodecahedron")
        for q in (0.1, 0.01, 0.001)
    },
    "K6": network("complete 6 all", 0.01),
    "uneven grid": network("grid 4 4 corners", lambda draw: 0.01 ** draw.uniform(0.25, 2), 2),
    "very uneven grid": uneven("grid 4 4 all", 1),
}


def assert_honest(found):
    assert found.sound_but_missed <= 0.1
    assert found.sound_but_off <= 0.1


@pytest.mark.slow
@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("name", SMALL)
def test_what_is_called_sound_is_seldom_wrong_on_a_small_system(name, method):
    samples = {"frontier": 256, "zero_variance_rvr": 1000}.get(method, 10_000)
    assert_honest(coverage(SMALL[name], method, samples, 200))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "q", "method", "samples"),
    [
        ("torus 15 15 all", 0.01, "rvr", 10_000),
        ("grid 20 20 all", 1e-4, "rvr", 1000),
        ("grid 20 20 corners", 1e-3, "rvr", 1000),
        ("grid 15 15 sides", 0.1, "frontier", 256),
        ("petersen 100 7 all", 1e-3, "frontier", 64),
        ("cube 6 all", 0.01, "conditional", 1000),
    ],
)
def test_nor_on_a_large_one(name, q, method, samples):
    assert_honest(coverage(network(name, q), method, samples, 20, KNOWN[name, q]))


def test_nor_for_a_short_run_of_zero_variance_rvr():
    assert_honest(coverage(network("grid 10 10 corners", 1e-3), "zero_variance_rvr", 20, 20))


@pytest.mark.parametrize("method", METHODS)
def test_the_textbook_run_is_called_sound(method):
    found = coverage(DODECAHEDRON, method, 100_000, 10 if "zero" in method else 50)
    assert min(found.sound_interval, found.sound_ratio) >= 0.9


@pytest.mark.parametrize("method", ["crude", "fishman"])
def test_an_interval_that_holds_at_any_size_is_always_sound(method):
    assert (
        coverage(DODECAHEDRON.with_probabilities(q=0.003), method, 10_000, 50).sound_interval == 1
    )


def test_rvr_is_left_to_fail_and_the_mark_says_why_and_what_to_use():
    result = rc.estimate(network("torus 15 15 all", 0.01), "rvr", 10_000, rng=1)
    assert result.interval[1] < 2.25e-6 / 5
    assert (result.interval_is_sound, result.ratio_is_sound) == (False, False)
    assert "proved to be at least 2.25e-6" in result.warnings[0]
    assert "frontier method" in result.warnings[0]
    assert math.isnan(result.samples_needed(0.01))


def test_rvrs_collapsed_variance_is_caught():
    system = DODECAHEDRON.with_probabilities(q=0.001)
    result = rc.estimate(system, "rvr", 20_000, rng=1, cut_rule="likeliest")
    assert result.variance_ratio > 1e11
    assert not result.ratio_is_sound
    assert "ratio is too high" in result.warnings[-1]


@pytest.mark.parametrize("method", ["rvr", "zero_variance_rvr"])
def test_identical_samples_are_not_taken_for_an_exact_answer(method):
    result = rc.estimate(DODECAHEDRON.with_probabilities(q=1e-7), method, 100, rng=1)
    assert not result.ratio_is_sound
    assert result.standard_error > 0


@pytest.mark.parametrize("method", [*METHODS, "auto"])
def test_no_run_or_check_uses_the_exact_diagram(method, monkeypatch):
    structure_cache.clear()
    monkeypatch.setattr(compiler, "compile_network", None)
    result = rc.estimate(DODECAHEDRON, method, 20_000, rng=1)
    assert result.unreliability == pytest.approx(reference.DODECAHEDRON_Q[0.1], rel=0.5)


def test_the_check_is_kept_between_chunks(monkeypatch):
    structure_cache.clear()
    sweeps, widened = [], evidence.widened
    monkeypatch.setattr(evidence, "widened", lambda *a, **k: sweeps.append(1) or widened(*a, **k))
    run = rc.Run(DODECAHEDRON, "rvr", 100_000, rng=1)
    while not run.is_done:
        run.advance()
        run.result()
    assert len(sweeps) == 1


@pytest.mark.parametrize(("p0", "samples"), [(0.8, 2000), (0.5, 2000), (0.99, 20_000), (0.9, 300)])
def test_a_curves_ratios_are_seldom_sound_and_off(p0, samples):
    points = [0.5, 0.7, 0.8, 0.9, 0.97, 0.995]
    exact, wrong = rc.exact_curve(DODECAHEDRON, points, p0), 0
    for seed in range(40):
        curve = rc.estimate_curve(DODECAHEDRON, points, p0, samples, seed)
        assert curve.interval_is_sound
        assert curve.ratio_is_sound == (not curve.warnings)
        factor = curve.table.ratio_b / exact.ratio_b
        wrong += ~curve.table.doubtful_b & ~factor.between(1 / 3, 3)
    assert wrong.max() <= 4
