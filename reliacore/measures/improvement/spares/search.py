"""Branch and bound over the parts' offers.

A branch gives each part a range of offers. It is split at the part whose next offer does most for
its price: either that offer or a dearer one is taken, or the part gets nothing more. A branch is
dropped once a lower bound on its Q reaches the best Q found. Branches are handled in batches.
"""

from typing import NamedTuple

import numpy as np

from reliacore.budget import report_progress
from reliacore.exact.diagram import Diagram
from reliacore.kernels.declare import Array
from reliacore.measures.improvement.spares.limits import MOST_CELLS, tighten
from reliacore.measures.improvement.spares.offers import Menu
from reliacore.measures.improvement.spares.prices import Prices
from reliacore.measures.improvement.spares.slopes import with_slopes

_TIE = 1e-10  # A choice that is better by less than this share of Q is no better.
_ROUNDING = 1e-14
_BATCH, _BATCH_NANOSECONDS = 256, 3e7
_SMALLER_BUDGETS = 0.25  # Their share of the effort.
# After this share of its effort a search settles for a proof that nothing is much better, and the
# factor that "much" stands for grows from 1 to the second number.
_STRICT_SHARE, _LOOSEST = 0.7, 1000


class _Branches(NamedTuple):
    """A row for each: the choices that have every part's offer from ``first`` to ``last``."""

    first: Array
    last: Array
    left: Array  # Of the budget, once the first offers are paid for.
    bounds: Array

    def rows(self, which: Array | slice) -> "_Branches":
        return _Branches(*(each[which] for each in self))

    def before(self, other: "_Branches") -> "_Branches":
        return _Branches(*map(np.concatenate, zip(self, other, strict=True)))


class _Points(NamedTuple):
    p: Array
    q: Array
    values: Array
    slopes: Array


