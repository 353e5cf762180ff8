"""A structure as arrays for the sampling kernels, and its value on a whole batch of trials."""

from itertools import accumulate, pairwise
from typing import Any, NamedTuple

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import intrinsic

from reliacore.cache import structure_cache
from reliacore.kernels.bits import count_ones, int64
from reliacore.kernels.declare import Array, inlined, inner, kernel, kernel_in_place
from reliacore.model.logic import CircuitLogic, GraphLogic, Logic, Needs
from reliacore.sampling.engine.streams import LANES, aligned_words


class Flat(NamedTuple):
    """A graph or a circuit; the other's arrays are empty.

    In the graph, node 0 is the source, nodes are perfect and an arc has one component. Two more
    components are added for this: number ``size`` always works, and ``size + 1`` never does.
    Every arc has a twin in the other direction. In the circuit, gate j is signal ``size + 2 + j``.
    """

    size: int
    is_graph: bool
    has_repeats: bool  # Some component stands in several places.
    places: Array  # By component: in how many. Shared gates can double it again and again.
    offsets: Array  # By node or gate: where its arcs or inputs start.
    heads: Array
    components: Array
    twins: Array
    targets: Array  # The terminals but for the source.
    inputs: Array
    needed: Array

    @property
    def nbytes(self) -> int:
        return sum(getattr(field, "nbytes", 0) for field in self)

    @property
    def extent(self) -> int:
        """The work of one evaluation."""
        return self.size + len(self.heads) + len(self.inputs) + 1


def flat_of(logic: Logic) -> Flat:
    def build() -> Flat:
        return _graph(logic) if isinstance(logic, GraphLogic) else _circuit(logic)

    return structure_cache.get((logic.digest, "flat"), build)


def _flat(size: int, places: Array, is_graph: bool, **arrays: list[int]) -> Flat:
    filled = {name: np.array(arrays.get(name, ()), np.int32) for name in Flat._fields[4:]}
    return Flat(size, is_graph, bool((places > 1).any()), places, **filled)


def _circuit(logic: CircuitLogic) -> Flat:
    size = logic.component_count
    inputs = [each + 2 * (each >= size) for gate in logic.inputs for each in gate]
    # A gate that is shared puts its components in several places too.
    times = [0.0] * (size + len(logic.inputs) - 1) + [1.0]
    for gate in reversed(range(len(logic.inputs))):
        for each in logic.inputs[gate]:
            times[each] += times[size + gate]
    offsets = [0, *accumulate(map(len, logic.inputs))]
    places = np.array(times[:size], np.float64)
    return _flat(size, places, False, offsets=offsets, inputs=inputs, needed=list(logic.needed))


def _graph(logic: GraphLogic) -> Flat:
    size, nodes = logic.component_count, len(logic.node_needs)
    arcs: list[tuple[int, int, int]] = []  # Twins are neighbours here.

    def chain(tail: int, head: int, needs: Needs, directed: bool) -> None:
        nonlocal nodes
        stops = [tail, *range(nodes, nodes + len(needs) - 1), head]
        nodes += len(stops) - 2
        for (start, end), component in zip(pairwise(stops), needs or (size,), strict=True):
            arcs.extend(
                [(start, end, component), (end, start, size + 1 if directed else component)]
            )

    # A failing node becomes an entrance, an exit, and its components between the two.
    exits = list(range(nodes))
    for node, needs in enumerate(logic.node_needs):
        if needs:
            exits[node], nodes = nodes, nodes + 1
            chain(node, exits[node], needs, True)
    uses = [each for needs in logic.node_needs + logic.edge_needs for each in needs]
    for tail, head, directed, needs in zip(
        logic.sources, logic.targets, logic.directed, logic.edge_needs, strict=True
    ):
        is_plain = not directed and (exits[tail], exits[head]) == (tail, head)
        if tail != head:
            chain(exits[tail], head, needs, not is_plain)
            if not is_plain and not directed:
                chain(exits[head], tail, needs, True)

    number = _breadth_first_numbers(logic.terminals[0], nodes, arcs)
    order = sorted(range(len(arcs)), key=lambda arc: number[arcs[arc][0]])
    position = dict(zip(order, range(len(order)), strict=True))
    tails = np.array([number[tail] for tail, _, _ in arcs], np.int64)
    return _flat(
        size,
        np.bincount(np.array(uses, np.int64), minlength=size)[:size].astype(np.float64),
        True,
        offsets=[0, *accumulate(np.bincount(tails, minlength=nodes).tolist())],
        heads=[number[arcs[arc][1]] for arc in order],
        components=[arcs[arc][2] for arc in order],
        twins=[position[arc ^ 1] for arc in order],
        targets=sorted(number[exits[each]] for each in logic.terminals[1:] or logic.terminals),
    )


