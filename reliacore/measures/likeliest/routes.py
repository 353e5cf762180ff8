"""The cheapest paths of a network: exactly between two terminals (Yen), and a guess for more."""

import heapq
import math
from collections.abc import Container, Generator, Iterable, Mapping
from itertools import count as serial_numbers

import numpy as np

from reliacore.budget import report_progress
from reliacore.kernels.declare import Array
from reliacore.measures.likeliest.splitting import Found
from reliacore.sampling.structure.flat import Flat
from reliacore.sampling.structure.partial import all_open, minimise, scratch_for

_PERFECT = -1
_GUESS_STEPS = 1_000_000  # Nodes visited, for all the trees together.
_MORE_WITH_REPEATS = 3

Step = tuple[int, int]  # A component, and the node that it leads to.
Spur = Generator[int, None, tuple[int, list[Step]] | None]


class _Roads:
    """Costs are whole numbers, so that equal sums tie exactly, and no component's is 0."""

    def __init__(self, flat: Flat, costs: Array) -> None:
        ratios = [cost.as_integer_ratio() for cost in costs.tolist()]
        unit = max((denominator for _, denominator in ratios), default=1) * (flat.size + 1)
        self.costs = [top * (unit // bottom) + 1 for top, bottom in ratios] + [0]
        self.out: list[list[Step]] = [[] for _ in flat.offsets[1:]]
        self.into: list[list[Step]] = [[] for _ in self.out]
        arcs = (flat.heads[flat.twins].tolist(), flat.heads.tolist(), flat.components.tolist())
        for tail, head, component in zip(*arcs, strict=True):
            if component <= flat.size:
                component = component if component < flat.size else _PERFECT
                self.out[tail].append((component, head))
                self.into[head].append((component, tail))

    def distances_to(self, target: int) -> dict[int, int]:
        distances, waiting = {}, [(0, target)]
        while waiting:
            distance, node = heapq.heappop(waiting)
            if node not in distances:
                distances[node] = distance
                for component, tail in self.into[node]:
                    if tail not in distances:
                        heapq.heappush(waiting, (distance + self.costs[component], tail))
        return distances

    def stages(self, steps: list[Step]) -> tuple[dict[int, int], list[list[int]]]:
        """What a route newly reaches with each component, over perfect arcs too; and by node, with
        how many components it is reached."""
        stage_of: dict[int, int] = {}
        stages = [[0], *([node] for _, node in steps)]
        for stage, nodes in enumerate(stages):
            stage_of[nodes[0]] = stage
            for node in nodes:
                for component, head in self.out[node]:
                    if component == _PERFECT and head not in stage_of:
                        stage_of[head] = stage
                        nodes.append(head)
        return stage_of, stages


def cheapest_routes(flat: Flat, costs: Array, count: int) -> Found:
    """A route is minimal exactly if each component leaves from what the one before it newly
    reached, for a node that is not reached yet. Any other route follows a listed one for a while
    and then turns off. Those searches take turns, the one with the lowest bound first."""
    roads, target = _Roads(flat, costs), int(flat.targets[0])
    to_go, serial = roads.distances_to(target), serial_numbers(0, -1)
    waiting: list[tuple[int, int, Spur, list[Step], frozenset[int]]] = []

    def branch(steps: list[Step], first: int, banned: frozenset[int], least: int) -> None:
        stage_of, stages = roads.stages(steps)
        paid = sum(roads.costs[component] for component, _ in steps[:first])
        for stage in range(first, len(steps)):
            own = (banned if stage == first else frozenset()) | {steps[stage][0]}
            spur = _spur(roads, to_go, target, stages[stage], stage_of, stage, own, paid)
            heapq.heappush(waiting, (least, next(serial), spur, steps[:stage], own))
            paid += roads.costs[steps[stage][0]]

    stage_of, stages = roads.stages([])
    if target in stage_of:
        return Found([[]], True)
    first = _spur(roads, to_go, target, stages[0], stage_of, 0, (), 0)
    waiting.append((0, next(serial), first, [], frozenset()))
    routes: list[list[int]] = []
    wanted = count * (_MORE_WITH_REPEATS if flat.has_repeats else 1)
    while waiting and len(routes) < wanted:
        _, _, spur, before, banned = heapq.heappop(waiting)
        try:
            heapq.heappush(waiting, (next(spur), next(serial), spur, before, banned))
        except StopIteration as end:
            if end.value:
                report_progress(len(routes) / wanted)
                cost, rest = end.value
                routes.append([component for component, _ in before + rest])
                branch(before + rest, len(before), banned, cost)
    if flat.has_repeats:  # A component that a route passes twice was paid for twice.
        return Found(_distinct_and_minimal(flat, costs, routes), False)
    return Found(routes, True)


def _spur(
    roads: _Roads,
    to_go: Mapping[int, int],
    target: int,
    starts: list[int],
    stage_of: Mapping[int, int],
    stage: int,
    banned: Container[int],
    paid: int,
) -> Spur:
    """A* from a stage of a route. It yields each higher bound before it goes on, and returns the
    cost and the steps."""
    came_by: dict[int, Step] = {}
    waiting: list[tuple[int, int, int, int, int]] = []
    bound = 0

    def leave(node: int, cost: int) -> None:
        for component, head in roads.out[node]:
            is_new = head not in came_by and stage_of.get(head, math.inf) > stage
            if is_new and head in to_go and not (node in starts and component in banned):
                whole = cost + roads.costs[component] + to_go[head]
                heapq.heappush(waiting, (whole, to_go[head], head, component, node))

    for start in starts:
        leave(start, paid)
    while waiting:
        whole, left, node, component, before = heapq.heappop(waiting)
        if node in came_by:
            continue
        if whole > bound:
            yield (bound := whole)
        came_by[node] = (component, before)
        if node == target:
            steps = []
            while node in came_by:
                steps += [(came_by[node][0], node)] * (came_by[node][0] != _PERFECT)
                node = came_by[node][1]
            return whole, steps[::-1]
        leave(node, whole - left)
    return None


def cheap_trees(flat: Flat, costs: Array, count: int) -> Found:
    """A tree grows to the nearest terminal that it lacks (Takahashi and Matsuyama). The others
    come from growing it again without one of its members, the dearest first."""
    roads, targets = _Roads(flat, costs), set(flat.targets.tolist())
    best = _tree(roads, targets, flat.size)
    if not best:
        return Found([] if best is None else [[]], True)
    trees = [best]
    tries = min(3 * count, 1 + _GUESS_STEPS // flat.extent)
    for number, member in enumerate(sorted(best, key=lambda each: -costs[each])[:tries]):
        report_progress(number / tries)
        trees += filter(None, [_tree(roads, targets, member)])
    if flat.has_repeats or (flat.components == flat.size).any():
        trees = _distinct_and_minimal(flat, costs, trees)
    return Found([[*each] for each in dict.fromkeys(map(frozenset, trees))], False)


def _tree(roads: _Roads, targets: set[int], without: int) -> list[int] | None:
    lacking, members, inside = targets - {0}, [], {0}
    distances, waiting = {0: 0}, [(0, 0)]
    came_by: dict[int, Step] = {}
    while waiting and lacking:
        distance, node = heapq.heappop(waiting)
        if distance > distances[node]:
            continue
        if node in lacking:
            while node not in inside:
                inside.add(node)
                lacking.discard(node)
                distances[node] = 0
                heapq.heappush(waiting, (0, node))
                component, node = came_by[node]
                members += [component] * (component != _PERFECT)
            continue
        for component, head in roads.out[node]:
            further = distance + roads.costs[component]
            if component != without and further < distances.get(head, math.inf):
                distances[head], came_by[head] = further, (component, node)
                heapq.heappush(waiting, (further, head))
    return None if lacking else members


def _distinct_and_minimal(flat: Flat, costs: Array, paths: Iterable[list[int]]) -> list[list[int]]:
    states, scratch = all_open(flat), scratch_for(flat)
    found: dict[frozenset[int], None] = {}
    for path in paths:
        report_progress(0)
        members = np.array(sorted(set(path), key=lambda each: -costs[each]), np.int32)
        length = minimise(flat, states, members, len(members), True, scratch)
        found[frozenset(members[:length].tolist())] = None
        if scratch.work[0] > 1_000 * _GUESS_STEPS:
            break
    return [[*each] for each in found]
