"""A number as a student types it: 0,95 or 95% or 7/32 or 1 - 2e-6."""

import re
import unicodedata
from decimal import Decimal
from fractions import Fraction
from numbers import Real
from typing import NamedTuple

_LONGEST = 100
_DECIMAL = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)"
_NUMBER = re.compile(
    rf"""(?P<sign>1-|-|\+)?
    (?: (?P<top>{_DECIMAL}) / (?P<bottom>{_DECIMAL}) (?:\^(?P<power>[0-9]{{1,2}}))?
      | 10\^(?P<only_exponent>[-+]?[0-9]{{1,3}})
      | (?P<digits>{_DECIMAL}) (?:(?:e|\*10\^)(?P<exponent>[-+]?[0-9]{{1,3}}))?
    ) (?P<percent>%)?""",
    re.VERBOSE,
)
_SIGNS = str.maketrans(",٫−–—×x·⋅⁄÷", "..---****//")


class Typed(NamedTuple):
    value: Fraction
    blur: Fraction  # Half a unit of the last digit: how far rounding can have moved the value.


def read_number(answer: object) -> Typed | None:
    """None if the answer is no number."""
    if isinstance(answer, Fraction):
        return Typed(answer, Fraction(0))
    if isinstance(answer, bool) or not isinstance(answer, str | Real | Decimal):
        return None
    if isinstance(answer, int) and answer.bit_length() > _LONGEST:
        return None
    text = re.split("[=≈~]", str(answer))[-1]  # What follows any "h =".
    found = len(text) <= _LONGEST and _NUMBER.fullmatch(_plain(text))
    if not found:
        return None
    if found["top"]:
        bottom = Fraction(found["bottom"]) ** int(found["power"] or 1)
        if not bottom:
            return None
        value, blur = Fraction(found["top"]) / bottom, Fraction(0)
    else:
        digits = found["digits"] or "1"
        scale = Fraction(10) ** int(found["exponent"] or found["only_exponent"] or 0)
        places = len(digits.partition(".")[2])
        if scale == 1 and not found["percent"]:
            places = max(places, 1)  # Nobody rounds 0.6 to 1.
        value, blur = Fraction(digits) * scale, scale / 10**places / 2
    if found["percent"]:
        value, blur = value / 100, blur / 100
    return Typed({"1-": 1 - value, "-": -value}.get(found["sign"], value), blur)


def _plain(text: str) -> str:
    """With one spelling for each sign, and no spaces."""
    text = re.sub("[⁺⁻]?[⁰¹²³⁴-⁹]+", r"^\g<0>", text)
    text = unicodedata.normalize("NFKC", text).lower().translate(_SIGNS)
    text = re.sub(r"\s+", "", text).replace("**", "^")
    return re.sub(r"\^[({]([-+]?[0-9]+)[)}]", r"^\1", text)
