"""Any small system as a fault tree."""

from reliacore.derivation.factoring import MAX_COMPONENTS, MAX_PATHS, factoring
from reliacore.errors import TooLargeError
from reliacore.exact.minimal_sets import minimal_cuts, minimal_paths
from reliacore.model.fault_tree import FaultTree, Gate
from reliacore.model.formula import Formula, Group
from reliacore.model.logic import as_group
from reliacore.model.names import UniqueNames
from reliacore.model.network import Network
from reliacore.model.sets import Cuts, Paths
from reliacore.model.system import System, checked_system

MAX_CUTS = 10_000


def fault_tree(system: System) -> System:
    """The same system, with a ``FaultTree`` for its structure.

    Parts in series become an OR gate, and parts in parallel an AND gate. A network that is not
    made of those becomes the OR of its minimal cuts, of which it may have 10,000.

    Examples
    --------
    >>> import reliacore as rc
    >>> tree = rc.fault_tree(rc.from_formula("series(a, parallel(b, c))", p=0.9)).structure
    >>> {name: (gate.kind, gate.inputs) for name, gate in tree.gates.items()}
    {'top': ('or', ('a', 'G1')), 'G1': ('and', ('b', 'c'))}
    """
    structure = checked_system(system).structure
    if isinstance(structure, FaultTree):
        return system
    if isinstance(structure, Network):
        structure = _without_nodes(system.replace(common_causes={}))
    root, namer = as_group(structure), UniqueNames(system.components)
    gates: dict[str, Gate] = {}
    named: dict[Group, str] = {}

    def event(part: Group | str, wanted: str = "") -> str:
        if isinstance(part, str):
            return part
        if len(part.parts) == 1 and not wanted:
            return event(part.parts[0])
        if part not in named:
            name = named[part] = namer.fresh(wanted or f"G{len(named)}")
            gates[name] = _dual(part, [event(each) for each in part.parts])
        return named[part]

    top = event(root, "top")
    return system.replace(structure=FaultTree(top, {name: gates[name] for name in named.values()}))


def _dual(group: Group, inputs: list[str]) -> Gate:
    """The event that the group fails."""
    if not inputs:
        return Gate("true" if group.needed else "false")
    if group.needed == len(inputs):
        return Gate("or", inputs)
    if group.needed == 1:
        return Gate("and", inputs)
    return Gate("atleast", inputs, k=len(inputs) - group.needed + 1)


def _without_nodes(network: System) -> Formula | Paths | Cuts:
    cuts, names = minimal_cuts(network), list(network.components)
    if len(names) <= MAX_COMPONENTS and minimal_paths(network).count <= MAX_PATHS:
        start = factoring(network)
        if start.is_solved and isinstance(formula := start.system.structure, Formula):
            return formula
    if cuts.count > MAX_CUTS:
        raise TooLargeError(
            f"The fault tree of this network would need a gate for each of its {cuts.count:,} "
            f"minimal cuts, and the limit is {MAX_CUTS:,}."
        )
    place = {name: at for at, name in enumerate(names)}
    ranked = sorted((len(cut), sorted(map(place.__getitem__, cut))) for cut in cuts)
    return Cuts([names[at] for at in cut] for _, cut in ranked)
