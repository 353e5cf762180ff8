"""The usual wrong ways to a reliability, each computed so that it can be recognised."""

from collections.abc import Iterator, Mapping
from fractions import Fraction

from reliacore.derivation.reductions import pivoted
from reliacore.exercises.marking import Mistake
from reliacore.exercises.notation import in_words
from reliacore.exercises.pieces import Show, showing
from reliacore.exercises.table import Table, all_fail, all_work, any_of, in_order

_MOST_SETS = 50  # Nobody multiplies more by hand, and their fractions grow long.


def reliability_mistakes(table: Table, given: Mapping[int, int], h: str) -> Iterator[Mistake]:
    """For h given the states of some components. ``h`` is what the messages call it."""
    paths, cuts = frozenset(table.paths), frozenset(table.cuts)
    for at, state in given.items():
        paths, cuts = pivoted(paths, at)[not state], pivoted(cuts, at)[state]
    truth, p = table.h(given), table.p
    yield Mistake(
        "Q for h", 1 - truth, f"That is the chance of failure. Take it from 1 to get {h}."
    )
    yield from _about_causes(table, given, h)
    if 0 < len(paths) <= _MOST_SETS:
        chances = [all_work(path, p) for path in in_order(paths)]
        reason, show = _overlap(table, in_order(paths), "working")
        message = f"That is {h} if the paths were independent. {reason}"
        yield Mistake("independent paths", any_of(chances), message, show)
        message = "That is the sum over the paths. It counts twice the states in which two work."
        yield Mistake("sum of paths", sum(chances, Fraction(0)), message, show)
        best = table.named(in_order(paths)[chances.index(max(chances))])
        message = "That is the chance of the best path alone. The other paths add to it."
        yield Mistake("one path", max(chances), message, showing(best))
    if 0 < len(cuts) <= _MOST_SETS:
        chances = [all_fail(cut, p) for cut in in_order(cuts)]
        reason, show = _overlap(table, in_order(cuts), "failed")
        message = f"That is {h} if the cuts were independent. {reason}"
        yield Mistake("independent cuts", 1 - any_of(chances), message, show)
        message = (
            "That is 1 minus the sum over the cuts. It counts twice the states in which two fail."
        )
        yield Mistake("sum of cuts", 1 - sum(chances, Fraction(0)), message, show)
    mirrored = table.h(given, [1 - each for each in p])
    yield Mistake("q for p", mirrored, f"That is {h} with each q in the place of its p.")
    message = f"That is {h} with series and parallel exchanged. In series, the p multiply."
    yield Mistake("series for parallel", 1 - mirrored, message)
    rest = sum(1 << at for at in table.relevant if at not in given)
    if rest:
        message = f"That is {h} if all were in series. The system can work without some of them."
        yield Mistake("all in series", all_work(rest, p), message)
        message = (
            f"That is {h} if all were in parallel. It takes a whole path for the system to work."
        )
        yield Mistake("all in parallel", 1 - all_fail(rest, p), message)


def _about_causes(table: Table, given: Mapping[int, int], h: str) -> Iterator[Mistake]:
    if causes := list(table.system.common_causes):
        bare, show = table.without_causes, showing(pointed=causes)
        message = f"That is {h} without the common cause. Count {in_words(causes)} in."
        yield Mistake("cause ignored", bare.h(given), message, show)
        message = (
            f"That is {h} if the components were independent. A common cause fails them together."
        )
        yield Mistake("dependence ignored", bare.h(given, table.marginals), message, show)


def _overlap(table: Table, sets: list[int], role: str) -> tuple[str, Show]:
    """Why these sets are not independent: two that share a component."""
    for at, one in enumerate(sets):
        for other in sets[at + 1 :]:
            if shared := table.named(one & other):
                show = showing(**{role: table.named(one | other)}, pointed=shared)
                return f"They are not: two of them share {in_words(shared)}.", show
    return "", {}