def _breadth_first_numbers(source: int, nodes: int, arcs: list[tuple[int, int, int]]) -> list[int]:
    """In this order, one sweep over the arcs carries "reached" nearly all the way."""
    heads: list[list[int]] = [[] for _ in range(nodes)]
    for tail, head, _ in arcs:
        heads[tail].append(head)
    number, queue = {source: 0}, [source]
    for node in queue:
        for head in heads[node]:
            if head not in number:
                number[head] = len(number)
                queue.append(head)
    return [number.setdefault(node, len(number)) for node in range(nodes)]


@kernel
def batch_rows(flat: Flat) -> Array:
    """Room for a batch: a row for each component, node or gate, then some to count in."""
    rows = aligned_words((flat.size + 2 + len(flat.offsets) + 32) * LANES).reshape((-1, LANES))
    for lane in range(LANES):
        rows[flat.size, lane] = -1
    return rows


@kernel_in_place
def find_failures(flat: Flat, rows: Array, trials: int, failed: Array) -> int:
    """Mark and count the trials, among the first of the batch, in which the system fails."""
    if flat.is_graph:
        _sweep(flat, rows, failed)
    else:
        _run_gates(flat, rows, failed)
    count = 0
    for lane in range(LANES):
        wanted = min(max(trials - 64 * lane, 0), 64)
        failed[lane] &= -1 if wanted == 64 else (1 << wanted) - 1
        count += count_ones(failed[lane])
    return count


@intrinsic
def _add_where_both(_context: Any, rows: Any, own: Any, one: Any, other: Any) -> Any:
    """``rows[own] |= rows[one] & rows[other]``, and whether that changed it. It is written as one
    vector operation, since Numba leaves so short a loop as 32 separate ones."""

    def generate(context: Any, build: Any, signature: Any, arguments: Any) -> Any:
        row = ir.VectorType(ir.IntType(64), LANES)
        data = context.make_array(signature.args[0])(context, build, arguments[0]).data
        places = [build.gep(build.bitcast(data, row.as_pointer()), [at]) for at in arguments[1:]]
        before, first, second = (build.load(place, align=8) for place in places)
        after = build.or_(before, build.and_(first, second))
        build.store(after, places[0], align=8)
        differs = build.bitcast(build.icmp_unsigned("!=", before, after), ir.IntType(LANES))
        return build.icmp_unsigned("!=", differs, ir.Constant(ir.IntType(LANES), 0))

    return types.boolean(rows, types.int64, types.int64, types.int64), generate


@inner
def _sweep(flat: Flat, rows: Array, failed: Array) -> None:
    """Pull "reached" into each node from its neighbours, there and back, until nothing changes."""
    first, nodes = flat.size + 2, len(flat.offsets) - 1
    offsets, heads, components, twins = flat.offsets, flat.heads, flat.components, flat.twins
    for node in range(nodes):
        for lane in range(LANES):
            rows[first + node, lane] = -(node == 0)
    changed, any_failed, backwards = True, -1, False
    while changed and any_failed != 0:
        changed, any_failed = False, 0
        for step in range(1, nodes):
            node = nodes - step if backwards else step
            for arc in range(offsets[node], offsets[node + 1]):
                changed |= _add_where_both(
                    rows, first + node, first + heads[arc], components[twins[arc]]
                )
        backwards = not backwards
        for lane in range(LANES):
            failed[lane] = 0
        for target in flat.targets:
            for lane in range(LANES):
                failed[lane] |= ~rows[first + target, lane]
                any_failed |= failed[lane]


@inlined
def _count_to(needed: int, inputs: Array, rows: Array, result: Array, carry: Array) -> None:
    """A binary counter for each trial, started so that it overflows at the needed count."""
    width = 1
    while (1 << width) <= len(inputs):
        width += 1
    digits = rows[len(rows) - width :]
    for place in range(width):
        for lane in range(LANES):
            digits[place, lane] = -(((1 << width) - needed) >> place & 1)
    for signal in inputs:
        for lane in range(LANES):
            carry[lane] = rows[signal, lane]
        for place in range(width):
            for lane in range(LANES):
                digit = digits[place, lane]
                digits[place, lane], carry[lane] = digit ^ carry[lane], digit & carry[lane]
        for lane in range(LANES):
            result[lane] |= carry[lane]


@inner
def _run_gates(flat: Flat, rows: Array, failed: Array) -> None:
    for gate in range(len(flat.needed)):
        inputs, needed = flat.inputs[flat.offsets[gate] : flat.offsets[gate + 1]], flat.needed[gate]
        result, needs_all = rows[flat.size + 2 + gate], int64(needed == len(inputs))
        for lane in range(LANES):
            result[lane] = 0
        if needs_all or needed == 1:
            # "All work" is "not any fails".
            for signal in inputs:
                for lane in range(LANES):
                    result[lane] |= rows[signal, lane] ^ -needs_all
            for lane in range(LANES):
                result[lane] ^= -needs_all
        else:
            _count_to(needed, inputs, rows, result, failed)
    for lane in range(LANES):
        failed[lane] = ~rows[flat.size + 1 + len(flat.needed), lane]
