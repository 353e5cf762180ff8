"""The exact engine beside its peers."""

import random
import warnings
from collections.abc import Callable
from functools import partial
from itertools import islice
from pathlib import Path
from typing import Any

import networkx as nx

import reliacore as rc
from benchmarks import peers
from benchmarks.harness import agree, heading, in_turns, report, times
from reliacore.exact.compiler import diagram_of
from reliacore.exact.reduction import exact_reduction
from reliacore.model.system import logic_of

Case = tuple[nx.Graph, tuple[int, int]]


def grid(rows: int, columns: int | None = None) -> Case:
    graph = nx.convert_node_labels_to_integers(nx.grid_2d_graph(rows, columns or rows))
    return graph, (0, len(graph) - 1)


def _first(graph: nx.Graph, terminals: tuple[int, int]) -> Callable[[], float]:
    return lambda: rc.reliability(rc.from_networkx(graph, terminals, p=0.9))


def _again(graph: nx.Graph, terminals: tuple[int, int]) -> Callable[[], tuple[float, float]]:
    system = rc.from_networkx(graph, terminals, p=0.5)
    rc.importance(system)

    def work() -> tuple[float, float]:
        changed = system.with_probabilities(p=0.9)
        return rc.reliability(changed), rc.importance(changed).birnbaum.sum()

    return work


def _solving(system: rc.System, nodes: int | None = None) -> Callable[[], tuple[float, int]]:
    def work() -> tuple[float, int]:
        with rc.budget(nodes):
            solved = exact_reduction(logic_of(system)).logic
            return rc.unreliability(system), diagram_of(solved).size

    return work


def run(rounds: int, kdl: Path | None) -> None:
    # Graphillion is not run here: its OpenMP threads would hang after a fork.
    for make in (_first, _again, peers.repyability_again):
        make(*grid(4))()
    _again(*grid(2, 12))()  # It is reduced, which takes kernels of its own.
    _sets(*grid(4), rc.minimal_cuts)()
    for system in _awkward_grids(4).values():
        rc.importance(system.with_probabilities(q=1e-9))
    heading("Exact engine")
    yardstick = _against_peers("10 × 10 grid", grid(10), "bfs", rounds)
    _against_peers("11 × 11 grid", grid(11), "bfs", rounds)
    _against_peers("K12", (nx.complete_graph(12), (0, 11)), "as-is", rounds)
    _twelve()
    _real_network(kdl, yardstick, rounds)
    _minimal_sets(rounds)
    _no_cliffs(rounds)


def _against_peers(name: str, case: Case, traversal: str, rounds: int) -> float:
    first = in_turns(
        {
            "Reliacore": partial(_first, *case),
            "RePyability": partial(peers.repyability_first, *case),
            "Graphillion": partial(peers.graphillion_first, *case, traversal),
        },
        rounds,
    )
    agree(*(each.answer for each in first.values()), digits=12)
    ours, *others = first.values()
    faster = min(others)
    report(f"{name}: first answer", times(first), faster.seconds / ours.seconds, least=3)
    memory = ", ".join(f"{name} {each.megabytes:.0f} MB" for name, each in first.items())
    report(f"{name}: peak memory", memory, ours.megabytes / faster.megabytes, most=1)
    again = in_turns(
        {
            "Reliacore": partial(_again, *case),
            "RePyability": partial(peers.repyability_again, *case),
        },
        rounds,
    )
    for answers in zip(*(each.answer for each in again.values()), strict=True):
        agree(*answers, digits=4 if name == "K12" else 9)  # The peer's differences cancel there.
    ratio = again["RePyability"].seconds / again["Reliacore"].seconds
    report(f"{name}: new p, h and Birnbaum", times(again), ratio, least=5)
    return first["RePyability"].seconds


def _twelve() -> None:
    system = rc.from_networkx(*grid(12), p=0.9)
    (found,) = in_turns({"": partial(_solving, system, 10**8)}, 1).values()
    agree(found.answer[0], 0.0243383697296456, digits=12)
    measured = f"{found.seconds:.3g} s, {found.megabytes:.0f} MB, {found.answer[1]:,} nodes"
    report(
        "12 × 12 grid, raised budget: memory over 2 GB", measured, found.megabytes / 2000, most=1
    )


