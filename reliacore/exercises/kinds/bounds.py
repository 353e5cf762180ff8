"""Compute the four bounds on h that come from the minimal paths and cuts.

As in ``rc.bounds``, the sets are those of the structure without its common causes. L1 and U1 use
each component's own chance to work, and L2 and U2 the joint law.
"""

from collections.abc import Iterator
from fractions import Fraction
from functools import reduce
from math import prod
from operator import or_

from reliacore.derivation.expansion import members_of
from reliacore.exercises.marking import Mistake, number_part
from reliacore.exercises.notation import (
    Line,
    Math,
    equation,
    function,
    joined,
    line,
    math,
    number,
    operand,
    set_of,
    symbol,
)
from reliacore.exercises.pieces import Problem, Show, Step, showing
from reliacore.exercises.table import Table, all_fail, all_work, any_of, check_few
from reliacore.exercises.working import NOTATION
from reliacore.model.sets import Paths

_ASKS = {
    "l1": "The lower bound from the best path",
    "u1": "The upper bound from the weakest cut",
    "l2": "The lower bound from all the cuts",
    "u2": "The upper bound from all the paths",
}
_SYMBOLS = {name: symbol(name[0].upper(), name[1]) for name in _ASKS}


def bounds(table: Table, seed: int) -> Problem:
    found = _Bounds(table)
    parts = [
        number_part(name, asks, _SYMBOLS[name], found.values[name], found.mistakes(name))
        for name, asks in _ASKS.items()
    ]
    task = (
        "Compute four bounds on the reliability h: L1 from the best minimal path, U1 from the "
        "weakest minimal cut, L2 from all the minimal cuts and U2 from all the minimal paths."
    )
    hints = [
        "List the minimal paths, each with the chance that all of it works. List the minimal cuts, "
        "each with the chance that it holds, which means that at least one member works.",
        "L1 is the largest chance of a path. U1 is the smallest chance that a cut holds.",
        "L2 puts the cuts in series, and U2 the paths in parallel, as if they were independent.",
    ]
    if table.system.common_causes:
        task += (
            " Take the sets without the common causes. For L1 and U1, treat the members of a set "
            "as independent. For L2 and U2, use each set's true chance."
        )
    return Problem(task, parts, hints, list(found.steps()))


