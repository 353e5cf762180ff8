"""Plain RVR with the cut around the source, in time that grows linearly with the arcs.

The cut changes little from one step to the next, so it is kept as a set of bits and updated. Its
members are tried in turn, and nearly all work. One random number therefore settles a whole *run*:
all the tries up to the next failure. The likeliest runs are remembered, and in a small network a
sample is then a few look-ups.
"""

from typing import NamedTuple

import numpy as np

from reliacore.kernels.bits import flag, int64, lowest_one
from reliacore.kernels.declare import Array, inlined_in_place, inner, kernel_in_place
from reliacore.sampling.engine.streams import next_uniform
from reliacore.sampling.estimators.walks.rules import Rules
from reliacore.sampling.structure.flat import Flat
from reliacore.sampling.structure.partial import DOWN, OPEN, UP

_UNIT = 2**20  # Weights are whole numbers, so that taking one away undoes adding it.
_NEGLIGIBLE = 42 * _UNIT  # A cut this much heavier than an earlier one is under 1e-18 of it.
_UNDERFLOWS = 746 * _UNIT
_REMEMBERED_TRIES = 1 << 19  # 6 MB when full.
_UNSEEN, _SEEN_ONCE, _END = -1, -2, -3
_INDICES = ("offsets", "heads", "components", "twins")  # Unsigned, their sign needs no check.


class _Room(NamedTuple):
    weights: Array  # By component: -ln q.
    arc_offsets: Array  # By component: where its arcs start in ``arcs``.
    arcs: Array
    is_target: Array
    states: Array
    is_reached: Array
    in_cut: Array  # A bit for each arc,
    has_any: Array  # and one for each word of those that may not be 0.
    places: Array  # By component: its arcs in the cut.
    is_listed: Array
    stack: Array
    draws: Array  # The random number of each run of this sample.


