"""A smaller system with the same Q: dead ends go, and series and parallel parts become one.

The parts are numbered after the components. Only what stands in one place is merged, so the parts
are independent, and the reduction holds for any probabilities.
"""

from collections import Counter
from dataclasses import dataclass
from itertools import chain

import numpy as np

from reliacore.cache import structure_cache
from reliacore.exact.building.circuit_orders import FEW_COMPONENTS
from reliacore.exact.building.rewriting import Rewritten, rewritten
from reliacore.exact.building.simplify import useful_edges
from reliacore.kernels.declare import Array, kernel_in_place
from reliacore.lazy import cached_property
from reliacore.model.logic import CircuitLogic, GraphLogic, Logic

_IN_SERIES, _ONE, _OTHER = range(3)
_FEW_EDGES = 30  # Up to here, one diagram over the components serves every question.
_FEW_MERGES = 0.05  # Of the edges. So few would only cost the order in which the edges came.
_TWINS_TRIED = 8  # Among thousands of unlike parallel edges, trying all would take quadratic time.


@dataclass(frozen=True)
class Reduction:
    """In a reduced graph, an edge also needs what its ends need, and only terminals keep theirs."""

    logic: Logic
    merges: Array  # For each part: whether it is in series, and its two halves.

    @property
    def nbytes(self) -> int:
        wires = sum(map(len, self.logic.inputs)) if isinstance(self.logic, CircuitLogic) else 0
        return self.merges.nbytes + 200 * self.logic.component_count + 50 * wires

    @cached_property
    def has_one_part_an_edge(self) -> bool:
        if not isinstance(self.logic, GraphLogic):
            return False
        parts = [*chain(*self.logic.edge_needs)]
        return len(set(parts)) == len(parts)

    def chances(self, p: Array, q: Array) -> tuple[Array, Array]:
        """p and q of the components, of the parts, and last of something that never fails. For a
        matrix, that of each row."""
        room = np.zeros((*p.shape[:-1], len(self.merges) + 1))
        p, q = np.concatenate([p, room + 1], axis=-1), np.concatenate([q, room], axis=-1)
        if len(self.merges):
            _merge_chances(self.merges, np.atleast_2d(p), np.atleast_2d(q))
        return p, q

    def members(self, part: int, first: int) -> list[int]:
        """The components that a part is made of. ``first`` is the number of the first part."""
        found, waiting = [], [part]
        while waiting:
            if (each := waiting.pop()) >= first:
                waiting += self.merges[each - first, _ONE:].tolist()
            elif each >= 0:
                found.append(each)
        return sorted(found)

    def spread(self, birnbaum: Array, p: Array, q: Array) -> Array:
        """Hand the parts' Birnbaum measures down to the components, by the chain rule."""
        if len(self.merges):
            _hand_down(self.merges, p, q, birnbaum)
        return birnbaum[: len(p) - 1 - len(self.merges)]

    def spread_given(self, failed: Array, working: Array, p: Array, q: Array) -> None:
        """Hand down a probability given that each part has failed, and given that it works."""
        if len(self.merges):
            _hand_down_given(self.merges, p, q, failed, working)


@kernel_in_place
def _merge_chances(merges: Array, p: Array, q: Array) -> None:
    for row in range(len(p)):
        for index in range(len(merges)):
            part = p.shape[1] - 1 - len(merges) + index
            one, other = merges[index, _ONE], merges[index, _OTHER]
            both, either = (p[row], q[row]) if merges[index, _IN_SERIES] else (q[row], p[row])
            both[part] = both[one] * both[other]
            either[part] = min(either[one] + both[one] * either[other], 1.0)


@kernel_in_place
def _hand_down_given(merges: Array, p: Array, q: Array, failed: Array, working: Array) -> None:
    for index in range(len(merges) - 1, -1, -1):
        part = len(p) - 1 - len(merges) + index
        # In series one failure decides the part, and in parallel one working half does.
        decided, left_open = (failed, working) if merges[index, _IN_SERIES] else (working, failed)
        for side in (_ONE, _OTHER):
            one, other = merges[index, side], merges[index, _ONE + _OTHER - side]
            decided[one] = decided[part]
            left_open[one] = p[other] * working[part] + q[other] * failed[part]


