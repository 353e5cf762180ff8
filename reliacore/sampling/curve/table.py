"""From the sums of the weights to estimates, variances and intervals."""

import numpy as np

from reliacore.kernels.declare import Array
from reliacore.sampling.curve.points import Reweighting
from reliacore.sampling.engine.intervals import FEW_EVENTS, bounded_mean_interval, normal_quantile
from reliacore.sampling.engine.marks import RATIO_TOLERANCE
from reliacore.sampling.structure.disjoint import SetBounds

_SEEN_SHARE = 0.2  # Of the weights' second moment, which is known: less means a missing tail.
_ROUNDING = 1e-12


def uses_b(bounds: SetBounds) -> Array:
    """Estimator b counts failures, so it suits a system that mostly works. The choice is made
    before sampling, which keeps the estimate unbiased and the interval valid."""
    return bounds.q_max <= bounds.h_max


@np.errstate(all="ignore")
def variances_and_mix(
    means: Array, squares: Array, mean_sizes: Array, square_sizes: Array
) -> tuple[Array, dict[str, Array]]:
    """The best share of a, and the variances of a, b and that mix, from a's and b's two moments.

    Each moment was computed from numbers of its ``size``, and carries their rounding error. A
    variance within that error counts as 0. At the sampling point a equals b, and the share is 0.
    """
    covariance, variances = means[0] * means[1], squares - means**2
    noise_a, noise_b = noise = _ROUNDING * (square_sizes + 2 * means * mean_sizes)
    noise_ab = _ROUNDING * (means * mean_sizes[::-1]).sum(axis=0)
    var_a, var_b = np.where(variances < noise, 0, variances)
    difference = var_a + var_b - 2 * covariance
    differ = difference > 1e-9 * (var_a + var_b) + noise_a + noise_b + 2 * noise_ab
    theta = np.where(differ, (var_b - covariance) / difference, 0)
    # The same value as var_b - theta * (var_b - covariance), but with no large term at theta = 1.
    rest = np.where(differ, (var_a - covariance) / difference, 1)
    var_mix = theta**2 * var_a + rest**2 * var_b + 2 * theta * rest * covariance
    noise_mix = theta**2 * noise_a + rest**2 * noise_b + 2 * np.abs(theta * rest) * noise_ab
    var_mix = np.where(differ, np.where(var_mix < noise_mix, 0, var_mix), var_b)
    return theta, {"a": var_a, "b": var_b, "mix": var_mix}


def ratio_columns(crude: Array, **variances: Array) -> dict[str, Array]:
    """NaN stands where there is no variance to divide by."""
    with np.errstate(all="ignore"):
        return {
            f"ratio_{name}": np.where((variance > 0) & (crude > 0), crude / variance, np.nan)
            for name, variance in variances.items()
        }


@np.errstate(all="ignore")
def curve_columns(
    weights: Reweighting,
    by_b: Array,
    log_sums: Array,
    log_largest: Array,
    true_ratios: Array,
    samples: int,
    confidence: float,
) -> dict[str, Array]:
    bounds, log_gap = weights.bounds, np.log(weights.sampled_gap)
    is_open = bounds.gap > 0
    # In each pair, the first is for the working states and the second for the failed ones.
    means = np.exp(log_sums[:, 0] + log_gap) / samples * is_open
    squares = np.exp(log_sums[:, 1] + 2 * log_gap) / samples * is_open
    theta, variances = variances_and_mix(means, squares, means, squares)
    var_a, var_b = variances["a"], variances["b"]
    a, b = bounds.q_max - means[0], bounds.q_min + means[1]
    estimate = np.clip(np.where(by_b, b, a), bounds.q_min, np.maximum(bounds.q_min, bounds.q_max))

    def interval(level: float) -> tuple[Array, Array]:
        log_sum = np.where(by_b, log_sums[1, 0], log_sums[0, 0])
        ends = bounded_mean_interval(np.exp(log_sum - log_largest) / samples, samples, level)
        near, far = np.minimum(np.exp(np.log(ends) + log_largest + log_gap), bounds.gap)
        far = np.where(log_largest < 700, far, bounds.gap)
        low = np.where(by_b, bounds.q_min + near, bounds.q_max - far)
        high = np.where(by_b, bounds.q_min + far, bounds.q_max - near)
        return np.minimum(low, estimate), np.maximum(high, estimate)

    low, high = interval(confidence)
    band_low, band_high = interval(1 - (1 - confidence) / len(by_b))
    events = np.nan_to_num(np.exp(2 * log_sums[:, 1] - log_sums[:, 2]))
    misses_tail = ~(squares.sum(axis=0) >= _SEEN_SHARE * weights.scale * weights.star.gap)
    # The tail lies among the working states above the sampling point, and so spares b there.
    doubtful_a = is_open & ((events[0] < FEW_EVENTS) | misses_tail | (var_a == 0))
    doubtful_b = is_open & (
        (events[1] < FEW_EVENTS) | misses_tail & ~weights.is_above | (var_b == 0)
    )
    variance = np.where(by_b, var_b, var_a)
    stand_in = (high - low) / normal_quantile(confidence)
    # From the distances to the bounds, since an estimate near 1 has lost the digits of h.
    seen = np.minimum(np.where(by_b, means[1], means[0]), bounds.gap)
    rest = np.where(bounds.gap - seen > _ROUNDING * bounds.gap, bounds.gap - seen, 0)
    above, below = np.where(by_b, [rest, seen], [seen, rest])
    crude = (bounds.h_min + above) * (bounds.q_min + below)
    ratios = ratio_columns(crude, **variances, point=above * below)
    claimed = np.array([ratios["ratio_a"], ratios["ratio_b"]])
    is_off = (claimed * RATIO_TOLERANCE < true_ratios[0]) | (
        claimed > true_ratios[1] * RATIO_TOLERANCE
    )
    doubtful_a, doubtful_b = doubtful_a | is_off[0], doubtful_b | is_off[1]
    doubtful = np.where(by_b, doubtful_b, doubtful_a)
    own, other = np.where(by_b, claimed[::-1], claimed)
    return {
        "unreliability": estimate,
        "standard_error": np.where(variance > 0, np.sqrt(variance / samples), stand_in),
        "low": low,
        "high": high,
        "simultaneous_low": band_low,
        "simultaneous_high": band_high,
        "doubtful": doubtful,
        "estimator": np.where(by_b, "b", "a"),
        "q_min": bounds.q_min,
        "q_max": bounds.q_max,
        "a": a,
        "b": b,
        "mix": theta * a + (1 - theta) * b,
        "theta": theta,
        **ratios,
        "doubtful_a": doubtful_a,
        "doubtful_b": doubtful_b,
        "interval_is_sound": np.ones(len(by_b), bool),
        "ratio_is_sound": ~doubtful,
        "ratio_bound": bounds.least_ratio,
        "ratio_best": np.where(np.where(by_b, doubtful_a, doubtful_b), own, np.maximum(own, other)),
    }
