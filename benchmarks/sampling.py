"""The estimators beside a plain networkx loop, and beside themselves."""

import multiprocessing
import random
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import Any

import networkx as nx

import reliacore as rc
from benchmarks.exact import grid
from benchmarks.harness import heading, in_turns, report, times

DODECAHEDRON = rc.load_sample("dodecahedron")
_SAMPLES = {"crude": 2**28, "rvr": 2**22, "fishman": 2**24}
_TARGETS = {"crude": 10_000, "rvr": 300, "fishman": 200}
_LOOP_SAMPLES = 30_000
_POINTS = [p / 100 for p in range(80, 100)]


def networkx_loop(system: rc.System, samples: int) -> Callable[[], float]:
    """For two terminals, and one reliability for all the edges."""
    network: Any = system.structure
    edges, draw = [(edge.source, edge.target) for edge in network.edges], random.Random(1).random
    [p] = {component.p for component in system.components.values()}

    def work() -> float:
        failures = 0
        for _ in range(samples):
            graph = nx.Graph()
            graph.add_nodes_from(network.terminals)
            graph.add_edges_from(edge for edge in edges if draw() < p)
            failures += not nx.has_path(graph, *network.terminals)
        return failures / samples

    return work


def _estimating(
    system: rc.System, method: str, samples: int, threads: int = 0
) -> Callable[[], rc.Estimate]:
    rc.estimate(system, method, 2, 0)  # What belongs to the structure is not per sample.
    executor = ThreadPoolExecutor(threads) if threads else None
    return lambda: rc.estimate(system, method, samples, 1, 1 - 1e-6, executor=executor)


def _curve(samples: int) -> Callable[[], None]:
    def work() -> None:
        rc.estimate_curve(DODECAHEDRON, _POINTS, samples=samples, rng=1)

    return work


def run(rounds: int) -> None:
    for method in _SAMPLES:
        rc.estimate(DODECAHEDRON, method, 100, 0)
    _curve(100)()
    heading("Estimators")
    _against_networkx(rounds)
    one_point = DODECAHEDRON.with_probabilities(p=0.8)
    for samples in (2**20, 2**24):
        found = in_turns(
            {
                "curve": partial(_curve, samples),
                "point": partial(_estimating, one_point, "fishman", samples),
            },
            3 * rounds,
        )
        ratio = found["curve"].seconds / found["point"].seconds
        report(f"20-point curve over one point, {samples:,} samples", times(found), ratio, most=1.5)
    _threads(rounds)
    _growth(rounds)


def _against_networkx(rounds: int) -> None:
    ours = {
        name: partial(_estimating, DODECAHEDRON, name, count) for name, count in _SAMPLES.items()
    }
    found = in_turns({"loop": partial(networkx_loop, DODECAHEDRON, _LOOP_SAMPLES), **ours}, rounds)
    loop, exact = found.pop("loop"), rc.unreliability(DODECAHEDRON)
    loop_rate = _LOOP_SAMPLES / loop.seconds
    if abs(loop.answer - exact) > 5 * (exact / _LOOP_SAMPLES) ** 0.5:
        raise SystemExit(f"The networkx loop disagrees: {loop.answer}")
    for method, each in found.items():
        if not each.answer.interval[0] <= exact <= each.answer.interval[1]:
            raise SystemExit(f"The estimate misses the exact value: {each.answer}")
        rate = _SAMPLES[method] / each.seconds
        measured = f"{rate:,.0f} samples a second; the loop {loop_rate:,.0f}"
        report(f"{method} on the dodecahedron", measured, rate / loop_rate, least=_TARGETS[method])


def _in_processes(count: int) -> Callable[[], None]:
    def work() -> None:
        alone = _estimating(DODECAHEDRON, "crude", 2 * _SAMPLES["crude"] // count)
        processes = [
            multiprocessing.get_context("fork").Process(target=alone) for _ in range(count)
        ]
        for process in processes:
            process.start()
        for process in processes:
            process.join()

    return work


def _threads(rounds: int) -> None:
    found = in_turns({"one": partial(_in_processes, 1), "two": partial(_in_processes, 2)}, rounds)
    ratio = found["one"].seconds / found["two"].seconds
    report("What the machine allows: crude in two separate processes", times(found), ratio)
    for method, samples in _SAMPLES.items():
        contestants = {
            name: partial(_estimating, DODECAHEDRON, method, 2 * samples, threads)
            for name, threads in (("one", 0), ("two", 2))
        }
        found = in_turns(contestants, rounds)
        one, two = found.values()
        if (one.answer.unreliability, one.answer.interval) != (
            two.answer.unreliability,
            two.answer.interval,
        ):
            raise SystemExit(f"Two threads give another result: {found}")
        report(
            f"{method}, two threads, the same result",
            times(found),
            one.seconds / two.seconds,
            least=1.7,
        )


def _growth(rounds: int) -> None:
    grids = [rc.from_networkx(*grid(size), p=0.9) for size in (23, 72)]
    for method, samples in (("crude", 2**20), ("fishman", 2**17), ("rvr", 2**15)):
        contestants = {
            f"{len(g.components):,} edges": partial(_estimating, g, method, samples) for g in grids
        }
        found = in_turns(contestants, rounds)
        small, large = found.values()
        report(
            f"{method} on a grid, ten times the edges",
            times(found),
            large.seconds / small.seconds,
            most=15,
        )
    for method, samples in _SAMPLES.items():
        found = in_turns(
            {
                f"{n:,} samples": partial(_estimating, DODECAHEDRON, method, n)
                for n in (samples // 2, 5 * samples)
            },
            1,
        )
        measured = ", ".join(f"{name} {each.megabytes:.1f} MB" for name, each in found.items())
        few, many = (1 + each.megabytes for each in found.values())  # 1 MB is within the noise.
        report(f"{method}, memory for ten times the samples", measured, many / few, most=1.5)