def _real_network(path: Path | None, yardstick: float, rounds: int) -> None:
    if path is None:
        print("| Kdl | not run: pass --kdl with the Topology Zoo's Kdl.gml | | | |")
        return
    with warnings.catch_warnings(action="ignore"):
        system = rc.load(path, ["Rolla", "Folkston"], p=0.9)
    (found,) = in_turns({"": partial(_solving, system)}, rounds).values()
    measured = f"{found.seconds:.3g} s, {found.answer[1]:,} nodes, Q = {found.answer[0]:.10f}"
    report("Kdl, against RePyability's 10 × 10 grid", measured, yardstick / found.seconds, least=1)
    shuffles = in_turns(
        {str(seed): partial(_solving, shuffled(system, seed)) for seed in range(10)}, 1
    )
    agree(found.answer[0], *(each.answer[0] for each in shuffles.values()), digits=12)
    sizes = [each.answer[1] for each in shuffles.values()]
    report(
        "Kdl shuffled 10 times: largest diagram",
        f"{min(sizes):,} to {max(sizes):,} nodes",
        max(sizes) / found.answer[1],
        most=2,
    )


def shuffled(system: rc.System, seed: int) -> rc.System:
    network: Any = system.structure
    edges, nodes = (
        random.Random(seed).sample(each, len(each)) for each in (network.edges, network.nodes)
    )
    return system.replace(structure=rc.Network(network.terminals, edges, nodes))


def _sets(
    graph: nx.Graph, terminals: tuple[int, int], find: Callable[..., Any]
) -> Callable[[], int]:
    def work() -> int:
        sets = find(rc.from_networkx(graph, terminals, p=0.9))
        list(islice(sets, 100))
        return sets.count

    return work


def _minimal_sets(rounds: int) -> None:
    def warmed(make: Callable[..., Callable[[], int]], *more: Any) -> Callable[[], int]:
        make(*grid(5), *more)()  # These runs are so short that a fork's first steps would show.
        return make(*grid(7), *more)

    found = in_turns(
        {
            "paths": partial(warmed, _sets, rc.minimal_paths),
            "cuts": partial(warmed, _sets, rc.minimal_cuts),
            "Graphillion": partial(warmed, peers.graphillion_paths),
        },
        5 * rounds,
    )
    peer = found.pop("Graphillion")
    agree(found["paths"].answer, peer.answer, 575_780_564, digits=15)
    for kind, ours in found.items():
        measured = times({"Reliacore": ours, "Graphillion's count of paths": peer})
        report(
            f"7 × 7 grid: count the {kind}, list 100",
            measured,
            peer.seconds / ours.seconds,
            least=1,
        )


def _awkward_grids(size: int) -> dict[str, rc.System]:
    graph, terminals = grid(size)
    plain, failing = rc.from_networkx(graph, terminals, p=0.9), graph.copy()
    nx.set_node_attributes(failing, 0.99, "p")
    rows = {
        f"row {row}": [f"{u}-{v}" for u, v in graph.edges if u // size == row]
        for row in range(size)
    }
    causes = [rc.Component(name, p=0.99) for name in rows]
    return {
        "plain": plain,
        "an arc each way": rc.from_networkx(graph.to_directed(), terminals, p=0.9),
        "failing nodes": rc.from_networkx(failing, terminals, p=0.9),
        "a common cause for each row": plain.replace(
            components=[*plain.components.values(), *causes], common_causes=rows
        ),
    }


def _no_cliffs(rounds: int) -> None:
    systems = {f"6 × 6 grid, {kind}": each for kind, each in _awkward_grids(6).items()}
    systems["50-out-of-100"] = rc.from_formula(
        f"at_least(50, {', '.join(map(str, range(100)))})", p=0.9
    )
    found = in_turns({name: partial(_solving, each) for name, each in systems.items()}, rounds)
    plain = found.pop("6 × 6 grid, plain")
    for name, each in found.items():
        measured = f"{each.seconds:.3g} s, {each.answer[1]:,} nodes"
        report(f"{name}, over the plain 6 × 6 grid", measured, each.seconds / plain.seconds)
    ladders = in_turns(
        {f"{3 * n - 2:,} edges": partial(_first, *grid(2, n)) for n in (1000, 10_000)}, rounds
    )
    short, long = ladders.values()
    report("Ladder, ten times the edges", times(ladders), long.seconds / short.seconds, most=15)
