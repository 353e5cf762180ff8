"""Series and parallel reductions and pivots, on the minimal paths of a small system.

Working on the paths makes them the same for every kind of structure. A path is a bit mask, and a
block that stands for several components keeps the bit of its first.
"""

from collections import defaultdict
from functools import reduce
from operator import and_, or_
from typing import Literal, NamedTuple

from reliacore.derivation.expansion import members_of

Family = frozenset[int]
Kind = Literal["series", "parallel"]

NEVER: Family = frozenset()
ALWAYS: Family = frozenset({0})

_SEARCH_EFFORT = 150_000  # Paths looked at, in the search for the fewest pivots.


class Reduction(NamedTuple):
    """Blocks merged into one; or, ``with_rest``, a block taken off that stands so to the rest."""

    kind: Kind
    blocks: list[int]
    with_rest: bool = False


def blocks_of(paths: Family) -> list[int]:
    return members_of(reduce(or_, paths, 0))


def reduce_fully(paths: Family) -> tuple[Family, list[Reduction]]:
    steps = []
    while step := _next_reduction(paths):
        steps.append(step)
        gone = sum(1 << block for block in step.blocks[0 if step.with_rest else 1 :])
        if step.kind == "series":
            paths = frozenset(path & ~gone for path in paths)
        else:
            paths = frozenset(path for path in paths if not path & gone)
    return paths, steps


def _next_reduction(paths: Family) -> Reduction | None:
    """Blocks in series lie on the same paths; blocks in parallel complete the same ones."""
    blocks = blocks_of(paths)
    if len(blocks) < 2:
        return None
    alike: defaultdict[tuple[Kind, Family], list[int]] = defaultdict(list)
    for block in blocks:
        own = frozenset(path for path in paths if path >> block & 1)
        alike["series", own].append(block)
        alike["parallel", frozenset(path ^ 1 << block for path in own)].append(block)
    for (kind, _), group in alike.items():
        if len(group) > 1:
            return Reduction(kind, group)
    if on_every_path := reduce(and_, paths):
        return Reduction("series", members_of(on_every_path), with_rest=True)
    alone = [block for block in blocks if 1 << block in paths]
    return Reduction("parallel", alone, with_rest=True) if alone else None


def pivoted(paths: Family, block: int) -> tuple[Family, Family]:
    """The minimal paths given that the block works, and given that it has failed."""
    bit = 1 << block
    shortened = [path ^ bit for path in paths if path & bit]
    without = frozenset(path for path in paths if not path & bit)
    still_minimal = (path for path in without if not any(path & s == s for s in shortened))
    return frozenset(shortened).union(still_minimal), without


class _TooMuchWork(Exception):
    pass


def pivots_needed(paths: Family) -> dict[int, int] | None:
    """For each block as the next pivot, the fewest pivots after it; None if that takes too long."""
    fewest: dict[Family, int] = {}
    effort = 0

    def after(core: Family, block: int) -> int:
        nonlocal effort
        effort += len(core) * (1 + len(core) // 8)
        if effort > _SEARCH_EFFORT:
            raise _TooMuchWork
        return sum(map(best, pivoted(core, block)))

    def best(family: Family) -> int:
        if family not in fewest:
            core, _ = reduce_fully(family)
            least = 0 if len(core) < 2 else 2**30
            for block in blocks_of(core):
                if least > 1:
                    least = min(least, 1 + after(core, block))
            fewest[family] = least
        return fewest[family]

    try:
        return {block: after(paths, block) for block in blocks_of(paths)}
    except _TooMuchWork:
        return None


def size_after(paths: Family, block: int) -> int:
    """A quick stand-in for the pivots needed: how much is left of the two subsystems."""
    return sum(len(reduce_fully(side)[0]) for side in pivoted(paths, block))