class SourceWalker:
    """What it remembers never changes a sample. One thread uses it at a time."""

    def __init__(self, flat: Flat, rules: Rules, room: int = _REMEMBERED_TRIES) -> None:
        nodes, arcs, size = len(flat.offsets) - 1, len(flat.heads), flat.size + 2
        self.states, self._nanoseconds = rules.start.copy(), 60 + 12 * flat.extent
        own = _Room(
            weights=(rules.weights[0] * _UNIT).astype(np.int64),
            arc_offsets=np.append(0, np.cumsum(np.bincount(flat.components, minlength=size))),
            arcs=np.argsort(flat.components, kind="stable").astype(np.uint32),
            is_target=np.isin(np.arange(nodes), flat.targets),
            states=self.states,
            is_reached=np.zeros(nodes, np.bool_),
            in_cut=np.zeros(arcs // 64 + 2, np.int64),
            has_any=np.zeros(arcs // 4096 + 2, np.int64),
            places=np.zeros(size, np.int32),
            is_listed=np.zeros(size, np.bool_),
            stack=np.zeros(arcs + 1, np.uint32),
            draws=np.zeros(size + 1),
        )
        unsigned = {name: getattr(flat, name).view(np.uint32) for name in _INDICES}
        self._given = (flat._replace(**unsigned), rules, own)
        # For each try: the chance that its run gets past it, and the run that follows if not.
        self._survival, self._next = np.empty(room + size + 2), np.empty(room + size + 2, np.int32)
        self._survival[0], self._next[0] = 0.0, _UNSEEN
        self._used = np.array([1, room], np.int64)

    @staticmethod
    def nanoseconds(flat: Flat, _rules: Rules) -> float:
        return 60 + 6 * flat.extent * min(1, (flat.size / 100) ** 3)

    def walk(self, stream: Array, count: int) -> Array:
        values = np.empty(count)
        _draw(*self._given, self._survival, self._next, self._used, stream, values)
        return values

    def follow(self, outcomes: Array, nanoseconds: float) -> Array:
        found = np.empty((min(len(outcomes), int(nanoseconds / self._nanoseconds)), 2))
        _follow(*self._given, outcomes, found, np.empty(0, np.int64))
        return found


@inlined_in_place
def _is_in_cut(room: _Room, arc: int) -> bool:
    return (room.in_cut[np.uint32(arc >> 6)] >> (arc & 63)) & 1 == 1


@inlined_in_place
def _next_in_cut(room: _Room, arc: int) -> int:
    """The first arc of the cut from this one on. There must be one."""
    word = arc >> 6
    bits = room.in_cut[word] & -1 << (arc & 63)
    while bits == 0:
        group = (word + 1) >> 6
        words = room.has_any[group] & -1 << ((word + 1) & 63)
        while words == 0:
            group += 1
            words = room.has_any[group]
        word = 64 * group + lowest_one(words)
        bits = room.in_cut[word]
        room.has_any[group] ^= int64(bits == 0) << (word & 63)
    return 64 * word + lowest_one(bits)


@inlined_in_place
def _cut_chances(flat: Flat, rules: Rules, room: _Room, arc: int, arcs: int) -> tuple[float, float]:
    """That all of the cut fails, and that some member works."""
    all_fail, some_work, listed = 1.0, 0.0, 0
    while arcs:
        word = _next_in_cut(room, arc) >> 6
        bits, arc = room.in_cut[word], 64 * word + 64
        while bits:
            component = flat.components[np.uint32(64 * word + lowest_one(bits))]
            bits, arcs = bits & bits - 1, arcs - 1
            if flat.has_repeats:
                if room.is_listed[component]:
                    continue
                room.is_listed[component], room.stack[listed] = True, component
                listed += 1
            some_work += all_fail * rules.p[component]
            all_fail *= rules.q[component]
    for index in range(listed):
        room.is_listed[room.stack[index]] = False
    return all_fail, some_work


@inlined_in_place
def _reach(flat: Flat, room: _Room, waiting: int, cut: tuple) -> tuple:
    """Take in the nodes on the stack, and all that they surely reach. ``cut`` is its number of
    arcs, its weight, a bound on its lowest arc, and the targets beyond it."""
    arcs, weight, lowest, targets = cut
    while waiting:
        waiting -= 1
        node = room.stack[waiting]
        if room.is_reached[node]:
            continue
        room.is_reached[node] = True
        targets -= room.is_target[node]
        lowest = min(lowest, int64(flat.offsets[node]))
        for arc in range(flat.offsets[node], flat.offsets[node + np.uint32(1)]):
            component, twin = flat.components[arc], flat.twins[arc]
            if room.is_reached[flat.heads[arc]]:
                if _is_in_cut(room, twin):
                    component = flat.components[twin]
                    room.in_cut[np.uint32(twin >> 6)] ^= 1 << (twin & 63)
                    room.places[component] -= 1
                    weight -= room.weights[component] * (room.places[component] == 0)
                    arcs -= 1
            elif room.states[component] == OPEN:
                room.in_cut[np.uint32(arc >> 6)] |= 1 << (arc & 63)
                room.has_any[np.uint32(arc >> 12)] |= 1 << (arc >> 6 & 63)
                weight += room.weights[component] * (room.places[component] == 0)
                room.places[component] += 1
                arcs += 1
            elif room.states[component] == UP:
                room.stack[waiting] = flat.heads[arc]
                waiting += 1
    return arcs, weight, lowest, targets


@inlined_in_place
def _take_out(flat: Flat, room: _Room, component: int, arc: int) -> int:
    """Take a component's arcs out of the cut, and stack their heads. Returns how many."""
    if room.places[component] == 1:
        room.in_cut[np.uint32(arc >> 6)] ^= 1 << (arc & 63)
        room.stack[0] = flat.heads[arc]
        return 1
    count = 0
    for own in room.arcs[room.arc_offsets[component] : room.arc_offsets[component + 1]]:
        if _is_in_cut(room, own):
            room.in_cut[own >> 6] ^= 1 << (own & 63)
            room.stack[count] = flat.heads[own]
            count += 1
    return count


@inlined_in_place
def _clear(values: Array) -> None:
    for index in range(len(values)):
        values[index] = 0


@inner
def _walk(
    flat: Flat, rules: Rules, room: _Room, drawn: int, stream: Array, given: Array, record: Array
) -> tuple[float, float, int]:
    """A sample, its weight as in ``follow``, and the number of tries in its last run.

    With ``given`` outcomes it follows those. Otherwise it uses the first ``drawn`` numbers and then
    the stream, and if there is a ``record``, notes in it the survivals of the last drawn run.
    """
    for component in range(len(room.states)):
        room.states[component] = rules.start[component]
    _clear(room.is_reached)
    _clear(room.in_cut)
    _clear(room.places)
    room.stack[0], waiting = 0, int64(1)
    cut = (int64(0), int64(0), int64(0), len(flat.targets))
    total, scale, forced, heaviest = 0.0, 1.0, 1.0, int64(_UNDERFLOWS)
    run, tries, survival, uniform, is_new_cut = 0, 0, 1.0, room.draws[0], flag(True)
    while True:
        arcs, weight, arc, targets = _reach(flat, room, waiting, cut)
        if targets == 0 or arcs == 0:
            return total + scale * (targets > 0), forced / scale, tries
        arc = _next_in_cut(room, arc)
        component = flat.components[arc]
        chance = rules.p[component]
        if weight < heaviest:
            all_fail, some_work = _cut_chances(flat, rules, room, arc, arcs)
            chance /= some_work
            if is_new_cut:
                total, scale = total + scale * all_fail, scale * some_work
                heaviest = min(heaviest, weight + _NEGLIGIBLE)
        survival *= chance
        if len(record) and run == drawn - 1:
            record[tries] = survival
        works, tries = uniform < survival, tries + 1
        if len(given):
            if room.places[component] == arcs:
                given[component], forced = OPEN, forced * rules.p[component]
            works = given[component] != DOWN
        elif not works:
            run, tries, survival = run + 1, 0, 1.0
            uniform = room.draws[run] if run < drawn else next_uniform(stream, 0)
        waiting = _take_out(flat, room, component, arc)
        cut = (arcs - waiting, weight - room.weights[component], arc, targets)
        room.states[component], is_new_cut = UP if works else DOWN, works
        waiting *= works


@kernel_in_place
def _draw(
    flat: Flat,
    rules: Rules,
    room: _Room,
    survival: Array,
    following: Array,
    used: Array,
    stream: Array,
    values: Array,
) -> None:
    """A remembered run ends in a try that no walk gets past, and then the sample's value."""
    nothing_given, no_record = room.states[:0], survival[:0]
    for sample in range(len(values)):
        at, drawn = np.uint32(0), int64(0)
        while following[at] != _END:
            uniform, drawn = next_uniform(stream, 0), drawn + 1
            if following[at] < 0:
                # Most runs never come up again, and are not worth their room.
                if following[at] == _UNSEEN or used[0] > used[1]:
                    following[at], room.draws[drawn - 1] = _SEEN_ONCE, uniform
                    break
                start, room.draws[drawn - 1] = used[0], -1.0
                value, _, tries = _walk(
                    flat, rules, room, drawn, stream, nothing_given, survival[start:]
                )
                for index in range(start, start + tries):
                    following[index] = _UNSEEN
                end = start + tries
                survival[end], following[end], survival[end + 1] = 0.0, _END, value
                following[at], used[0] = start, end + 2
            room.draws[drawn - 1], at = uniform, np.uint32(following[at])
            while uniform < survival[at]:
                at += np.uint32(1)
        if following[at] == _END:
            values[sample] = survival[at + 1]
        else:
            values[sample] = _walk(flat, rules, room, drawn, stream, nothing_given, no_record)[0]


@kernel_in_place
def _follow(
    flat: Flat, rules: Rules, room: _Room, outcomes: Array, found: Array, no_stream: Array
) -> None:
    for walk in range(len(found)):
        given = outcomes[walk]
        value, weight, _ = _walk(flat, rules, room, int64(0), no_stream, given, room.draws[:0])
        for component in range(len(given)):
            given[component] = OPEN if room.states[component] == OPEN else given[component]
        found[walk, 0], found[walk, 1] = value, weight
