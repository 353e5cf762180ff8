"""Points of the curve as vectors of probabilities, and how each relates to the sampling point."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from reliacore.arguments import checked_list
from reliacore.errors import InvalidSystemError, shown
from reliacore.kernels.declare import Array
from reliacore.logarithms import log_of
from reliacore.model.numbers import checked_probability, complement
from reliacore.model.system import System, checked_system, probabilities_of
from reliacore.sampling.structure.disjoint import DisjointSets

Point = float | Mapping[str, float]

_IMPOSSIBLE = -1e9  # For ln 0: finite, so that a count of 0 times it is 0.


@dataclass(frozen=True)
class Points:
    """``p`` and ``q`` have a row for each point and a column for each component."""

    given: list[Point]
    p: Array
    q: Array

    @property
    def is_fixed(self) -> Array:
        """By component: it is at 0 at every point, or at 1."""
        return (self.p == 0).all(axis=0) | (self.q == 0).all(axis=0)


def checked_points(system: System, points: Any, what: str = "Point") -> Points:
    given, rows, count = [], [], len(checked_system(system).components)
    for number, point in enumerate(checked_list(points, "points", refused=Mapping), start=1):
        place = f"{what} {number}" if what == "Point" else what
        if hasattr(point, "items"):
            try:
                rows.append(probabilities_of(system.with_probabilities(p=point)))
            except InvalidSystemError as error:
                raise InvalidSystemError(f"{place}: {error}") from None
            given.append(dict(point))
        else:
            p = checked_probability(point, place)
            rows.append((np.full(count, p), np.full(count, complement(p))))
            given.append(p)  # type: ignore[arg-type]
    if not rows:
        raise InvalidSystemError("The list of points is empty. Give some, such as [0.8, 0.9].")
    return Points(list(given), *(np.array([row[side] for row in rows]) for side in range(2)))


def sampling_vector(system: System, points: Points, sampling_point: Point) -> tuple[Array, Array]:
    """The p and q to sample at. A component that is fixed at 0 or 1 throughout stays so."""
    chosen = checked_points(system, [sampling_point], "The sampling point")
    fixed = points.is_fixed
    p, q = np.where(fixed, points.p[0], chosen.p[0]), np.where(fixed, points.q[0], chosen.q[0])
    is_certain = ~fixed & ((p == 0) | (q == 0))
    if is_certain.any() or chosen.given[0] in (0, 1):
        name = list(system.components)[int(is_certain.argmax())] if len(p) else ""
        raise InvalidSystemError(
            f"The sampling point must lie strictly between 0 and 1: at 0 or 1, component "
            f"{shown(name)} is always drawn the same, and other points cannot be reached."
        )
    return p, q


class Reweighting:
    """How states drawn at (p0, q0) are weighted for each point.

    R = P(state; p) / P(state; p0). Its second moment is that of sampling at yet another point, p*,
    times a constant c.
    """

    def __init__(self, sets: DisjointSets, points: Points, p0: Array, q0: Array) -> None:
        p, q = points.p, points.q
        log_p, log_q = log_of(p, q), log_of(q, p)
        with np.errstate(invalid="ignore"):
            self.log_if_works, self.log_if_fails = (
                np.nan_to_num(new - old, nan=_IMPOSSIBLE, neginf=_IMPOSSIBLE, posinf=-_IMPOSSIBLE)
                for new, old in ((log_p, log_of(p0, q0)), (log_q, log_of(q0, p0)))
            )
        works, fails = log_p + self.log_if_works, log_q + self.log_if_fails
        log_c = np.logaddexp(works, fails)
        self.star_p, self.star_q = np.exp(works - log_c), np.exp(fails - log_c)
        # In one call, whose cost hardly grows with the rows.
        bounds = sets.bounds(np.vstack((p, self.star_p, p0)), np.vstack((q, self.star_q, q0)))
        self.bounds, self.star = bounds[: len(p)], bounds[len(p) : -1]
        self.sampled_gap = float(bounds.gap[-1])
        self.log_c = log_c.sum(axis=1)
        with np.errstate(over="ignore", divide="ignore"):  # c times the gap at p0
            self.scale = np.exp(self.log_c + np.log(self.sampled_gap))
        self.is_above = (q <= q0).all(axis=1)
        self.is_below = ((p <= p0) & (q >= q0)).all(axis=1)
