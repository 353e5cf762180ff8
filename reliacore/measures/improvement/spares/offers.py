"""What each sum of money can do for each part of a system.

Components in series or in parallel that stand nowhere else make one part, and the system sees only
that part's q. So of all ways to give it spares, only those count that no cheaper one beats, and
they follow from those of its two halves. A series-parallel system is solved by this alone.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from reliacore.budget import report_progress
from reliacore.errors import TooLargeError, shown
from reliacore.exact.reduction import Reduction
from reliacore.kernels.declare import Array
from reliacore.logarithms import log_of
from reliacore.measures.improvement.spares.prices import SLACK, Prices
from reliacore.model.system import System, probabilities_of

MOST_OFFERS = 1_000
_PAIRS = 200_000_000  # Of offers, in all merges together.


class _Offers(NamedTuple):
    """By rising cost and falling q. The first is to buy nothing."""

    cost: Array
    p: Array
    q: Array
    halves: Array | None = None  # The offer taken for each half. A component's offer k is k spares.


@dataclass(frozen=True, eq=False)
class Menu:
    """A row for each part and a column for each offer. A short row repeats its last."""

    cost: Array
    p: Array
    q: Array
    last: Array
    is_whole: bool  # No offer was left out for want of room.
    _parts: list[int]
    _offers: dict[int, _Offers]
    _halves: dict[int, list[int]]

    def spares(self, choice: Array) -> dict[int, int]:
        """By component, for an offer of each part."""
        spares, waiting = {}, list(zip(self._parts, choice.tolist(), strict=True))
        while waiting:
            part, offer = waiting.pop()
            if offer and (halves := self._offers[part].halves) is not None:
                waiting += zip(self._halves[part], halves[offer].tolist(), strict=True)
            elif offer:
                spares[part] = offer
        return spares


def with_copies(p: Array, q: Array, spares: Array) -> tuple[Array, Array]:
    """p and q of a component and its spares together."""
    return np.where(spares > 0, -np.expm1((spares + 1) * log_of(q, p)), p), q ** (spares + 1)


def most_spares(system: System, prices: Prices) -> Array:
    """What the budget buys of each component, short of those that could no longer change its q."""
    p, q = probabilities_of(system)
    with np.errstate(divide="ignore", over="ignore"):
        useful = np.where(q < 1, np.floor(math.log(1e-300) / log_of(q, p)), 0)
        most = np.minimum(np.floor(prices.budget * (1 + SLACK) / prices.costs), useful)
    if most.max(initial=0) > MOST_OFFERS:
        name = list(system.components)[most.argmax()]
        raise TooLargeError(
            f"The budget buys more than {MOST_OFFERS:,} spares for {shown(name)}, which is the "
            "limit. Lower the budget, or raise that cost."
        )
    return most.astype(np.int64)


def menu_of(system: System, prices: Prices, reduction: Reduction, parts: list[int]) -> Menu:
    (p, q), most = probabilities_of(system), most_spares(system, prices)
    halves = {len(p) + at: row[1:] for at, row in enumerate(reduction.merges.tolist())}
    needed = list(parts)
    for part in needed:
        needed += halves.get(part, ())
    room = min(max(math.isqrt(_PAIRS // max(len(needed), 1)), 16), MOST_OFFERS) + 1
    offers: dict[int, _Offers] = {}
    is_whole = True
    for done, part in enumerate(sorted(needed)):
        if part in halves:
            report_progress(done / len(needed))
            one, other = (offers[half] for half in halves[part])
            own = _merged(one, other, reduction.merges[part - len(p), 0], prices.budget)
            if len(own.cost) > room:
                kept = np.linspace(0, len(own.cost) - 1, room).round().astype(int)
                own, is_whole = _Offers(*(np.asarray(each)[kept] for each in own)), False
            offers[part] = own
        else:
            spares = np.arange(most[part] + 1)
            cost = spares * (prices.costs[part] if most[part] else 0.0)
            offers[part] = _Offers(cost, *with_copies(p[part], q[part], spares))
    last = np.array([len(offers[part].cost) - 1 for part in parts], np.int16)
    table = np.empty((3, len(parts), last.max(initial=0) + 1))
    for row, part in enumerate(parts):
        table[:, row] = np.array(offers[part][:3])[:, np.arange(table.shape[2]).clip(0, last[row])]
    return Menu(table[0], table[1], table[2], last, is_whole, parts, offers, halves)


def _merged(one: _Offers, other: _Offers, in_series: bool, budget: float) -> _Offers:
    i, j = np.nonzero(one.cost[:, None] + other.cost <= budget * (1 + SLACK))
    cost = one.cost[i] + other.cost[j]
    if in_series:
        p, q = one.p[i] * other.p[j], np.minimum(one.q[i] + one.p[i] * other.q[j], 1.0)
    else:
        p, q = np.minimum(one.p[i] + one.q[i] * other.p[j], 1.0), one.q[i] * other.q[j]
    with np.errstate(divide="ignore"):  # Costs that differ only by rounding count as equal.
        order = np.lexsort((q, np.log(cost).round(13)))
    kept = order[np.append(True, q[order[1:]] < np.minimum.accumulate(q[order])[:-1])]
    return _Offers(cost[kept], p[kept], q[kept], np.column_stack([i[kept], j[kept]]))
