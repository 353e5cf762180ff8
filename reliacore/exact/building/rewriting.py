"""A smaller circuit for the same function.

Four rules take turns. Gates that are constant, alike, or of their only parent's kind go. An input
that a gate further up has already settled goes. An input that several terms share is factored out.
Components that always stand side by side become one part, so that a series-parallel module takes a
single level of the diagram.
"""

from collections import Counter, defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from itertools import chain

from reliacore.budget import report_progress
from reliacore.exact.building.circuit_orders import MANY_SETS
from reliacore.model.logic import CircuitLogic

# A signal is a component or a part, or ~j for gate j. Gates come after their inputs.
Gate = tuple[int, list[int]]  # How many of the inputs are needed, and the inputs.
Merge = Callable[[list[int], bool], int]  # One part for these, in series or else in parallel.

_TRUE, _FALSE = ~0, ~1
_CONSTANTS: list[Gate] = [(0, []), (1, [])]
_MOST_ROUNDS = 12
_LEAST_GAIN = 0.01  # Of the wires, for another round to be worth its time.
_MOST_BITS = 500_000_000  # For what is settled: gates times shared signals.


@dataclass(frozen=True)
class Rewritten(CircuitLogic):
    """Its components are those of the original, and then the parts."""

    parts: int


def rewritten(logic: CircuitLogic, merge: Merge) -> Rewritten:
    count, parts = logic.component_count, 0

    def counted_merge(members: list[int], in_series: bool) -> int:
        nonlocal parts
        parts += len(members) - 1
        return merge(members, in_series)

    gates = _CONSTANTS + [
        (needed, [each if each < count else ~(each - count + 2) for each in inputs])
        for needed, inputs in zip(logic.needed, logic.inputs, strict=True)
    ]
    gates = _tidied(gates)
    for done in range(_MOST_ROUNDS):
        before = _wires(gates)
        for rule in (partial(_with_parts, merge=counted_merge), _without_settled, _factored):
            report_progress(done / _MOST_ROUNDS)
            if (changed := rule(gates)) != gates:
                gates = _tidied(changed)
        if _wires(gates) >= (1 - _LEAST_GAIN) * before:
            break
    return _numbered(gates, count + parts, parts)


def _numbered(gates: list[Gate], count: int, parts: int) -> Rewritten:
    places = _places(gates)
    used = [gate for gate in range(len(gates)) if ~gate in places]
    number = {~gate: signal for signal, gate in enumerate(used, count)}
    inputs = tuple(tuple(map(number.get, gates[gate][1], gates[gate][1])) for gate in used)
    return Rewritten(count, tuple(gates[gate][0] for gate in used), inputs, parts)


def _wires(gates: list[Gate]) -> int:
    return sum(len(inputs) for _, inputs in gates)


def _in_series(gate: Gate) -> bool | None:
    """None for a gate that is neither in series nor in parallel."""
    needed, inputs = gate
    return None if len(inputs) < 2 or 1 < needed < len(inputs) else needed > 1


class _Builder:
    """A circuit in which no gate is constant, hands on a single input, or equals another."""

    def __init__(self) -> None:
        self.gates = list(_CONSTANTS)
        self._known: dict[tuple[int, ...], int] = {}

    def add(self, needed: int, inputs: list[int]) -> int:
        if _TRUE in inputs or _FALSE in inputs:
            needed -= inputs.count(_TRUE)
            inputs = [each for each in inputs if each not in (_TRUE, _FALSE)]
        if not 0 < needed <= len(inputs):
            return _FALSE if needed > 0 else _TRUE
        if needed in (1, len(inputs)):
            inputs = list(dict.fromkeys(inputs))
            needed = min(needed, len(inputs))
        if len(inputs) == 1:
            return inputs[0]
        signal = self._known.setdefault((needed, *sorted(inputs)), ~len(self.gates))
        if ~signal == len(self.gates):
            self.gates.append((needed, inputs))
        return signal

    def join(self, in_series: bool, inputs: list[int]) -> int:
        return self.add(len(inputs) if in_series else 1, inputs)

    def ending_in(self, top: int) -> list[Gate]:
        return self.gates[: ~top + 1] if top < _FALSE else [*_CONSTANTS, (1, [top])]


def _places(gates: list[Gate]) -> Counter[int]:
    """How often each signal is an input on some way to the top, which itself counts once."""
    is_used = {~(len(gates) - 1)}
    for gate in range(len(gates) - 1, 1, -1):
        if ~gate in is_used:
            is_used.update(gates[gate][1])
    used = (inputs for gate, (_, inputs) in enumerate(gates) if ~gate in is_used)
    return Counter(chain([~(len(gates) - 1)], *used))


