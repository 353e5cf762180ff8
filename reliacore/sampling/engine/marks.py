"""Whether an approximate interval and a variance ratio can be trusted, and what to say if not.

One interval in twenty misses by chance, and that is no fault of a method. So a run whose variance
is well known may miss narrowly. Any other run is held to the proved bounds.
"""

from decimal import ROUND_CEILING, ROUND_FLOOR, Context
from enum import IntEnum

from reliacore.exact.sweep.partial_diagram import Bounds
from reliacore.sampling.engine.estimator import Summary

RATIO_TOLERANCE = 2.5  # A variance ratio within this factor of the true one is sound.
_BY_CHANCE = 3.5  # Standard errors.
_ROUNDING = 1e-12


class Variance(IntEnum):
    """How well an estimator's own checks say that a run knows its variance."""

    UNKNOWN = 0  # Too poorly for the interval to stand without the bounds.
    ROUGH = 1
    KNOWN = 2


def marked(found: Summary, bounds: Bounds, variance: Variance, why: str, remedy: str) -> Summary:
    """``found`` has the doubt about its ratio already. ``why`` says how the method goes wrong."""
    (low, high), value = found.interval, found.unreliability
    least, most = bounds.low * (1 - _ROUNDING), bounds.high * (1 + _ROUNDING)
    distance = max(least - value, value - most)
    is_far = distance > _BY_CHANCE * found.standard_error
    if (high < least or low > most) and (is_far or variance < Variance.KNOWN):
        side, bound = ("at least", bounds.low) if high < least else ("at most", bounds.high)
        doubt = (
            f"The interval misses Q, which is proved to be {side} "
            f"{_printed(bound, high if high < least else low, high < least)}. {why} {remedy}"
        )
        ratio_doubt = "The variance ratio may be too high for the same reason."
        return found._replace(interval_doubt=doubt, ratio_doubt=found.ratio_doubt or ratio_doubt)
    is_covered = found.saw_variance and low <= bounds.low and bounds.high <= high
    if variance == Variance.UNKNOWN and not is_covered:
        return found._replace(interval_doubt=f"The interval may be too narrow. {why} {remedy}")
    return found


def other_method(bounds: Bounds) -> str:
    if bounds.high < 2 * bounds.low:
        return "Use the frontier method instead."
    return "Use the frontier method instead, or Fishman's, whose interval always holds."


def _printed(bound: float, end: float, is_lower: bool) -> str:
    """Rounded so that it still holds, with enough digits to tell it from the interval's end."""
    rounding = ROUND_FLOOR if is_lower else ROUND_CEILING
    for digits in range(3, 18):
        rounded = float(Context(digits, rounding).create_decimal(bound))
        if abs(rounded - bound) < abs(end - bound) / 2:
            break
    return f"{rounded:.{digits}g}".replace("e-0", "e-")
