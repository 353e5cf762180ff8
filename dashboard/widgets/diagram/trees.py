"""The system on show as a fault tree, and its gates' probabilities, each worked out only once."""

from contextlib import suppress
from typing import Any

import reliacore as rc
from dashboard.drawing.gates import chances_of
from dashboard.session.state import kept, shape_of, workspace

TREE_NODES = 200_000  # For the minimal cuts of a small network.


class _Compiling(Exception):
    pass


def why_no_tree(system: rc.System) -> str | None:
    return found if isinstance(found := _tree_or_reason(system), str) else None


def as_tree(system: rc.System) -> rc.System:
    if isinstance(tree := _tree_or_reason(system), str):
        raise rc.TooLargeError(tree)
    return system if tree is system.structure else system.replace(structure=tree)


def _tree_or_reason(system: rc.System) -> Any:
    def attempt() -> Any:
        try:
            with rc.budget(TREE_NODES):
                return rc.fault_tree(system).structure
        except rc.TooLargeError as error:
            return f"This system is too large for a fault tree. {error.problem}"

    if isinstance(system.structure, rc.FaultTree):
        return system.structure
    return kept("fault tree", (system.structure, tuple(system.components)), attempt)


def chances_for(system: rc.System) -> dict[str, Any]:
    """For a widget's data: the probability of each gate, or why there are none."""

    def do_not_wait() -> None:
        raise _Compiling

    def find() -> dict[str, float] | None:
        with rc.budget(on_compile=do_not_wait):
            return chances_of(as_tree(system))

    slow = kept("slow gates", shape_of(system), list[bool])
    if not slow and workspace().is_in_gesture:
        return {}  # A drag must not wait for them at each step.
    with suppress(_Compiling):
        if not slow and (chances := kept("chances", system, find)):
            return {"chances": chances}
        slow[:] = [True]  # New probabilities would make it no quicker.
        return {"remark": "This tree is too large for the probability of each gate."}
    return {"remark": "The gates get their probabilities once the first launch has compiled."}
