import random
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import replace
from itertools import count

import networkx as nx
import numpy as np
import pytest
from scipy.stats import binom

import reliacore as rc
from benchmarks.networks import CASES, network
from reliacore import clocks
from reliacore.sampling.estimators import METHODS
from tests import reference
from tests.systems import close, grid, mixed_systems

DODECAHEDRON = rc.load_sample("dodecahedron")
QUICK = [
    case
    for case in CASES
    if case.network.split()[0] not in ("gridkit",) and "30" not in case.network
]


@pytest.fixture
def ticking(monkeypatch):
    """A clock that moves on by 10 ms whenever it is read, whatever the machine does."""
    ticks = count()

    class Time:
        monotonic = staticmethod(lambda: next(ticks) / 100)

    rc.estimate(DODECAHEDRON, "zero_variance_rvr", 100)
    monkeypatch.setattr(clocks, "time", Time)
    monkeypatch.setattr(clocks._lost, "wall", 0.0)  # Or earlier tests would change the rounding.


@pytest.mark.parametrize("seed", range(25))
def test_the_narrowest_passes_are_unbiased_on_every_kind_of_system(seed):
    system = mixed_systems(random.Random(seed)).with_probabilities(q=0.25)
    values = [rc.estimate(system, "frontier", 16, run).unreliability for run in range(120)]
    error = np.std(values) / np.sqrt(len(values))
    assert abs(np.mean(values) - rc.unreliability(system)) <= 4 * error + 1e-12


def test_passes_that_are_wide_enough_are_exact():
    result = rc.estimate(DODECAHEDRON, "frontier", rng=1)
    assert result.unreliability == close(reference.DODECAHEDRON_Q[0.1])
    assert (result.standard_error, result.samples, result.warnings) == (0, 100_000, ())


@pytest.mark.parametrize("samples", [2, 64, 1001])
def test_the_passes_add_up_to_the_samples(samples):
    result = rc.estimate(grid(7), "frontier", samples, rng=1)
    assert (result.samples, result.standard_error > 0) == (samples, True)


def test_a_frontier_too_wide_for_arcs_is_refused_and_auto_goes_round_it():
    system = rc.from_networkx(nx.complete_graph(64).to_directed(), [0, 1], q=0.95)
    with pytest.raises(rc.TooLargeError, match="too wide"):
        rc.estimate(system, "frontier")
    assert rc.estimate(system, "auto", rng=1, relative_error=0.01).interval_is_sound


@pytest.mark.slow
@pytest.mark.parametrize("case", QUICK, ids=lambda case: f"{case.network} {case.q}")
def test_auto_reaches_a_sound_one_percent(case):
    result = rc.estimate(network(case.network, case.q, 5), "auto", rng=1, relative_error=0.01)
    assert result.method in METHODS
    assert result.interval_is_sound
    assert result.relative_error <= 0.01
    error = result.standard_error + case.error + 1e-11 * case.unreliability
    assert abs(result.unreliability - case.unreliability) < 4 * error


@pytest.mark.parametrize("method", [*METHODS, "auto"])
def test_a_run_stops_at_its_relative_error_alike_with_any_workers(method):
    def result(executor=None):
        found = rc.estimate(grid(6), method, rng=1, relative_error=0.004, executor=executor)
        return replace(found, seconds=0)

    alone = result()
    assert alone.interval_is_sound
    assert alone.relative_error <= 0.004
    assert method != "crude" or 2e6 < alone.samples < 4e6  # (1 - Q) / (Q × 0.004²) is 2.5e6.
    with ThreadPoolExecutor(3) as executor:
        assert result(executor) == alone


def test_samples_limit_a_run_only_if_they_are_given():
    assert rc.estimate(DODECAHEDRON, "crude", 100_000, 1, relative_error=0.01).samples == 100_000
    assert rc.estimate(DODECAHEDRON, "crude", rng=1, relative_error=0.01).samples > 3_000_000


