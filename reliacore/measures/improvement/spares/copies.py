"""Writes spares into a system's structure, as copies in parallel.

Each place of a component becomes a *chain*: stages in series, each a component with its spares. The
first stage is the component's own. The others are those of its common causes that have spares,
because a system's list of causes cannot say "only once both have failed".
"""

import math
from collections.abc import Mapping
from itertools import product

from reliacore.measures.improvement.spares.network_copies import Chain, network_with
from reliacore.model.fault_tree import FaultTree, Gate
from reliacore.model.formula import Formula, Group, formula_text
from reliacore.model.logic import Structure, as_group
from reliacore.model.names import UniqueNames
from reliacore.model.network import Network
from reliacore.model.sets import Cuts, Paths
from reliacore.model.system import System, needs_of

_FEW_SETS = 12  # Sets that multiply past this, and past twice their number, become a formula.


def with_spares(system: System, spares: Mapping[str, int]) -> System:
    if not spares:
        return system
    structure, names = system.structure, list(system.components)
    taken = UniqueNames([*names, *(structure.gates if isinstance(structure, FaultTree) else ())])
    stages = {n: (n, *(taken.fresh(n) for _ in range(spares.get(n, 0)))) for n in names}
    chains = {
        name: (stages[name], *(stages[names[at]] for at in causes if names[at] in spares))
        for name, (_, *causes) in needs_of(system).items()
    }
    return system.replace(
        structure=_structure_with(structure, chains, taken),
        components=[
            each if copy == name else each.replace(name=copy)
            for name, each in system.components.items()
            for copy in stages[name]
        ],
        common_causes={
            cause: [copy for name in hit for copy in stages[name]]
            for cause, hit in system.common_causes.items()
            if cause not in spares
        },
    )


def _structure_with(
    structure: Structure, chains: dict[str, Chain], taken: UniqueNames
) -> Structure:
    if isinstance(structure, Network):
        return network_with(structure, chains)
    if isinstance(structure, FaultTree):
        return _tree_with(structure, chains, taken)
    if isinstance(structure, Paths | Cuts) and (sets := _sets_with(structure, chains)):
        return sets
    root = structure.root if isinstance(structure, Formula) else as_group(structure)
    return Formula(formula_text(_part_with(root, chains)))


def _sets_with(structure: Paths | Cuts, chains: dict[str, Chain]) -> Paths | Cuts | None:
    """A path takes one copy from every stage. A cut takes one whole stage from every chain."""
    choices: list[list[Chain]] = [
        [tuple((copy,) for copy in stage) for name in members for stage in chains[name]]
        if isinstance(structure, Paths)
        else [chains[name] for name in members]
        for members in structure.sets
    ]
    if sum(math.prod(map(len, each)) for each in choices) > max(_FEW_SETS, 2 * len(choices)):
        return None
    return type(structure)(sum(taken, ()) for each in choices for taken in product(*each))


def _part_with(part: Group | str, chains: dict[str, Chain]) -> Group | str:
    if isinstance(part, str):
        stages = [Group("parallel", 1, s) if len(s) > 1 else s[0] for s in chains[part]]
        return Group("series", len(stages), tuple(stages)) if len(stages) > 1 else stages[0]
    parts: list[Group | str] = []
    for old in part.parts:
        new = _part_with(old, chains)
        if isinstance(old, str) and isinstance(new, Group) and new.kind == part.kind:
            parts += new.parts
        else:
            parts.append(new)
    return Group(part.kind, len(parts) if part.kind == "series" else part.needed, tuple(parts))


def _tree_with(tree: FaultTree, chains: dict[str, Chain], taken: UniqueNames) -> FaultTree:
    new_gates: dict[str, Gate] = {}
    known: dict[tuple[str, ...], str] = {}

    def event(gate: Gate, wanted: str) -> str:
        if len(gate.inputs) > 1 and gate.inputs not in known:
            known[gate.inputs] = taken.fresh(wanted)
            new_gates[known[gate.inputs]] = gate
        return known.get(gate.inputs, gate.inputs[0])

    def inputs_for(name: str, kind: str) -> tuple[str, ...]:
        if name in tree.gates:
            return (name,)
        if kind == "and" and len(chains[name]) == 1:
            return chains[name][0]
        stages = tuple(event(Gate("and", s), f"{s[0]} and spares") for s in chains[name])
        return stages if kind == "or" else (event(Gate("or", stages), f"{name} or its cause"),)

    gates = {
        name: Gate(
            gate.kind,
            [new for old in gate.inputs for new in inputs_for(old, gate.kind)],
            k=gate.k if gate.kind == "atleast" else None,
            label=gate.label,
        )
        for name, gate in tree.gates.items()
    }
    return FaultTree(tree.top, gates | new_gates)
