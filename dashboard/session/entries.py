"""Numbers as people type them. widgets/base/numbers.js reads them alike in the browser."""

import re
from decimal import Decimal

import reliacore as rc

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
