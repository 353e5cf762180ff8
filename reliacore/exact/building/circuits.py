"""Diagrams for formulas, paths and cuts: each gate's function is built from those of its inputs."""

from collections.abc import Sequence

import numpy as np

from reliacore.budget import budget, node_budget, report_progress
from reliacore.errors import TooLargeError
from reliacore.exact.diagram import FAILS, WORKS, Diagram, reduced
from reliacore.exact.store import Store
from reliacore.kernels.declare import Array
from reliacore.model.logic import CircuitLogic

_TRIAL_NODES = 1_000_000


def compile_circuit(logic: CircuitLogic) -> Diagram:
    """The order as written suits formulas. Where it does badly, try one that keeps sets close."""
    for order_of in (written_order, banded_order):
        try:
            with budget(min(_TRIAL_NODES, node_budget())):
                return _build(logic, order_of(logic))
        except TooLargeError:
            continue
    orders = (written_order(logic), banded_order(logic))
    return _build(logic, min(orders, key=lambda order: _total_span(logic, order)))


def component_functions(store: Store, order: Array, count: int) -> Array:
    """For each component, the function "it works"."""
    functions = np.full(count, WORKS, np.int32)
    functions[order] = store.decision(np.arange(len(order)), FAILS, WORKS)
    return functions


def at_least(store: Store, needed: int, inputs: Sequence[int] | Array) -> int:
    """The function "at least ``needed`` of these hold"."""
    inputs = np.asarray(inputs, np.int32)
    # From the lowest input up, each step only adds nodes above what is there.
    inputs = inputs[np.argsort(-store.level_of(inputs), kind="stable")]
    if len(inputs) and needed in (1, len(inputs)):
        join = store.either if needed == 1 else store.both
        while len(inputs) > 1:
            paired = len(inputs) // 2 * 2
            inputs = np.append(join(inputs[0:paired:2], inputs[1:paired:2]), inputs[paired:])
        return int(inputs[0])
    holding = np.full(needed + 1, FAILS, np.int32)  # Entry j: at least j of the inputs so far.
    holding[0] = WORKS
    for taken, function in enumerate(inputs, start=1):
        low, high = max(1, needed - (len(inputs) - taken)), min(needed, taken) + 1
        one_more = store.both(function, holding[low - 1 : high - 1])
        holding[low:high] = store.either(holding[low:high], one_more)
    return int(holding[needed])


def _build(logic: CircuitLogic, order: Array) -> Diagram:
    store = Store(len(order))
    signals = component_functions(store, order, logic.component_count).tolist()
    for gate, (needed, inputs) in enumerate(zip(logic.needed, logic.inputs, strict=True)):
        report_progress(gate / len(logic.needed))
        signals.append(at_least(store, needed, [signals[each] for each in inputs]))
    return reduced(store.diagram(signals[-1], order))


def written_order(logic: CircuitLogic) -> Array:
    count = logic.component_count
    seen: dict[int, None] = {}
    waiting = [count + len(logic.inputs) - 1]
    while waiting:
        signal = waiting.pop()
        if signal not in seen:
            seen[signal] = None
            if signal >= count:
                waiting.extend(reversed(logic.inputs[signal - count]))
    return np.array([signal for signal in seen if signal < count], np.int64)


def banded_order(logic: CircuitLogic) -> Array:
    """Reverse Cuthill-McKee on the wiring, less the top gate, which joins everything."""
    from scipy.sparse import csr_matrix
    from scipy.sparse.csgraph import reverse_cuthill_mckee

    count, size = logic.component_count, logic.component_count + len(logic.inputs)
    gates = [count + gate for gate, inputs in enumerate(logic.inputs[:-1]) for _ in inputs]
    inputs = [each for inputs in logic.inputs[:-1] for each in inputs]
    wiring = csr_matrix((np.ones(len(gates)), (gates, inputs)), shape=(size, size))
    order = reverse_cuthill_mckee(wiring)
    return order[order < count].astype(np.int64)


def _total_span(logic: CircuitLogic, order: Array) -> int:
    """How far apart the components of each gate lie, summed over the gates."""
    place = dict(zip(order.tolist(), range(len(order)), strict=True))
    places = ([place[each] for each in inputs if each in place] for inputs in logic.inputs)
    return sum(max(each) - min(each) for each in places if each)
