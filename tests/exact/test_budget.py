import threading

import numpy as np
import pytest

import reliacore as rc
from reliacore.cache import ByteBoundedCache, structure_cache
from tests import reference
from tests.systems import close, grid, k_out_of_n


@pytest.fixture(autouse=True)
def _empty_cache():
    structure_cache.clear()


def test_a_system_too_large_is_refused_with_the_limit_and_a_way_on():
    with pytest.raises(rc.TooLargeError, match=r"16,000,000 .* nodes.*simulation"):
        rc.reliability(grid(14))


@pytest.mark.parametrize("system", [grid(6), grid(5, directed=True), k_out_of_n(30, 60, p=0.5)])
def test_a_refusal_does_not_outlast_its_budget(system):
    with rc.budget(nodes=500), pytest.raises(rc.TooLargeError, match="of 500 "):
        rc.reliability(system)
    assert 0 < rc.reliability(system) < 1


def test_new_probabilities_and_positions_need_no_new_diagram():
    rc.reliability(grid(6, p=0.5))
    with rc.budget(nodes=1):
        assert rc.unreliability(grid(6)) == close(reference.GRID_Q[6])


def test_progress_is_reported_and_can_stop_the_work():
    def stop_half_way(share):
        if share > 0.5:
            raise InterruptedError

    with rc.budget(on_progress=stop_half_way), pytest.raises(InterruptedError):
        rc.reliability(grid(6))
    assert rc.unreliability(grid(6)) == close(reference.GRID_Q[6])


def test_the_cache_drops_the_least_recently_used():
    cache = ByteBoundedCache(250_000)
    for key in "abac":
        cache.get(key, lambda: np.zeros(100_000, np.uint8))
    assert [cache.peek(key) is not None for key in "abc"] == [True, False, True]
    assert cache.nbytes <= 250_000


def test_threads_that_want_one_value_build_it_once():
    cache, builds, together = ByteBoundedCache(10**6), [], threading.Barrier(4)

    def build():
        builds.append(1)
        threading.Event().wait(0.05)
        return np.zeros(1)

    threads = [
        threading.Thread(target=lambda: (together.wait(), cache.get("key", build)))
        for _ in range(4)
    ]
    for step in (threading.Thread.start, threading.Thread.join):
        for thread in threads:
            step(thread)
    assert builds == [1]
