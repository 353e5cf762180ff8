"""Checks and arithmetic for the numbers that users give."""

import math
from decimal import Context, Decimal
from functools import lru_cache
from numbers import Real

from reliacore.errors import InvalidSystemError, shown

_DECIMALS = Context(prec=40)


def as_number(value: object) -> float:
    """The value as a float, or NaN for anything that is no finite number."""
    if type(value) is float:
        return value if math.isfinite(value) else math.nan
    if isinstance(value, bool) or not isinstance(value, Real | Decimal):
        return math.nan
    try:
        number = float(value)
    except (OverflowError, ValueError):
        return math.nan
    return number if math.isfinite(number) else math.nan


def checked_probability(value: object, place: str) -> float:
    number = as_number(value)
    if not 0 <= number <= 1:
        raise InvalidSystemError(f"{place} must be a number from 0 to 1, not {shown(value)}.")
    return abs(number)  # -0.0 would print with its sign


@lru_cache(maxsize=4096)
def complement(probability: float) -> float:
    """One minus the decimal that was typed: 0.999999 gives 1e-06, not 1.00000000003e-06."""
    return float(_DECIMALS.subtract(1, Decimal(repr(float(probability)))))
