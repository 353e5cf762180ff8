"""A small system as the table of all its states, with exact probabilities.

A state or a set is a bit mask over the components. Exercises are marked in fractions, so that the
verdict on an answer is the same everywhere, however rare the failures are.
"""

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from functools import cache
from math import prod

from reliacore.derivation.expansion import members_of
from reliacore.errors import TooLargeError
from reliacore.lazy import cached_property
from reliacore.model.system import System, logic_of, needs_of

MAX_COMPONENTS, MAX_SETS = 12, 20

Chances = Sequence[Fraction]


class Table:
    def __init__(self, system: System) -> None:
        self.system, self.names = system, list(system.components)
        count = len(self.names)
        if count > MAX_COMPONENTS:
            raise too_large(f"It has {count:,} components, and the limit is {MAX_COMPONENTS}.")
        self.everything = (1 << count) - 1
        self._working = logic_of(system).works(_columns(count), (1 << (1 << count)) - 1)
        self.p = [
            Fraction(repr(each.p)) if each.given == "p" else 1 - Fraction(repr(each.q))
            for each in system.components.values()
        ]

    def works(self, state: int) -> bool:
        return bool(self._working >> state & 1)

    def is_path(self, members: int) -> bool:
        return self.works(members)

    def is_cut(self, members: int) -> bool:
        return not self.works(self.everything ^ members)

    @cached_property
    def paths(self) -> list[int]:
        return self._minimal({s for s in range(self.everything + 1) if self.is_path(s)})

    @cached_property
    def cuts(self) -> list[int]:
        return self._minimal({s for s in range(self.everything + 1) if self.is_cut(s)})

    def _minimal(self, sets: set[int]) -> list[int]:
        bits = [1 << each for each in range(len(self.names))]
        return in_order(s for s in sets if not any(s & bit and s ^ bit in sets for bit in bits))

    @cached_property
    def relevant(self) -> list[int]:
        return sorted({each for path in self.paths for each in members_of(path)})

    @cached_property
    def needs(self) -> list[int]:
        """For each component, the set of itself and its causes."""
        return [sum(1 << each for each in set(own)) for own in needs_of(self.system).values()]

    @cached_property
    def marginals(self) -> list[Fraction]:
        """The chance that each component works, with its causes counted."""
        return [all_work(needs, self.p) for needs in self.needs]

    @cached_property
    def without_causes(self) -> "Table":
        return Table(self.system.replace(common_causes={})) if self.system.common_causes else self

    def h(self, given: Mapping[int, int] | None = None, p: Chances | None = None) -> Fraction:
        """The reliability, with the ``given`` components fixed at 0 or 1."""
        chances = [Fraction((given or {}).get(at, own)) for at, own in enumerate(p or self.p)]

        @cache
        def of(rows: int, count: int) -> Fraction:
            if not count or not rows:
                return Fraction(rows)
            working, failed = divmod(rows, 1 << (1 << count - 1))
            chance = chances[count - 1]
            return chance * of(working, count - 1) + (1 - chance) * of(failed, count - 1)

        return of(self._working, len(chances))

    def named(self, members: int) -> tuple[str, ...]:
        return tuple(self.names[each] for each in members_of(members))


@cache
def _columns(count: int) -> list[int]:
    """For each component, a bit for every state in which it works."""
    return [sum(1 << s for s in range(1 << count) if s >> each & 1) for each in range(count)]


def in_order(sets: Iterable[int]) -> list[int]:
    return sorted(sets, key=lambda members: (members.bit_count(), members_of(members)))


def all_work(members: int, p: Chances) -> Fraction:
    return prod((p[each] for each in members_of(members)), start=Fraction(1))


def all_fail(members: int, p: Chances) -> Fraction:
    return prod((1 - p[each] for each in members_of(members)), start=Fraction(1))


def any_of(chances: Iterable[Fraction]) -> Fraction:
    """That at least one of some independent events happens."""
    return 1 - prod((1 - chance for chance in chances), start=Fraction(1))


def check_few(sets: Sequence[int], kind: str) -> None:
    if len(sets) > MAX_SETS:
        raise too_large(f"It has {len(sets)} minimal {kind}, and the limit is {MAX_SETS}.")


def too_large(reason: str) -> TooLargeError:
    return TooLargeError(
        f"This system is too large to work by hand. {reason}",
        advice="Leave out the system to get a generated one.",
    )
