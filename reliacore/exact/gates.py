"""The probability of each gate of a fault tree."""

from reliacore.exact.probability import unreliability
from reliacore.model.fault_tree import FaultTree, gates_below
from reliacore.model.system import System, checked_system


def gate_probabilities(system: System) -> dict[str, float]:
    """For each gate of a fault tree, the probability that it occurs."""
    tree = checked_system(system).structure
    assert isinstance(tree, FaultTree)
    gates = tree.gates
    below = {top: {name: gates[name] for name in gates_below(top, gates)} for top in gates}
    return {t: unreliability(system.replace(structure=FaultTree(t, g))) for t, g in below.items()}
