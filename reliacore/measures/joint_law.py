"""A joint law of a few components, given state by state: is it associated, and do the bounds hold?

Association asks that no two increasing events have a negative covariance. Four components have 168
such events and five have 7,581, so the limit is four. All sums are taken in rational numbers.
"""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import cache
from itertools import combinations
from numbers import Integral, Rational
from types import MappingProxyType
from typing import TYPE_CHECKING, Any

from reliacore.errors import InvalidSystemError, TooLargeError, did_you_mean, shown
from reliacore.measures.marginals import without_causes
from reliacore.model.numbers import checked_probability
from reliacore.model.system import System, logic_of, needs_of

if TYPE_CHECKING:
    import pandas as pd

MAX_COMPONENTS = 4
_ROUNDING = Fraction(1, 10**9)  # Relative, so that a dependence among rare failures still shows.

# A state is a number with a bit set for each component that works, and an event is a set of states.
Event = frozenset[int]


@dataclass(frozen=True)
class Witness:
    """Two increasing events with a negative covariance, which show that a law is not associated.

    Attributes
    ----------
    first, second : tuple of frozensets of names
        An event happens when all components of one of its sets work.
    probabilities : (first, second, both)
    covariance : float
    """

    first: tuple[frozenset[str], ...]
    second: tuple[frozenset[str], ...]
    probabilities: tuple[float, float, float]
    covariance: float


@dataclass(frozen=True, eq=False)
class JointLaw:
    """The result of ``joint_law``.

    Attributes
    ----------
    law : mapping from the frozenset of working names to its probability
    reliability, unreliability : float
        h and Q under the law.
    independent : (h, Q)
        As if the components were independent, with the same marginals.
    marginals : mapping from a name to the probability that it works
    is_associated : bool
    witness : Witness or None
        The simplest pair of events that shows that the law is not associated.
    bounds : DataFrame
        Each ``bound``, whether it ``is_lower``, the ``true`` value, and whether it ``holds``. The
        rows "l1", "l2", "u1" and "u2" bound h, as in ``bounds``. "series" bounds the probability
        that all components work, and "parallel" that any does, by its value under independence.
        ``one_minus_bound`` and ``one_minus_true`` keep the digits that are lost near 1.
    """

    law: Mapping[frozenset[str], float]
    reliability: float
    unreliability: float
    independent: tuple[float, float]
    marginals: Mapping[str, float]
    is_associated: bool
    witness: Witness | None
    bounds: "pd.DataFrame"


def joint_law(system: System, law: Mapping[Any, Any] | None = None) -> JointLaw:
    """h, association and the bounds, for up to four components with any joint law.

    Parameters
    ----------
    system : System
        The law takes the place of its probabilities and common causes. A cause that has no place
        in the structure is not one of the law's components.
    law : mapping from a state to its probability, optional
        A state is the frozenset of the names that work, or a 1 or 0 for each component in order,
        as ``(1, 0, 1)`` or "101". A state that is left out has probability 0. Fractions and
        Decimals are exact. With floats, a shortfall of one part in a billion counts as rounding.
        By default, the law that the system's own probabilities and causes give.

    Examples
    --------
    >>> import reliacore as rc
    >>> pair = rc.from_formula("series(a, b)", p=0.9)
    >>> found = rc.joint_law(pair, {"11": 0.8, "10": 0.1, "01": 0.1})
    >>> found.reliability, found.is_associated, found.witness.covariance
    (0.8, False, -0.01)
    >>> found.bounds.loc["l1", ["bound", "holds"]].to_dict()
    {'bound': 0.81, 'holds': False}
    """
    names = _names(system)
    chances, slack = (_own_law(system, names), Fraction()) if law is None else _read(law, names)
    logic, states = logic_of(without_causes(system)), range(len(chances))

    def named(state: int) -> frozenset[str]:
        return frozenset(name for index, name in enumerate(names) if state >> index & 1)

    def chance(event: Iterable[int]) -> Fraction:
        return sum((chances[state] for state in event), Fraction())

    def is_path(state: int) -> bool:
        return bool(logic.works([name in named(state) for name in system.components]))

    works = frozenset(filter(is_path, states))
    marginals = [chance(s for s in states if s >> index & 1) for index in range(len(names))]
    h = chance(works)
    independent = sum(
        math.prod(p if state >> index & 1 else 1 - p for index, p in enumerate(marginals))
        for state in works
    )
    witness = None
    if pair := _simplest_negative_pair(chances, slack):
        first, second = (tuple(map(named, _minimal(event))) for event in pair)
        a, b, both = map(chance, (*pair, pair[0] & pair[1]))
        witness = Witness(first, second, (float(a), float(b), float(both)), float(both - a * b))
    return JointLaw(
        law=MappingProxyType({named(state): float(chances[state]) for state in states}),
        reliability=float(h),
        unreliability=float(1 - h),
        independent=(float(independent), float(1 - independent)),
        marginals=MappingProxyType(dict(zip(names, map(float, marginals), strict=True))),
        is_associated=witness is None,
        witness=witness,
        bounds=_bounds(works, marginals, chance, slack),
    )


