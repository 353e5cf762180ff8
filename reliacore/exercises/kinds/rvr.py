"""One step of recursive variance reduction (RVR), on a given cut."""

from collections.abc import Iterator
from fractions import Fraction

from reliacore.derivation.expansion import members_of
from reliacore.errors import InvalidSystemError
from reliacore.exercises.dice import Dice, in_turn
from reliacore.exercises.marking import Mistake, number_part
from reliacore.exercises.notation import (
    Line,
    braced,
    equation,
    in_words,
    joined,
    math,
    number,
    operand,
    symbol,
)
from reliacore.exercises.pieces import Part, Problem, Show, Step, showing
from reliacore.exercises.table import Table, all_fail, all_work
from reliacore.exercises.working import Fixed, Working, h_given, pivots_for

_Q_C, _F = symbol("Q", "C"), math("F")


def rvr(table: Table, seed: int) -> Problem:
    pivots_for(frozenset(table.paths))  # So that the seed has no say in what is too large.
    cuts = _good_cuts(table)
    step = _Step(table, in_turn(cuts, seed), Dice("branch", seed))
    drawn = step.names[step.drawn]
    task = (
        f"Do one step of recursive variance reduction (RVR) on the cut C = {braced(step.names)}, "
        "in that order. Compute the chance that all of C fails. Given that it does not, compute "
        f"for each member the chance that it is the first that works. Suppose that {drawn} is "
        "drawn, and that what is left is solved exactly. What is the estimate F of the chance Q "
        "that the system fails?"
    )
    hints = [
        "All of C fails with the product of its members' q. This part of Q needs no sampling.",
        "A member is the first that works if it works and all before it have failed. Divide that "
        "chance by the chance that not all of C fails, so that the branches add up to 1.",
        f"F is the chance that C fails, plus the chance that it does not times the Q of what is "
        f"left. In what is left, {step.supposed()}.",
    ]
    return Problem(task, list(step.parts()), hints, step.solution(), showing(pointed=step.names))


def _good_cuts(table: Table) -> list[int]:
    """Those with two or three members that can be drawn, or as near to that as there is."""
    cuts = [cut for cut in table.cuts if all_fail(cut, table.p) < 1]
    if not cuts:
        raise InvalidSystemError(
            "Every minimal cut of this system surely fails, so RVR has nothing to draw. "
            "Give some component a p above 0."
        )

    def flaws(cut: int) -> tuple[bool, bool, int]:
        is_certain = any(table.p[each] in (0, 1) for each in members_of(cut))
        return cut.bit_count() == 1, is_certain, max(cut.bit_count(), 3)

    least = min(map(flaws, cuts))
    return [cut for cut in cuts if flaws(cut) == least]


