"""Ways to find a cut among the open components of a partly decided system.

Each fills ``cut`` and returns its length: 0 if the system surely fails, NO_CUT if it surely works.
"""

import numpy as np

from reliacore.bits import flag, int64
from reliacore.kernel import Array, inlined, kernel_in_place
from reliacore.sampling.structure.flat import Flat
from reliacore.sampling.structure.partial import DOWN, OPEN, UP, Scratch, minimise, spread, works_if

NO_CUT = -1
_UNBREAKABLE = 1e30
_SATURATED = 1e-11


def cut_weights(chances: Array) -> Array:
    """-ln of each probability, so that the lightest set is the likeliest."""
    return np.append(-np.log(np.clip(chances, 5e-324, 1 - 1e-9)), [0, 0])


@inlined
def _add_once(component: int, cut: Array, count: int, listed: Array) -> int:
    if listed[component]:
        return count
    listed[component], cut[count] = True, component
    return count + 1


@inlined
def _unlist(cut: Array, count: int, listed: Array) -> None:
    for index in range(count):
        listed[cut[index]] = False


@kernel_in_place
def ordered_cut(flat: Flat, states: Array, cut: Array, scratch: Scratch) -> int:
    """Fail the open components in their order until the system fails."""
    if works_if(flat, states, flag(False), scratch):
        return NO_CUT
    count = 0
    for component in range(flat.size):
        if states[component] == OPEN:
            cut[count] = component
            count += 1
    too_few, enough = -1, count
    while enough - too_few > 1:
        middle = (too_few + enough) // 2
        for index in range(middle):
            states[cut[index]] = DOWN
        if works_if(flat, states, flag(True), scratch):
            too_few = middle
        else:
            enough = middle
        for index in range(middle):
            states[cut[index]] = OPEN
    return enough


@kernel_in_place
def source_cut(
    flat: Flat, states: Array, boundary: int, cut: Array, scratch: Scratch
) -> tuple[int, int]:
    """The open arcs out of what the source surely reaches, nearest to the source first.

    Those arcs stay in the queue. Pass their number, which is returned too, to go on from there
    after more components are decided; or pass -1 to start afresh.
    """
    inside, arcs, listed = scratch.marked, scratch.queue, scratch.listed
    offsets, heads, components = flat.offsets, flat.heads, flat.components
    if boundary < 0:
        for node in range(len(offsets) - 1):
            inside[node] = node == 0
        boundary = offsets[1]
        for arc in range(boundary):
            arcs[arc] = arc
    index = 0
    while index < boundary:
        head = heads[arcs[index]]
        if states[components[arcs[index]]] == UP and not inside[head]:
            inside[head] = True
            for arc in range(offsets[head], offsets[head + 1]):
                arcs[boundary] = arc
                boundary += 1
        index += 1
    kept = 0
    for index in range(boundary):
        arc = arcs[index]
        if states[components[arc]] == OPEN and not inside[heads[arc]]:
            at = kept
            while at > 0 and arcs[at - 1] > arc:
                arcs[at] = arcs[at - 1]
                at -= 1
            arcs[at] = arc
            kept += 1
    reached = count = 0
    for target in flat.targets:
        reached += inside[target]
    if reached == len(flat.targets):
        return NO_CUT, kept
    for index in range(kept):
        count = _add_once(components[arcs[index]], cut, count, listed)
    _unlist(cut, count, listed)
    return count, kept


@kernel_in_place
def cut_around(flat: Flat, states: Array, terminal: int, cut: Array, scratch: Scratch) -> int:
    """The open arcs into all that surely reaches a terminal; for node 0, out of what it reaches."""
    backwards, count = terminal != 0, 0
    inside = spread(flat, states, terminal, flag(False), backwards, scratch)
    reached = 0
    for target in flat.targets:
        reached += scratch.marked[target]
    if scratch.marked[0] if backwards else reached == len(flat.targets):
        return NO_CUT
    for node in scratch.queue[:inside]:
        for arc in range(flat.offsets[node], flat.offsets[node + 1]):
            component = flat.components[flat.twins[arc] if backwards else arc]
            if states[component] == OPEN and not scratch.marked[flat.heads[arc]]:
                count = _add_once(component, cut, count, scratch.listed)
    _unlist(cut, count, scratch.listed)
    return count


@kernel_in_place
def push_flow(
    flat: Flat, states: Array, weights: Array, target: int, enough: float, scratch: Scratch
) -> float:
    """A maximum flow from the source (Edmonds and Karp), given up once it is ``enough``.

    It leaves the spare capacities in ``amounts``, and the source's side of a minimum cut marked.
    """
    marked, queue, came_by, spare = scratch.marked, scratch.queue, scratch.came_by, scratch.amounts
    offsets, heads, components, twins = flat.offsets, flat.heads, flat.components, flat.twins
    for arc in range(len(heads)):
        state = states[components[arc]]
        spare[arc] = weights[components[arc]] if state == OPEN else _UNBREAKABLE * (state == UP)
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
        if not marked[target]:
            break
        narrowest, node = _UNBREAKABLE, target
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


