"""Minimal paths that share no component, and likewise cuts: the bounds of Fishman's method."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np

from reliacore.cache import structure_cache
from reliacore.exact.sweep.partial_diagram import Bounds
from reliacore.kernel import Array
from reliacore.logs import log_of, log_of_complement
from reliacore.model.logic import Logic
from reliacore.sampling.structure import cuts as find
from reliacore.sampling.structure.flat import Flat, flat_of
from reliacore.sampling.structure.partial import (
    DOWN,
    OPEN,
    UP,
    all_open,
    minimise,
    scratch_for,
    spread,
)

# The search for more sets stops after this much work. Fewer sets only loosen the bounds.
_EFFORT = 400_000_000
_ROUNDING = 1e-13


@dataclass(frozen=True)
class DisjointSets:
    paths: tuple[Array, ...]
    cuts: tuple[Array, ...]

    @property
    def nbytes(self) -> int:
        return sum(100 + members.nbytes for members in self.paths + self.cuts)

    def bounds(self, p: Array, q: Array) -> "SetBounds":
        """The bounds for one vector of probabilities, or for each row of a matrix."""
        log_no_path = log_none_complete(self.paths, p, q)
        log_no_cut = log_none_complete(self.cuts, q, p)
        return SetBounds(
            q_min=0.0 - np.expm1(log_no_cut),
            q_max=np.exp(log_no_path),
            h_min=0.0 - np.expm1(log_no_path),
            h_max=np.exp(log_no_cut),
        )

    def proved_bounds(self, p: Array, q: Array) -> Bounds:
        """The same, widened by more than their logarithms can have lost in rounding."""
        found, margin = self.bounds(p, q), 1e-12 * (len(p) + 1)
        pairs = ((found.q_min, found.q_max), (found.h_min, found.h_max))
        (low, high), (h_low, h_high) = (
            (
                max(float(low) * (1 - margin) - 1e-305, 0),
                min(float(high) * (1 + margin) + 1e-305, 1),
            )
            for low, high in pairs
        )
        return Bounds(float(low), float(high), float(h_low), float(h_high), is_exact=False)


@dataclass(frozen=True)
class SetBounds:
    q_min: Array
    q_max: Array
    h_min: Array
    h_max: Array

    def __getitem__(self, rows: slice) -> "SetBounds":
        return SetBounds(self.q_min[rows], self.q_max[rows], self.h_min[rows], self.h_max[rows])

    @property
    def gap(self) -> Array:
        """Q_max - Q_min, from the pair that is smaller. Rounding noise counts as 0."""
        scale = np.minimum(self.q_max, self.h_max)
        gap = np.where(self.q_max <= self.h_max, self.q_max - self.q_min, self.h_max - self.h_min)
        return np.where(gap > _ROUNDING * scale, gap, 0.0)

    def distances(self, h: Array | float, q: Array | float) -> tuple[Array, Array]:
        """Q_max - Q and Q - Q_min, given the exact h and Q. Rounding noise counts as 0."""
        above = np.where(q <= h, self.q_max - q, h - self.h_min)
        below = np.where(q <= h, q - self.q_min, self.h_max - h)
        noise = _ROUNDING * np.minimum(h, q)
        return np.where(above > noise, above, 0.0), np.where(below > noise, below, 0.0)


def log_none_complete(sets: tuple[Array, ...], chance: Array, complement: Array) -> Array:
    """ln P(no set has all its members), where each member comes with its own chance."""
    logs = log_of(chance, complement)
    each = np.array([logs[..., members].sum(axis=-1) for members in sets])
    return log_of_complement(each).sum(axis=0) + np.zeros(chance.shape[:-1])


def disjoint_sets_of(logic: Logic, effort: int = _EFFORT) -> DisjointSets:
    def build() -> DisjointSets:
        flat = flat_of(logic)
        return DisjointSets(*(_Search(flat, is_path, effort).run() for is_path in (True, False)))

    return structure_cache.get((logic.digest, "disjoint sets", effort), build)


class _Search:
    """Greedy: find a set, make it minimal, take its members out of play, and look again."""

    def __init__(self, flat: Flat, is_path: bool, effort: int) -> None:
        self.flat, self.is_path, self.effort = flat, is_path, effort
        self.states, self.scratch = all_open(flat), scratch_for(flat)
        self.members = np.zeros(flat.size + 2, np.int32)
        self.weights = find.both_weightings(flat, np.ones(flat.size + 2))

    def run(self) -> tuple[Array, ...]:
        found: list[Array] = []
        effort = 0
        has_shortcuts = not self.is_path or (self.flat.components == self.flat.size).any()
        may_have_spares = self.flat.has_repeats or (self.flat.is_graph and has_shortcuts)
        for count in self._paths() if self.is_path else self._cuts():
            if may_have_spares and count * self.flat.extent < self.effort:
                effort += count * self.flat.extent
                arguments = (self.members, count, self.is_path, self.scratch)
                count = minimise(self.flat, self.states, *arguments)
            found.append(np.sort(self.members[:count]))
            self.states[found[-1]] = DOWN if self.is_path else UP
            effort += 4 * self.flat.extent
            if count == 0 or effort > self.effort:
                break
        return tuple(found)

    def _cuts(self) -> Iterator[int]:
        """In a graph, breadth-first layers, peeled from each terminal in turn."""
        flat, states = self.flat, self.states
        finders: list[Callable[..., int]] = [
            partial(find.likeliest_cut, flat, states, self.weights)
        ]
        if flat.is_graph:
            if flat.has_repeats:  # Such as a common cause, which layers would miss.
                while 0 <= (count := finders[0](self.members, self.scratch)) <= 1:
                    yield count
            ends = [0, *flat.targets.tolist()]
            finders = [partial(find.cut_around, flat, states, end) for end in ends]
        while finders:
            for finder in list(finders):
                if (count := finder(self.members, self.scratch)) == find.NO_CUT:
                    finders.remove(finder)
                else:
                    yield count

    def _paths(self) -> Iterator[int]:
        flat = self.flat
        if not flat.is_graph:
            arguments = (flat, self.states, self.weights[0], True, self.members, self.scratch)
            yield from iter(lambda: find.cheapest_set(*arguments), find.NO_CUT)
            return
        if len(flat.targets) == 1:
            along_flow = self._unit_flow()
            yield from iter(lambda: self._shortest_tree(along_flow), find.NO_CUT)
        yield from iter(lambda: self._shortest_tree(flat), find.NO_CUT)

    def _unit_flow(self) -> Flat:
        """The graph without the arcs that a largest unit flow leaves unused."""
        flat, most = self.flat, float(1 + self.effort // self.flat.extent // 4)
        find.push_flow(flat, self.states, self.weights[0], int(flat.targets[0]), most, self.scratch)
        is_used = (self.scratch.amounts[: len(flat.heads)] < 0.5) | (flat.components == flat.size)
        components = np.where(is_used, flat.components, flat.size + 1).astype(np.int32)
        return flat._replace(components=components)

    def _shortest_tree(self, flat: Flat) -> int:
        spread(flat, self.states, 0, True, False, self.scratch)
        if not self.scratch.marked[flat.targets].all():
            return find.NO_CUT
        arcs: set[int] = set()
        for node in flat.targets.tolist():
            while node != 0 and (arc := int(self.scratch.came_by[node])) not in arcs:
                arcs.add(arc)
                node = flat.heads[flat.twins[arc]]
        components = np.unique(flat.components[list(arcs)])
        components = components[self.states[components] == OPEN]
        self.members[: len(components)] = components
        return len(components)