@kernel_in_place
def _hand_down(merges: Array, p: Array, q: Array, birnbaum: Array) -> None:
    for index in range(len(merges) - 1, -1, -1):
        part, one, other = (
            len(p) - 1 - len(merges) + index,
            merges[index, _ONE],
            merges[index, _OTHER],
        )
        lets_it_decide = p if merges[index, _IN_SERIES] else q
        birnbaum[one] = birnbaum[part] * lets_it_decide[other]
        birnbaum[other] = birnbaum[part] * lets_it_decide[one]


def reduction_of(logic: Logic) -> Reduction:
    def build() -> Reduction:
        parts = _Parts(logic.component_count)
        if isinstance(logic, GraphLogic):
            reduced = _GraphReducer(logic, parts).reduced()
        else:
            reduced = _reduced_circuit(logic, parts)
        return Reduction(reduced, np.array(parts.merges, np.int64).reshape(-1, 3))

    return structure_cache.get((logic.digest, "reduction"), build)


def exact_reduction(logic: Logic) -> Reduction:
    """The reduction where it makes the exact diagram smaller, and else one that changes nothing."""
    if isinstance(logic, GraphLogic) and len(logic.sources) > _FEW_EDGES:
        reduction = reduction_of(logic)
        is_worth_it = len(reduction.merges) > _FEW_MERGES * len(logic.sources)
        if is_worth_it and reduction.has_one_part_an_edge:
            return reduction
    is_worth_it = logic.component_count > FEW_COMPONENTS and not isinstance(logic, Rewritten)
    if isinstance(logic, CircuitLogic) and is_worth_it:
        return structure_cache.get((logic.digest, "rewritten"), lambda: _by_rewriting(logic))
    return Reduction(logic, np.empty((0, 3), np.int64))


def _by_rewriting(logic: CircuitLogic) -> Reduction:
    """This goes further than the sweeps' reduction, on which the estimates for a seed depend."""
    parts = _Parts(logic.component_count)
    circuit = rewritten(logic, lambda members, in_series: parts.merged(members, in_series)[0])
    return Reduction(circuit, np.array(parts.merges, np.int64).reshape(-1, 3))


class _Parts:
    def __init__(self, components: int) -> None:
        self.count = components
        self.merges: list[tuple[bool, int, int]] = []

    def merged(self, members: list[int], in_series: bool) -> list[int]:
        """One part for all of these, or none for none."""
        for member in members[1:]:
            self.merges.append((in_series, members[0], member))
            members[0] = self.count
            self.count += 1
        return members[:1]


@dataclass(slots=True)
class _Link:
    tail: int
    head: int
    is_directed: bool
    own: list[int]  # At most one part, which stands nowhere else.
    shared: frozenset[int]

    def leads_from(self, node: int) -> bool:
        return not self.is_directed or self.tail == node


