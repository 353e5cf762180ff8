"""Ways to find a cut among the open components of a partly decided system.

Each fills ``cut`` and returns its length: 0 if the system surely fails, NO_CUT if it surely works.
"""

import numpy as np

from reliacore.kernels.bits import flag, int64
from reliacore.kernels.declare import Array, inlined, inner, kernel_in_place
from reliacore.sampling.structure.flat import Flat
from reliacore.sampling.structure.flows import UNBREAKABLE, minimum_cut_arcs
from reliacore.sampling.structure.partial import DOWN, OPEN, UP, Scratch, minimise, spread, works_if

NO_CUT = -1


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


@inner
def _open_members(flat: Flat, states: Array, length: int, cut: Array, scratch: Scratch) -> int:
    """The open components on the first of the scratch's arcs."""
    count = 0
    for arc in scratch.arcs[:length]:
        if states[flat.components[arc]] == OPEN:
            count = _add_once(flat.components[arc], cut, count, scratch.listed)
    _unlist(cut, count, scratch.listed)
    return count


@inner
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


@inner
def source_cut(flat: Flat, states: Array, cut: Array, scratch: Scratch) -> int:
    """The open arcs out of what the source surely reaches, nearest to the source first."""
    if works_if(flat, states, flag(False), scratch):
        return NO_CUT
    inside, length = scratch.marked, int64(0)
    for node in range(len(flat.offsets) - 1):
        for arc in range(flat.offsets[node], flat.offsets[node + 1] if inside[node] else 0):
            scratch.arcs[length] = arc
            length += not inside[flat.heads[arc]]
    return _open_members(flat, states, length, cut, scratch)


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


@inlined
def _is_dearer(cost: Array, signal: int, other: int) -> bool:
    return cost[signal] > cost[other] or (cost[signal] == cost[other] and signal > other)


@inner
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
    scratch.work[0] += 40 + 8 * (len(flat.inputs) + flat.size)
    for component in range(flat.size):
        is_against = states[component] == (DOWN if is_path else UP)
        cost[component] = (
            weights[component] if states[component] == OPEN else UNBREAKABLE * is_against
        )
    for signal in range(last + 1):
        needed[signal] = signal == last
    offsets, inputs = flat.offsets, flat.inputs
    for gate in range(len(flat.needed)):
        start, end = np.uint32(offsets[gate]), np.uint32(offsets[gate + 1])
        size = offsets[gate + 1] - offsets[gate]
        wanted = flat.needed[gate] if is_path else size - flat.needed[gate] + 1
        total = UNBREAKABLE * (wanted > size)
        if wanted >= size:
            for index in range(start, end):
                total += cost[np.uint32(inputs[index])]
        elif wanted == 1:  # By far the commonest choice, and it needs no heap.
            total = np.inf
            for index in range(start, end):
                total = min(total, cost[np.uint32(inputs[index])])
        else:
            _choose_cheapest(inputs[start:end], cost, wanted, chosen)
            for index in range(wanted):
                total += cost[chosen[index]]
        cost[np.uint32(first + gate)] = total
    if cost[last] >= UNBREAKABLE:
        return NO_CUT
    for gate in range(len(flat.needed) - 1, -1, -1):
        if needed[np.uint32(first + gate)]:
            own = inputs[offsets[gate] : offsets[gate + 1]]
            wanted = flat.needed[gate] if is_path else len(own) - flat.needed[gate] + 1
            if wanted < len(own):
                _choose_cheapest(own, cost, wanted, chosen)
            for index in range(min(wanted, len(own))):
                needed[chosen[index] if wanted < len(own) else own[index]] = True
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
            arcs = minimum_cut_arcs(flat, states, weights[attempt], scratch)
            count = NO_CUT if arcs < 0 else _open_members(flat, states, arcs, found, scratch)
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
