"""The most that the variance of a or b can be, whatever Q is (theorems 3 and 5 of the paper).

Q* is the unreliability at the point p* of equation 12, and ``scale`` is c times Δ(p0).
"""

import numpy as np

from reliacore.kernels.declare import Array
from reliacore.sampling.curve.points import Reweighting


@np.errstate(all="ignore")
def variance_bounds(weights: Reweighting, estimator: str, *, is_relative: bool) -> Array:
    """By point. A relative one is divided by Q squared."""
    worst = np.full(len(weights.scale), np.inf)
    if weights.sampled_gap:
        worst = (_of_a if estimator == "a" else _of_b)(weights, is_relative)
    return np.where(weights.bounds.gap > 0, np.where(np.isnan(worst), np.inf, worst), 0)


def _of_b(weights: Reweighting, is_relative: bool) -> Array:
    """With u = Q - Q_min, the variance is scale * (Q* - Q*_min) - u². Always Q* <= Q*_max; and
    where the point lies above the sampling point, also Q* <= Q. Maximise over the unknown u."""
    bounds, star, scale = weights.bounds, weights.star, weights.scale
    floor, peak = bounds.q_min, scale / 2
    if is_relative:
        peak = 2 * (scale * star.q_min + floor**2) / (scale + 2 * floor) - floor
    kink = np.clip(star.q_max - floor, 0, bounds.gap)
    u = np.where(weights.is_above, np.clip(peak, 0, kink), 0)
    excess = np.where(weights.is_above, np.minimum(u + floor - star.q_min, star.gap), star.gap)
    worst = scale * excess - u**2
    return worst / (floor + u) ** 2 if is_relative else worst


def _of_a(weights: Reweighting, is_relative: bool) -> Array:
    """With w = Q_max - Q, the variance is scale * (Q*_max - Q*) - w². Always Q* >= Q*_min; and
    where the point lies below the sampling point, also Q* >= Q. So the bound has two smooth
    pieces, and is highest at an end of one or where its slope is 0."""
    bounds, star, scale = weights.bounds, weights.star, weights.scale
    top, rise = bounds.q_max, star.distances(bounds.h_min, bounds.q_max)[0]  # Q*_max - Q_max
    flats = [scale / 2]
    if is_relative:
        flats = [scale * star.gap / top, scale * (top + 2 * rise) / (2 * top - scale)]
    ends = [np.zeros_like(top), star.gap - rise, bounds.gap]
    w = np.clip(np.nan_to_num([*ends, *flats]), 0, bounds.gap)
    worst = scale * np.where(weights.is_below, np.minimum(w + rise, star.gap), star.gap) - w**2
    if is_relative:
        worst = np.where(worst <= 0, 0, worst / (bounds.q_min + (bounds.gap - w)) ** 2)
    return worst.max(axis=0)
