"""The budget and the cost of each spare."""

import math
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np

from reliacore.errors import InvalidSystemError, did_you_mean, shown
from reliacore.kernels.declare import Array
from reliacore.lazy import cached_property
from reliacore.model.numbers import as_number
from reliacore.model.system import System

SLACK = 1e-12  # Of the budget, so that 0.1 + 0.2 is within 0.3.
_MOST_STOPS = 20


@dataclass(frozen=True, eq=False)
class Prices:
    budget: float
    costs: Array  # By component; infinite where the budget buys no spare.

    @cached_property
    def unit(self) -> float:
        """The largest amount of which every cost is a multiple, as far as small fractions go."""
        costs = np.unique(self.costs[np.isfinite(self.costs)])
        if not len(costs):
            return self.budget or 1.0
        shares = (Fraction(cost / costs[0]).limit_denominator(1000) for cost in costs[:50])
        return float(costs[0]) / math.lcm(*(share.denominator for share in shares))

    @cached_property
    def stops(self) -> Array:
        """Round budgets from 0 up, and last the whole one."""
        if not self.budget:
            return np.zeros(1)
        step = self.unit
        if self.budget > _MOST_STOPS * step * (1 + 1e-9):
            least = self.budget / _MOST_STOPS
            power = 10.0 ** math.floor(math.log10(least))
            step = next(power * n for n in (1, 2, 5, 10) if power * n * (1 + SLACK) >= least)
        count = math.ceil(self.budget / step * (1 - 1e-9))
        return np.array([*(float(f"{n * step:.12g}") for n in range(count)), self.budget])

    @cached_property
    def limits(self) -> Array:
        """What may be spent at each stop."""
        return self.stops * (1 + SLACK)


def checked_prices(system: System, budget: object, costs: Any) -> Prices:
    if not (amount := as_number(budget)) >= 0:
        raise InvalidSystemError(f"The budget must be a number from 0 up, not {shown(budget)}.")
    if costs is not None and not hasattr(costs, "items"):
        raise InvalidSystemError(
            f'costs must map names to numbers, as in {{"pump": 2.5}}, not be {shown(costs)}.'
        )
    given = {str(key): cost for key, cost in ({} if costs is None else costs).items()}
    types = dict.fromkeys(each.type for each in system.components.values() if each.type)
    for key in given:
        if key not in system.components and key not in types:
            raise InvalidSystemError(
                f"The costs name {shown(key)}, but there is no such component or type."
                + did_you_mean(key, [*system.components, *types])
            )
        given[key] = _checked_cost(key, given[key])
    own = np.array(
        [
            given.get(name, given.get(each.type or "", 1.0))
            for name, each in system.components.items()
        ]
    )
    return Prices(abs(amount), np.where(own <= amount * (1 + SLACK), own, math.inf))


def _checked_cost(key: str, cost: object) -> float:
    number = math.inf if isinstance(cost, float) and cost == math.inf else as_number(cost)
    if not number > 0:
        why = " If spares were free, one more would always be better." * (number == 0)
        raise InvalidSystemError(
            f"The cost of a spare for {shown(key)} must be a number above 0, "
            f"not {shown(cost)}.{why}"
        )
    return number
