"""Orders in which a diagram might ask about a circuit's components.

No one rule suits all circuits, and a bad order can cost a thousand times as much as a good one. So
these are unlike each other on purpose, and a race picks among them.
"""

from collections import Counter
from collections.abc import Callable, Iterator
from functools import reduce
from itertools import chain
from operator import or_
from typing import Any

import numpy as np

from reliacore.budget import report_progress
from reliacore.kernels.declare import Array
from reliacore.model.logic import CircuitLogic

FEW_COMPONENTS = 20  # Up to here, no order is very bad.
MANY_SETS = 32
_MOST_BITS = 500_000_000  # For the components below each signal.
_RANKINGS_A_GATE = 32  # Ranking a wide gate's inputs anew after each would take quadratic time.
_PULLS = 20


def candidate_orders(logic: CircuitLogic) -> Iterator[Array]:
    """Each is worked out only when it is asked for."""
    if is_long_list := _is_long_list(logic):
        yield banded_order(logic)
    yield (written := written_order(logic))
    sizes = _sizes(logic)
    if logic.component_count * len(sizes) <= _MOST_BITS:
        yield _sharing_order(logic)
    else:
        yield _depth_first(logic, sizes.__getitem__)
    weights = _weights(logic)
    yield _by_place(written, _pulled_together(logic, _by_place(written, -weights)))
    places = _pulled_together(logic, _depth_first(logic, lambda signal: -sizes[signal]))
    yield _depth_first(logic, places.__getitem__)
    yield _by_place(written, places)
    yield _depth_first(logic, sizes.__getitem__)
    if not is_long_list:
        yield banded_order(logic)


def written_order(logic: CircuitLogic) -> Array:
    return _depth_first(logic, None)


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


def _is_long_list(logic: CircuitLogic) -> bool:
    """Of paths or cuts, whose written order says little."""
    has_overlap = sum(map(len, logic.inputs[:-1])) > logic.component_count > FEW_COMPONENTS
    return has_overlap and len(logic.inputs[-1]) >= max(MANY_SETS, len(logic.inputs) // 2)


def _depth_first(logic: CircuitLogic, rank: Callable[[int], Any] | None) -> Array:
    """From the top down, with each gate's inputs by rising rank, or else as written."""
    count = logic.component_count
    seen: dict[int, None] = {}
    waiting = [count + len(logic.inputs) - 1]
    while waiting:
        signal = waiting.pop()
        if signal not in seen:
            seen[signal] = None
            if signal >= count:
                inputs = logic.inputs[signal - count]
                waiting.extend(reversed(sorted(inputs, key=rank) if rank else inputs))
    return np.array([signal for signal in seen if signal < count], np.int64)


def _sizes(logic: CircuitLogic) -> list[float]:
    """For each signal, how many components it would have if it were written out."""
    sizes = [1.0] * logic.component_count
    for inputs in logic.inputs:
        sizes.append(sum(map(sizes.__getitem__, inputs)))
    return sizes


def _weights(logic: CircuitLogic) -> Array:
    """What reaches each signal when every gate shares its own weight out among its inputs."""
    count = logic.component_count
    weights = [0.0] * (count + len(logic.inputs) - 1) + [1.0]
    for gate, inputs in reversed(list(enumerate(logic.inputs))):
        for each in inputs:
            weights[each] += weights[count + gate] / len(inputs)
    return np.array(weights)


def _sharing_order(logic: CircuitLogic) -> Array:
    """Depth first, and next the input of which the largest share has been asked about already.
    That finishes what is begun, so that the diagram has little to remember."""
    count, parents = logic.component_count, Counter(chain(*logic.inputs))
    below = [1 << component for component in range(count)]
    for inputs in logic.inputs:
        below.append(reduce(or_, map(below.__getitem__, inputs), 0))
    sizes = [bits.bit_count() for bits in below]
    order, unasked = [], below[-1]

    def in_turn(inputs: tuple[int, ...]) -> Iterator[int]:
        rest = list(inputs)
        while ranked := sorted(
            (new / sizes[each], new, -parents[each], at, each)
            for at, each in enumerate(rest)
            if (new := (below[each] & unasked).bit_count())
        ):
            rest, taken = [each for *_, each in ranked], 1 + len(inputs) // _RANKINGS_A_GATE
            yield from rest[:taken]
            del rest[:taken]

    way = [in_turn(logic.inputs[-1])]
    while way:
        if (signal := next(way[-1], None)) is None:
            way.pop()
        elif signal >= count:
            way.append(in_turn(logic.inputs[signal - count]))
        elif unasked & below[signal]:
            order.append(signal)
            unasked ^= below[signal]
    return np.array(order, np.int64)


def _pulled_together(logic: CircuitLogic, start: Array) -> Array:
    """A place for each signal. Again and again, each moves to the mean of the centres of the gates
    that it belongs to."""
    count, size = logic.component_count, logic.component_count + len(logic.inputs)
    first = [0.0] * count
    for place, component in enumerate(start.tolist()):
        first[component] = place
    for inputs in logic.inputs:
        first.append(sum(map(first.__getitem__, inputs)) / max(len(inputs), 1))
    members = np.array([*chain(*logic.inputs), *range(count, size)])
    own = np.arange(len(logic.inputs))
    gates = np.append(np.repeat(own, [*map(len, logic.inputs)]), own)
    gate_sizes, memberships = np.bincount(gates), np.bincount(members)
    places, used = np.array(first), np.flatnonzero(memberships)
    for _ in range(_PULLS):
        report_progress(0)
        centres = np.bincount(gates, places[members]) / gate_sizes
        pulled = np.bincount(members, centres[gates]) / np.maximum(memberships, 1)
        places[_by_place(used, pulled)] = np.arange(len(used))
    return places


def _by_place(signals: Array, places: Array) -> Array:
    return signals[np.argsort(places[signals], kind="stable")]