def test_a_small_error_that_is_not_sound_does_not_stop_a_run():
    result = rc.estimate(network("cube 6 all", 0.01), "rvr", 5000, 1, relative_error=0.5)
    assert result.relative_error < 0.01
    assert (result.samples, result.interval_is_sound) == (5000, False)


@pytest.mark.parametrize("method", [*METHODS, "auto"])
def test_a_run_stops_when_its_time_is_up_and_says_so(method, ticking):
    result = rc.estimate(grid(14), method, rng=1, relative_error=1e-9, seconds=0.5)
    assert "The time of 0.5 s was up" in result.warnings[-1]
    assert "short of a sound relative error" in result.warnings[-1]


def test_a_run_that_was_only_given_a_time_has_not_fallen_short(ticking):
    result = rc.estimate(grid(3), "crude", rng=1, seconds=2)
    assert (result.samples > 10_000, result.warnings) == (True, ())


def test_the_time_between_chunks_is_not_counted(ticking):
    whole, run = (rc.Run(grid(3), "crude", rng=1, seconds=2) for _ in range(2))
    while not whole.is_done:
        whole.advance()
    while not run.is_done:
        run.advance()
        for _ in range(100):
            clocks.wall_time()
    assert run.result().samples == whole.result().samples


def test_without_time_for_a_sample_zero_variance_rvr_gives_proved_bounds(ticking):
    result = rc.estimate(network("grid 20 20 all", 1e-4), "zero_variance_rvr", seconds=0.03)
    assert result.interval == close((4.008003859723e-08,) * 2, 6)
    assert (result.samples, result.interval_is_sound) == (0, False)
    assert "no estimate" in result.warnings[0]


def test_left_to_itself_zero_variance_rvr_runs_out_of_patience(ticking, monkeypatch):
    monkeypatch.setattr(METHODS["zero_variance_rvr"], "patience", 0.3)
    result = rc.estimate(grid(10), "zero_variance_rvr", rng=1)
    assert f"up after {result.samples:,} of 100,000 samples" in result.warnings[-1]
    assert rc.estimate(grid(5), "zero_variance_rvr", 5000, rng=1).samples == 5000


def test_an_estimator_without_a_true_variance_of_its_own_cannot_be_made():
    class New(METHODS["crude"].__base__):
        draw = summarise = None

    with pytest.raises(TypeError, match="true_variance"):
        New()


@pytest.mark.parametrize("name", ["relative_error", "seconds"])
@pytest.mark.parametrize("value", [0, -1, float("nan"), "1"])
def test_a_bad_limit_is_named(name, value):
    with pytest.raises(rc.InvalidSystemError, match=f"{name} must be a number above 0"):
        rc.estimate(DODECAHEDRON, **{name: value})


def test_a_time_limit_that_is_far_off_changes_nothing():
    plain, limited = (rc.estimate(grid(9), "frontier", 1000, 1, seconds=s) for s in (None, 1e4))
    assert plain.interval == limited.interval


def test_a_run_says_when_its_samples_ran_out_before_its_goal():
    result = rc.estimate(grid(4), "crude", 3000, 1, relative_error=1e-4)
    assert result.warnings == ("The samples ran out, short of a sound relative error of 0.01%.",)


def test_breaking_in_does_not_move_the_point_at_which_a_run_stops():
    run = rc.Run(DODECAHEDRON, "crude", rng=5, relative_error=0.05)
    while not run.is_done:
        with suppress(ZeroDivisionError), rc.budget(on_progress=lambda _: 1 / 0):
            run.advance()
    whole = rc.estimate(DODECAHEDRON, "crude", rng=5, relative_error=0.05)
    assert run.result().samples == whole.samples


def test_auto_finds_that_a_long_ring_is_solved_by_one_narrow_pass():
    ring = rc.from_networkx(nx.cycle_graph(3000), range(3000), q=1e-6)
    result = rc.estimate(ring, "auto", rng=1, relative_error=1e-3)
    assert (result.unreliability, result.standard_error) == close((binom.sf(1, 3000, 1e-6), 0), 9)
