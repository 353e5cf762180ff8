"""A system to practise on, from a seed and a level alone.

Points are taken from a lattice three rows high, and joined at random wherever a line stays clear of
the others. Either the lines fail, as in a network, or the points do, as in a block diagram. Drafts
are thrown until one is coherent and as hard as the level asks.

Sheets and links rely on a seed giving the same system for ever, so all is in whole numbers, and
any change to the tables or to the order of the throws is a change of released results.
"""

from collections.abc import Iterator
from functools import lru_cache
from itertools import combinations
from typing import NamedTuple

from reliacore.errors import TooLargeError
from reliacore.exercises.dice import Dice
from reliacore.exercises.table import Table
from reliacore.exercises.working import pivots_for
from reliacore.model.component import Component
from reliacore.model.network import Edge, Network, Node
from reliacore.model.system import System

Point = tuple[int, int]
Link = tuple[Point, Point]


class Level(NamedTuple):
    sizes: tuple[int, ...]
    sets: range  # How many minimal paths there may be, and how many cuts.
    pivots: tuple[int, ...]
    reliabilities: tuple[float, ...]
    is_even: bool  # All components have one p.


LEVELS = {
    "easy": Level((4, 5, 5, 6), range(2, 6), (0,), (0.6, 0.7, 0.8, 0.9), True),
    "medium": Level((5, 6, 6, 6, 7, 7, 7, 7, 7), range(3, 8), (1,), (0.6, 0.7, 0.8, 0.9), False),
    "hard": Level(
        (7, 8, 8, 8, 9, 9), range(5, 11), (2, 3), (0.6, 0.7, 0.75, 0.8, 0.85, 0.9), False
    ),
}
_COLUMNS = ((0, 2), (0, 2), (0, 2), (1,), (1,), (0, 1, 2), (0, 1), (1, 2), (0,), (2,))
_TRIES = 25
_ACROSS, _DOWN = 170, 130
_FROM_A_POINT, _FROM_A_LABEL = 65, 45  # How far a line stays from those that are not its own.


@lru_cache(maxsize=64)
def generated(seed: int, level: str) -> System:
    dice, wanted = Dice(f"system {level}", seed), LEVELS[level]
    size, has_blocks = dice.pick(wanted.sizes), dice.below(2) == 0
    names = [str(number) for number in range(1, size + 1)]
    common = dice.pick(wanted.reliabilities)
    components = [
        Component(name, p=common if wanted.is_even else dice.pick(wanted.reliabilities))
        for name in names
    ]
    while True:
        inner = size if has_blocks else dice.pick(range((size + 1) // 3, size - 1))
        points = _points(dice, inner)
        # Points get several tries, or the few shapes that suit at once would nearly always win.
        for _ in range(_TRIES if points else 0):
            network = (_block_diagram if has_blocks else _network)(dice, points, names)
            if network:
                system = System(network, components, name=f"System {seed} ({level})")
                if _suits(Table(system), wanted):
                    return system


def _suits(table: Table, level: Level) -> bool:
    if len(table.relevant) < len(table.names):
        return False
    if len(table.paths) not in level.sets or len(table.cuts) not in level.sets:
        return False
    try:
        return pivots_for(frozenset(table.paths))[0] in level.pivots
    except TooLargeError:
        return False


def _network(dice: Dice, points: list[Point], names: list[str]) -> Network | None:
    size = len(names)
    links = sorted(list(_clear_links(dice, points, list(combinations(points, 2))))[:size], key=_mid)
    if len(links) < size or not _is_tidy(points, links):
        return None
    ids = dict(zip(points, ["s", *"abcdefgh"[: len(points) - 2], "t"], strict=True))
    edges = [Edge(ids[a], ids[b], name) for (a, b), name in zip(links, names, strict=True)]
    return Network("st", edges, [Node(ids[point], *point) for point in points])


def _block_diagram(dice: Dice, points: list[Point], names: list[str]) -> Network | None:
    forward = [(a, b) for a, b in combinations(points, 2) if a[0] < b[0]]
    # Arrows between neighbouring columns are the more likely, and the easier to read.
    pairs = [(a, b) for a, b in forward if dice.below(10) < (8 if b[0] - a[0] == _ACROSS else 3)]
    arrows = sorted(_clear_links(dice, points, pairs))
    arrows = [arrow for arrow in arrows if not _has_detour(arrow, arrows)]
    if not _is_tidy(points, arrows):
        return None
    ids = dict(zip(points, ["s", *names, "t"], strict=True))
    nodes = [Node(id, *point, id if id in names else None) for point, id in ids.items()]
    return Network("st", [Edge(ids[a], ids[b], directed=True) for a, b in arrows], nodes)


def _is_tidy(points: list[Point], links: list[Link]) -> bool:
    """Every point is joined on, and one off the middle row has something to make room for."""
    ends = [end for link in links for end in link]
    return all(ends.count(point) > 1 for point in points[1:-1]) and all(
        y == _DOWN
        or any(a[0] < x < b[0] for a, b in links)
        or any(other[0] == x and other[1] != y for other in points)
        for x, y in points
    )


def _has_detour(arrow: Link, arrows: list[Link]) -> bool:
    """Another way from its start to its end. The arrows are sorted from left to right."""
    reached = {arrow[0]}
    for start, end in arrows:
        if start in reached and (start, end) != arrow:
            reached.add(end)
    return arrow[1] in reached


def _points(dice: Dice, count: int) -> list[Point]:
    """The two terminals, with so many points between them, from left to right. Or none."""
    points, x = [(0, _DOWN)], _ACROSS
    while len(points) <= count:
        points += [(x, row * _DOWN) for row in dice.pick(_COLUMNS)]
        x += _ACROSS
    return [*points, (x, _DOWN)] if len(points) == count + 1 and x <= 5 * _ACROSS else []


def _clear_links(dice: Dice, points: list[Point], pairs: list[Link]) -> Iterator[Link]:
    links: list[Link] = []
    for link in dice.shuffled(pairs):
        across, down = (abs(link[0][axis] - link[1][axis]) for axis in (0, 1))
        if across > 2 * _ACROSS or across * down > _ACROSS * 2 * _DOWN:
            continue
        if any(_is_near(point, link, _FROM_A_POINT) for point in points if point not in link):
            continue
        if not any(_clash(link, other) for other in links):
            links.append(link)
            yield link


def _mid(link: Link) -> Point:
    return (link[0][0] + link[1][0]) // 2, (link[0][1] + link[1][1]) // 2


def _clash(one: Link, other: Link) -> bool:
    both = (one, other), (other, one)
    crosses = all(_turn(a, b[0]) * _turn(a, b[1]) < 0 for a, b in both)
    return crosses or any(_is_near(_mid(a), b, _FROM_A_LABEL) for a, b in both)


def _turn(link: Link, point: Point) -> int:
    """Twice the area of the triangle, with a sign for the side on which the point lies."""
    (ax, ay), (bx, by) = link
    return (bx - ax) * (point[1] - ay) - (by - ay) * (point[0] - ax)


def _is_near(point: Point, link: Link, distance: int) -> bool:
    (ax, ay), (bx, by) = link
    along = (point[0] - ax) * (bx - ax) + (point[1] - ay) * (by - ay)
    length_squared = (bx - ax) ** 2 + (by - ay) ** 2
    return 0 <= along <= length_squared and _turn(link, point) ** 2 < distance**2 * length_squared
