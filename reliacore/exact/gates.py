"""The probability of each gate of a fault tree.

The system's own diagram has lost its gates, so they get one of their own, with a root for each. It
is built once, and new probabilities take one pass over it.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from reliacore.errors import InvalidSystemError
from reliacore.exact.building.circuit_orders import candidate_orders, written_order
from reliacore.exact.building.circuits import race
from reliacore.exact.compiler import diagram_of, once_per_structure
from reliacore.exact.diagram import FAILS, FIRST, WORKS
from reliacore.exact.expansion import expanded_order
from reliacore.exact.reduction import exact_reduction
from reliacore.kernels.declare import Array, kernel
from reliacore.model.fault_tree import FaultTree
from reliacore.model.logic import CircuitLogic, gate_signals
from reliacore.model.system import (
    System,
    checked_system,
    kind_of,
    logic_of,
    needs_of,
    probabilities_of,
)


@dataclass(frozen=True)
class _Functions:
    nodes: Array  # For each: its component, and where to go if that has failed and if it works.
    roots: Array  # For each signal.

    @property
    def nbytes(self) -> int:
        return self.nodes.nbytes + self.roots.nbytes


def gate_probabilities(system: System) -> dict[str, float]:
    """For each gate of a fault tree, the exact probability that it occurs, with common causes.

    Raises
    ------
    InvalidSystemError
        If the system's structure is not a ``FaultTree``.
    TooLargeError
        If the decision diagram of all gates would outgrow the ``budget``.

    Examples
    --------
    >>> import reliacore as rc
    >>> tree = rc.fault_tree(rc.from_formula("series(a, parallel(b, c))", q=0.5))
    >>> rc.gate_probabilities(tree)
    {'top': 0.625, 'G1': 0.25}
    """
    tree = checked_system(system).structure
    if not isinstance(tree, FaultTree):
        raise InvalidSystemError(
            f"Only a fault tree has gates, and this system's structure is {kind_of(tree)!r}.",
            advice="Make it one with rc.fault_tree(system).",
        )
    logic = logic_of(system)
    assert isinstance(logic, CircuitLogic)
    functions = once_per_structure(logic, "gates", lambda: _functions(logic))
    chances = _failing(functions.nodes, *probabilities_of(system))[functions.roots]
    by_signal = np.minimum(chances, 1.0).tolist()
    signals = gate_signals(tree, logic.component_count, needs_of(system))
    return {name: by_signal[signals[name]] for name in tree.gates}


def _functions(logic: CircuitLogic) -> _Functions:
    build = race(logic, _orders(logic))
    return _Functions(*build.store.nodes_below(build.functions(), build.order))


def _orders(logic: CircuitLogic) -> Iterator[Array]:
    """First the one that won for the top gate. A component that does not matter there goes after
    the one that it is written after."""
    reduction, written = exact_reduction(logic), written_order(logic)
    won = expanded_order(diagram_of(reduction.logic), reduction)
    levels = np.full(logic.component_count, -1)
    levels[won] = np.arange(len(won))
    last_placed = np.maximum.accumulate(np.arange(len(written)) * (levels[written] >= 0))
    yield written[np.argsort(levels[written[last_placed]], kind="stable")]
    yield from candidate_orders(logic)


@kernel
def _failing(nodes: Array, p: Array, q: Array) -> Array:
    chances = np.empty(len(nodes))
    chances[FAILS], chances[WORKS] = 1.0, 0.0
    for node in range(FIRST, len(nodes)):
        component, low, high = nodes[node, 0], nodes[node, 1], nodes[node, 2]
        chances[node] = q[component] * chances[low] + p[component] * chances[high]
    return chances
