"""The one number format. widgets/base/numbers.js is its twin in the browser."""

import math
from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_UP, Context, Decimal

import reliacore as rc
from dashboard.session.entries import SECONDS_IN

NO_VALUE = "–"
_NARROW = 8  # Characters.


def number(value: float | None, digits: int = 6) -> str:
    if value is None or math.isnan(value):
        return NO_VALUE
    if math.isinf(value):
        return "∞"
    if value == 0:
        return "0"
    rounded = Context(digits, ROUND_HALF_UP).create_decimal(abs(float(value))).normalize()
    text = f"{rounded:f}" if -4 <= rounded.adjusted() < 6 else f"{rounded:e}".replace("e+", "e")
    return f"−{text}" if value < 0 else text


def probability(value: float, complement: float | None = None, digits: int = 6) -> str:
    """Never rounded to 1: near it, the digits are those of the complement."""
    complement = 1 - value if complement is None else complement
    if not complement > 0 or value < 0.999:
        return number(value, digits)
    if complement < 1e-7:
        return f"1 − {number(complement, digits - 2)}"
    return number(value, digits - 2 - math.ceil(math.log10(complement) + 1e-9))


def span(low: float, high: float, digits: int = 6) -> str:
    """Rounded outwards, so that it holds as printed, and with more digits where the ends agree."""
    if low == high:
        return f"{probability(low)} to {probability(high)}"
    digits = min(max(digits, 2 + math.floor(math.log10(high / (high - low)))), 12)
    return f"{_rounded(low, digits, ROUND_FLOOR)} to {_rounded(high, digits, ROUND_CEILING)}"


def proved(low: float, high: float, digits: int = 6) -> str:
    """The digits on which two bounds agree, or else both of them."""
    if not low < high:
        return number(low, digits)
    if math.isinf(high):
        return f"≥ {_rounded(low, 2, ROUND_FLOOR)}"
    for places in range(digits, 1, -1):
        if (text := number(low, places)) == number(high, places):
            return text
    upper = _rounded(high, 2, ROUND_CEILING)
    return f"{_rounded(low, 2, ROUND_FLOOR)} to {upper}" if low > 1e-3 * high else f"≤ {upper}"


def estimated(value: float, error: float) -> str:
    """To the place of the error's first digit, or its second where the first is a 1."""
    if not 0 < error < math.inf or math.isinf(value):
        return f"≈ {number(value, 2)}"
    place = math.floor(math.log10(error / 2))
    return f"{number(round(value, -place), 15)} ± {number(round(error, -place), 2)}"


def supported(value: float, error: float) -> str:
    """An estimate alone, to the same place. Its trailing zeros count as digits."""
    if not 0 < error < math.inf or not value:
        return probability(value)
    text = _to_place(value, _place(value, error), ROUND_HALF_UP)
    return text if text != "1" or value == 1 else f"1 − {number(1 - value, 1)}"


def supported_span(low: float, high: float, error: float) -> str:
    """An interval to that place too, rounded outwards."""
    if not 0 < error < math.inf or low == high:
        return span(low, high)
    place = _place(high, error)
    lower = _to_place(low, min(place, Decimal(low).adjusted()), ROUND_FLOOR)
    return f"{lower} to {_to_place(high, place, ROUND_CEILING)}"


def _place(value: float, error: float) -> int:
    first = Decimal(value).adjusted()
    return max(min((Decimal(error) / 2).adjusted(), first), first - 11)


def _to_place(value: float, place: int, way: str) -> str:
    rounded = Decimal(repr(float(value))).quantize(Decimal(1).scaleb(place), way)
    if rounded in (0, 1):
        return f"{rounded:.0f}"
    return f"{rounded:f}" if rounded.adjusted() >= -4 else f"{rounded:e}"


def times(factor: float) -> str:
    """A factor to two digits, as one would say it."""
    rounded = float(f"{factor:.2g}")
    if rounded >= 1e9:
        return "over a billion"
    if rounded >= 1e6:
        return f"{number(rounded / 1e6)} million"
    return f"{rounded:,.0f}" if rounded >= 1000 else number(rounded)


def _rounded(value: float, digits: int, way: str) -> str:
    return number(float(Context(digits, way).create_decimal(repr(float(value)))), digits)


def count(value: int) -> str:
    return f"{value:,}" if value < 10**18 else f"about {Decimal(value):.4e}".replace("e+", "e")


def counted(value: int, noun: str) -> str:
    return f"{count(value)} {noun}{'' if value == 1 else 's'}"


def percent(share: float) -> str:
    return NO_VALUE if math.isnan(share) else f"{number(100 * share, 2)}%"


def entry_text(component: rc.Component) -> str:
    """A reliability as text that reads back to the same number, unless times give it."""
    if component.basis != "probability":
        return probability(component.p, component.q)
    if 0 < component.q < 1e-7:
        return f"1 − {Decimal(repr(component.q)):e}"
    return repr(component.p).removesuffix(".0")


def short_entries(component: rc.Component) -> tuple[str, str]:
    """p and q for a narrow column, which would cut off an exponent."""
    p, q = entry_text(component), number(component.q)
    if len(p) > _NARROW:
        is_near_one = component.q < 1e-4
        p = (
            f"1−{number(component.q, 3)}"
            if is_near_one
            else probability(component.p, component.q, 4)
        )
    return p, q if len(q) <= _NARROW else probability(component.q, component.p, 3)


def units(unit: str | None) -> str:
    return f"{unit or 'time unit'}s"


def per(unit: str | None) -> str:
    return f"per {unit or 'time unit'}"


def time(length: float, unit: str | None, digits: int = 6) -> str:
    """In a system's unit of time, which it may not have stated."""
    text = number(length, digits)
    if not 0 < length < math.inf:
        return text
    return f"{text} {units(unit).removesuffix('s' * (text == '1'))}"


def handy_time(length: float, unit: str | None) -> str:
    """In the largest everyday unit of which it has two or more."""
    if unit is None:
        return time(length, unit, 4)
    seconds = length * SECONDS_IN[unit]
    fitting = (u for u in ("year", "day", "hour", "minute") if seconds >= 2 * SECONDS_IN[u])
    handy = next(fitting, "second")
    return time(seconds / SECONDS_IN[handy], handy, 4)


def duration(seconds: float) -> str:
    units = (
        ("years", 31_557_600),
        ("days", 86_400),
        ("h", 3600),
        ("min", 60),
        ("s", 1),
    )
    name, size = next((unit for unit in units if seconds >= unit[1]), ("ms", 1e-3))
    return f"{number(seconds / size, 2)} {name}"
