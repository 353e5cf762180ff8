"""Confidence intervals."""

import math
from statistics import NormalDist

from reliacore.sampling.estimator import Summary

FEW_EVENTS = 10


def normal_quantile(confidence: float) -> float:
    return -NormalDist().inv_cdf((1 - confidence) / 2)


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
    warnings: tuple[str, ...] = ()
    if rarer == 0:
        error = (high - low) / normal_quantile(confidence)
        warnings = (f"No {name} seen, so the variance is unknown. The interval still holds.",)
    elif rarer < FEW_EVENTS:
        warnings = (
            f"Only {rarer} {name}{'s' * (rarer > 1)} seen, so the variance is a rough guess. "
            "The interval still holds.",
        )
    return Summary(floor + span * share, error, (low, min(high, 1.0)), warnings, rarer > 0)
