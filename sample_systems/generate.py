"""Makes the two large samples: ``python -m sample_systems.generate``. Every place is invented."""

import math
import random
from itertools import combinations, product
from pathlib import Path

import networkx as nx
import numpy as np
from scipy.spatial import Delaunay

import reliacore as rc

_STARTS = "Ald Ash Bram Cal Dun Eld Fen Gar Hal Ister Kel Lang Mor Nor Oak Pen Ravn Sel Thorn Ulv"
_ENDS = "by dal firth garth holm mere ness stead vik wick"
_FAILURES = {"trunk": 0.004, "regional": 0.012, "subsea": 0.05}  # For a line of usual length.


def _scattered(
    draw: random.Random, lands: list[tuple[complex, float]], count: int, apart: float
) -> list[complex]:
    """Points on some discs, none too close to another."""
    points: list[complex] = []
    while len(points) < count:
        centre, radius = draw.choices(lands, [radius**2 for _, radius in lands])[0]
        point = centre + radius * draw.random() ** 0.6 * 1j ** (4 * draw.random())
        if all(abs(point - other) > apart for other in points):
            points.append(point)
    return points


def _neighbours(points: list[complex]) -> nx.Graph:
    graph = nx.Graph()
    for triangle in Delaunay(np.array([(z.real, z.imag) for z in points])).simplices.tolist():
        for one, other in combinations(sorted(triangle), 2):
            graph.add_edge(one, other, weight=abs(points[one] - points[other]))
    return graph


def _system(
    names: list[str],
    points: list[complex],
    lines: dict[tuple[int, int], tuple[str, float]],
    ends: tuple[int, int],
    **about: str,
) -> rc.System:
    nodes = [rc.Node(n, round(z.real), round(z.imag)) for n, z in zip(names, points, strict=True)]
    edges = [rc.Edge(names[a], names[b], f"{names[a]}-{names[b]}") for a, b in lines]
    components = [
        rc.Component(str(edge.component), q=float(f"{q:.2g}"), type=kind)
        for edge, (kind, q) in zip(edges, lines.values(), strict=True)
    ]
    network = rc.Network([names[end] for end in ends], edges, nodes)
    return rc.System(network, components).replace(**about)


def _nearest(points: list[complex], place: complex) -> int:
    return min(range(len(points)), key=lambda at: abs(points[at] - place))


def island_grid() -> rc.System:
    draw = random.Random(4)
    lands = [(0j, 200), (200 - 150j, 130), (-170 + 150j, 120), (130 + 170j, 100)]
    lands += [(560 - 230j, 130), (590 - 420j, 90), (520 + 130j, 110), (-40 - 420j, 110)]
    points = _scattered(draw, [(centre, float(radius)) for centre, radius in lands], 200, 30)
    names = draw.sample(["".join(each) for each in product(_STARTS.split(), _ENDS.split())], 200)
    near = _neighbours(points)
    grid = nx.minimum_spanning_tree(near)
    for one, other, length in sorted(near.edges(data="weight"), key=lambda edge: edge[2]):
        # A line is built where it saves a long way round.
        way_round = nx.shortest_path_length(grid, one, other, "weight")
        if length < 240 and way_round > 2.7 * length:
            grid.add_edge(one, other, weight=length)
    traffic = nx.edge_betweenness_centrality(grid, weight="weight")
    lines = {}
    for one, other, length in grid.edges(data="weight"):
        kind = "subsea" if length > 105 else "trunk" if traffic[one, other] > 0.05 else "regional"
        lines[one, other] = kind, _FAILURES[kind] * length / (150 if kind == "subsea" else 45)
    ends = _nearest(points, -150 + 120j), _nearest(points, 590 - 380j)
    description = (
        f"An invented power grid, which must connect {names[ends[0]]} to {names[ends[1]]}. Long "
        "lines and subsea cables fail more often. Try What if: few of the lines matter."
    )
    return _system(names, points, lines, ends, name="Island power grid", description=description)


def radio_mesh() -> rc.System:
    points = _scattered(random.Random(1), [(-290 + 0j, 420.0), (290 + 0j, 420.0)], 640, 30)
    lakes = [(0j, 190), (-60 - 420j, 110), (60 + 430j, 120), (330 - 190j, 70), (-380 + 170j, 80)]
    points = [each for each in points if all(abs(each - lake) > radius for lake, radius in lakes)]
    names = [f"m{number + 1}" for number in range(len(points))]
    lines = {
        (one, other): ("long" if length > 48 else "short", 0.1 * math.sqrt(length / 40) ** 3)
        for one, other, length in _neighbours(points).edges(data="weight")
        if length < 62
    }
    ends = _nearest(points, -520 + 0j), _nearest(points, 520 + 0j)
    description = (
        "Invented masts around lakes, linked to their neighbours. It is too wide for an exact "
        "answer, so h is proved to lie between bounds, or estimated. "
        "Try All at 0.5 in What if: other links matter then."
    )
    return _system(names, points, lines, ends, name="Radio mesh", description=description)


if __name__ == "__main__":
    for make in (island_grid, radio_mesh):
        rc.save(make(), Path(__file__).with_name(f"{make.__name__}.json"))
