"""Confidence intervals."""

import math
from statistics import NormalDist

import numpy as np

from reliacore.kernels.declare import Array
from reliacore.sampling.engine.estimator import Summary

FEW_EVENTS = 10


def normal_quantile(confidence: float) -> float:
    return -NormalDist().inv_cdf((1 - confidence) / 2)


def student_quantile(confidence: float, freedom: float) -> float:
    from scipy.special import stdtrit

    return -float(stdtrit(freedom, (1 - confidence) / 2))


def around(mean: float, reach: float) -> tuple[float, float]:
    return max(mean - reach, 0.0), min(mean + reach, 1.0)


def clopper_pearson(events: float, trials: float, confidence: float) -> tuple[float, float]:
    from scipy.special import betaincinv

    tail = (1 - confidence) / 2
    low = betaincinv(events, trials - events + 1, tail) if events > 0 else 0.0
    high = betaincinv(events + 1, trials - events, 1 - tail) if events < trials else 1.0
    return float(low), float(high)


def share_summary(
    failures: int, trials: int, confidence: float, floor: float = 0.0, span: float = 1.0
) -> Summary:
    """Q as ``floor + span * (the share of trials that failed)``."""
    share = failures / trials
    low, high = (floor + span * end for end in clopper_pearson(failures, trials, confidence))
    error = span * math.sqrt(share * (1 - share) / trials)
    rarer, name = min((failures, "failure"), (trials - failures, "working state"))
    doubt = None
    if rarer == 0:
        error = (high - low) / normal_quantile(confidence)
        doubt = (
            f"No {name} seen{' between its bounds' * (span < 1)}, so the variance is unknown. The "
            "interval still holds. Take more samples, or try the frontier method."
        )
    value = min(floor + span * share, 1.0)
    return Summary(value, error, (min(low, 1.0), min(high, 1.0)), rarer > 0, ratio_doubt=doubt)


def bounded_mean_interval(mean: Array, samples: int, confidence: float) -> Array:
    """Lower and upper limits for the expectation of any variable in [0, 1], at any sample size.

    Chernoff's bound and Bentkus's (e times the binomial tail) limit the same probability, so the
    tighter of the two holds.
    """
    from scipy.special import betaincinv

    mean, tail = np.clip(np.nan_to_num(mean), 0, 1), (1 - confidence) / 2
    fewer, more = np.floor(samples * mean), np.ceil(samples * mean)
    low = betaincinv(fewer, samples - fewer + 1, tail / math.e)
    high = betaincinv(more + 1, samples - more, 1 - tail / math.e)
    chernoff = _chernoff_limits(mean, -math.log(tail) / samples)
    return np.array([np.fmax(low, chernoff[0]), np.fmin(high, chernoff[1])])


def _chernoff_limits(mean: Array, divergence: float) -> Array:
    """The two means at this Kullback-Leibler divergence from the one seen, by bisection."""
    from scipy.special import rel_entr

    inner = np.array([mean, mean])
    reach = np.sqrt(2 * mean * divergence) + 2 * divergence  # Bernstein's, which is wider.
    outer = np.clip([mean - reach, mean + reach], 0, 1)
    for _ in range(24):
        middle = (inner + outer) / 2
        is_inside = rel_entr(mean, middle) + rel_entr(1 - mean, 1 - middle) < divergence
        inner, outer = np.where(is_inside, middle, inner), np.where(is_inside, outer, middle)
    return outer
