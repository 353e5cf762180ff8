"""The choice of the sampling point, by a bound on the worst variance (section 7 of the paper)."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, Literal, overload

import numpy as np

from reliacore.arguments import checked_list
from reliacore.budget import report_progress
from reliacore.errors import InvalidSystemError, shown
from reliacore.kernels.declare import Array
from reliacore.model.system import System
from reliacore.sampling.curve.points import (
    Point,
    Points,
    Reweighting,
    checked_points,
    sampling_vector,
)
from reliacore.sampling.curve.worst_case import variance_bounds
from reliacore.sampling.structure.chosen import Family, chosen_sets
from reliacore.sampling.structure.disjoint import DisjointSets

if TYPE_CHECKING:
    import pandas as pd

Criterion = Literal["absolute", "relative"]

_MOST_CANDIDATES = 41
_MARGIN = 0.05  # A point at 0 or 1 cannot be sampled at, so it stands as a candidate this far in.


@overload
def worst_case_bounds(
    system: System,
    points: Iterable[Point],
    sampling_points: Iterable[Point],
    *,
    criterion: Criterion = ...,
    estimator: Literal["a", "b"] = ...,
    paths: Family | None = ...,
    cuts: Family | None = ...,
    as_table: Literal[False] = ...,
) -> Array: ...
@overload
def worst_case_bounds(
    system: System,
    points: Iterable[Point],
    sampling_points: Iterable[Point],
    *,
    criterion: Criterion = ...,
    estimator: Literal["a", "b"] = ...,
    paths: Family | None = ...,
    cuts: Family | None = ...,
    as_table: Literal[True],
) -> "pd.DataFrame": ...
def worst_case_bounds(
    system: System,
    points: Iterable[Point],
    sampling_points: Iterable[Point],
    *,
    criterion: Criterion = "absolute",
    estimator: Literal["a", "b"] = "b",
    paths: Family | None = None,
    cuts: Family | None = None,
    as_table: bool = False,
) -> "Array | pd.DataFrame":
    """For each sampling point, the largest variance that an estimator can have at any point.

    It needs no sample.

    Parameters
    ----------
    system, points, paths, cuts
        As for ``estimate_curve``.
    sampling_points : iterable
    criterion : {"absolute", "relative"}
        With "relative" each variance is divided by Q squared.
    estimator : {"b", "a"}
    as_table : bool
        Return Fishman's table 1 in place of an array: a row for each ``sampling_point``, with its
        ``bound`` and the ``point`` at which that is reached.

    Examples
    --------
    >>> import reliacore as rc
    >>> system, points = rc.load_sample("dodecahedron"), [p / 100 for p in range(80, 100)]
    >>> rc.worst_case_bounds(system, points, [0.7, 0.8]).round(4).tolist()
    [0.279, 0.0323]
    >>> rc.worst_case_bounds(system, points, [0.7, 0.8], as_table=True).point.tolist()
    [0.86, 0.84]
    """
    checked, criterion = checked_points(system, points), checked_criterion(criterion)
    if estimator not in ("a", "b"):
        raise InvalidSystemError(f'estimator must be "a" or "b", not {shown(estimator)}.')
    candidates = checked_list(sampling_points, "sampling_points")
    sets, bounds, places = chosen_sets(system, paths, cuts), np.empty(len(candidates)), []
    for number, candidate in enumerate(candidates):
        report_progress(number / len(candidates))
        weights = _weights(system, sets, checked, candidate)
        by_point = variance_bounds(weights, estimator, is_relative=criterion == "relative")
        bounds[number] = by_point.max()
        # Among bounds that overflow, the weights' second moment tells which is the worst.
        worst = np.where(by_point == bounds[number], weights.log_c, -np.inf).argmax()
        places.append(checked.given[worst])
    if not as_table:
        return bounds
    import pandas as pd

    return pd.DataFrame({"sampling_point": candidates, "bound": bounds, "point": places})


def best_sampling_point(
    system: System, sets: DisjointSets, points: Points, criterion: Criterion
) -> Point:
    """As in the paper, the candidates are the points themselves."""
    picks = np.unique(np.linspace(0, len(points.given) - 1, _MOST_CANDIDATES).round().astype(int))
    candidates = [_usable(system, points, index) for index in picks]

    def cost(number: int) -> tuple[float, bool, float]:
        report_progress(number / len(candidates))
        # In a large system every bound may overflow. Then take one that can be sampled at, with
        # the least second moment of the weights.
        weights = _weights(system, sets, points, candidates[number])
        worst = float(variance_bounds(weights, "b", is_relative=criterion == "relative").max())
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


def _weights(
    system: System, sets: DisjointSets, points: Points, sampling_point: Point
) -> Reweighting:
    return Reweighting(sets, points, *sampling_vector(system, points, sampling_point))
