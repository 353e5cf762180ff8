"""A component: a name, a reliability, and optionally a type and a lifetime."""

import math
from dataclasses import dataclass
from decimal import Context, Decimal
from functools import lru_cache
from numbers import Real
from typing import Literal

from reliacore.errors import InvalidSystemError, did_you_mean, shown

LIFETIME_PARAMETERS = {
    "exponential": ("rate",),
    "weibull": ("shape", "scale"),
    "gamma": ("shape", "scale"),
    "lognormal": ("sigma", "median"),
}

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


def checked_name(name: object, place: str) -> str:
    if not isinstance(name, str) or not name.strip():
        raise InvalidSystemError(f"{place} needs a name that is text, not {shown(name)}.")
    return name


@dataclass(frozen=True, init=False)
class Lifetime:
    """The law of a component's time to failure.

    The distributions and their parameters: ``exponential`` (rate), ``weibull`` (shape, scale),
    ``gamma`` (shape, scale) and ``lognormal`` (sigma, median).

    Examples
    --------
    >>> Lifetime("weibull", shape=2, scale=1000).parameters
    {'shape': 2.0, 'scale': 1000.0}
    """

    distribution: str
    _values: tuple[float, ...]

    def __init__(self, distribution: str, /, **parameters: float) -> None:
        if distribution not in LIFETIME_PARAMETERS:
            raise InvalidSystemError(
                f"The distribution {shown(distribution)} is not one of "
                f"{', '.join(LIFETIME_PARAMETERS)}."
                + did_you_mean(str(distribution), LIFETIME_PARAMETERS)
            )
        names = LIFETIME_PARAMETERS[distribution]
        takes = f"The {distribution} distribution takes {' and '.join(names)}"
        for name, value in parameters.items():
            if name not in names:
                raise InvalidSystemError(f"{takes}, not {shown(name)}.{did_you_mean(name, names)}")
            if not as_number(value) > 0:
                raise InvalidSystemError(f"{name} must be a number above 0, not {shown(value)}.")
        for name in names:
            if name not in parameters:
                raise InvalidSystemError(f"{takes}; {name} is missing.")
        object.__setattr__(self, "distribution", distribution)
        object.__setattr__(self, "_values", tuple(float(parameters[name]) for name in names))

    @property
    def parameters(self) -> dict[str, float]:
        return dict(zip(LIFETIME_PARAMETERS[self.distribution], self._values, strict=True))

    def __repr__(self) -> str:
        parameters = ", ".join(f"{name}={value!r}" for name, value in self.parameters.items())
        return f"Lifetime({self.distribution!r}, {parameters})"


@dataclass(frozen=True, init=False, slots=True)
class Component:
    """A part that works with probability ``p`` and fails with probability ``q``.

    Give one of the two. Both can be read, and ``given`` says which was given: that one is
    saved, because 1 - p would lose a very small q.

    Examples
    --------
    >>> Component("pump", p=0.999999).q
    1e-06
    """

    name: str
    p: float
    q: float
    given: Literal["p", "q"]
    type: str | None
    lifetime: Lifetime | None

    def __init__(
        self,
        name: str,
        *,
        p: float | None = None,
        q: float | None = None,
        type: str | None = None,
        lifetime: Lifetime | None = None,
    ) -> None:
        place = f"Component {shown(checked_name(name, 'A component'))}"
        if (p is None) == (q is None):
            fault = "has neither" if p is None else "has both"
            raise InvalidSystemError(
                f"{place} needs either a reliability p or a failure probability q, and {fault}."
            )
        if type is not None and not isinstance(type, str):
            raise InvalidSystemError(f"{place}: the type must be text, not {shown(type)}.")
        if lifetime is not None and not isinstance(lifetime, Lifetime):
            raise InvalidSystemError(f"{place}: {shown(lifetime)} is not a Lifetime.")
        given = "q" if p is None else "p"
        value = checked_probability(q if p is None else p, f"{place}: {given}")
        p, q = (value, complement(value)) if given == "p" else (complement(value), value)
        values = (name, p, q, given, type or None, lifetime)
        for field, value_of_field in zip(self.__slots__, values, strict=True):
            object.__setattr__(self, field, value_of_field)

    def replace(self, **changes: object) -> "Component":
        """A copy with another ``name``, ``p`` or ``q``, ``type`` or ``lifetime``."""
        kept = {"name": self.name, "type": self.type, "lifetime": self.lifetime}
        if "p" not in changes and "q" not in changes:
            kept[self.given] = getattr(self, self.given)
        return Component(**(kept | changes))  # type: ignore[arg-type]


def with_chance(component: Component, letter: str, value: float) -> Component:
    """``replace`` for a p or q that is checked already. A slider may set thousands at once."""
    changed, other = object.__new__(Component), complement(value)
    p, q = (value, other) if letter == "p" else (other, value)
    values = (component.name, p, q, letter, component.type, component.lifetime)
    for field, value_of_field in zip(Component.__slots__, values, strict=True):
        object.__setattr__(changed, field, value_of_field)
    return changed
