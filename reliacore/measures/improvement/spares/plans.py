"""The best spares for each budget: by a search where Q is exact, and else greedily."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from reliacore.budget import report_progress
from reliacore.exact.compiler import diagram_of
from reliacore.exact.diagram import FAILS
from reliacore.exact.reduction import Reduction, exact_reduction, reduction_of
from reliacore.kernels.declare import Array
from reliacore.measures.bracket import bracket
from reliacore.measures.improvement.bounded import close_bracket
from reliacore.measures.improvement.spares.offers import Menu, menu_of, most_spares, with_copies
from reliacore.measures.improvement.spares.prices import Prices
from reliacore.measures.improvement.spares.search import Search
from reliacore.model.logic import CircuitLogic, Logic
from reliacore.model.system import System, logic_of, probabilities_of

_FEW_EDGES = 30
_PASSES, _NARROW_NODES = 30, 3_000_000
_STALE = 10  # Once Q has fallen so many times over, other states matter.


class Plan(NamedTuple):
    spares: dict[int, int]  # By component.
    unreliability: float
    lower_bound: float


def searched(system: System, prices: Prices, nanoseconds: float) -> list[Plan]:
    """A plan for each of the prices' stops."""
    reduction = _reduction(logic_of(system))
    diagram = diagram_of(reduction.logic)
    if not len(diagram.variables):
        certain = float(diagram.root == FAILS)
        return [Plan({}, certain, certain) for _ in prices.stops]
    parts = diagram.variables.tolist()
    menu = menu_of(system, prices, reduction, parts)
    search = Search(diagram, menu, prices, _twins(reduction.logic, parts, menu))
    search.run(nanoseconds)
    floors = search.floors * (menu.is_whole | (prices.stops == 0))
    return [
        Plan(menu.spares(choice), min(float(value), 1.0), min(float(floor), 1.0))
        for choice, value, floor in zip(search.choices, search.values, floors, strict=True)
    ]


def _reduction(logic: Logic) -> Reduction:
    """Every merge shortens the search, also where it does little for the diagram."""
    usual = exact_reduction(logic)
    if isinstance(logic, CircuitLogic):
        return reduction_of(logic) if usual.logic is logic else usual
    is_worth_it = len(logic.sources) <= _FEW_EDGES and reduction_of(logic).has_one_part_an_edge
    return reduction_of(logic) if is_worth_it else usual


def _twins(logic: Logic, parts: list[int], menu: Menu) -> Array:
    """The same number for parts that go into the same gates and have the same offers."""
    if not isinstance(logic, CircuitLogic):
        return np.arange(len(parts))
    gates = defaultdict(list)
    for gate, inputs in enumerate(logic.inputs):
        for each in inputs:
            gates[each].append(gate)
    numbers: dict[object, int] = {}
    looks = (
        (tuple(gates[part]), menu.cost[row].tobytes(), menu.q[row].tobytes())
        for row, part in enumerate(parts)
    )
    return np.array([numbers.setdefault(each, len(numbers)) for each in looks])


def guessed(system: System, prices: Prices) -> list[Plan]:
    """The same without an exact Q. Each plan's Q is a proved upper bound."""
    most, before = most_spares(system, prices), close_bracket(system)
    steps = list(_greedy_steps(system, prices, most))
    # A bracket holds for any probabilities, but is close only near those that it was made for.
    brackets = [before, bracket(_improved(system, steps[-1]))]
    floor = brackets[-1].at(_improved(system, most)).low
    plans: list[Plan] = []
    spent = [prices.costs[spares > 0] @ spares[spares > 0] for spares in steps]
    for limit in prices.limits:
        report_progress(len(plans) / len(prices.limits))
        spares = steps[np.searchsorted(spent, limit, "right") - 1]
        high = min(each.at(_improved(system, spares)).high for each in brackets)
        plans.append(Plan({int(at): int(spares[at]) for at in np.flatnonzero(spares)}, high, floor))
    return plans


def _greedy_steps(system: System, prices: Prices, most: Array) -> Iterator[Array]:
    """Ever more spares, by the lower bounds on Birnbaum's measure that a narrow bracket gives."""
    (p, q), spares = probabilities_of(system), np.zeros_like(most)
    width, spent, before = 1 + _NARROW_NODES // (len(p) + 300), 0.0, -1.0
    found = made = bracket(system, width)
    while spent > before:
        yield spares.copy()
        report_progress(min(spent / (prices.budget or 1), 1.0))
        found = found.at(_improved(system, spares))
        if found.low < made.low / _STALE:
            found = made = bracket(_improved(system, spares), width)
        gains = found.birnbaum.low.to_numpy() * p * q ** (spares + 1)
        merits, before = np.where(spares < most, gains / prices.costs, 0), spent
        for at in np.argsort(-merits, kind="stable")[: np.count_nonzero(merits)]:
            if spent + prices.costs[at] <= prices.limits[-1]:
                spares[at] += 1
                spent += prices.costs[at]
                if spent - before >= prices.budget / _PASSES:
                    break


def _improved(system: System, spares: Array) -> System:
    names, q = list(system.components), with_copies(*probabilities_of(system), spares)[1]
    return system.with_probabilities(q={names[at]: q[at] for at in np.flatnonzero(spares)})
