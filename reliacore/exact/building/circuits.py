"""Diagrams for formulas, paths, cuts and fault trees: each gate's function is built from those of
its inputs.

How long that takes depends on the order of the components, and nothing but trying tells how well an
order does. So several race. They are held to counts of steps, never to a clock, and the same
circuit always gets the same diagram.
"""

from collections.abc import Iterable, Iterator

import numpy as np

from reliacore.budget import node_budget, over_budget, report_progress
from reliacore.errors import TooLargeError
from reliacore.exact.building.circuit_orders import candidate_orders
from reliacore.exact.building.operations import Operations
from reliacore.exact.diagram import FAILS, WORKS, Diagram, reduced
from reliacore.exact.store import NODE_WEIGHT, Store
from reliacore.kernels.declare import Array
from reliacore.model.logic import CircuitLogic

# The first order runs alone for about as long as it would take to find another.
_FIRST_STEPS, _STEPS_AN_OPERATION = 5_000, 24
_GROWTH, _FAVOUR = 0.5, 1.25
_STEPS_BETWEEN_REPORTS = 2_000_000


def compile_circuit(logic: CircuitLogic) -> Diagram:
    build = race(logic, candidate_orders(logic))
    return reduced(build.store.diagram(build.functions()[-1], build.order))


def component_functions(store: Store, order: Array, count: int) -> Array:
    """For each component, the function "it works"."""
    functions = np.full(count, WORKS, np.int32)
    functions[order] = store.decision(np.arange(len(order)), FAILS, WORKS)
    return functions


class Build:
    """The functions of a circuit's signals in one order. The work can be paused."""

    def __init__(self, logic: CircuitLogic, order: Array) -> None:
        self.order, self.store, self._done = order, Store(len(order)), 0
        self.operations = Operations(logic, order)
        components = component_functions(self.store, order, logic.component_count)
        room = np.zeros(len(self.operations), np.int32)
        self._values = np.concatenate([np.array([FAILS, WORKS], np.int32), components, room])

    def advance(self, steps: int) -> bool:
        """Until it has taken so many steps in all. Returns whether it is finished."""
        if steps > self.store.steps:
            arrays = self.operations.arrays()
            self._done = self.store.follow(*arrays, self._values, self._done, steps)
        return self._done == len(self.operations)

    @property
    def progress(self) -> float:
        return self._done / max(len(self.operations), 1)

    def functions(self) -> Array:
        return self._values[self.operations.values]


def race(logic: CircuitLogic, orders: Iterable[Array]) -> Build:
    """The first to finish. The orders join one by one, and then the allowance of steps grows round
    by round. Whoever is furthest gets all of it, and the others less the further back they are."""
    distinct = _distinct(orders)
    builds = [Build(logic, next(distinct))]
    allowance = _FIRST_STEPS + _STEPS_AN_OPERATION * len(builds[0].operations)
    room = node_budget() // NODE_WEIGHT
    while True:
        for rank, build in enumerate(builds.copy(), start=1):
            report_progress(build.progress)
            try:
                if build.advance(int(allowance / rank**_FAVOUR)):
                    return build
            except TooLargeError:
                builds.remove(build)
        builds.sort(key=lambda build: -build.progress)
        while builds[1:] and sum(build.store.size for build in builds) > room:
            builds.pop()  # The budget is for all of them together.
        if (order := next(distinct, None)) is not None:
            builds.insert(0, Build(logic, order))
        elif not builds:
            over_budget()
        else:
            allowance += min(int(_GROWTH * allowance), _STEPS_BETWEEN_REPORTS)


def _distinct(orders: Iterable[Array]) -> Iterator[Array]:
    seen = set()
    for order in orders:
        if (key := order.tobytes()) not in seen:
            seen.add(key)
            yield order
