"""Minimum cuts in a partly decided graph, by maximum flows (Edmonds and Karp)."""

from reliacore.kernels.bits import int64
from reliacore.kernels.declare import Array, inlined_in_place, inner, kernel_in_place
from reliacore.sampling.structure.flat import Flat
from reliacore.sampling.structure.partial import OPEN, UP, Scratch

UNBREAKABLE = 1e30
_SATURATED = 1e-11


@inlined_in_place
def _fill_capacities(flat: Flat, states: Array, weights: Array, spare: Array) -> None:
    components = flat.components
    for arc in range(len(components)):
        state = states[components[arc]]
        spare[arc] = weights[components[arc]] if state == OPEN else UNBREAKABLE * (state == UP)


@kernel_in_place
def push_flow(
    flat: Flat, states: Array, weights: Array, target: int, enough: float, scratch: Scratch
) -> float:
    """A maximum flow from the source, given up once it is ``enough``.

    It leaves the spare capacities in ``amounts``, and the source's side of a minimum cut marked.
    """
    marked, queue, came_by, spare = scratch.marked, scratch.queue, scratch.came_by, scratch.amounts
    offsets, heads, twins = flat.offsets, flat.heads, flat.twins
    _fill_capacities(flat, states, weights, spare)
    flow = 0.0
    while flow < enough:
        for node in range(len(offsets) - 1):
            marked[node] = node == 0
        queue[0], done, count = 0, 0, 1
        while done < count and not marked[target]:
            for arc in range(offsets[queue[done]], offsets[queue[done] + 1]):
                if spare[arc] > _SATURATED and not marked[heads[arc]]:
                    marked[heads[arc]], came_by[heads[arc]], queue[count] = True, arc, heads[arc]
                    count += 1
            done += 1
        scratch.work[0] += 8 + 4 * done * len(heads) // len(offsets)
        if not marked[target]:
            break
        narrowest, node = UNBREAKABLE, target
        while node != 0:
            narrowest, node = min(narrowest, spare[came_by[node]]), heads[twins[came_by[node]]]
        node = target
        while node != 0:
            arc = came_by[node]
            spare[arc] -= narrowest
            spare[twins[arc]] += narrowest
            node = heads[twins[arc]]
        flow += narrowest
    return flow


@inlined_in_place
def _search_back(flat: Flat, target: int, scratch: Scratch) -> tuple[int, int]:
    """The nearest source that can send the target more, or -1; and how many nodes were queued."""
    is_source, queue, goes_by = scratch.marked, scratch.queue, scratch.came_by
    queue[0], goes_by[target], done, count = target, 0, 0, 1
    while done < count:
        for arc in range(flat.offsets[queue[done]], flat.offsets[queue[done] + 1]):
            node = flat.heads[arc]
            if goes_by[node] < 0 and scratch.amounts[flat.twins[arc]] > _SATURATED:
                goes_by[node], queue[count] = flat.twins[arc], node
                count += 1
                if is_source[node]:
                    return node, count
        done += 1
    return -1, count


@inlined_in_place
def _send(flat: Flat, source: int, target: int, scratch: Scratch) -> float:
    goes_by, spare = scratch.came_by, scratch.amounts
    narrowest, node = UNBREAKABLE, source
    while node != target:
        narrowest, node = min(narrowest, spare[goes_by[node]]), flat.heads[goes_by[node]]
    node = source
    while node != target and narrowest < UNBREAKABLE / 2:
        spare[goes_by[node]] -= narrowest
        spare[flat.twins[goes_by[node]]] += narrowest
        node = flat.heads[goes_by[node]]
    return narrowest


@inner
def _cut_off_any_target(
    flat: Flat, states: Array, weights: Array, arcs: Array, scratch: Scratch
) -> int:
    """Each target in turn is fed from the source and all targets before it (as Hao and Orlin do).
    Flow between those changes no later cut, so it stays, and most searches end close by."""
    is_source, queue, goes_by = scratch.marked, scratch.queue, scratch.came_by
    _fill_capacities(flat, states, weights, scratch.amounts)
    for node in range(len(flat.offsets) - 1):
        is_source[node], goes_by[node] = node == 0, -1
    lightest, length = UNBREAKABLE / 2, -1
    for target in flat.targets:
        flow, source = 0.0, 0
        while flow < lightest and source >= 0:
            source, count = _search_back(flat, target, scratch)
            if source >= 0:
                flow += _send(flat, source, target, scratch)
            else:
                lightest, length = flow - _SATURATED, 0
                for node in queue[:count]:
                    for arc in range(flat.offsets[node], flat.offsets[node + 1]):
                        arcs[length] = flat.twins[arc]
                        length += goes_by[flat.heads[arc]] < 0
            for node in queue[:count]:
                goes_by[node] = -1
            scratch.work[0] += 12 + 4 * count * len(flat.heads) // len(flat.offsets)
        is_source[target] = True
    return length


@inner
def minimum_cut_arcs(flat: Flat, states: Array, weights: Array, scratch: Scratch) -> int:
    """Fill ``scratch.arcs`` with the arcs that cross the lightest cut; -1 if there is none."""
    arcs, marked, length = scratch.arcs, scratch.marked, 0
    scratch.work[0] += 40 + 3 * len(flat.heads)
    if len(flat.targets) > 1:
        return _cut_off_any_target(flat, states, weights, arcs, scratch)
    enough = UNBREAKABLE / 2
    if push_flow(flat, states, weights, int64(flat.targets[0]), enough, scratch) >= enough:
        return -1
    for node in range(len(flat.offsets) - 1):
        for arc in range(flat.offsets[node], flat.offsets[node + 1] if marked[node] else 0):
            arcs[length] = arc
            length += not marked[flat.heads[arc]]
    return length
