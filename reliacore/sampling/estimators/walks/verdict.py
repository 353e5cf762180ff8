"""From the samples of either kind of RVR, and their audit, to a result with its marks."""

import math

from reliacore.exact.sweep.partial_diagram import Bounds
from reliacore.sampling.engine.estimator import Summary, known_exactly
from reliacore.sampling.engine.intervals import around, normal_quantile
from reliacore.sampling.engine.marks import Variance, marked, other_method
from reliacore.sampling.engine.moments import Moments
from reliacore.sampling.estimators.walks.audit import Audit

_ROUNDING = 1e-13
_SOME_EVENTS, _MANY_EVENTS = 3, 10
_RARE_BRANCHES = "Branches too rare for this run to take hold part of Q."


def verdict(run: Moments, audit: Audit, bounds: Bounds, confidence: float) -> Summary:
    mean, rounding, unseen = min(run.mean, 1.0), _ROUNDING * run.mean, audit.unseen_by(run)
    error, why = run.spread / math.sqrt(run.size), _RARE_BRANCHES
    saw_variance = run.highest - run.lowest > rounding
    variance, ratio_doubt = Variance.UNKNOWN, None
    if not saw_variance:
        least, most = bounds.low - 10 * rounding, bounds.high + 10 * rounding
        is_confirmed = audit.is_thorough or bounds.high - bounds.low < 1e3 * rounding
        if is_confirmed and least <= mean <= most and not unseen.spread:
            return known_exactly(mean)
        error = max(unseen.spread / math.sqrt(run.size), unseen.shift)
        error = error or max(mean - bounds.low, bounds.high - mean) / 2
        ratio_doubt = (
            "Every sample had the same value, so the variance is unknown and the standard error "
            "is a guess."
        )
    elif not audit.is_thorough:
        why = "The run was too short to pay for a check of the branches that it never took."
        ratio_doubt = "The variance ratio could not be checked, and may be far too high."
    elif unseen.spread > run.spread:
        ratio_doubt = (
            "Rare branches that this run never took hold most of the variance, so the variance "
            "ratio is too high and the interval too narrow. Take more samples."
        )
    elif run.events < _SOME_EVENTS:
        ratio_doubt = "A few samples hold most of the variance, so the ratio is a rough guess."
    elif unseen.shift < 0.6 * error:
        variance = Variance.KNOWN if run.events >= _MANY_EVENTS else Variance.ROUGH
    error = max(error, rounding)
    interval = around(mean, normal_quantile(confidence) * error)
    found = Summary(mean, error, interval, saw_variance, ratio_doubt=ratio_doubt)
    return marked(found, bounds, variance, why, other_method(bounds))
