"""The best use of a budget for spares.

``offers`` solves the series and parallel parts outright, ``search`` branches over what is left with
the bounds of ``limits``, and ``copies`` writes the choice into the structure.
"""

import math
from contextlib import suppress
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from reliacore.arguments import checked_positive
from reliacore.errors import TooLargeError
from reliacore.lazy import cached_property
from reliacore.measures.improvement.spares.copies import with_spares
from reliacore.measures.improvement.spares.plans import guessed, searched
from reliacore.measures.improvement.spares.prices import checked_prices
from reliacore.model.system import System, checked_system

if TYPE_CHECKING:
    from collections.abc import Mapping

    import pandas as pd

_USUAL_NANOSECONDS = 8e9


@dataclass(frozen=True, eq=False)
class Spares:
    """The result of ``best_spares``.

    Attributes
    ----------
    spares : dict
        The number of added copies, for each component that gets any.
    unreliability : float
        Q with them.
    is_optimal : bool
        It is proved that no choice within the budget has a lower Q, to ten digits.
    lower_bound : float
        It is proved that none has a Q below this.
    cost : float
        What the spares cost together.
    is_exact : bool
        False for a system past the exact budget, whose ``unreliability`` is a proved upper bound.
    system : System
        With the spares in its structure. Those of "pump" are "pump (2)", "pump (3)" and so on.
    curve : DataFrame
        The first five, for up to 21 budgets from 0 to the whole.
    """

    spares: dict[str, int]
    unreliability: float
    is_optimal: bool
    lower_bound: float
    cost: float
    is_exact: bool = field(repr=False)
    _system: System = field(repr=False)
    _by_budget: dict[float, dict[str, Any]] = field(repr=False)

    @cached_property
    def system(self) -> System:
        return with_spares(self._system, self.spares)

    @cached_property
    def curve(self) -> "pd.DataFrame":
        import pandas as pd

        budgets = pd.Index(list(self._by_budget), name="budget")
        return pd.DataFrame(list(self._by_budget.values()), budgets)


def best_spares(
    system: System,
    budget: float = 3,
    costs: "Mapping[str, float] | None" = None,
    *,
    effort: float = 1.0,
) -> Spares:
    """The spares that lower the unreliability Q most, for at most ``budget``.

    A spare is a copy in parallel that fails by itself, so k of them turn a component's q into
    q ** (k + 1). A common cause fails the spares along with their component. The cause is a
    component too, and may get spares of its own, such as a second power supply.

    Parameters
    ----------
    system : System
    budget : float
    costs : mapping, optional
        The cost of one spare, by component or by type; 1 for all others. It must be above 0.
        ``math.inf`` rules a component out.
    effort : float
        A factor on the work after which the search gives up its proof. 1 stands for about ten
        seconds, but no clock is read, so the result is the same on any machine.

    Returns
    -------
    Spares

    Raises
    ------
    TooLargeError
        If the system has neither an exact Q nor close bounds on it.

    Examples
    --------
    >>> import reliacore as rc
    >>> found = rc.best_spares(rc.load_sample("bridge"), budget=2, costs={"4": 3, "1": 3})
    >>> found.spares, round(found.unreliability, 6), found.is_optimal
    ({'2': 1, '5': 1}, 0.002177, True)
    >>> list(found.system.components)
    ['1', '2', '2 (2)', '3', '4', '5', '5 (2)']
    """
    prices = checked_prices(checked_system(system), budget, costs)
    nanoseconds = checked_positive(effort, "effort") * _USUAL_NANOSECONDS
    found = None
    with suppress(TooLargeError):
        found = searched(system, prices, nanoseconds)
    plans, is_exact = found or guessed(system, prices), found is not None
    names = list(system.components)
    rows: list[dict[str, Any]] = [
        {
            "spares": {names[at]: count for at, count in sorted(plan.spares.items())},
            "unreliability": plan.unreliability,
            "is_optimal": plan.lower_bound >= plan.unreliability,
            "lower_bound": plan.lower_bound,
            "cost": float(
                f"{math.fsum(prices.costs[at] * n for at, n in plan.spares.items()):.15g}"
            ),
        }
        for plan in plans
    ]
    by_budget = dict(zip(prices.stops.tolist(), rows, strict=True))
    return Spares(**rows[-1], is_exact=is_exact, _system=system, _by_budget=by_budget)
