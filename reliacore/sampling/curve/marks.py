"""The check of a curve's variance ratios against proved bounds.

The true variances of a and b follow from Q at each point and at its p* (equations 16 and 17 of the
paper), so bounds on those two give bounds on the true ratios, with no sample.
"""

import numpy as np

from reliacore.kernels.declare import Array
from reliacore.sampling.curve.points import Points, Reweighting
from reliacore.sampling.engine.evidence import Evidence


@np.errstate(all="ignore")
def true_ratio_range(evidence: Evidence, points: Points, weights: Reweighting) -> Array:
    """The least and the most; for a and for b; at each point."""
    # Each point stands beside its p*, in case the evidence has no time for all.
    p, q = (
        np.stack(pair, axis=1).reshape(2 * len(points.p), -1)
        for pair in ((points.p, weights.star_p), (points.q, weights.star_q))
    )
    found = evidence.bounds_at(p, q)
    moments = []
    for sets, (low, high, h_low, h_high, _) in zip(
        (weights.bounds, weights.star), (found[::2].T, found[1::2].T), strict=True
    ):
        ends = np.array([sets.distances(h_high, low), sets.distances(h_low, high)])
        moments.append(np.minimum(np.sort(ends, axis=0), sets.gap))
    variances = weights.scale * moments[1][::-1] - moments[0] ** 2
    crude = (found[::2, :2] * found[::2, 2:4]).T[:, None]
    ratios = crude / variances
    return np.array(
        [np.where(variances[0] > 0, ratios[0], 0), np.where(variances[1] > 0, ratios[1], np.inf)]
    )
