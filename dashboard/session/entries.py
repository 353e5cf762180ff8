"""Numbers as people type them. widgets/base/numbers.js reads them alike in the browser."""

import math
import re
from decimal import Decimal

import reliacore as rc

SECONDS_IN = rc.System.TIME_UNITS

_UNITS = {
    word: unit
    for unit, short in zip(
        SECONDS_IN,
        ("s sec secs", "min mins", "h hr hrs", "d", "wk wks", "mo", "y yr yrs"),
        strict=True,
    )
    for word in (unit, f"{unit}s", *short.split())
}
_HOURS_OF_A_RATE = {"fit": 1e9, "fits": 1e9, "fpmh": 1e6}
_TIME = re.compile(r"([-+]?[0-9.,]++(?:e[-+]?[0-9]{1,4})?) ?(/|per |an? )? ?(million )?([a-z]*)")
_ENTRY = re.compile(r"(?:p=)?(q=|1-)?((?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:e[-+]?[0-9]{1,4})?)(%?)")


def parse_probability(text: str, place: str) -> dict[str, float]:
    """Reads 0.9, 0,9, 90%, 1 − 1e-9 and q = 1e-9, as ``{"p": …}`` or ``{"q": …}``."""
    match = _ENTRY.fullmatch(re.sub(r"\s", "", text.lower()).replace("−", "-").replace(",", "."))
    if not match or (value := float(Decimal(match[2]) / (100 if match[3] else 1))) > 1:
        raise rc.InvalidSystemError(
            f'{place}: "{text}" is not a probability. '
            "Type a number from 0 to 1, such as 0.95, 95% or 1 − 1e-9."
        )
    return {"q" if match[1] else "p": value}


def parse_number(text: str, place: str) -> float:
    if re.fullmatch(r"\s*[1-9][0-9]{0,2},[0-9]{3}\s*", text):
        raise rc.InvalidSystemError(
            f'{place}: "{text}" can be read two ways. Leave out the comma, or use a point.'
        )
    try:
        return float(text.replace(",", "."))
    except ValueError:
        raise rc.InvalidSystemError(f'{place}: "{text}" is not a number.') from None


def parse_time(text: str, place: str, *, is_rate: bool = False) -> tuple[float, str | None]:
    """Reads 8, 8 h and 3 days, or as a rate 0.01, 2/year, 3 per million hours and 50 FIT:
    a number and its unit."""
    match = _TIME.fullmatch(" ".join(text.lower().replace("−", "-").split()))
    number, per, million, word = match.groups("") if match else ("",) * 4
    many = 1e6 if million else 1
    if is_rate and not (per or million) and word in _HOURS_OF_A_RATE:
        per, many, word = "per", _HOURS_OF_A_RATE[word], "hours"
    is_known = bool(per) == is_rate and word in _UNITS
    if not match or not (is_known or not (per or word)):
        what, examples = ("rate", "0.001 or 2/year") if is_rate else ("time", "8, 90 min or 3 days")
        raise rc.InvalidSystemError(f'{place}: "{text}" is not a {what}. Type one like {examples}.')
    if not 0 < (value := parse_number(number, place)) < math.inf:
        raise rc.InvalidSystemError(f'{place} must be a number above 0, not "{text}".')
    return value / many if is_rate else value * many, _UNITS.get(word)
