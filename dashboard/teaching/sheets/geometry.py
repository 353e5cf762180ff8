"""Shapes, curves and the air between them. A point is a complex number, in millimetres."""

import cmath
import math
from collections.abc import Callable, Iterable, Iterator
from itertools import pairwise, starmap
from typing import Literal, NamedTuple, TypeVar

Choice = TypeVar("Choice")
BOX, RADIUS, DOT = complex(3.4, 2.5), 3.2, 0.9  # Half of each shape's size.
_REACH = {"box": 4.3, "circle": RADIUS, "dot": DOT}  # No part of a shape is further out.
AIR = 2  # Wanted between a shape and whatever is not its own.
STEPS = 24
_ARROW = complex(2.4, 0.9)  # Its length, and half its width.


class Shape(NamedTuple):
    kind: Literal["box", "circle", "dot"]
    at: complex
    label: str = ""  # A formula.


def roomiest(choices: Iterable[Choice], air: Callable[[Choice], float]) -> tuple[Choice, float]:
    """The first with enough air, or else the one with the most."""
    tried = []
    for choice in choices:
        tried.append((choice, air(choice)))
        if tried[-1][1] >= AIR:
            break
    return max(tried, key=lambda each: each[1])


def bows(start: complex, end: complex) -> Iterator[list[complex]]:
    side = cmath.rect(1, cmath.phase(end - start)) * 1j
    shares = [step / STEPS for step in range(1, STEPS)]
    for bow in (0, *(way * 8 * lane for lane in range(1, 7) for way in (-1, 1))):
        inner = (start + (end - start) * t + side * bow * 4 * t * (1 - t) for t in shares)
        yield [start, *inner, end]


def loops(start: complex, centre: complex) -> Iterator[list[complex]]:
    turns = [cmath.rect(1, math.tau * step / STEPS) for step in range(1, STEPS)]
    for quarter in range(4):
        reach = cmath.rect(6, cmath.phase(start - centre)) * 1j**quarter
        yield [start, *(start + reach * (1 - turn) for turn in turns), start]


def _distance(point: complex, line: list[complex]) -> float:
    def to_piece(start: complex, end: complex) -> float:
        share = ((point - start) / (end - start)).real if end != start else 0
        return abs(point - start - (end - start) * min(max(share, 0), 1))

    return min(starmap(to_piece, pairwise(line)))


def air_along(line: list[complex], obstacles: list[Shape]) -> float:
    return min((air_around(shape, [], [line]) for shape in obstacles), default=math.inf)


def air_around(shape: Shape, shapes: list[Shape], lines: list[list[complex]]) -> float:
    gaps = [_between(shape, other) for other in shapes]
    gaps += [_distance(shape.at, line) - _REACH[shape.kind] for line in lines]
    return min(gaps, default=math.inf)


def _between(one: Shape, other: Shape) -> float:
    apart = one.at - other.at
    if one.kind == other.kind == "box":
        return max(abs(apart.real) - 2 * BOX.real, abs(apart.imag) - 2 * BOX.imag)
    return abs(apart) - _REACH[one.kind] - _REACH[other.kind]


def arrowhead(line: list[complex], target: Shape, has_twin: bool) -> list[complex]:
    """At the target's rim. Long twins run close there, so theirs stand further back."""
    rim = _REACH[target.kind]
    if target.kind == "box":
        way = cmath.rect(1, cmath.phase(_before_the_end(line, RADIUS) - target.at))
        rim = 1 / max(abs(way.real) / BOX.real, abs(way.imag) / BOX.imag)
    gap = max(rim, abs(line[-1] - line[0]) / 8 * has_twin)
    tip = _before_the_end(line, gap)
    back = cmath.rect(1, cmath.phase(_before_the_end(line, gap + _ARROW.real) - tip))
    return [tip, tip + back * _ARROW, tip + back * _ARROW.conjugate()]


def _before_the_end(line: list[complex], length: float) -> complex:
    for later, earlier in pairwise(reversed(line)):
        if length < (piece := abs(earlier - later)):
            return later + (earlier - later) * length / piece
        length -= piece
    return line[0]
