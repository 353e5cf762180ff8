"""Fussell-Vesely importance between bounds, for when its exact diagrams are too dear.

Call A the event that the rest of some minimal cut that holds i has failed. Birnbaum's measure
bounds its probability from both sides (see ``measures_between``). Where the diagram of the cuts is
at hand, one pass over it gives a better upper bound. Then, for the components whose bounds are
widest, the likelier cuts are taken exactly, and the others add at most their sum.
"""

from contextlib import suppress
from typing import TYPE_CHECKING

import numpy as np

from reliacore.budget import budget, node_budget, report_progress
from reliacore.errors import TooLargeError
from reliacore.exact.diagram import FIRST, Diagram
from reliacore.exact.minimal_sets import EMPTY_SET, NO_SET, family_of
from reliacore.exact.pivots import pivots_of
from reliacore.exact.reduction import exact_reduction
from reliacore.exact.store import Store
from reliacore.kernels.declare import Array, inlined, kernel
from reliacore.measures.bracket import bracket
from reliacore.measures.fussell_vesely import (
    fussell_vesely,
    given_failed,
    shares_of,
    some_cut_failed,
)
from reliacore.measures.importance import by_component
from reliacore.model.system import System, logic_of, probabilities_of

if TYPE_CHECKING:
    import pandas as pd

_EXACT_NODES, _CUT_NODES, _EVENT_NODES = 700_000, 3_000_000, 400_000
_BRACKET_WIDTH = 1000
_NANOSECONDS = 1e9
_ROUNDING = 1e-10
_CLOSE = 1e-7  # Of Q.


def fussell_vesely_bounds(system: System) -> "pd.DataFrame":
    """A proved ``low`` and ``high`` bound on each component's Fussell-Vesely measure, in a second
    or two. They are equal where ``fussell_vesely`` is that quick. No system is too large.

    Examples
    --------
    >>> import reliacore as rc
    >>> rc.fussell_vesely_bounds(rc.load_sample("bridge")).loc["3"].round(4).tolist()
    [0.0925, 0.0925]
    """
    with suppress(TooLargeError), budget(min(_EXACT_NODES, node_budget())):
        exact = fussell_vesely(system).to_numpy()
        return by_component(system, low=exact, high=exact)
    with suppress(TooLargeError), budget(min(_CUT_NODES, node_budget())):
        return from_the_cuts(system)
    return bracket(system, _BRACKET_WIDTH).importance["fussell_vesely"]


def from_the_cuts(system: System) -> "pd.DataFrame":
    reduction = exact_reduction(logic_of(system))
    logic, (p, q) = reduction.logic, reduction.chances(*probabilities_of(system))
    cuts, pivots = family_of(logic, "cuts"), pivots_of(logic, p[:-1], q[:-1])
    parts, unreliability = cuts.variables, float(pivots.q[0])
    fails = np.ascontiguousarray(q[parts])
    low, high = np.zeros((2, len(p)))
    # A Birnbaum measure of a large diagram is a difference, and may have lost this much.
    birnbaum = np.maximum(pivots.birnbaum[0] - 1e-13 * pivots.q_failed[0], 0)
    low[parts] = (birnbaum / np.maximum(pivots.h_working[0], 5e-324))[parts]
    high[parts] = np.minimum(_unions(cuts.children, cuts.starts, fails), pivots.q_failed[0, parts])

    slack, spent = np.full(len(parts), 1e-2), 0.0
    while spent < _NANOSECONDS and len(parts):
        report_progress(spent / _NANOSECONDS)
        gaps = (fails * (high - low)[parts]) * (slack > 0)
        level = int(gaps.argmax())
        if gaps[level] <= _CLOSE * unreliability:
            break
        part, kept = parts[level], cuts.children.copy()
        least = slack[level] * (high[part] - low[part])
        left_out = _prune(kept, cuts.starts, fails, level, least)
        spent += 20 * cuts.size + 25_000 * len(parts)
        try:
            with budget(min(_EVENT_NODES, node_budget())):
                store, likelier = Store(len(parts)), Diagram(parts, cuts.starts, kept, cuts.root)
                event = store.diagram(some_cut_failed(store, _reached(likelier), level), parts)
            found = given_failed(event, part, p, q)
            low[part] = max(low[part], found)
            # The others matter only while none of the likelier ones has failed.
            high[part] = min(high[part], found + (1 - found) * left_out)
            slack[level] /= 10
        except TooLargeError:
            slack[level] = 0
        spent += 60 * store.steps
    ends = (low * (1 - _ROUNDING), high * (1 + _ROUNDING))
    low, high = (shares_of(reduction, each, q, unreliability) for each in ends)
    return by_component(system, low=low, high=high)


