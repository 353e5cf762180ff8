from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest
from distributed import Client, LocalCluster

import reliacore as rc
from reliacore.sampling.estimators import METHODS

DODECAHEDRON = rc.load_sample("dodecahedron")


def result(method, samples, executor=None):
    return replace(rc.estimate(DODECAHEDRON, method, samples, rng=1, executor=executor), seconds=0)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("workers", [1, 3])
def test_the_result_does_not_depend_on_the_workers(method, workers):
    with ThreadPoolExecutor(workers) as executor:
        assert result(method, 30_000, executor) == result(method, 30_000)


def test_a_curve_does_not_either():
    with ThreadPoolExecutor(3) as executor:
        shared = rc.estimate_curve(DODECAHEDRON, [0.8, 0.9], rng=1, executor=executor)
    assert shared.table.equals(rc.estimate_curve(DODECAHEDRON, [0.8, 0.9], rng=1).table)


@pytest.mark.slow
def test_a_dask_cluster_gives_the_same_result():
    expected = {method: result(method, 200_000) for method in ("crude", "rvr", "fishman")}
    loopback = {"host": "127.0.0.1", "dashboard_address": None, "worker_dashboard_address": None}
    scheduler = {"dashboard_address": "127.0.0.1:0", "dashboard": False}
    with (
        LocalCluster(
            n_workers=2, threads_per_worker=1, scheduler_kwargs=scheduler, **loopback
        ) as cluster,
        Client(cluster) as client,
    ):
        assert {name: result(name, 200_000, client.get_executor()) for name in expected} == expected
