"""Marks a number: right, one of the usual mistakes, or too roughly rounded to tell.

A probability is judged by the smaller of itself and its complement, so that an h near 1 is judged
by Q. An answer may be off by its own rounding, and by a little more for rounding along the way.
It must still be nearer to the truth than to any usual mistake, unless it is the truth itself,
rounded to three places or more.
"""

from collections.abc import Iterable
from fractions import Fraction
from typing import NamedTuple

from reliacore.exercises.notation import Math, equation, line, number
from reliacore.exercises.pieces import Feedback, Part, Show
from reliacore.exercises.reading import Typed, read_number

# Each is a share of the smaller side, and the most that this may come to.
_SLACK = Fraction(2, 100), Fraction(1, 1000)  # For rounding along the way.
_ALIKE = Fraction(5, 1000), Fraction(2, 10_000)  # No work by hand tells such values apart.
_ZEROS = Fraction(5, 1000), Fraction(5, 100_000)  # 0.9 stands for 0.9000 if that is right.
_CLOSE = Fraction(10, 100), Fraction(5, 1000)
_TWO_DIGITS = Fraction(5, 100), Fraction(1)
_THREE_PLACES = Fraction(5, 10_000)


class Mistake(NamedTuple):
    name: str
    value: Fraction
    message: str
    show: Show | None = None


def number_part(
    name: str, asks: str, symbol: Math, truth: Fraction, mistakes: Iterable[Mistake], *forms: Math
) -> Part:
    """Where two mistakes give one value, the first is named. ``forms`` also write the truth."""
    others = [mistake for mistake in mistakes if mistake.value != truth]
    result = equation(symbol, *forms, number(truth))

    def mark(answer: object) -> Feedback:
        typed = read_number(answer)
        if typed is None:
            message = "That is not a number that can be read. Write 0.95, 95%, 7/32 or 1 - 2e-6."
            return Feedback(False, message, "unreadable")
        return _fault(typed, truth, others) or Feedback(True, f"Right: {result.text}.")

    return Part(name, "number", asks, line(symbol), float(truth), result, mark)


def _fault(typed: Typed, truth: Fraction, mistakes: list[Mistake]) -> Feedback | None:
    def gap(value: Fraction) -> Fraction:
        return abs(typed.value - value)

    error = gap(truth)
    # A float near 1 cannot hold its complement, so the float of the truth is right as well.
    if error == 0 or (0 < float(truth) < 1 and typed.value == Fraction(repr(float(truth)))):
        return None
    if error <= _room(truth, _ZEROS):
        typed = typed._replace(blur=min(typed.blur, _room(truth, _ZEROS)))
    rivals = [
        mistake
        for mistake in mistakes
        if abs(mistake.value - truth) > _room(truth, _ALIKE)
        or (gap(mistake.value) <= typed.blur and error > 100 * typed.blur)
    ]
    rivals.sort(key=lambda mistake: gap(mistake.value))
    nearest = rivals[0] if rivals else None
    is_rivalled = nearest is not None and gap(nearest.value) <= max(typed.blur, error)
    is_well_rounded = error <= typed.blur <= min(_THREE_PLACES, _room(truth, _TWO_DIGITS))
    if is_well_rounded or (_fits(typed, truth) and not is_rivalled):
        return None
    if error <= typed.blur and 0 < truth < 1:
        return Feedback(False, _more_digits(truth), "too few digits")
    if nearest and is_rivalled and _fits(typed, nearest.value):
        is_plain = gap(nearest.value) <= typed.blur or not _fits(typed, truth)
        if is_plain:
            return Feedback(False, nearest.message, nearest.name, nearest.show or {})
    if not 0 <= typed.value <= 1:
        message = "A probability lies between 0 and 1. For a percentage, add the sign %."
        return Feedback(False, message, "out of range")
    if error <= _room(truth, _CLOSE):
        message = "That is close, but not close enough. Keep more digits along the way."
        return Feedback(False, message, "close")
    side = "high" if typed.value > truth else "low"
    return Feedback(False, f"That is too {side}, and it is none of the usual mistakes.", "wrong")


def _fits(typed: Typed, value: Fraction) -> bool:
    """An answer with fewer than two significant digits gets no room for its own rounding."""
    own = typed.blur if typed.blur <= _room(value, _TWO_DIGITS) else 0
    return abs(typed.value - value) <= own + _room(value, _SLACK)


def _room(value: Fraction, allowance: tuple[Fraction, Fraction]) -> Fraction:
    share, most = allowance
    return min(share * min(abs(value), abs(1 - value)), most)


def _more_digits(truth: Fraction) -> str:
    message = "That is rounded too far to tell a right answer from a wrong one. Give more digits."
    if truth > Fraction(99, 100):
        message += " Near 1, the digits after the nines count. You may write it like 1 - 3.5e-4."
    return message
