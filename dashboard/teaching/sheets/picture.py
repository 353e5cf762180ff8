"""A system's drawing for paper: lines and labelled shapes, in millimetres, with y downwards.

A reader of paper cannot zoom or drag. So an edge bends around a node that is in its way, a label
moves off a crossing, and the drawing grows until nothing touches.
"""

import cmath
import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from itertools import chain, combinations
from typing import Any

import reliacore as rc
from dashboard.drawing import arranged, drawing_of
from dashboard.drawing.labels import Labels
from dashboard.teaching.sheets.geometry import (
    AIR,
    STEPS,
    Shape,
    air_along,
    air_around,
    arrowhead,
    bows,
    loops,
    roomiest,
)

WIDTH, HEIGHT = 150, 100
_MARGIN = 5
_GAPS = (17, 24, 32, 42, 56)  # To try between the nearest two nodes of a network.
_BLOCK_SCALE, _LEAST_BLOCK_SCALE = 0.2, 0.135
_MOST_NODES, _MOST_EDGES = 20, 30


@dataclass(frozen=True)
class Picture:
    size: complex
    lines: tuple[tuple[complex, ...], ...]
    arrowheads: tuple[tuple[complex, ...], ...]
    shapes: tuple[Shape, ...]


def terminal_symbols(network: rc.Network) -> dict[str, str]:
    others = len(network.terminals) - 1
    symbols = ["s", *(["t"] if others == 1 else (f"t_{{{at + 1}}}" for at in range(others)))]
    return dict(zip(network.terminals, symbols, strict=True))


def picture_of(system: rc.System) -> Picture | None:
    """None if it does not fit a page. The components' names must be short and plain."""
    network = system.structure
    if not isinstance(network, rc.Network):
        drawing = drawing_of(system, Labels(), "blocks")
        return _blocks(drawing) if drawing else None
    if not 1 < len(network.nodes) <= _MOST_NODES or len(network.edges) > _MOST_EDGES:
        return None
    best, most_air = None, 0.0
    for spots in _layouts(system, network):
        picture, air = _network(network, spots)
        if air > most_air:
            best, most_air = picture, air
        if air >= AIR:
            break
    return best


def _fitting(points: list[complex], wanted: float) -> float:
    extent = _corner(points, max) - _corner(points, min)
    return min(wanted, WIDTH / (extent.real or 1e-9), HEIGHT / (extent.imag or 1e-9))


def _corner(points: list[complex], pick: Any) -> complex:
    return complex(pick(each.real for each in points), pick(each.imag for each in points))


def _blocks(drawing: dict[str, Any]) -> Picture | None:
    spots = {node["id"]: complex(node["x"], node["y"]) for node in drawing["nodes"]}
    if (scale := _fitting(list(spots.values()), _BLOCK_SCALE)) < _LEAST_BLOCK_SCALE:
        return None
    lines = []
    for edge in drawing["edges"]:
        start, end = spots[edge["from"]] * scale, spots[edge["to"]] * scale
        upright, level = (start, end) if edge["elbow"] == "start" else (end, start)
        lines.append([start, complex(upright.real, level.imag), end])
    shapes = [
        Shape("box" if "component" in node else "circle", spots[node["id"]] * scale, label)
        for node in drawing["nodes"]
        if (label := node.get("component") or node.get("label"))
    ]
    return _framed(lines, [], shapes)


def _layouts(system: rc.System, network: rc.Network) -> Iterator[dict[str, complex]]:
    """The system's own, larger and larger; then a fresh one, and last a ring."""
    ids = [node.id for node in network.nodes]
    ring = [-cmath.rect(1, math.tau * at / len(ids)) for at in range(len(ids))]
    for points in chain(map(_positions, (system, arranged(system))), [ring]):
        nearest = min(abs(a - b) for a, b in combinations(points, 2))
        if 1e-9 < nearest < 1e9:
            for scale in dict.fromkeys(_fitting(points, gap / nearest) for gap in _GAPS):
                yield {id: (at - points[0]) * scale for id, at in zip(ids, points, strict=True)}


def _positions(system: rc.System) -> list[complex]:
    return [complex(node["x"], node["y"]) for node in (drawing_of(system, Labels()) or {})["nodes"]]


def _network(network: rc.Network, spots: dict[str, complex]) -> tuple[Picture, float]:
    """With the least air around any shape. Below 0, two things may seem to touch."""
    terminals, nodes, stubs = terminal_symbols(network), {}, []
    centre = sum(spots.values()) / len(spots)
    for node in network.nodes:
        at, symbol = spots[node.id], terminals.get(node.id, "")
        nodes[node.id] = Shape("circle" if symbol else "dot", at, symbol)
        if node.component:
            nodes[node.id] = Shape("box", at, node.component)
            if symbol:  # A terminal that can fail stands behind its box.
                away = cmath.rect(10, cmath.phase(at - centre))
                stubs.append((at, Shape("circle", at + away, symbol)))
    shapes = [*nodes.values(), *(shape for _, shape in stubs)]
    air = min(air_around(shape, shapes[:at], []) for at, shape in enumerate(shapes))
    lines: list[list[complex]] = []
    for edge in network.edges:
        start, end = spots[edge.source], spots[edge.target]
        obstacles = [shape for shape in shapes if shape.at not in (start, end)]
        twins = (line for line in lines if {line[0], line[-1]} == {start, end})
        obstacles += [Shape("box", line[STEPS // 2]) for line in twins]
        curves = loops(start, centre) if edge.source == edge.target else bows(start, end)
        line, room = roomiest(curves, partial(air_along, obstacles=obstacles))
        lines.append(line)
        air = min(air, room)
    heads = []
    for edge, line in zip(network.edges, lines, strict=True):
        if edge.directed:
            has_twin = sum({each[0], each[-1]} == {line[0], line[-1]} for each in lines) > 1
            heads.append(arrowhead(line, nodes[edge.target], has_twin))
        if edge.component:
            others = [other for other in lines if other is not line]
            steps = sorted(range(4, STEPS - 3), key=lambda step: abs(step - STEPS // 2))
            boxes = (Shape("box", line[step], edge.component) for step in steps)
            box, room = roomiest(boxes, partial(air_around, shapes=shapes, lines=others))
            shapes.append(box)
            air = min(air, room)
    return _framed(lines + [[at, shape.at] for at, shape in stubs], heads, shapes), air


def _framed(lines: list[list[complex]], heads: list[list[complex]], shapes: list[Shape]) -> Picture:
    points = [point for line in lines for point in line] + [shape.at for shape in shapes]
    margin = complex(_MARGIN, _MARGIN)
    origin = _corner(points, min) - margin

    def moved(point: complex) -> complex:
        return complex(round((point - origin).real, 2), round((point - origin).imag, 2))

    def corners(line: list[complex]) -> tuple[complex, ...]:
        is_straight = abs(line[len(line) // 2] - (line[0] + line[-1]) / 2) < 1e-6
        return tuple(map(moved, (line[0], line[-1]) if is_straight else line))

    return Picture(
        moved(_corner(points, max) + margin),
        tuple(map(corners, lines)),
        tuple(map(corners, heads)),
        tuple(shape._replace(at=moved(shape.at)) for shape in shapes),
    )
