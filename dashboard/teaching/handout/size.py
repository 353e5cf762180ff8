"""How large a system a handout can hold."""

from typing import Any, NoReturn

import numpy as np

import reliacore as rc

MOST_COMPONENTS = 300
MOST_NODES = 150_000
MOST_PAIRS = 1_000_000
_BUILDING_NODES = 2_000_000  # A diagram is larger while it is built than when it is done.


def checked_decisions(system: rc.System) -> dict[str, Any]:
    """The system's decision diagram, or a refusal that says what is too large."""
    if (count := len(system.components)) > MOST_COMPONENTS:
        _refuse(f"up to {MOST_COMPONENTS} components, and this system has {count:,}")
    limit = f"a decision diagram of up to {MOST_NODES:,} nodes"
    try:
        with rc.budget(_BUILDING_NODES):
            decisions = rc.decision_diagram(system)
    except rc.TooLargeError:
        _refuse(f"{limit}, and this system needs far more")
    if (nodes := sum(map(len, decisions["levels"])) // 2) > MOST_NODES:
        _refuse(f"{limit}, and this system's has {nodes:,}")
    if _has_too_many_pairs(decisions["levels"]):
        _refuse(f"up to {MOST_PAIRS:,} diagram nodes for importance, and this system needs more")
    return decisions


def _refuse(limit: str) -> NoReturn:
    raise rc.TooLargeError(
        f"A handout computes in the reader's browser, so it holds {limit}. "
        "Hand out a part of the system, or share a link to it instead."
    ) from None


def _has_too_many_pairs(levels: list[list[int]]) -> bool:
    """Counts the nodes of evaluator.js's second diagram, so that no reader meets the limit."""
    pairs, count = np.empty((0, 2), np.int64), 0
    for level in levels:
        children = np.array([0, 0, 1, 1, *level], np.int64).reshape(-1, 2)
        low, high = np.vstack([children, children[pairs, 0], children[pairs, 1]]).T
        is_open = (low != high) & (low != 1) & (high != 0) & ((low != 0) | (high != 1))
        pairs = np.column_stack(np.divmod(np.unique((low << 32 | high)[is_open]), 1 << 32))
        if (count := count + len(pairs)) > MOST_PAIRS:
            return True
    return False
