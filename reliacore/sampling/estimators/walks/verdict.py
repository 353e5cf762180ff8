"""From the samples of either kind of RVR, and their audit, to a result with its marks."""

import math

from reliacore.exact.sweep.partial_diagram import Bounds
from reliacore.sampling.engine.estimator import Summary, known_exactly
from reliacore.sampling.engine.intervals import around, normal_quantile
from reliacore.sampling.engine.marks import RATIO_TOLERANCE, Variance, marked, other_method
from reliacore.sampling.engine.moments import Moments
from reliacore.sampling.estimators.walks.audit import Audit, Unseen

_ROUNDING = 1e-13
_SOME_EVENTS, _MANY_EVENTS = 3, 10
# Unseen over seen. They are strict, since an audit finds too little more often than too much.
_SMALL_SPREAD, _SMALL_SHIFT = 0.65, 0.6
_FINE = 1e-5  # Under this relative error, branches far too slight for an audit to find can matter.
_RARE_BRANCHES = "Part of Q lies in branches that are too rare for this run to take."
_TOO_HIGH = (
    "Rare branches that this run never took hold much of the variance, so the variance ratio is "
    "too high. Take more samples."
)
_ROUGH = "A few samples hold most of the variance, so the variance ratio is a rough guess."
_UNCHECKED = "The run was too short to pay for a check of its variance, which may be far too low."
_ALL_ALIKE = (
    "Every sample had the same value, so the variance is unknown and the standard error is a guess."
)


def verdict(run: Moments, audit: Audit, bounds: Bounds, confidence: float) -> Summary:
    mean, rounding, unseen = min(run.mean, 1.0), _ROUNDING * run.mean, audit.unseen_by(run)
    error, variance = run.spread / math.sqrt(run.size), Variance.UNKNOWN
    saw_variance = run.highest - run.lowest > rounding
    if saw_variance:
        doubt = _doubt_about_ratio(run, audit, unseen, bounds)
        if not doubt and run.events >= _SOME_EVENTS and unseen.shift < _SMALL_SHIFT * error:
            is_known = run.events >= _MANY_EVENTS and (audit.true_spread or error > _FINE * mean)
            variance = Variance.KNOWN if is_known else Variance.ROUGH
    else:
        least, most = bounds.low - 10 * rounding, bounds.high + 10 * rounding
        is_confirmed = audit.is_thorough or bounds.high - bounds.low < 1e3 * rounding
        if is_confirmed and least <= mean <= most and not unseen.spread:
            return known_exactly(mean)
        error, doubt = max(unseen.spread / math.sqrt(run.size), unseen.shift), _ALL_ALIKE
        error = error or max(mean - bounds.low, bounds.high - mean) / 2
    error = max(error, rounding)
    interval = around(mean, normal_quantile(confidence) * error)
    found = Summary(mean, error, interval, saw_variance, ratio_doubt=doubt)
    return marked(found, bounds, variance, _RARE_BRANCHES, other_method(bounds))


def _doubt_about_ratio(run: Moments, audit: Audit, unseen: Unseen, bounds: Bounds) -> str | None:
    # The ratio's other half is Q(1 - Q), which a poor estimate gets wrong too.
    q, h = max(run.mean, bounds.low), max(1 - run.mean, bounds.h_low)
    off = run.mean / min(q, bounds.high) * (1 - run.mean) / max(min(h, bounds.h_high), 1e-300)
    if audit.true_spread:
        off *= min(audit.true_spread / run.spread, 1e9) ** 2
        return _TOO_HIGH if off > RATIO_TOLERANCE else _ROUGH if off < 1 / RATIO_TOLERANCE else None
    if not audit.is_thorough:
        return _UNCHECKED
    if unseen.spread > _SMALL_SPREAD * run.spread:
        return _TOO_HIGH
    return None if run.events >= _SOME_EVENTS and 0.6 < off < 1.6 else _ROUGH
