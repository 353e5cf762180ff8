"""The state of a system when it is known which components have failed."""

from collections.abc import Iterable
from dataclasses import dataclass

from reliacore.errors import InvalidSystemError, did_you_mean, shown
from reliacore.model.logic import GraphLogic
from reliacore.model.network import Network
from reliacore.model.system import System, checked_system, logic_of, needs_of

_SCENARIOS_AT_ONCE = 4096


@dataclass(frozen=True)
class Diagnosis:
    """The result of ``diagnose``.

    Attributes
    ----------
    works : bool
    down : frozenset of names
        The failed components, and those that a failed common cause takes with it.
    critical : frozenset of names
        Those whose change alone would change the system: while it works, each of them would
        fail it; once it has failed, the repair of each would restore it.
    reached : frozenset of node ids
        The nodes that the first terminal still reaches. Empty unless the system is a network.
    """

    works: bool
    down: frozenset[str]
    critical: frozenset[str]
    reached: frozenset[str]


def diagnose(system: System, failed: Iterable[str] = ()) -> Diagnosis:
    """Whether the system works with these components failed, and which are critical now.

    This needs no decision diagram, so it works on a system of any size.

    Examples
    --------
    >>> import reliacore as rc
    >>> state = rc.diagnose(rc.load_sample("bridge"), failed=["1", "3"])
    >>> state.works, sorted(state.critical)
    (True, ['2', '5'])
    """
    failed = {failed} if isinstance(failed, str) else set(failed)
    for name in failed - checked_system(system).components.keys():
        hint = did_you_mean(str(name), system.components)
        raise InvalidSystemError(f"There is no component {shown(name)}.{hint}")
    logic, names = logic_of(system), list(system.components)
    working = [int(name not in failed) for name in names]
    works = logic.works(working)

    critical: list[str] = []
    for start in range(0, len(names), _SCENARIOS_AT_ONCE):
        flipped = names[start : start + _SCENARIOS_AT_ONCE]
        everywhere = (1 << len(flipped)) - 1
        scenarios = [everywhere if state else 0 for state in working]
        for bit in range(len(flipped)):
            scenarios[start + bit] ^= 1 << bit
        outcomes = logic.works(scenarios, everywhere)
        critical += (name for bit, name in enumerate(flipped) if outcomes >> bit & 1 != works)

    reached: list[str] = []
    if isinstance(logic, GraphLogic) and isinstance(system.structure, Network):
        nodes = zip(system.structure.nodes, logic.reached(working), strict=True)
        reached = [node.id for node, is_reached in nodes if is_reached]
    down = (name for name, needs in needs_of(system).items() if not all(working[i] for i in needs))
    return Diagnosis(bool(works), frozenset(down), frozenset(critical), frozenset(reached))
