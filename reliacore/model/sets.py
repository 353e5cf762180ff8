"""Structures given as a list of path sets or of cut sets."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cache
from itertools import groupby

import numpy as np

from reliacore.errors import InvalidSystemError, shown
from reliacore.limits import MAX_SETS
from reliacore.model.component import checked_name
from reliacore.model.sets_text import sets_text

_SETS_PER_COMPARISON = 1000  # As bits, about this many are tested in the time that one takes alone.


@dataclass(frozen=True, init=False)
class _SetFamily:
    sets: tuple[tuple[str, ...], ...]

    def __init__(self, sets: Iterable[Iterable[str]]) -> None:
        checked = [self._members(each, number) for number, each in enumerate(sets, start=1)]
        object.__setattr__(self, "sets", _minimised(checked))

    @property
    def text(self) -> str:
        """As a textbook prints them. ``from_paths`` and ``from_cuts`` read it."""
        return sets_text(self.sets)

    def _place(self, number: int) -> str:
        return f"{type(self).__name__[:-1]} {number}"

    def _members(self, members: Iterable[str], number: int) -> tuple[str, ...]:
        place = self._place(number)
        if number > MAX_SETS:
            raise InvalidSystemError(f"There are more than {MAX_SETS:,} sets, which is the limit.")
        if isinstance(members, str) or not isinstance(members, Iterable):
            raise InvalidSystemError(f"{place} must be a list of names, not {shown(members)}.")
        return tuple(dict.fromkeys(checked_name(name, f"{place}: a member") for name in members))

    def names(self) -> Iterator[str]:
        """The members of each set in turn."""
        return (name for members in self.sets for name in members)

    def _place_of(self, name: str) -> str:
        return next(f"The set {sets_text([each])[:60]}" for each in self.sets if name in each)


class Paths(_SetFamily):
    """Works when all of some set works. Sets that hold another one are dropped."""


class Cuts(_SetFamily):
    """Fails when all of some set fails. Sets that hold another one are dropped."""


def _minimised(sets: list[tuple[str, ...]]) -> tuple[tuple[str, ...], ...]:
    """The sets that hold no other, in the order given."""
    distinct: dict[frozenset[str], tuple[str, ...]] = {}
    for members in sets:
        distinct.setdefault(frozenset(members), members)
    if frozenset() in distinct:
        return ((),)
    largest_first = sorted(distinct, key=len, reverse=True)
    dropped = {largest_first[number] for number in _supersets(largest_first)}
    return tuple(members for key, members in distinct.items() if key not in dropped)


def _supersets(sets: list[frozenset[str]]) -> set[int]:
    """The numbers of the sets that hold another. The sets differ, and the largest come first."""
    holders: defaultdict[str, list[int]] = defaultdict(list)
    for number, members in enumerate(sets):
        for name in members:
            holders[name].append(number)

    @cache
    def holders_as_bits(name: str) -> int:
        flags = np.zeros(len(sets), bool)
        flags[holders[name]] = True
        return int.from_bytes(np.packbits(flags, bitorder="little").tobytes(), "little")

    found: set[int] = set()
    found_as_bits = larger = 0
    for _, group in groupby(sets, key=len):
        same_size, all_larger = list(group), (1 << larger) - 1
        for members in same_size if larger else ():
            names = sorted(members, key=lambda name: len(holders[name]))
            if len(holders[names[0]]) * _SETS_PER_COMPARISON < len(sets):
                found.update(number for number in holders[names[0]] if members < sets[number])
                continue
            common = all_larger
            for name in names:
                if not (common := common & holders_as_bits(name)):
                    break
            if common:
                found_as_bits |= common
        larger += len(same_size)
    return found | {at for at, bit in enumerate(reversed(f"{found_as_bits:b}")) if bit == "1"}