def _names(system: System) -> list[str]:
    logic_of(system)  # Refuses what is no system, and an unfinished drawing.
    used = set(system.structure.names())
    names = [name for name in system.components if name in used or name not in system.common_causes]
    if len(names) > MAX_COMPONENTS:
        raise TooLargeError(
            f"A joint law can be given for up to {MAX_COMPONENTS} components, and this system has "
            f"{len(names):,}.",
            advice="State its dependence as common causes, and use rc.dependence and rc.bounds.",
        )
    return names


def _own_law(system: System, names: list[str]) -> list[Fraction]:
    needs = needs_of(system)
    p = [
        Fraction(repr(each.p)) if each.given == "p" else 1 - Fraction(repr(each.q))
        for each in system.components.values()
    ]
    chances = []  # First that at least these work; then, by inclusion and exclusion, just these.
    for state in range(1 << len(names)):
        needed = {each for i, name in enumerate(names) if state >> i & 1 for each in needs[name]}
        chances.append(Fraction(math.prod(p[each] for each in needed)))
    for bit in (1 << index for index in range(len(names))):
        chances = [c if s & bit else c - chances[s | bit] for s, c in enumerate(chances)]
    return chances


def _read(law: Any, names: list[str]) -> tuple[list[Fraction], Fraction]:
    """The probability of each state, and how much of a shortfall is put down to rounding."""
    if not hasattr(law, "items"):
        raise InvalidSystemError(
            f'law must map states to probabilities, as {{"11": 0.9, "00": 0.1}} does, not be '
            f"{shown(law)}."
        )
    chances: dict[int, Fraction] = {}
    slack = Fraction()
    for key, value in law.items():
        if (state := _state(key, names)) in chances:
            raise InvalidSystemError(f"The law gives the state {shown(key)} twice.")
        number = checked_probability(value, f"The probability of the state {shown(key)}")
        if isinstance(value, Rational | Decimal):
            chances[state] = Fraction(str(value))
        else:
            chances[state], slack = Fraction(repr(number)), _ROUNDING
    total = sum(chances.values(), Fraction())
    if abs(total - 1) > _ROUNDING:
        raise InvalidSystemError(
            f"The probabilities of the states add up to {float(total):.12g}, which is "
            f"{float(abs(total - 1)):.6g} too {'much' if total > 1 else 'little'}."
        )
    return [chances.get(state, 0) / total for state in range(1 << len(names))], slack