class _Bounds:
    def __init__(self, table: Table) -> None:
        self.table, self.has_causes = table, bool(table.system.common_causes)
        self.paths, self.cuts = table.without_causes.paths, table.without_causes.cuts
        check_few(self.paths, "paths")
        check_few(self.cuts, "cuts")
        self.works = [all_work(path, table.marginals) for path in self.paths]
        self.holds = [1 - all_fail(cut, table.marginals) for cut in self.cuts]
        self.truly_works = [all_work(self._with_causes(path), table.p) for path in self.paths]
        self.truly_holds = [*map(self._truly_holds, self.cuts)] if self.has_causes else self.holds
        self.values = {
            "l1": max(self.works),
            "u1": min(self.holds),
            "l2": prod(self.truly_holds, start=Fraction(1)),
            "u2": any_of(self.truly_works),
        }
        self.shows: dict[str, Show] = {
            "l1": showing(working=table.named(self.paths[self.works.index(max(self.works))])),
            "u1": showing(failed=table.named(self.cuts[self.holds.index(min(self.holds))])),
        }

    def _with_causes(self, members: int) -> int:
        return reduce(or_, (self.table.needs[each] for each in members_of(members)))

    def _truly_holds(self, cut: int) -> Fraction:
        in_parallel = Paths([[name] for name in self.table.named(cut)])
        return Table(self.table.system.replace(structure=in_parallel)).h()

    def mistakes(self, name: str) -> Iterator[Mistake]:
        table, values = self.table, self.values
        for other in sorted(values, key=lambda each: each[1] != name[1]):
            message = f"That is {other.upper()}, t{_ASKS[other][1:]}."
            yield Mistake("bounds swapped", values[other], message, self.shows.get(other))
        message = "That is a bound on Q, the chance of failure. Take it from 1."
        yield Mistake("Q for h", 1 - values[name], message)
        if name == "l1":
            for path, chance in zip(self.paths, self.works, strict=True):
                message = "That is the chance of one path, but another is more likely to work."
                yield Mistake("not the best", chance, message, showing(table.named(path)))
        elif name == "u1":
            for cut, chance in zip(self.cuts, self.holds, strict=True):
                message = "That is the chance that one cut holds, but another is weaker."
                yield Mistake("not the best", chance, message, showing(failed=table.named(cut)))
        else:
            yield from self._product_mistakes(name)
        yield Mistake("h for a bound", table.h(), "That is h itself, and not this bound on it.")

    def _product_mistakes(self, name: str) -> Iterator[Mistake]:
        is_lower, named = name == "l2", self.table.named
        kind, sets = ("cut", self.cuts) if is_lower else ("path", self.paths)
        chances = self.truly_holds if is_lower else self.truly_works

        def bound(chances: list[Fraction]) -> Fraction:
            return prod(chances, start=Fraction(1)) if is_lower else any_of(chances)

        message = f"That treats the members of a {kind} as independent, but they share a cause."
        show = showing(pointed=self.table.system.common_causes)
        naive = bound(self.holds if is_lower else self.works)
        yield Mistake("dependence ignored", naive, message, show)
        total = sum((1 - each if is_lower else each for each in chances), Fraction(0))
        message = f"That adds up the {kind}s. Put them in {'series' if is_lower else 'parallel'}."
        yield Mistake(f"sum of {kind}s", 1 - total if is_lower else total, message)
        for at, members in enumerate(sets):
            show = showing(failed=named(members)) if is_lower else showing(named(members))
            value = bound(chances[:at] + chances[at + 1 :])
            message = f"That is the bound with one of the {len(sets)} minimal {kind}s left out."
            yield Mistake("set left out", value, message, show)

    def steps(self) -> Iterator[Step]:
        table, values = self.table, self.values
        yield NOTATION
        if self.has_causes:
            lines = tuple(
                equation(symbol("r", name), joined("", self._letters("p", needs)), number(chance))
                for name, needs, chance in zip(
                    table.names, table.needs, table.marginals, strict=True
                )
                if needs.bit_count() > 1
            )
            text = "A component works only if its causes do too. Call its chance to work r."
            yield Step(text, lines, showing(pointed=table.system.common_causes))
        yield Step(
            "Multiply along each minimal path. The system works if any one does, so h is at least "
            "the largest of these.",
            (*self._rows(self.paths, self.works, "×"), self._extreme("l1", "max", self.works)),
            self.shows["l1"],
        )
        yield Step(
            "A minimal cut holds if one of its members works. The system needs every cut to hold, "
            "so h is at most the smallest of these.",
            (*self._rows(self.cuts, self.holds, "∐"), self._extreme("u1", "min", self.holds)),
            self.shows["u1"],
        )
        if self.has_causes:
            pairs = zip(self.paths + self.cuts, self.truly_works + self.truly_holds, strict=True)
            yield Step(
                "L2 and U2 need the true chances that a path works and that a cut holds. Along a "
                "path, count each cause once. For a cut, pivot on the causes. Paths come first.",
                tuple(self._row(members, number(chance)) for members, chance in pairs),
            )
        for name, sign, chances, text in (
            ("l2", "×", self.truly_holds, "Put the cuts in series, as if they were independent."),
            (
                "u2",
                "∐",
                self.truly_works,
                "Put the paths in parallel, as if they were independent.",
            ),
        ):
            terms = joined(sign, map(operand, chances))
            yield Step(text, (equation(_SYMBOLS[name], terms, number(values[name])),))
        low, high = max(values["l1"], values["l2"]), min(values["u1"], values["u2"])
        between = line(joined("≤", [number(low), math("h"), number(high)]))
        yield Step(
            "The larger lower bound and the smaller upper bound are the best pair.", (between,)
        )

    def _letters(self, letter: str, members: int) -> list[Math]:
        return [symbol(letter, name) for name in self.table.named(members)]

    def _row(self, members: int, *sides: Math) -> Line:
        return equation(math(set_of(self.table.named(members)), ": ", sides[0]), *sides[1:])

    def _rows(self, sets: list[int], chances: list[Fraction], sign: str) -> Iterator[Line]:
        for members, chance in zip(sets, chances, strict=True):
            terms = [operand(self.table.marginals[each]) for each in members_of(members)]
            sides = [joined(sign, terms)] if len(terms) > 1 else []
            yield self._row(members, *sides, number(chance))

    def _extreme(self, name: str, which: str, chances: list[Fraction]) -> Line:
        choices = function(which, map(number, dict.fromkeys(chances)))
        return equation(_SYMBOLS[name], choices, number(self.values[name]))