def _reached(family: Diagram) -> Diagram:
    """Without the nodes to which no arc leads."""
    is_reached, levels = np.ones(1, np.bool_), []
    for level in range(len(family.variables)):
        rows = family.level(level)[is_reached[: len(family.level(level))]]
        is_reached = np.zeros(family.width, np.bool_)
        is_reached[rows] = True
        numbers = np.append(np.arange(FIRST), FIRST - 1 + np.cumsum(is_reached[FIRST:]))
        levels.append(numbers[rows])
        is_reached = is_reached[FIRST:]
    starts = np.cumsum([0, *map(len, levels)])
    return Diagram(family.variables, starts, np.concatenate(levels), family.root)


@inlined
def _onward(values: Array, start: int, child: int, if_complete: float) -> float:
    if child < FIRST:
        return if_complete if child == EMPTY_SET else 0.0
    return values[start + child - FIRST]


@kernel
def _unions(children: Array, starts: Array, fails: Array) -> Array:
    """By level, an upper bound on P(A). At each node the cuts without its component and those
    with it are taken as independent; being associated, they overlap more than that."""
    levels = len(starts) - 1
    whole, own, bounds = np.empty(len(children)), np.empty(len(children)), np.zeros(levels)
    for required in range(levels - 1, -1, -1):
        for node in range(starts[required], starts[required + 1]):
            absent = _onward(whole, starts[required + 1], children[node, 0], 1.0)
            own[node] = _onward(whole, starts[required + 1], children[node, 1], 1.0)
            whole[node] = absent + (1 - absent) * fails[required] * own[node]
        for level in range(required - 1, -1, -1):
            for node in range(starts[level], starts[level + 1]):
                absent = _onward(own, starts[level + 1], children[node, 0], 0.0)
                present = _onward(own, starts[level + 1], children[node, 1], 0.0)
                own[node] = absent + (1 - absent) * fails[level] * present
        bounds[required] = own[0]
    return bounds


@kernel
def _prune(children: Array, starts: Array, fails: Array, required: int, least: float) -> float:
    """Keep the cuts that hold the required level. Cut off each arc whose cuts' probabilities sum
    to less than ``least``, and return the sum of what is cut off."""
    sums, arrivals, left_out = np.empty(len(children)), np.zeros(len(children)), 0.0
    for level in range(len(starts) - 2, -1, -1):
        complete, weight = 1.0 * (level >= required), 1.0 if level == required else fails[level]
        for node in range(starts[level], starts[level + 1]):
            if level == required:
                children[node, 0] = NO_SET
            sums[node] = _onward(sums, starts[level + 1], children[node, 0], complete)
            sums[node] += weight * _onward(sums, starts[level + 1], children[node, 1], complete)
    arrivals[0] = 1.0
    for level in range(len(starts) - 1):
        complete, weight = 1.0 * (level >= required), 1.0 if level == required else fails[level]
        for node in range(starts[level], starts[level + 1]):
            for side in range(2):
                child, arrival = children[node, side], arrivals[node] * (weight if side else 1.0)
                through = arrival * _onward(sums, starts[level + 1], child, complete)
                if through < least:
                    children[node, side], left_out = NO_SET, left_out + through
                elif child >= FIRST:
                    arrivals[starts[level + 1] + child - FIRST] += arrival
    return left_out