def _state(key: Any, names: list[str]) -> int:
    digits = {"0", "1"} if isinstance(key, str) else {0, 1}
    if isinstance(key, str | tuple) and len(key) == len(names) and set(key) <= digits:
        return sum(int(each) << index for index, each in enumerate(key))
    is_names = isinstance(key, tuple) and all(isinstance(each, str) for each in key)
    if not (is_names or isinstance(key, frozenset)):
        raise InvalidSystemError(
            f"{shown(key)} is not a state. Give the frozenset of the names that work, or a 1 or a "
            f"0 for each of the {len(names)} components in order."
        )
    working = {str(each) if isinstance(each, Integral) else each for each in key}
    for name in working.difference(names):
        raise InvalidSystemError(
            f"The state {shown(key)} names {shown(name)}, which is not one of the law's "
            f"components.{did_you_mean(str(name), names)}"
        )
    return sum(1 << names.index(name) for name in working)


@cache
def _increasing_events(count: int) -> list[Event]:
    """Each is a smaller event for when the last component fails, and a larger for when it works."""
    if not count:
        return [frozenset(), frozenset({0})]
    fewer, bit = _increasing_events(count - 1), 1 << count - 1
    return [low | {s | bit for s in high} for low in fewer for high in fewer if low <= high]


@cache
def _minimal(event: Event) -> list[int]:
    return sorted(s for s in event if not any(t != s and t & s == t for t in event))


def _simplest_negative_pair(chances: list[Fraction], slack: Fraction) -> tuple[Event, Event] | None:
    # Whole numbers are much quicker than fractions.
    unit = math.lcm(*(each.denominator for each in chances))
    weights = [int(each * unit) for each in chances]
    events = _increasing_events(len(chances).bit_length() - 1)
    weight = {event: sum(weights[state] for state in event) for event in events}
    length = {event: sum(state.bit_count() for state in _minimal(event)) for event in events}
    found = []
    for a, b in combinations(events, 2):
        # Cov = P(both) P(neither) - P(only a) P(only b), which gives rounding its proper scale.
        both = weight[a & b]
        together, apart = both * (unit - weight[a | b]), (weight[a] - both) * (weight[b] - both)
        if (apart - together) * slack.denominator > apart * slack.numerator:
            first, second = sorted((a, b), key=_minimal)
            order = length[a] + length[b], together - apart, _minimal(first), _minimal(second)
            found.append((order, first, second))
    return min(found)[1:] if found else None


def _bounds(
    works: Event,
    marginals: list[Fraction],
    chance: Callable[[Iterable[int]], Fraction],
    slack: Fraction,
) -> "pd.DataFrame":
    import pandas as pd

    states, everyone = range(1 << len(marginals)), (1 << len(marginals)) - 1
    paths = _minimal(works)
    cuts = _minimal(frozenset(everyone ^ state for state in states if state not in works))

    def in_series(members: int) -> Fraction:
        return Fraction(math.prod(p for i, p in enumerate(marginals) if members >> i & 1))

    def in_parallel(members: int) -> Fraction:
        return Fraction(1 - math.prod(1 - p for i, p in enumerate(marginals) if members >> i & 1))

    path_fails = [chance(s for s in states if s & path != path) for path in paths]
    cut_holds = [chance(s for s in states if s & cut) for cut in cuts]
    h, rows = chance(works), {}
    for name, is_lower, bound, true in (
        ("l1", True, max(map(in_series, paths), default=0), h),
        ("l2", True, math.prod(cut_holds), h),
        ("u1", False, min(map(in_parallel, cuts), default=1), h),
        ("u2", False, 1 - math.prod(path_fails), h),
        ("series", True, in_series(everyone), chance([everyone])),
        ("parallel", False, in_parallel(everyone), chance(states[1:])),
    ):
        # A bound rests on up to six covariances, and each has had its slack.
        excess = bound - true if is_lower else true - bound
        holds = excess <= 20 * slack * min(true, 1 - true)
        rows[name] = {"bound": float(bound), "is_lower": is_lower, "true": float(true)}
        rows[name] |= {"holds": holds, "one_minus_bound": float(1 - bound)}
        rows[name] |= {"one_minus_true": float(1 - true)}
    return pd.DataFrame.from_dict(rows, "index")
