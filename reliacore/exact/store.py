"""A store of shared diagram nodes, for building one function out of others.

A node is (level, low, high), and here an arc may skip levels. The same store holds ordinary
diagrams, where a skipped component does not matter, and zero-suppressed ones, which stand for
families of sets and where a skipped component is absent. Operations take whole arrays of nodes,
so that the algorithms can be written in Python a level at a time.
"""

from typing import Any

import numpy as np

from reliacore.budget import node_budget, over_budget
from reliacore.exact.diagram import FAILS, FIRST, WORKS, Diagram, Levels
from reliacore.kernels.bits import int64, scramble, shift_right
from reliacore.kernels.declare import Array, inlined, kernel, kernel_in_place

AND, OR, _MINIMAL, _DECISION = range(4)
_LEVEL, _LOW, _HIGH = range(3)
_USED, _STEPS, _STEP_LIMIT = range(3)
_UNKNOWN, _FULL = -1, -2

# With its hash tables, a stored node takes the memory of this many nodes of a finished diagram.
NODE_WEIGHT = 4
_STEPS_PER_NODE = 8  # More steps than this mean that the memo is too small, and work is repeated.


class Store:
    """Nodes over ``levels`` levels. It raises TooLargeError rather than outgrow the budget."""

    def __init__(self, levels: int, expected: int = 0) -> None:
        self._limit = FIRST + node_budget() // NODE_WEIGHT
        self._nodes = np.full((FIRST, 3), levels, np.int32)
        self._counters = np.array([FIRST, 0, 0], np.int64)
        self._stack = np.empty((levels + 2, 4), np.int32)
        self._grow(min(max(4096, expected), self._limit))

    @property
    def size(self) -> int:
        return int(self._counters[_USED])

    @property
    def steps(self) -> int:
        return int(self._counters[_STEPS])

    def decision(self, level: Any, low: Any, high: Any) -> Array:
        """The function that is ``high`` where the level's component works, and else ``low``."""
        return self._run(_DECISION, low, high, level)

    def minimal_family(self, level: int, absent: Array, present: Array) -> Array:
        """The sets of ``absent``, and the other sets of ``present`` with the level's component."""
        return self._run(_MINIMAL, present, absent, level)

    def both(self, first: Any, second: Any) -> Array:
        return self._run(AND, first, second)

    def either(self, first: Any, second: Any) -> Array:
        return self._run(OR, first, second)

    def joined(self, operation: int, functions: Any) -> int:
        """The AND or the OR of any number of functions."""
        rest = np.asarray(functions, np.int32)
        # From the lowest up, each step only adds nodes above what is there.
        rest = rest[np.argsort(-self._nodes[rest, _LEVEL], kind="stable")]
        while len(rest) > 1:
            paired = len(rest) // 2 * 2
            pairs = self._run(operation, rest[0:paired:2], rest[1:paired:2])
            rest = np.append(pairs, rest[paired:])
        return int(rest[0]) if len(rest) else WORKS if operation == AND else FAILS

    def follow(
        self, operations: Array, firsts: Array, seconds: Array, values: Array, done: int, steps: int
    ) -> int:
        """Fill the last of the values, each with the AND or OR of two earlier ones. It pauses once
        the store has taken so many steps in all, and returns how many operations are done."""
        while True:
            self._counters[_STEP_LIMIT] = min(steps, _STEPS_PER_NODE * len(self._nodes))
            done = _follow(operations, firsts, seconds, values, done, *self._tables())
            self._counters[_STEP_LIMIT] = _STEPS_PER_NODE * len(self._nodes)
            if done == len(operations) or self.steps > steps:
                return done
            self._make_room()

    def substituted(self, level: int, exits: Array, low: Array, high: Array) -> Array:
        """Like ``decision``, for a part with a member on each level from this one on. A member's
        row of ``exits`` says where to go if it has failed and if it works: to FAILS or WORKS, which
        stand for ``low`` and ``high``, or to FIRST + j for a later member j."""
        results, done = np.empty(len(low), np.int32), 0
        room = np.empty(FIRST + len(exits), np.int32)
        while True:
            tables = (self._nodes, self._unique, self._counters)
            done = _substitute(level, exits, low, high, room, results, done, *tables)
            if done == len(results):
                return results
            self._make_room()

    def nodes_below(self, roots: Array, variables: Array) -> tuple[Array, Array]:
        """A copy of only the nodes that these need, with a component in place of each level, and
        the roots' numbers in it. Each node comes after its children."""
        is_kept = np.zeros(self.size, np.bool_)
        is_kept[:FIRST] = is_kept[roots] = True
        _mark_children(self._nodes, is_kept)
        nodes, numbers = self._nodes[: self.size][is_kept], np.cumsum(is_kept) - 1
        nodes[FIRST:, _LEVEL] = variables[nodes[FIRST:, _LEVEL]]
        nodes[FIRST:, _LOW:] = numbers[nodes[FIRST:, _LOW:]]
        return nodes, numbers[roots]

    def diagram(self, root: int, variables: Array, *, is_family: bool = False) -> Diagram:
        """A copy in which no arc skips a level."""
        levels, numbers = Levels(), np.zeros(self.size, np.int32)
        current = np.array([root] if root >= FIRST else [], np.int32)
        for level in range(len(variables)):
            if not len(current):
                break
            rows = levels.add(len(current))
            current = _copy_level(self._nodes, level, current, is_family, numbers, rows)
        return levels.diagram(variables, min(int(root), FIRST))

    def _run(self, operation: int, first: Any, second: Any, level: Any = 0) -> Array:
        arguments = np.empty((3, np.broadcast(first, second, level).size), np.int32)
        arguments[0], arguments[1], arguments[2] = first, second, level
        results, done = np.empty(arguments.shape[1], np.int32), 0
        while True:
            done = _run_all(operation, arguments, results, done, *self._tables())
            if done == len(results):
                return results
            self._make_room()

    def _tables(self) -> tuple[Array, Array, Array, Array, Array]:
        return self._nodes, self._unique, self._memo, self._stack, self._counters

    def _make_room(self) -> None:
        if len(self._nodes) >= self._limit:
            over_budget()
        self._grow(min(4 * len(self._nodes), self._limit))

    def _grow(self, capacity: int) -> None:
        self._nodes.resize((capacity, 3), refcheck=False)
        self._counters[_STEP_LIMIT] = _STEPS_PER_NODE * capacity
        bits = (capacity - 1).bit_length()
        # A page from np.zeros would be faulted in twice, since it is read before it is written.
        self._unique = np.full(2 << bits, 0, np.int32)
        self._memo = np.full((1 << bits - 1, 4), 0, np.int32)
        _rehash(self._nodes, self.size, self._unique)


