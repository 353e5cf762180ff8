"""A system's tree, in gates that other programs take and get right.

SCRAM refuses an input that is repeated, and "atleast" unless 1 < k < n. Its version 0.16 can give a
wrong Q if the inputs of "atleast" have a basic event in common, so those are spelt out in AND and
OR. Common causes become OR gates, since a CCF group needs members that are all alike, and counts in
SCRAM only on request.
"""

from collections.abc import Sequence
from functools import reduce
from operator import or_

from reliacore.errors import InvalidSystemError, shown
from reliacore.formats.open_psa.spelling import identifier
from reliacore.lazy import cached_property
from reliacore.limits import MAX_GATES
from reliacore.model.fault_tree import FaultTree, Gate
from reliacore.model.names import UniqueNames
from reliacore.model.system import System, needs_of

_HOUSE = 1
_MOST_NEW_INPUTS = 500_000


def portable_gates(system: System, tree: FaultTree) -> dict[str, Gate]:
    """Each gate keeps its name and meaning, but not its label. New ones come after them."""
    return _Rewriting(system, tree).gates


def _plain(inputs: Sequence[str], k: int) -> Gate:
    if 1 < k < len(inputs):
        return Gate("atleast", inputs, k=k)
    distinct = dict.fromkeys(inputs)
    return Gate("or" if k == 1 or len(distinct) == 1 else "and", distinct)


class _Rewriting:
    def __init__(self, system: System, tree: FaultTree) -> None:
        self._tree = tree
        self._namer = UniqueNames([*system.components, *tree.gates])
        self._new_inputs = 0
        self.gates = dict(tree.gates)
        names, used = list(system.components), set(tree.names())
        self._needs = needs_of(system)
        self._with_causes = {
            name: self._add(
                f"{identifier(name)}-or-its-causes", Gate("or", [names[at] for at in needs])
            )
            for name, needs in self._needs.items()
            if len(needs) > 1 and name in used
        }
        for name, gate in tree.gates.items():
            self.gates[name] = self._rewritten(name, gate) if gate.inputs else Gate(gate.kind)

    def _add(self, wanted: str, gate: Gate) -> str:
        name = self._namer.fresh(wanted)
        self.gates[name] = gate
        return name

    def _rewritten(self, name: str, gate: Gate) -> Gate:
        inputs = [self._with_causes.get(each, each) for each in gate.inputs]
        if not 1 < gate.k < len(inputs):
            return _plain(inputs, gate.k)
        taken, entangled, independent = _HOUSE, [], []
        for each, written in zip(gate.inputs, inputs, strict=True):
            if self._supports[each] & taken:
                entangled.append(written)
            else:
                independent.append(written)
                taken |= self._supports[each]
        return self._vote(name, entangled + independent, gate.k, len(entangled))

    def _vote(self, name: str, inputs: list[str], k: int, entangled: int) -> Gate:
        """At least j of x and the rest is: x and j - 1 of the rest, or j of the rest. So the first
        few inputs, the entangled ones, are taken out one by one."""
        stem, below = identifier(name), dict[int, str]()
        for start in range(entangled, -1, -1):
            rest, level = inputs[start:], {}
            for j in range(max(1, k - start), min(k, len(rest)) + 1):
                called = f"{stem}-{j}-of-last-{len(rest)}"
                if start == entangled:
                    gate = _plain(rest, j)
                else:
                    first = rest[0]
                    if j > 1:
                        first = self._add(
                            f"{called}-with-first", Gate("and", [first, below[j - 1]])
                        )
                    gate = Gate("or", [first, below[j]] if j in below else [first])
                if start == 0:
                    return gate
                level[j] = self._add(called, gate)
                self._new_inputs += len(gate.inputs)
                if len(self.gates) > MAX_GATES or self._new_inputs > _MOST_NEW_INPUTS:
                    raise InvalidSystemError(
                        f"Gate {shown(name)} has too many inputs with events in common for "
                        "Open-PSA. Save it as a system file (.json), which holds everything."
                    )
            below = level
        raise AssertionError

    @cached_property
    def _supports(self) -> dict[str, int]:
        """For each event, a bit for each component that it depends on, and one for house events."""
        supports = {name: sum(2 << at for at in needs) for name, needs in self._needs.items()}
        for name in self._tree.bottom_up:
            inputs = self._tree.gates[name].inputs
            supports[name] = reduce(or_, (supports[each] for each in inputs), 0) or _HOUSE
        return supports
