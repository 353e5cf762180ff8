"""Sweep again and again, each time wider, until the diagram is whole or a limit is met."""

import math

import numpy as np

from reliacore.budget import DEFAULT_NODES, budget, node_budget, report_progress
from reliacore.clocks import wall_time
from reliacore.errors import TooLargeError
from reliacore.exact.building.circuit_orders import FEW_COMPONENTS
from reliacore.exact.building.circuits import compile_circuit
from reliacore.exact.compiler import diagram_of, once_per_structure
from reliacore.exact.reduction import Reduction, exact_reduction
from reliacore.exact.sweep.partial_diagram import PartialDiagram
from reliacore.exact.sweep.passes import Pass, Plan
from reliacore.kernels.declare import Array
from reliacore.model.logic import CircuitLogic, Logic

MOST_NODES = 30_000_000  # Eight bytes each.
_ROOM_BYTES = 150_000_000
_BUDGET_NODE_NANOSECONDS = 100
_FIRST_WIDTH, _WIDER, _WORTH_A_PASS = 256, 12, 1.8


def widest_for(plan: Plan) -> int:
    return max(_ROOM_BYTES // plan.bytes_per_state, 1)


def solved_within(
    logic: Logic, nanoseconds: float, *, afresh: bool = False
) -> PartialDiagram | None:
    """The exact diagram of a large circuit, if that takes about so long at the most. With
    ``afresh``, the outcome depends neither on the caller's budget nor on what was built before."""
    if not isinstance(logic, CircuitLogic) or logic.component_count <= FEW_COMPONENTS:
        return None
    nodes = int(min(1 + nanoseconds / _BUDGET_NODE_NANOSECONDS, DEFAULT_NODES))
    reduction = exact_reduction(logic)
    circuit = reduction.logic
    assert isinstance(circuit, CircuitLogic)
    try:
        with budget(nodes if afresh else min(nodes, node_budget())):
            if afresh:
                diagram = once_per_structure(circuit, str(nodes), lambda: compile_circuit(circuit))
            else:
                diagram = diagram_of(circuit)
    except TooLargeError:
        return None
    return PartialDiagram.whole(diagram, reduction) if diagram.size else None


def widened(
    reduction: Reduction,
    plan: Plan,
    *,
    is_guided: bool,
    width: int | None = None,
    nodes: float = MOST_NODES,
    deadline: float = math.inf,
) -> PartialDiagram:
    """The widest diagram within ``width``, about ``nodes``, and a time on ``wall_time``."""
    levels, widest = len(plan.p), min(width or 2**62, widest_for(plan))
    nodes = min(nodes, MOST_NODES)
    fill, node_seconds = np.ones(levels), 1e-9 * plan.nanoseconds / levels
    latest, diagram = 0, None
    while True:
        limit = min(nodes, 0.9 * (deadline - wall_time()) / node_seconds)
        affordable = max(int(min(limit / fill.sum(), widest)), 1)
        if diagram and (affordable <= latest or affordable < min(_WORTH_A_PASS * latest, widest)):
            return diagram
        # Go straight to the widest, unless a far narrower pass may be whole, or sharpen the guess.
        step = _WIDER * latest or _FIRST_WIDTH
        latest = affordable if affordable < _WIDER * step / 2 else step
        began, sweep = wall_time(), Pass(plan, latest, is_guided=is_guided)
        diagram = _swept(reduction, plan, sweep, fill, deadline)
        sizes = diagram.sizes
        if sweep.is_whole or sweep.width < latest:
            return diagram
        fill = np.append(sizes, np.zeros(levels - len(sizes))) / latest
        if deadline < math.inf and sweep.nodes > 100_000:
            node_seconds = 1.2 * (wall_time() - began) / sweep.nodes


def _swept(
    reduction: Reduction, plan: Plan, sweep: Pass, fill: Array, deadline: float
) -> PartialDiagram:
    """The pass narrows as it goes, if it would not end in time or within its memory."""
    to_come, began, blocks = np.cumsum(fill[::-1])[::-1], wall_time(), []
    for block in sweep.blocks(keeps_diagram=True):
        blocks.append(block)
        report_progress(sweep.level / len(fill))
        if sweep.level < len(fill) and sweep.nodes:
            now = wall_time()
            in_time = (deadline - now) * sweep.nodes / max(now - began, 1e-6)
            left = min(in_time, 1.1 * MOST_NODES - sweep.nodes)
            if left < 0.8 * sweep.width * to_come[sweep.level] or left <= 0:
                sweep.width = max(int(left / max(to_come[sweep.level], 1)), 0)
    return PartialDiagram(reduction, plan.program.parts, tuple(blocks), sweep.is_whole)