@inlined
def _hash(first: int, second: int, third: int, size: int) -> int:
    word = scramble((int64(first) << 32) + second + (int64(third) << 21) * 0x2545F491)
    return shift_right(word, 32) & (size - 1)


@inlined
def _place_of(nodes: Array, unique: Array, level: int, low: int, high: int) -> int:
    """Where this node is in the table, or where it would go."""
    place = _hash(low, high, level, len(unique))
    node = unique[place]
    while node != 0:
        if nodes[node, _LOW] == low and nodes[node, _HIGH] == high and nodes[node, _LEVEL] == level:
            break
        place = (place + 1) & (len(unique) - 1)
        node = unique[place]
    return place


@kernel_in_place
def _rehash(nodes: Array, used: int, unique: Array) -> None:
    for node in range(FIRST, used):
        level, low, high = nodes[node, _LEVEL], nodes[node, _LOW], nodes[node, _HIGH]
        unique[_place_of(nodes, unique, level, low, high)] = node


@inlined
def _node(
    nodes: Array, unique: Array, counters: Array, is_family: bool, level: int, low: int, high: int
) -> int:
    if high == (FAILS if is_family else low):
        return low
    place = _place_of(nodes, unique, level, low, high)
    if unique[place] == 0:
        node = counters[_USED]
        if node == len(nodes):
            return _FULL
        nodes[node, _LEVEL], nodes[node, _LOW], nodes[node, _HIGH] = level, low, high
        unique[place] = node
        counters[_USED] += 1
    return unique[place]


@inlined
def _child(nodes: Array, is_family: bool, node: int, level: int, side: int) -> int:
    if nodes[node, _LEVEL] == level:
        return nodes[node, side]
    return FAILS if is_family and side == _HIGH else node


@inlined
def _known(memo: Array, operation: int, first: int, second: int) -> int:
    """The result, if it is plain or remembered."""
    if operation == _MINIMAL:  # The sets of the first that are not sets of the second.
        if first in (FAILS, second):
            return FAILS
        if second == FAILS:
            return first
    else:
        neutral = WORKS if operation == AND else FAILS
        if first in (neutral, second):
            return second
        if second == neutral:
            return first
        if first < FIRST or second < FIRST:
            return 1 - neutral
    line = _hash(first, second, operation, len(memo))
    if memo[line, 0] == first and memo[line, 1] == second and memo[line, 2] == operation:
        return memo[line, 3]
    return _UNKNOWN


