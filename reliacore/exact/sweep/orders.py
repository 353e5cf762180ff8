"""Orders in which a reduced system might be swept. Narrow passes then judge between them."""

from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass
from functools import partial
from itertools import chain

import numpy as np

from reliacore.budget import report_progress
from reliacore.cache import structure_cache
from reliacore.exact.building.circuit_orders import banded_order, written_order
from reliacore.exact.building.ordering import BeamSearch, edges_along, sorted_by_surroundings
from reliacore.exact.building.simplify import Skeleton, skeleton_of
from reliacore.exact.sweep.gates import gate_program
from reliacore.exact.sweep.graph_program import GraphPrograms
from reliacore.exact.sweep.program import Program
from reliacore.model.logic import GraphLogic, Logic

_BEAMS = (8, 20, 40, 80, 160, 320, 640)
_WIDEST = 400
_FEW_EDGES = 10  # Any order will do.
_PROGRAM_NANOSECONDS = 3_000  # For each edge.
_LONGEST_SEARCH = 1e9  # One search cannot be cancelled.


@dataclass(frozen=True)
class _Programs:
    each: list[Program]

    @property
    def nbytes(self) -> int:
        return sum(program.nbytes for program in self.each)


def programs_of(logic: Logic, nanoseconds: float) -> list[Program]:
    """More effort adds the orders of wider beams, from the starts that did best so far."""
    if not isinstance(logic, GraphLogic):
        ways = [written_order] + [banded_order] * (len(logic.inputs) > 2)
        return _kept(logic, "gates", lambda: [gate_program(logic, way(logic)) for way in ways])
    if len(logic.sources) <= _FEW_EDGES:
        return _along(logic, "as listed", lambda: [list(range(len(logic.sources)))])
    search = structure_cache.get((logic.digest, "beam search"), lambda: _search(logic))

    def found_from(starts: list[int], beam: int) -> dict[int, list[Program]]:
        return {
            start: _along(logic, (start, beam), partial(search.orders, start, beam, _WIDEST))
            for start in starts
        }

    found = found_from(search.starts, 1)
    programs = [*chain(*found.values()), *_along(logic, "simple", lambda: _simple(search, logic))]
    # A longer search cannot pay where even the exact sweep is quick.
    exact = min((3 * len(each.parts) * 3.0 ** min(each.slots, 40) for each in programs), default=0)
    left, slots = min(nanoseconds, exact), min((each.slots for each in programs), default=0)
    for share, most_starts in ((0.4, len(found)), (1, 2)):
        starts = sorted(filter(found.get, found), key=lambda start: found[start][0].slots)
        starts = starts[:most_starts]
        limit = min(share * left / max(len(starts), 1), _LONGEST_SEARCH)
        if beams := [beam for beam in _BEAMS if _search_nanoseconds(logic, beam, slots) <= limit]:
            found = found_from(starts, beams[-1])
            programs += chain(*found.values())
            left -= len(starts) * _search_nanoseconds(logic, beams[-1], slots)
    return list({id(program): program for program in programs}.values())


def _search_nanoseconds(logic: GraphLogic, beam: int, slots: int) -> float:
    """For each node, each entry of the beam tries the arcs out of its frontier."""
    nodes, edges = len(logic.node_needs), len(logic.sources)
    return beam * (600 * nodes + 20 * slots * edges) + edges * _PROGRAM_NANOSECONDS


def _kept(logic: Logic, name: Hashable, build: Callable[[], list[Program]]) -> list[Program]:
    return structure_cache.get((logic.digest, "programs", name), lambda: _Programs(build())).each


def _along(logic: GraphLogic, name: Hashable, find: Callable[[], list[list[int]]]) -> list[Program]:
    def build() -> list[Program]:
        report_progress(0)
        maker = structure_cache.get((logic.digest, "programs"), lambda: GraphPrograms(logic))
        return [each for order in find() if (each := maker.along(np.array(order))) is not None]

    return _kept(logic, name, build)


def _search(logic: GraphLogic) -> BeamSearch:
    edges = sorted_by_surroundings(logic, list(range(len(logic.sources))))
    return BeamSearch(skeleton_of(logic, edges, merge_series=True), logic.terminals)


def _simple(search: BeamSearch, logic: GraphLogic) -> list[list[int]]:
    skeleton, ends = search.skeleton, logic.terminals
    across = _across_the_cuts(skeleton, *ends) if len(ends) == 2 else []
    return [
        edges_along(skeleton, nodes) for nodes in ([*_spread(skeleton, ends[:1])], across) if nodes
    ]


def _spread(skeleton: Skeleton, starts: Iterable[int], stops: Iterable[int] = ()) -> dict[int, int]:
    """Nodes in breadth-first order, each with the one before it. No way leads on from a stop."""
    before = {start: start for start in starts}
    queue, stops = list(before), set(stops)
    for node in queue:
        for other in () if node in stops else skeleton[node]:
            if other not in before:
                before[other] = node
                queue.append(other)
    return before


def _way_back(before: dict[int, int], node: int) -> list[int]:
    way = [node]
    while before[way[-1]] != way[-1]:
        way.append(before[way[-1]])
    return way


def _across_the_cuts(skeleton: Skeleton, source: int, target: int) -> list[int]:
    """Away from an outermost path between the terminals, which then stay on the frontier. Where
    the likeliest cuts are long, states that have not yet failed on them drop out early."""
    ends = (source, target)
    path = _way_back(_spread(skeleton, [source]), target)[::-1]
    for _ in range(2):
        outermost = next(reversed(_spread(skeleton, path, ends)))
        sides = [_spread(skeleton, [end], [other]) for end, other in (ends, ends[::-1])]
        if any(outermost not in side for side in sides):
            return []
        path = _way_back(sides[0], outermost)[::-1] + _way_back(sides[1], outermost)
    nodes = _spread(skeleton, path, ends)
    return list(_spread(skeleton, nodes))
