"""The choice of the sampling point, by a bound on the worst variance (section 7 of the paper)."""

from collections.abc import Iterable
from typing import Literal

import numpy as np

from reliacore.arguments import checked_list
from reliacore.budget import report_progress
from reliacore.errors import InvalidSystemError, shown
from reliacore.kernels.declare import Array
from reliacore.model.system import System, logic_of
from reliacore.sampling.curve.points import (
    Point,
    Points,
    Reweighting,
    checked_points,
    sampling_vector,
)
from reliacore.sampling.structure.disjoint import disjoint_sets_of

Criterion = Literal["absolute", "relative"]

_MOST_CANDIDATES = 41
_MARGIN = 0.05  # A point at 0 or 1 cannot be sampled at, so it stands as a candidate this far in.


def worst_case_bounds(
    system: System,
    points: Iterable[Point],
    sampling_points: Iterable[Point],
    *,
    criterion: Criterion = "absolute",
) -> Array:
    """For each sampling point, the largest variance that estimator b can have at any point.

    It needs no sample. With ``criterion="relative"`` each variance is divided by Q squared.

    Examples
    --------
    >>> import reliacore as rc
    >>> points = [p / 100 for p in range(80, 100)]
    >>> rc.worst_case_bounds(rc.load_sample("dodecahedron"), points, [0.7, 0.8]).round(4).tolist()
    [0.279, 0.0323]
    """
    checked, criterion = checked_points(system, points), checked_criterion(criterion)
    candidates = checked_list(sampling_points, "sampling_points")
    return np.array([_worst(_weights(system, checked, each), criterion) for each in candidates])


def best_sampling_point(system: System, points: Points, criterion: Criterion) -> Point:
    """As in the paper, the candidates are the points themselves."""
    picks = np.unique(np.linspace(0, len(points.given) - 1, _MOST_CANDIDATES).round().astype(int))
    candidates = [_usable(system, points, index) for index in picks]

    def cost(number: int) -> tuple[float, bool, float]:
        report_progress(number / len(candidates))
        # In a large system every bound may overflow. Then take one that can be sampled at, with
        # the least second moment of the weights.
        weights = _weights(system, points, candidates[number])
        worst = _worst(weights, criterion)
        if worst < np.inf:
            return worst, False, 0.0
        return worst, not weights.sampled_gap, weights.log_c.max()

    return candidates[min(range(len(candidates)), key=cost)]


def _usable(system: System, points: Points, index: int) -> Point:
    def inside(p: float) -> float:
        return _MARGIN if p == 0 else 1 - _MARGIN

    point, p, q = points.given[index], points.p[index], points.q[index]
    if isinstance(point, float):
        return point if 0 < point < 1 else inside(point)
    certain = np.flatnonzero(~points.is_fixed & ((p == 0) | (q == 0)))
    names = list(system.components)
    return {**point, **{names[each]: inside(p[each]) for each in certain}}


def checked_criterion(criterion: Criterion) -> Criterion:
    if criterion not in ("absolute", "relative"):
        raise InvalidSystemError(
            f'criterion must be "absolute" or "relative", not {shown(criterion)}.'
        )
    return criterion


def _weights(system: System, points: Points, sampling_point: Point) -> Reweighting:
    sets = disjoint_sets_of(logic_of(system))
    return Reweighting(sets, points, *sampling_vector(system, points, sampling_point))


def _worst(weights: Reweighting, criterion: Criterion) -> float:
    bounds, star, scale = weights.bounds, weights.star, weights.scale
    if not weights.sampled_gap:
        return np.inf if bounds.gap.any() else 0.0
    # With u = Q - Q_min, the variance is scale * (Q* - Q*_min) - u². Always Q* <= Q*_max; and
    # where the point lies above the sampling point, also Q* <= Q. Maximise over the unknown u.
    floor = bounds.q_min
    with np.errstate(all="ignore"):
        peak = scale / 2
        if criterion == "relative":
            peak = 2 * (scale * star.q_min + floor**2) / (scale + 2 * floor) - floor
        kink = np.clip(star.q_max - floor, 0, bounds.gap)
        u = np.where(weights.is_above, np.clip(peak, 0, kink), 0)
        excess = np.where(weights.is_above, np.minimum(u + floor - star.q_min, star.gap), star.gap)
        worst = scale * excess - u**2
        if criterion == "relative":
            worst /= (floor + u) ** 2
    return float(np.where(bounds.gap > 0, np.where(np.isnan(worst), np.inf, worst), 0).max())