@inlined
def _combine(
    operation: int,
    first: int,
    second: int,
    nodes: Array,
    unique: Array,
    memo: Array,
    stack: Array,
    counters: Array,
) -> int:
    """Split both on their top level, combine the halves and join them: depth first, on a stack."""
    is_family = operation == _MINIMAL
    depth = 0
    while True:
        result = _known(memo, operation, first, second)
        if result == _UNKNOWN:
            level = min(nodes[first, _LEVEL], nodes[second, _LEVEL])
            stack[depth, 0], stack[depth, 1], stack[depth, 2] = first, second, level
            stack[depth, 3] = _UNKNOWN
            depth += 1
            first = _child(nodes, is_family, first, level, _LOW)
            second = _child(nodes, is_family, second, level, _LOW)
            continue
        while depth > 0 and stack[depth - 1, 3] != _UNKNOWN:
            depth -= 1
            first, second, level = stack[depth, 0], stack[depth, 1], stack[depth, 2]
            result = _node(nodes, unique, counters, is_family, level, stack[depth, 3], result)
            counters[_STEPS] += 1
            if result == _FULL or counters[_STEPS] > counters[_STEP_LIMIT]:
                return _FULL
            line = _hash(first, second, operation, len(memo))
            memo[line, 0], memo[line, 1] = first, second
            memo[line, 2], memo[line, 3] = operation, result
        if depth == 0:
            return result
        stack[depth - 1, 3] = result
        level = stack[depth - 1, 2]
        first = _child(nodes, is_family, stack[depth - 1, 0], level, _HIGH)
        second = _child(nodes, is_family, stack[depth - 1, 1], level, _HIGH)


@kernel_in_place
def _run_all(
    operation: int,
    arguments: Array,
    results: Array,
    start: int,
    nodes: Array,
    unique: Array,
    memo: Array,
    stack: Array,
    counters: Array,
) -> int:
    """Fill the results from ``start`` on. Returns how far it came before the store was full."""
    for index in range(start, len(results)):
        first, second, level = arguments[0, index], arguments[1, index], arguments[2, index]
        if operation == _DECISION:
            result = _node(nodes, unique, counters, False, level, first, second)
        else:
            result = _combine(operation, first, second, nodes, unique, memo, stack, counters)
            if operation == _MINIMAL and result != _FULL:
                result = _node(nodes, unique, counters, True, level, second, result)
        if result == _FULL:
            return index
        results[index] = result
    return len(results)


@kernel_in_place
def _follow(
    operations: Array,
    firsts: Array,
    seconds: Array,
    values: Array,
    start: int,
    nodes: Array,
    unique: Array,
    memo: Array,
    stack: Array,
    counters: Array,
) -> int:
    for index in range(start, len(operations)):
        first, second = values[firsts[index]], values[seconds[index]]
        result = _combine(operations[index], first, second, nodes, unique, memo, stack, counters)
        if result == _FULL:
            return index
        values[len(values) - len(operations) + index] = result
    return len(operations)


@kernel_in_place
def _substitute(
    level: int,
    exits: Array,
    low: Array,
    high: Array,
    made: Array,
    results: Array,
    start: int,
    nodes: Array,
    unique: Array,
    counters: Array,
) -> int:
    for index in range(start, len(results)):
        made[FAILS], made[WORKS] = low[index], high[index]
        for member in range(len(exits) - 1, -1, -1):
            failed, working = made[exits[member, 0]], made[exits[member, 1]]
            node = _node(nodes, unique, counters, False, level + member, failed, working)
            if node == _FULL:
                return index
            made[FIRST + member] = node
        results[index] = made[FIRST]
    return len(results)


@kernel_in_place
def _mark_children(nodes: Array, is_marked: Array) -> None:
    for node in range(len(is_marked) - 1, FIRST - 1, -1):
        if is_marked[node]:
            is_marked[nodes[node, _LOW]] = is_marked[nodes[node, _HIGH]] = True


@kernel
def _copy_level(
    nodes: Array, level: int, current: Array, is_family: bool, numbers: Array, rows: Array
) -> Array:
    """Fill the rows of one level, and return the stored nodes that make up the next."""
    following, count = np.empty(2 * len(current), np.int32), 0
    for row in range(len(current)):
        for side in range(2):
            child = _child(nodes, is_family, current[row], level, _LOW + side)
            if child >= FIRST and numbers[child] == 0:
                following[count], numbers[child] = child, FIRST + count
                count += 1
            rows[row, side] = numbers[child] if child >= FIRST else child
    for index in range(count):
        numbers[following[index]] = 0
    return following[:count]