class _Step:
    def __init__(self, table: Table, cut: int, dice: Dice) -> None:
        self.table, self.cut, self.members, self.names = (
            table,
            cut,
            members_of(cut),
            table.named(cut),
        )
        self.fails = all_fail(cut, table.p)
        self.firsts = [all_fail(cut & (1 << at) - 1, table.p) * table.p[at] for at in self.members]
        self.chances = [first / (1 - self.fails) for first in self.firsts]
        self.drawn = dice.pick([turn for turn, chance in enumerate(self.chances) if chance])
        self.rest = self._q_of(self.drawn)
        self.estimate = self._estimate(self.rest)

    def _given(self, turn: int) -> dict[int, int]:
        return {at: int(at == self.members[turn]) for at in self.members[: turn + 1]}

    def _q_of(self, turn: int) -> Fraction:
        return 1 - self.table.h(self._given(turn))

    def _estimate(self, rest: Fraction) -> Fraction:
        return self.fails + (1 - self.fails) * rest

    def _show(self, turn: int) -> Show:
        return showing([self.names[turn]], self.names[:turn])

    def supposed(self) -> str:
        before, works = self.names[: self.drawn], f"{self.names[self.drawn]} works"
        verb = "has" if len(before) == 1 else "have"
        return f"{in_words(before)} {verb} failed and {works}" if before else works

    def parts(self) -> Iterator[Part]:
        asks = "The chance that all of C fails"
        yield number_part("cut", asks, _Q_C, self.fails, self._cut_mistakes())
        for turn, name in enumerate(self.names):
            asks, chance = f"The chance that {name} is drawn", self.chances[turn]
            mistakes = self._branch_mistakes(turn)
            yield number_part(f"branch {turn + 1}", asks, symbol("π", name), chance, mistakes)
        asks = f"The estimate of Q if {self.names[self.drawn]} is drawn"
        yield number_part("estimate", asks, _F, self.estimate, self._estimate_mistakes())

    def _cut_mistakes(self) -> Iterator[Mistake]:
        p, show = self.table.p, showing(failed=self.names)
        works = all_work(self.cut, p)
        message = "That is the chance that C holds. Take it from 1."
        yield Mistake("complement", 1 - self.fails, message, show)
        message = "That is the chance that all of C works. Multiply the q, not the p."
        yield Mistake("p for q", works, message, showing(self.names))
        message = "That is the chance that some member fails. The cut fails only if all do."
        yield Mistake("some for all", 1 - works, message, show)
        total = sum((1 - p[at] for at in self.members), Fraction(0))
        yield Mistake(
            "sum for product", total, "That adds the q. All must fail, so multiply.", show
        )

    def _branch_mistakes(self, turn: int) -> Iterator[Mistake]:
        name, own, show = self.names[turn], self.table.p[self.members[turn]], self._show(turn)
        message = (
            f"That is the chance that {name} is the first that works. Divide it by the chance that "
            "not all of C fails, so that the branches add up to 1."
        )
        yield Mistake("not normalised", self.firsts[turn], message, show)
        message = f"For {name} to be the first that works, {in_words(self.names[:turn])} must fail."
        for value in (own / (1 - self.fails), own) if turn else ():
            yield Mistake("earlier members ignored", value, message, show)
        for other, chance in enumerate(self.chances):
            message = f"That is the chance that {self.names[other]} is drawn."
            yield Mistake("other branch", chance, message, self._show(other))
        alone = own * all_fail(self.cut ^ 1 << self.members[turn], self.table.p)
        message = f"That has all the others failed. The members after {name} may be in any state."
        yield Mistake("later members failed", alone / (1 - self.fails), message, show)
        message = "The branches are not equally likely. Each has the chance that it happens."
        yield Mistake("equal branches", Fraction(1, len(self.names)), message, show)

    def _estimate_mistakes(self) -> Iterator[Mistake]:
        fails, rest, show = self.fails, self.rest, self._show(self.drawn)
        yield Mistake("h for Q", 1 - self.estimate, "That estimates h. Take it from 1 to get Q.")
        message = "That is only the chance that C fails. What is left can fail too."
        yield Mistake("cut alone", fails, message, show)
        message = "That leaves out the chance that all of C fails, which every sample includes."
        for value in (rest, (1 - fails) * rest):
            yield Mistake("cut left out", value, message, showing(failed=self.names))
        message = "The Q of what is left needs its weight: the chance that not all of C fails."
        yield Mistake("unweighted", fails + rest, message, show)
        message = "Do not multiply by the chance of the branch. Drawing it has seen to that."
        yield Mistake(
            "branch weighted", self._estimate(self.chances[self.drawn] * rest), message, show
        )
        message = "That uses the h of what is left. Use its Q."
        yield Mistake("h of the rest", self._estimate(1 - rest), message, show)
        forgetful = 1 - self.table.h({self.members[self.drawn]: 1})
        message = f"That forgets what the draw has settled: {self.supposed()}."
        yield Mistake("earlier members ignored", self._estimate(forgetful), message, show)
        message = "That is the true Q, the mean over all branches. One sample follows one branch."
        yield Mistake("Q for a sample", 1 - self.table.h(), message, show)

    def solution(self) -> list[Step]:
        working, p = Working(self.table), self.table.p
        letters = joined("", [symbol("q", name) for name in self.names])
        figures = joined("×", [operand(1 - p[at]) for at in self.members])
        working.steps += [
            Step(
                "If all of C fails, so does the system. This part of Q is computed, not sampled.",
                (equation(_Q_C, letters, figures, number(self.fails)),),
                showing(failed=self.names),
            ),
            Step(
                "Otherwise some member is the first that works. RVR draws which, with these "
                "chances. They add up to 1.",
                tuple(map(self._branch, range(len(self.names)))),
                showing(pointed=self.names),
            ),
        ]
        states = [(at, bool(state)) for at, state in self._given(self.drawn).items()]
        working.solve(*states)
        names = self.table.names
        left = h_given(tuple(Fixed(names[at], (names[at],), works) for at, works in states))
        letters = joined("+", [_Q_C, math("(1 − ", _Q_C, ")(1 − ", left, ")")])
        weighted = joined("×", [operand(1 - self.fails), operand(self.rest)])
        figures = joined("+", [operand(self.fails), weighted])
        text = "Add the part that was computed. Over all the branches, the mean of F is Q."
        formula = equation(_F, letters, figures, number(self.estimate))
        return [*working.steps, Step(text, (formula,), self._show(self.drawn))]

    def _branch(self, turn: int) -> Line:
        name, p = self.names[turn], self.table.p
        letters = [*(symbol("q", each) for each in self.names[:turn]), symbol("p", name)]
        factors = [*(1 - p[at] for at in self.members[:turn]), p[self.members[turn]]]
        return equation(
            symbol("π", name),
            math(joined("", letters), " / (1 − ", _Q_C, ")"),
            math(joined("×", map(operand, factors)), " / ", operand(1 - self.fails)),
            number(self.chances[turn]),
        )
