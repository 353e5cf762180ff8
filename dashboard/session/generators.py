"""Ready-made families of systems."""

import cmath
from collections.abc import Callable, Iterable, Sequence
from itertools import combinations, pairwise
from typing import NamedTuple

import reliacore as rc
from dashboard.session.edits import NEW_P

_STEP = 120


class Size(NamedTuple):
    label: str
    least: int
    usual: int
    most: int


class Generator(NamedTuple):
    make: Callable[..., rc.System]
    sizes: tuple[Size, ...]


def _network(
    name: str, spots: Sequence[complex], pairs: Iterable[tuple[int, int]], target: int = -1
) -> rc.System:
    ids = [f"n{number}" for number in range(len(spots))]
    ids[0], ids[target] = "s", "t"
    nodes = [
        rc.Node(id_, round(_STEP * spot.real), round(_STEP * spot.imag))
        for id_, spot in zip(ids, spots, strict=True)
    ]
    edges = [rc.Edge(ids[a], ids[b], str(number)) for number, (a, b) in enumerate(pairs, start=1)]
    components = [rc.Component(str(number + 1), p=NEW_P) for number in range(len(edges))]
    return rc.System(rc.Network(["s", "t"], edges, nodes), components, name=name)


def _circle(count: int) -> list[complex]:
    return [
        -cmath.rect(max(count / 5, 1.5), 2 * cmath.pi * number / count) for number in range(count)
    ]


def series(count: int) -> rc.System:
    return _network(f"Series of {count}", range(count + 1), pairwise(range(count + 1)))


def parallel(count: int) -> rc.System:
    return k_out_of_n(1, count).replace(name=f"Parallel of {count}")


def k_out_of_n(k: int, count: int) -> rc.System:
    if k > count:
        raise rc.InvalidSystemError(f"k cannot be larger than n: {k} is above {count}.")
    names = ", ".join(str(number + 1) for number in range(count))
    formula = f"parallel({names})" if k == 1 else f"at_least({k}, {names})"
    return rc.from_formula(formula, p=NEW_P).replace(name=f"{k}-out-of-{count}")


def grid(rows: int, columns: int) -> rc.System:
    cells = range(rows * columns)
    across = [(cell, cell + 1) for cell in cells if (cell + 1) % columns]
    down = [(cell, cell + columns) for cell in cells[:-columns]]
    spots = [complex(cell % columns, cell // columns) for cell in cells]
    return _network(f"{rows} × {columns} grid", spots, sorted(across + down))


def ladder(rungs: int) -> rc.System:
    return grid(2, rungs).replace(name=f"Ladder of {rungs} rungs")


def ring(count: int) -> rc.System:
    return _network(f"Ring of {count}", _circle(count), pairwise([*range(count), 0]), count // 2)


def complete_graph(count: int) -> rc.System:
    return _network(
        f"Complete graph K{count}", _circle(count), combinations(range(count), 2), count // 2
    )


GENERATORS = {
    "Series": Generator(series, (Size("Components", 1, 4, 1000),)),
    "Parallel": Generator(parallel, (Size("Components", 1, 3, 1000),)),
    "k-out-of-n": Generator(k_out_of_n, (Size("k", 1, 3, 1000), Size("n", 1, 5, 1000))),
    "Ladder": Generator(ladder, (Size("Rungs", 2, 5, 500),)),
    "Ring": Generator(ring, (Size("Nodes", 3, 8, 1000),)),
    "Grid": Generator(grid, (Size("Rows", 2, 4, 40), Size("Columns", 2, 4, 40))),
    "Complete graph": Generator(complete_graph, (Size("Nodes", 2, 5, 50),)),
}
