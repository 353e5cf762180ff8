"""Checks on arguments that several functions share."""

from collections.abc import Iterable
from typing import Any

from reliacore.errors import InvalidSystemError, shown
from reliacore.model.numbers import as_number


def checked_list(values: Any, name: str, refused: type = str) -> list[Any]:
    if isinstance(values, (str, refused)) or not isinstance(values, Iterable):
        raise InvalidSystemError(f"{name} must be a list such as [0.8, 0.9], not {shown(values)}.")
    return list(values)


def checked_positive(value: object, name: str) -> float:
    number = as_number(value)
    if not number > 0:
        raise InvalidSystemError(f"{name} must be a number above 0, not {shown(value)}.")
    return number