@kernel_in_place
def _minimum_cut(flat: Flat, states: Array, weights: Array, cut: Array, scratch: Scratch) -> int:
    lightest, count, marked = _UNBREAKABLE / 2, NO_CUT, scratch.marked
    for target in flat.targets:
        flow = push_flow(flat, states, weights, int64(target), lightest, scratch)
        if flow < lightest:
            lightest, count = flow - _SATURATED, 0
            for arc in range(len(flat.heads)):
                leaves = marked[flat.heads[flat.twins[arc]]] and not marked[flat.heads[arc]]
                if leaves and states[flat.components[arc]] == OPEN:
                    count = _add_once(flat.components[arc], cut, count, scratch.listed)
            _unlist(cut, count, scratch.listed)
            if count == 0:
                break
    return count


@inlined
def _is_dearer(cost: Array, signal: int, other: int) -> bool:
    return cost[signal] > cost[other] or (cost[signal] == cost[other] and signal > other)


@kernel_in_place
def _choose_cheapest(inputs: Array, cost: Array, wanted: int, chosen: Array) -> None:
    """Put the ``wanted`` cheapest inputs into ``chosen``, as a heap with the dearest on top."""
    for index in range(len(inputs) if wanted > 0 else 0):
        signal, at = inputs[index], max(wanted - 1 - index, 0)
        if index >= wanted and not _is_dearer(cost, chosen[0], signal):
            continue
        while 2 * at + 1 < wanted:
            child = 2 * at + 1
            child += child + 1 < wanted and _is_dearer(cost, chosen[child + 1], chosen[child])
            if not _is_dearer(cost, chosen[child], signal):
                break
            chosen[at], at = chosen[child], child
        chosen[at] = signal


@kernel_in_place
def cheapest_set(
    flat: Flat, states: Array, weights: Array, is_path: bool, members: Array, scratch: Scratch
) -> int:
    """The lightest cut or path of a circuit, and its weight in the last gate's ``amounts``.

    A gate is decided by deciding its cheapest inputs. That is exact unless components repeat.
    """
    cost, needed, chosen, first = scratch.amounts, scratch.marked, scratch.queue, flat.size + 2
    last = first + len(flat.needed) - 1
    for component in range(flat.size):
        is_against = states[component] == (DOWN if is_path else UP)
        cost[component] = (
            weights[component] if states[component] == OPEN else _UNBREAKABLE * is_against
        )
    for signal in range(last + 1):
        needed[signal] = signal == last
    for is_marking in (False, True):
        for step in range(len(flat.needed)):
            gate = len(flat.needed) - 1 - step if is_marking else step
            inputs = flat.inputs[flat.offsets[gate] : flat.offsets[gate + 1]]
            wanted = flat.needed[gate] if is_path else len(inputs) - flat.needed[gate] + 1
            if is_marking and not needed[first + gate]:
                continue
            if wanted < len(inputs):
                _choose_cheapest(inputs, cost, wanted, chosen)
            total = _UNBREAKABLE * (wanted > len(inputs))
            for index in range(min(wanted, len(inputs))):
                signal = chosen[index] if wanted < len(inputs) else inputs[index]
                total += cost[signal]
                needed[signal] |= is_marking
            cost[first + gate] = total
        if cost[last] >= _UNBREAKABLE:
            return NO_CUT
    count = 0
    for component in range(flat.size):
        if needed[component] and states[component] == OPEN:
            members[count] = component
            count += 1
    return count


@kernel_in_place
def likeliest_cut(flat: Flat, states: Array, weights: Array, cut: Array, scratch: Scratch) -> int:
    """The cut of least weight: exactly, unless a component stands in several places.

    Then that component is counted once in each place, so ``weights`` has a second row in which its
    weight is shared out among them, and the lighter of the two cuts is taken.
    """
    lightest, length, found = np.inf, NO_CUT, scratch.spare
    for attempt in range(1 + flat.has_repeats):
        if flat.is_graph:
            count = _minimum_cut(flat, states, weights[attempt], found, scratch)
        else:
            count = cheapest_set(flat, states, weights[attempt], flag(False), found, scratch)
        if count <= 0:
            return count
        if flat.has_repeats:
            count = minimise(flat, states, found, count, flag(False), scratch)
        weight = 0.0
        for index in range(count):
            weight += weights[0, found[index]]
        if weight < lightest:
            lightest, length = weight, count
            for index in range(count):
                cut[index] = found[index]
    return length


def both_weightings(flat: Flat, weights: Array) -> Array:
    return np.array([weights, weights / np.append(np.maximum(flat.places, 1), [1, 1])])
