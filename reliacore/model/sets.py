"""Structures given as a list of path sets or of cut sets."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import groupby

from reliacore.errors import InvalidSystemError, shown
from reliacore.model.component import checked_name
from reliacore.model.sets_text import sets_text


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
    # Filing each kept set under its rarest member spares the comparison of all pairs.
    frequency = Counter(name for members in distinct for name in members)
    filed: defaultdict[str, list[frozenset[str]]] = defaultdict(list)
    minimal: set[frozenset[str]] = set()
    for _, same_size in groupby(sorted(distinct, key=len), key=len):
        kept = [
            candidate
            for candidate in same_size
            if not any(other <= candidate for name in candidate for other in filed.get(name, ()))
        ]
        for each in kept:
            filed[min(each, key=frequency.__getitem__)].append(each)
        minimal.update(kept)
    return tuple(members for key, members in distinct.items() if key in minimal)
