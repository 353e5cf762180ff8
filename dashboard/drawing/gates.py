"""The probabilities that stand beside the gates of a fault tree."""

import time
from contextlib import suppress
from typing import Any

import reliacore as rc

_NODES, _SECONDS = 2_000_000, 3.0
_MOST_GATES = 5_000
_MOST_FOLLOWED, _FOLLOWED_NODES = 60, 20_000  # For a browser to evaluate at every frame.


class _TooSlow(Exception):
    """No ``rc.TooLargeError``, which the library would remember for everyone."""


def chances_of(system: rc.System) -> dict[str, float] | None:
    """None if a page would have to wait long."""
    deadline = time.monotonic() + _SECONDS

    def give_up_late(_: float) -> None:
        if time.monotonic() > deadline:
            raise _TooSlow

    with suppress(rc.TooLargeError, _TooSlow), rc.budget(_NODES, on_progress=give_up_late):
        system = rc.fault_tree(system)
        if len(_tree_of(system).gates) <= _MOST_GATES:
            return rc.gate_probabilities(system)
    return None


def gate_decisions(system: rc.System) -> list[tuple[str, dict[str, Any]]] | None:
    """Each gate of a small tree with its decision diagram, which holds for any probabilities."""
    with suppress(rc.TooLargeError), rc.budget(_FOLLOWED_NODES):
        tree = _tree_of(rc.fault_tree(system))
        if len(tree.gates) > _MOST_FOLLOWED:
            return None
        below: dict[str, dict[str, rc.Gate]] = {}
        found, nodes = [], 0
        for name in tree.bottom_up:
            below[name] = {name: tree.gates[name]}
            for each in tree.gates[name].inputs:
                below[name] |= below.get(each, {})
            diagram = rc.decision_diagram(system.replace(structure=rc.FaultTree(name, below[name])))
            if (nodes := nodes + sum(map(len, diagram["levels"])) // 2) > _FOLLOWED_NODES:
                return None
            found.append((name, diagram))
        return found
    return None


def _tree_of(system: rc.System) -> rc.FaultTree:
    assert isinstance(system.structure, rc.FaultTree)
    return system.structure