class Search:
    """For each of the prices' stops: the best of the ``choices`` tried, its Q in ``values``, and
    a proved bound on the Q of any other in ``floors``. The two are equal where it is optimal.

    Parts with the same number in ``twins`` can swap places and leave the problem as it is.
    """

    def __init__(self, diagram: Diagram, menu: Menu, prices: Prices, twins: Array) -> None:
        self._diagram, self._menu, self._prices, self._twins = diagram, menu, prices, twins
        self._parts = np.arange(len(menu.last))
        self.choices = np.zeros((len(prices.stops), len(menu.last)), np.int16)
        self.values = np.full(len(prices.stops), np.inf)
        self.floors = np.zeros(len(prices.stops))
        beside_the_diagram = 2 * menu.cost.size + 40 * len(menu.last) + 1000
        self._case_nanoseconds = 4.0 * diagram.size + beside_the_diagram
        self._batch = int(min(max(_BATCH_NANOSECONDS / self._case_nanoseconds, 1), _BATCH))
        self._work, self._effort = 0.0, 1.0

    def run(self, nanoseconds: float) -> None:
        """The smaller budgets come first: each gives the next a good choice to start from."""
        self._effort, last = nanoseconds, len(self.values) - 1
        for stop in range(last + 1):
            spare = (_SMALLER_BUDGETS * nanoseconds - self._work) / 2
            own = (1 - _SMALLER_BUDGETS) * nanoseconds if stop == last else max(spare, 0)
            until = self._work + own
            self._fill(self.choices[stop : stop + 1].copy(), stop)
            self._swap(stop, until)
            self.floors[stop] = self._branch(stop, until)
        # What more money cannot beat, less cannot either.
        self.floors = np.minimum(np.maximum.accumulate(self.floors[::-1])[::-1], self.values)

    def _fill(self, choices: Array, stop: int, barred: Array | None = None) -> None:
        """Spend what is left greedily, the first time not on each row's ``barred`` part."""
        while len(choices):
            points, rows = self._try(choices), np.arange(len(choices))
            left = self._prices.limits[stop] - self._spent(choices)
            merits = self._merits(choices, self._affordable(choices, left), points.slopes)
            if barred is not None:
                merits[rows, barred], barred = 0, None
            choices[rows, merits.argmax(axis=1)] += 1
            choices = choices[merits.max(axis=1) > 0]

    def _swap(self, stop: int, until: float) -> None:
        """Take back one offer of the best choice and spend the money elsewhere, while that pays."""
        untried = np.flatnonzero(self.choices[stop])
        while len(untried) and self._work < until:
            before, parts, untried = self.values[stop], *np.split(untried, [self._batch])
            choices = np.repeat(self.choices[stop : stop + 1], len(parts), axis=0)
            choices[np.arange(len(parts)), parts] -= 1
            self._fill(choices, stop, parts)
            if self.values[stop] < before:
                untried = np.flatnonzero(self.choices[stop])

    def _branch(self, stop: int, until: float) -> float:
        """Depth first. Returns a bound on the Q of every choice within this budget."""
        limit = self._prices.limits[stop : stop + 1].copy()
        stack = [_Branches(self.choices[:1] * 0, self._menu.last[None], limit, np.zeros(1))]
        began, factor = self._work, 1.0
        while stack and (self._work == began or self._work < until):
            late = ((self._work - began) / max(until - began, 1) - _STRICT_SHARE) / (
                1 - _STRICT_SHARE
            )
            factor = _LOOSEST ** max(late, 0) ** 3
            branches = stack.pop()
            while stack and len(branches.left) < self._batch:
                branches = stack.pop().before(branches)
            stack.append(branches.rows(slice(-self._batch)))
            stack.append(self._split(branches.rows(slice(-self._batch, None)), stop, factor))
            stack = [each for each in stack if len(each.left)]
        return min([self.values[stop] / factor, *(each.bounds.min() for each in stack)])

    def _split(self, branches: _Branches, stop: int, factor: float) -> _Branches:
        last = np.minimum(branches.last, self._affordable(branches.first, branches.left))
        branches, points = branches._replace(last=last), self._try(branches.first)
        to_beat = self.values[stop] * (1 - _TIE) / factor
        menu, order = self._menu, np.argsort(points.p * points.slopes, axis=1, kind="stable")
        cells = np.minimum(branches.left / self._prices.unit, MOST_CELLS)
        self._work += float((last - branches.first).sum(axis=1) @ (30 + cells))
        for by_ratios in (True, False):
            offers, unit = (menu.cost, menu.p, menu.q), self._prices.unit
            tighten(offers, unit, (*branches,), (*points,), order, by_ratios, to_beat)
        is_open = (branches.bounds < to_beat) & (branches.last > branches.first).any(axis=1)
        # A third bound: every part gets its dearest offer at once.
        lavish = self._at(branches.last[is_open]).values
        branches.bounds[is_open] = np.maximum(branches.bounds[is_open], lavish)
        is_open &= branches.bounds < to_beat

        first, last, left, bounds = branches.rows(is_open)
        rows, part = (
            np.arange(len(left)),
            self._merits(first, last, points.slopes[is_open]).argmax(axis=1),
        )
        offer, more = first[rows, part], first.copy()
        more[rows, part] += 1
        paid = menu.cost[part, offer + 1] - menu.cost[part, offer]
        # To give more to a twin instead would only mirror a choice of the other branch.
        is_alike = (self._twins == self._twins[part, None]) & (first == offer[:, None])
        closed = np.where(is_alike & (last <= last[rows, part, None]), first, last)
        taken = _Branches(more, last, np.maximum(left - paid, 0), bounds)
        return _Branches(first, closed, left, bounds).before(taken)

    def _at(self, choices: Array) -> _Points:
        report_progress(min(self._work / self._effort, 1.0))
        self._work += len(choices) * self._case_nanoseconds + 100_000
        p, q = self._menu.p[self._parts, choices], self._menu.q[self._parts, choices]
        return _Points(p, q, *with_slopes(self._diagram, p, q))

    def _try(self, choices: Array) -> _Points:
        """Each choice counts for every budget that can pay for it."""
        points, is_within = self._at(choices), self._spent(choices) <= self._prices.limits[:, None]
        values = np.where(is_within, points.values, np.inf)
        is_better = values.min(axis=1) < self.values * (1 - _ROUNDING)
        self.choices[is_better] = choices[values.argmin(axis=1)[is_better]]
        self.values[is_better] = values.min(axis=1)[is_better]
        return points

    def _spent(self, choices: Array) -> Array:
        return self._menu.cost[self._parts, choices].sum(axis=1)

    def _affordable(self, first: Array, left: Array) -> Array:
        """Each part's dearest offer, were all that is left spent on it."""
        cost = self._menu.cost
        is_within = cost <= (cost[self._parts, first] + left[:, None].clip(0))[..., None]
        return np.minimum(is_within.sum(axis=2) - 1, self._menu.last).astype(np.int16)

    def _merits(self, first: Array, last: Array, slopes: Array) -> Array:
        """What each part's next offer takes from Q for its price, or -1 where there is none."""
        menu, parts, following = self._menu, self._parts, np.minimum(first + 1, last)
        price = (menu.cost[parts, following] - menu.cost[parts, first]) / self._prices.unit
        gains = slopes * (menu.q[parts, first] - menu.q[parts, following])
        return np.divide(gains, price, out=np.full(gains.shape, -1.0), where=last > first)