class _GraphReducer:
    def __init__(self, logic: GraphLogic, parts: _Parts) -> None:
        self._logic, self._parts = logic, parts
        self._around: dict[int, dict[int, list[_Link]]] = {}
        ends, edges = logic.node_needs, useful_edges(logic)
        needs = [
            {*logic.edge_needs[edge], *ends[logic.sources[edge]], *ends[logic.targets[edge]]}
            for edge in edges
        ]
        self._vital = frozenset(chain(*(ends[terminal] for terminal in logic.terminals)))
        self._places = Counter(chain(*needs))
        for edge, own in zip(edges, needs, strict=True):
            self._add(logic.sources[edge], logic.targets[edge], logic.directed[edge], [], own)

    def reduced(self) -> Logic:
        logic, terminals = self._logic, set(self._logic.terminals)
        if len(terminals) == 1:
            vital = tuple(self._vital)
            return CircuitLogic(logic.component_count, (len(vital),), (vital,))
        if not self._around:
            return CircuitLogic(logic.component_count, (1,), ((),))
        waiting = list(self._around)
        while waiting:
            if (middle := waiting.pop()) not in terminals:
                waiting += self._bypass(middle)
        links = [
            link
            for node, around in self._around.items()
            for other, between in around.items()
            if node < other
            for link in between
        ]
        number = {node: index for index, node in enumerate(self._around)}
        return GraphLogic(
            component_count=self._parts.count,
            terminals=tuple(number[terminal] for terminal in logic.terminals),
            node_needs=tuple(logic.node_needs[n] if n in terminals else () for n in number),
            sources=tuple(number[link.tail] for link in links),
            targets=tuple(number[link.head] for link in links),
            directed=tuple(link.is_directed for link in links),
            edge_needs=tuple((*link.own, *sorted(link.shared)) for link in links),
        )

    def _add(
        self, tail: int, head: int, is_directed: bool, own: list[int], needs: set[int]
    ) -> None:
        needs -= self._vital  # Without those the system fails anyway.
        alone = sorted(each for each in needs if self._places[each] == 1)
        own, shared = self._parts.merged(own + alone, True), frozenset(needs.difference(alone))
        between = self._around.setdefault(tail, {}).setdefault(head, [])
        self._around.setdefault(head, {})[tail] = between
        for index, twin in enumerate(between[:_TWINS_TRIED]):
            if (twin.is_directed, twin.shared) == (is_directed, shared) and twin.leads_from(tail):
                del between[index]
                self._places.subtract(shared)
                either = self._parts.merged(own + twin.own, False) if own and twin.own else []
                return self._add(tail, head, is_directed, either, set(shared))
        between.append(_Link(tail, head, is_directed, own, shared))
        return None

    def _bypass(self, middle: int) -> list[int]:
        """Join the two edges of a node that has no others. Returns the nodes to look at again."""
        around = self._around.get(middle, {})
        if len(around) != 2 or any(len(between) > 1 for between in around.values()):
            return []
        (near, [first]), (far, [second]) = around.items()
        if not (first.leads_from(near) and second.leads_from(middle)):
            near, first, far, second = far, second, near, first
        if not (first.leads_from(near) and second.leads_from(middle)):
            return []
        del self._around[middle], self._around[near][middle], self._around[far][middle]
        self._places.subtract(first.shared & second.shared)
        is_directed = first.is_directed or second.is_directed
        self._add(near, far, is_directed, first.own + second.own, {*first.shared, *second.shared})
        return [near, far]


def _reduced_circuit(logic: CircuitLogic, parts: _Parts) -> CircuitLogic:
    count, places = logic.component_count, Counter(chain(*logic.inputs))
    # A signal is a component or a part, or ~j for gate j of the new circuit.
    signals, is_alone = list(range(count)), [places[each] == 1 for each in range(count)]
    gates: list[tuple[int, list[int]]] = []
    for gate, (needed, inputs) in enumerate(zip(logic.needed, logic.inputs, strict=True)):
        kept = [signals[each] for each in inputs]
        if inputs and needed in (1, len(inputs)):
            own = parts.merged([signals[each] for each in inputs if is_alone[each]], needed > 1)
            kept = own + [signals[each] for each in inputs if not is_alone[each]]
            needed = min(needed, len(kept))
            if len(kept) == len(own) and gate < len(logic.inputs) - 1:
                signals.append(own[0])
                is_alone.append(places[count + gate] == 1)
                continue
        signals.append(~len(gates))
        is_alone.append(False)
        gates.append((needed, kept))
    return CircuitLogic(
        parts.count,
        tuple(needed for needed, _ in gates),
        tuple(tuple(e if e >= 0 else parts.count + ~e for e in inputs) for _, inputs in gates),
    )
