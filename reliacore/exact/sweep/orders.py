"""Orders in which a reduced system might be swept. Narrow passes then judge between them."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np

from reliacore.budget import report_progress
from reliacore.cache import structure_cache
from reliacore.exact.circuits import banded_order, written_order
from reliacore.exact.ordering import beam_orders, edges_along, sorted_by_surroundings
from reliacore.exact.simplify import Skeleton, skeleton_of
from reliacore.exact.sweep.gates import gate_program
from reliacore.exact.sweep.graph_program import GraphPrograms
from reliacore.exact.sweep.program import Program
from reliacore.model.logic import GraphLogic, Logic

BEAMS = (1, 8, 40, 160, 500)
_WIDEST = 400
_FEW_EDGES = 10  # Any order will do.
_BEAM_NANOSECONDS = 7_000  # For each node and each entry of the beam, from all the starts.
_LONGEST_SEARCH = 4e9  # A search from one start cannot be cancelled.


@dataclass(frozen=True)
class _Programs:
    each: list[Program]

    @property
    def nbytes(self) -> int:
        return sum(program.nbytes for program in self.each)


def search_nanoseconds(logic: Logic, beam: int) -> float:
    """A guess at what ``programs_of`` takes; infinite where it is not worth trying."""
    if not isinstance(logic, GraphLogic) or len(logic.sources) <= _FEW_EDGES:
        return 0.0 if beam == BEAMS[0] else np.inf
    nanoseconds = beam * len(logic.node_needs) * _BEAM_NANOSECONDS + 15_000 * len(logic.sources)
    return nanoseconds if nanoseconds < _LONGEST_SEARCH or beam == BEAMS[0] else np.inf


def programs_of(logic: Logic, beam: int) -> list[Program]:
    return structure_cache.get((logic.digest, "programs", beam), partial(_build, logic, beam)).each


def _build(logic: Logic, beam: int) -> _Programs:
    if not isinstance(logic, GraphLogic):
        ways = [written_order] + [banded_order] * (len(logic.inputs) > 2)
        return _Programs([gate_program(logic, order_of(logic)) for order_of in ways])
    programs, found = GraphPrograms(logic), []
    for order in _edge_orders(logic, beam):
        report_progress(0)
        found.append(programs.along(np.array(order)))
    return _Programs([program for program in found if program is not None])


def _edge_orders(logic: GraphLogic, beam: int) -> Iterator[list[int]]:
    edges, ends = list(range(len(logic.sources))), logic.terminals
    if len(edges) <= _FEW_EDGES:
        yield edges
        return
    skeleton = skeleton_of(logic, sorted_by_surroundings(logic, edges), merge_series=True)
    for order in beam_orders(skeleton, ends, beam, _WIDEST):
        yield from (order, order[::-1])
    if beam == BEAMS[0]:
        yield edges_along(skeleton, list(_spread(skeleton, ends[:1])))
        if len(ends) == 2 and (across := _across_the_cuts(skeleton, *ends)):
            yield edges_along(skeleton, across)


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
