"""The little that estimators ask of a structure, and how a graph and a circuit each answer it.

Kernels get the ``flat`` arrays, and ask them through ``find_failures``, ``works_if`` and the cut
rules. Nothing outside this folder needs to know which kind it has.
"""

import math
from collections import deque
from collections.abc import Iterator
from functools import partial
from typing import Protocol

import numpy as np

from reliacore.kernels.declare import Array, kernel
from reliacore.model.logic import GraphLogic, Logic
from reliacore.sampling.structure import cuts as find
from reliacore.sampling.structure.cuts import NO_CUT
from reliacore.sampling.structure.flat import Flat, flat_of
from reliacore.sampling.structure.flows import push_flow
from reliacore.sampling.structure.partial import OPEN, all_open, scratch_for, spread


class Search:
    """A partly decided system, with room for one set of its components."""

    def __init__(self, flat: Flat, effort: int = 0) -> None:
        self.states, self.scratch, self.effort = all_open(flat), scratch_for(flat), effort
        self.members = np.zeros(flat.size + 2, np.int32)
        self.weights = find.both_weightings(flat, np.ones(flat.size + 2))


class Structure(Protocol):
    flat: Flat
    cut_rules: tuple[str, ...]  # The ways in which it can find a cut, the quickest first.

    def paths(self, search: Search) -> Iterator[int]:
        """Put one short path after another among the members, and yield its length. The caller
        takes each out of play in the search's states."""

    def cuts(self, search: Search) -> Iterator[int]:
        """Likewise."""

    def finds_minimal(self, *, is_path: bool) -> bool:
        """Whether those sets never have a member to spare."""

    def least_size(self, *, is_path: bool) -> int:
        """No set is smaller than this."""

    def around(self, components: Array) -> Array:
        """These components, and those that share a node or a gate with one."""


def structure_of(logic: Logic) -> Structure:
    return (_Graph if isinstance(logic, GraphLogic) else _Circuit)(flat_of(logic))


class _Circuit:
    cut_rules: tuple[str, ...] = ("likeliest", "ordered")

    def __init__(self, flat: Flat) -> None:
        self.flat = flat

    def paths(self, search: Search) -> Iterator[int]:
        given = (search.states, search.weights[0], True, search.members, search.scratch)
        return iter(lambda: find.cheapest_set(self.flat, *given), NO_CUT)

    def cuts(self, search: Search) -> Iterator[int]:
        given = (search.states, search.weights, search.members, search.scratch)
        return iter(lambda: find.likeliest_cut(self.flat, *given), NO_CUT)

    def finds_minimal(self, *, is_path: bool) -> bool:
        return not self.flat.has_repeats

    def least_size(self, *, is_path: bool) -> int:
        flat, search = self.flat, Search(self.flat)
        shared_out = search.weights[1]
        find.cheapest_set(flat, search.states, shared_out, is_path, search.members, search.scratch)
        return math.ceil(search.scratch.amounts[flat.size + 1 + len(flat.needed)] - 1e-6)

    def around(self, components: Array) -> Array:
        return _grouped_with(self.flat, self.flat.inputs, components)


class _Graph:
    cut_rules: tuple[str, ...] = ("source", "likeliest", "ordered")

    def __init__(self, flat: Flat) -> None:
        self.flat = flat

    def paths(self, search: Search) -> Iterator[int]:
        if len(self.flat.targets) == 1:
            yield from iter(partial(_shortest_tree, self._unit_flow(search), search), NO_CUT)
        yield from iter(partial(_shortest_tree, self.flat, search), NO_CUT)

    def cuts(self, search: Search) -> Iterator[int]:
        """Breadth-first layers, peeled from each terminal in turn."""
        flat, states, room = self.flat, search.states, (search.members, search.scratch)
        if flat.has_repeats:  # Such as a common cause, which layers would miss.
            while 0 <= (count := find.likeliest_cut(flat, states, search.weights, *room)) <= 1:
                yield count
        ends, in_vain = deque([0, *flat.targets.tolist()]), 0
        while ends and in_vain * flat.extent <= search.effort:
            if (count := find.cut_around(flat, states, end := ends.popleft(), *room)) == NO_CUT:
                in_vain += 1
            else:
                ends.append(end)
                yield count

    def finds_minimal(self, *, is_path: bool) -> bool:
        has_perfect_arcs = (self.flat.components == self.flat.size).any()
        return is_path and not has_perfect_arcs and not self.flat.has_repeats

    def least_size(self, *, is_path: bool) -> int:
        return 0

    def around(self, components: Array) -> Array:
        flat = self.flat  # A one-way arc also belongs to its head, through its twin.
        return _grouped_with(
            flat, np.minimum(flat.components, flat.components[flat.twins]), components
        )

    def _unit_flow(self, search: Search) -> Flat:
        """The graph without the arcs that a largest unit flow leaves unused."""
        flat, scratch = self.flat, search.scratch
        target, most = int(flat.targets[0]), float(1 + search.effort // flat.extent // 4)
        push_flow(flat, search.states, search.weights[0], target, most, scratch)
        is_used = (scratch.amounts[: len(flat.heads)] < 0.5) | (flat.components == flat.size)
        components = np.where(is_used, flat.components, flat.size + 1).astype(np.int32)
        return flat._replace(components=components)


@kernel
def _grouped_with(flat: Flat, members: Array, components: Array) -> Array:
    is_given, is_near = np.zeros(flat.size, np.bool_), np.zeros(flat.size, np.bool_)
    for component in components:
        is_given[component] = is_near[component] = True
    for group in range(len(flat.offsets) - 1):
        own, touches = members[flat.offsets[group] : flat.offsets[group + 1]], False
        for member in own:
            touches |= member < flat.size and is_given[member]
        for member in own:
            if touches and member < flat.size:
                is_near[member] = True
    return np.flatnonzero(is_near)


def _shortest_tree(flat: Flat, search: Search) -> int:
    spread(flat, search.states, 0, True, False, search.scratch)
    if not search.scratch.marked[flat.targets].all():
        return NO_CUT
    arcs: set[int] = set()
    for node in flat.targets.tolist():
        while node != 0 and (arc := int(search.scratch.came_by[node])) not in arcs:
            arcs.add(arc)
            node = flat.heads[flat.twins[arc]]
    components = np.unique(flat.components[list(arcs)])
    components = components[search.states[components] == OPEN]
    search.members[: len(components)] = components
    return len(components)