def _tidied(gates: list[Gate]) -> list[Gate]:
    places, kinds = _places(gates), [*map(_in_series, gates)]
    absorbed = {
        each
        for gate, kind in enumerate(kinds)
        if kind is not None and ~gate in places
        for each in gates[gate][1]
        if each < 0 and kinds[~each] is kind and places[each] == 1
    }
    builder, new = _Builder(), {_TRUE: _TRUE, _FALSE: _FALSE}
    for gate, (needed, inputs) in enumerate(gates):
        if ~gate in places and ~gate not in absorbed:
            if not absorbed.isdisjoint(inputs):
                waiting, inputs = inputs[::-1], []
                while waiting:
                    if (each := waiting.pop()) in absorbed:
                        waiting += gates[~each][1][::-1]
                    else:
                        inputs.append(each)
                needed = len(inputs) if kinds[gate] else 1
            new[~gate] = builder.add(needed, [new.get(each, each) for each in inputs])
    return builder.ending_in(new[~(len(gates) - 1)])


def _with_parts(gates: list[Gate], merge: Merge) -> list[Gate]:
    """Components with the same parents, all of one kind, become a part. So does a gate over such
    a part alone, and the rule then applies to it in turn."""
    kinds = [*map(_in_series, gates)]
    parents: defaultdict[int, list[int]] = defaultdict(list)
    for gate, (_, inputs) in enumerate(gates):
        for each in inputs:
            parents[each].append(gate)
    new: dict[int, int] = {}
    result, gone, seen = [], set(), set()
    for gate, (needed, inputs) in enumerate(gates):
        if (kind := kinds[gate]) is not None:
            alike = defaultdict(list)
            for each in inputs:
                if new.get(each, each) >= 0 and each not in seen:  # This is its first parent.
                    alike[tuple(parents[each])].append(each)
            for above, members in alike.items():
                if len(members) > 1 and all(kinds[parent] is kind for parent in above):
                    new[members[0]] = merge([new.get(each, each) for each in members], kind)
                    gone.update(members[1:])
            inputs = [each for each in inputs if each not in gone]
            needed = min(needed, len(inputs))
        seen.update(inputs)
        if len(inputs) == 1 and len(parents[inputs[0]]) == 1 and new.get(inputs[0], -1) >= 0:
            new[~gate] = new[inputs[0]]
        result.append((needed, [new.get(each, each) for each in inputs]))
    return result


def _without_settled(gates: list[Gate]) -> list[Gate]:
    """What lies below a series gate matters only while the gate's other inputs work, and below a
    parallel gate only while they have failed. What holds on every way down to a gate is settled."""
    shared = [signal for signal, count in _places(gates).items() if count > 1]
    if len(shared) * len(gates) > _MOST_BITS:
        return gates
    bit = {signal: 1 << place for place, signal in enumerate(shared)}
    result, settled = list(gates), {~(len(gates) - 1): (0, 0)}
    for gate in range(len(gates) - 1, 1, -1):
        if ~gate not in settled:
            continue
        (working, failed), (needed, inputs) = settled.pop(~gate), gates[gate]
        own = sum(bit.get(each, 0) for each in set(inputs))
        if own & (working | failed):
            inputs = [
                _TRUE if (its := bit.get(each, 0)) & working else _FALSE if its & failed else each
                for each in inputs
            ]
            result[gate], own = (needed, inputs), own & ~(working | failed)
        if (kind := _in_series(gates[gate])) is not None:
            working, failed = (working | own, failed) if kind else (working, failed | own)
        for each in inputs:
            if each < _FALSE:
                before = settled.get(each, (working, failed))
                settled[each] = (before[0] & working, before[1] & failed)
    return result


def _factored(gates: list[Gate]) -> list[Gate]:
    """ab + ac becomes a(b + c), and likewise with series and parallel swapped. A long list of
    sets is left to be factored along the order."""
    places, kinds = _places(gates), [*map(_in_series, gates)]
    builder, new = _Builder(), {_TRUE: _TRUE, _FALSE: _FALSE}
    for gate, (needed, inputs) in enumerate(gates):
        kind = kinds[gate]
        own = [e for e in inputs if e < 0 and places[e] == 1 and kinds[~e] is (not kind)]
        if kind is None or not 1 < len(own) < MANY_SETS:
            new[~gate] = builder.add(needed, [new.get(each, each) for each in inputs])
            continue
        terms = {each: [new.get(factor, factor) for factor in gates[~each][1]] for each in own}
        kept = {each: new.get(each, each) for each in inputs}
        while len(terms) > 1:
            factor, times = Counter(chain(*map(dict.fromkeys, terms.values()))).most_common(1)[0]
            if times < 2:
                break
            group = {each: terms.pop(each) for each in list(terms) if factor in terms[each]}
            first, *others = group
            common = [each for each in group[first] if all(each in group[o] for o in others)]
            rests = [[each for each in term if each not in common] for term in group.values()]
            rest = builder.join(kind, [builder.join(not kind, each) for each in rests])
            kept[first] = builder.join(not kind, [*common, rest])
            for each in others:
                del kept[each]
        new[~gate] = builder.join(kind, list(kept.values()))
    return builder.ending_in(new[~(len(gates) - 1)])
