"""Networks past the exact budget, with reference values.

The values come from a separate, plain implementation of the frontier methods: its bracket at width
10,000, and the mean of 24 passes at width 2,000.
"""

import csv
import random
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import networkx as nx

import reliacore as rc


class Case(NamedTuple):
    network: str
    q: float
    unreliability: float
    error: float
    bracket_width: float


CASES = (
    Case("grid 16 16 corners", 0.1, 0.0243415340221, 5.3e-06, 1.46e-03),
    Case("grid 16 16 corners", 0.01, 0.000204030397533, 3.8e-11, 1.33e-09),
    Case("grid 20 20 corners", 0.01, 0.000204030451004, 8.4e-10, 9.05e-07),
    Case("grid 20 20 corners", 0.001, 2.00400300639e-06, 1.1e-14, 9.89e-12),
    Case("grid 30 30 corners", 0.01, 0.000204000430822, 3.1e-08, 1.81e-04),
    Case("grid 20 20 all", 0.0001, 4.00800385972e-08, 3.3e-19, 1.32e-16),
    Case("grid 15 15 sides", 0.1, 1.83503926319e-13, 3.5e-17, 5.15e-04),
    Case("torus 15 15 all", 0.01, 2.25039071277e-06, 1.1e-10, 3.45e-08),
    Case("torus 20 20 all", 0.001, 4.00008858712e-10, 8.0e-15, 3.75e-11),
    Case("cube 6 all", 0.01, 6.40000064343e-11, 4.4e-18, 6.60e-15),
    Case("complete 20 all", 0.3, 2.32452295222e-09, 4.2e-17, 2.82e-11),
    Case("petersen 100 7 all", 0.001, 2.00299979236e-07, 2.8e-15, 6.78e-12),
    Case("gridkit Spain 58421 19987", 0.1, 0.547994690129, 3.5e-06, 4.99e-03),
    Case("gridkit Spain 58421 19987", 0.001, 0.00698007467046, 0.0e00, 0.00e00),
    Case("gridkit Germany 36567 18380", 0.1, 0.973407949345, 3.5e-05, 1.12e-02),
    Case("gridkit Germany 36567 18380", 0.001, 0.0247529401426, 4.8e-17, 1.00e-14),
    Case("gridkit europe 39591 41893", 0.001, 0.0119877124972, 2.2e-11, 1.60e-07),
)
_FAMILIES: dict[str, Callable[..., Any]] = {
    "grid": nx.grid_2d_graph,
    "torus": partial(nx.grid_2d_graph, periodic=True),
    "cube": nx.hypercube_graph,
    "complete": nx.complete_graph,
    "petersen": nx.generalized_petersen_graph,
    "regular": partial(nx.random_regular_graph, seed=1),
}


def cases(gridkit: Path | None) -> list[Case]:
    return [case for case in CASES if gridkit or not case.network.startswith("gridkit")]


def network(
    name: str,
    q: float | Callable[[random.Random], float],
    seed: int = 0,
    gridkit: Path | None = None,
) -> rc.System:
    """A name is a family, its sizes and its terminals: all, corners or sides. Or it is "gridkit",
    a country and two nodes. The edges are shuffled and turned at random."""
    family, *sizes, ends = name.split()
    if family == "gridkit":
        path = Path(gridkit or "", f"gridkit_{sizes[0]}-highvoltage-links.csv")
        with path.open(encoding="utf-8") as file:
            edges = [(row["v_id_1"], row["v_id_2"]) for row in csv.DictReader(file, quotechar="'")]
        terminals = [sizes[1], ends]
    else:
        graph = _FAMILIES[family](*map(int, sizes))
        edges, terminals = list(graph.edges), list(graph)
        if ends == "corners":
            terminals = [terminals[0], terminals[-1]]
        if ends == "sides":
            side, terminals = {0: "s", int(sizes[1]) - 1: "t"}, ["s", "t"]
            merged = [(side.get(one[1], one), side.get(other[1], other)) for one, other in edges]
            edges = [(one, other) for one, other in merged if one != other]
    shuffler = random.Random(seed)
    shuffler.shuffle(edges)
    named = [
        rc.Edge(*map(str, shuffler.sample(edge, 2)), f"e{index}")
        for index, edge in enumerate(edges)
    ]
    components = [
        rc.Component(f"e{i}", q=q(shuffler) if callable(q) else q) for i in range(len(edges))
    ]
    return rc.System(rc.Network(map(str, terminals), named), components, name=name)
