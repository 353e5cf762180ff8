"""The exact curve, and the true variance ratios of its estimators."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

import numpy as np

from reliacore.exact.compiler import diagram_of
from reliacore.exact.probability import outcomes
from reliacore.model.system import System, logic_of
from reliacore.sampling.curve.points import Point, Reweighting, checked_points, sampling_vector
from reliacore.sampling.curve.table import ratio_columns, variances_and_mix
from reliacore.sampling.structure.chosen import Family, chosen_sets

if TYPE_CHECKING:
    import pandas as pd


def exact_curve(
    system: System,
    points: Iterable[Point],
    sampling_point: Point,
    *,
    paths: Family | None = None,
    cuts: Family | None = None,
) -> "pd.DataFrame":
    """The true values of ``unreliability``, ``theta`` and the ratios in ``estimate_curve``'s table.

    ``paths`` and ``cuts`` are as there. ``ratio_best`` is the higher of ``ratio_a`` and
    ``ratio_b``, so its sum is the true ``total_ratio``.

    Examples
    --------
    >>> import reliacore as rc
    >>> rc.exact_curve(rc.load_sample("dodecahedron"), [0.9], 0.8).ratio_b.round(1).tolist()
    [47.4]
    """
    import pandas as pd

    logic, checked = logic_of(system), checked_points(system, points)
    diagram, vector = diagram_of(logic), sampling_vector(system, checked, sampling_point)
    weights = Reweighting(chosen_sets(system, paths, cuts), checked, *vector)
    h, unreliability = outcomes(diagram, checked.p, checked.q).T
    star = outcomes(diagram, weights.star_p, weights.star_q).T
    means = np.array(weights.bounds.distances(h, unreliability))
    with np.errstate(invalid="ignore"):  # The scale may have overflowed.
        squares = weights.scale * np.array(weights.star.distances(*star))
        square_sizes = weights.scale * star.min(axis=0) + squares
    mean_sizes = np.minimum(h, unreliability) + means
    theta, variances = variances_and_mix(means, squares, mean_sizes, square_sizes)
    ratios = ratio_columns(h * unreliability, **variances, point=means[0] * means[1])
    ratios["ratio_bound"] = weights.bounds.least_ratio
    ratios["ratio_best"] = np.maximum(ratios["ratio_a"], ratios["ratio_b"])
    return pd.DataFrame(
        {"point": checked.given, "unreliability": unreliability, "theta": theta, **ratios}
    )
