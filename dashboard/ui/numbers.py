"""The one number format. widgets/base/numbers.js is its twin in the browser."""

import math
import re
from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_UP, Context, Decimal

import reliacore as rc

NO_VALUE = "–"

_ENTRY = re.compile(r"(?:p=)?(q=|1-)?((?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:e[-+]?[0-9]{1,4})?)(%?)")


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


def probability(value: float, complement: float | None = None) -> str:
    """Never rounded to 1: near it, the digits are those of the complement."""
    complement = 1 - value if complement is None else complement
    if not complement > 0 or value < 0.999:
        return number(value)
    if complement < 1e-7:
        return f"1 − {number(complement, 4)}"
    return number(value, 4 - math.ceil(math.log10(complement) + 1e-9))


def span(low: float, high: float, digits: int = 6) -> str:
    """Rounded outwards, so that it holds as printed, and with more digits where the ends agree."""
    if low == high:
        return f"{probability(low)} to {probability(high)}"
    digits = min(max(digits, 2 + math.floor(math.log10(high / (high - low)))), 12)
    ends = ((ROUND_FLOOR, low), (ROUND_CEILING, high))
    rounded = (Context(digits, way).create_decimal(repr(float(end))) for way, end in ends)
    return " to ".join(number(float(end), digits) for end in rounded)


def count(value: int) -> str:
    return f"{value:,}" if value < 10**18 else f"about {Decimal(value):.4e}".replace("e+", "e")


def counted(value: int, noun: str) -> str:
    return f"{count(value)} {noun}{'' if value == 1 else 's'}"


def percent(share: float) -> str:
    return NO_VALUE if math.isnan(share) else f"{number(100 * share, 2)}%"


def entry_text(component: rc.Component) -> str:
    """A reliability as text that reads back to the same number."""
    if 0 < component.q < 1e-7:
        return f"1 − {Decimal(repr(component.q)):e}"
    return repr(component.p).removesuffix(".0")


def parse_probability(text: str, place: str) -> dict[str, float]:
    """Reads 0.9, 0,9, 90%, 1 − 1e-9 and q = 1e-9, as ``{"p": …}`` or ``{"q": …}``."""
    match = _ENTRY.fullmatch(re.sub(r"\s", "", text.lower()).replace("−", "-").replace(",", "."))
    if not match or (value := float(Decimal(match[2]) / (100 if match[3] else 1))) > 1:
        raise rc.InvalidSystemError(
            f'{place}: "{text}" is not a probability. '
            "Type a number from 0 to 1, such as 0.95, 95% or 1 − 1e-9."
        )
    return {"q" if match[1] else "p": value}


def duration(seconds: float) -> str:
    units = (
        ("years", 31_557_600),
        ("days", 86_400),
        ("h", 3600),
        ("min", 60),
        ("s", 1),
        ("ms", 1e-3),
    )
    name, size = next((unit for unit in units if seconds >= unit[1]), ("µs", 1e-6))
    return f"{number(seconds / size, 2)} {name}"


def parse_number(text: str, place: str) -> float:
    if re.fullmatch(r"\s*[1-9][0-9]{0,2},[0-9]{3}\s*", text):
        raise rc.InvalidSystemError(
            f'{place}: "{text}" can be read two ways. Leave out the comma, or use a point.'
        )
    try:
        return float(text.replace(",", "."))
    except ValueError:
        raise rc.InvalidSystemError(f'{place}: "{text}" is not a number.') from None
