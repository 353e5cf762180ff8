"""Compute one component's Birnbaum importance, or its structural importance."""

from collections.abc import Iterator
from fractions import Fraction

from reliacore.exercises.dice import in_turn
from reliacore.exercises.marking import Mistake, number_part
from reliacore.exercises.notation import (
    Math,
    counted,
    equation,
    joined,
    line,
    math,
    number,
    operand,
    power,
    ratio,
    set_of,
    symbol,
)
from reliacore.exercises.pieces import Problem, Step, showing
from reliacore.exercises.table import Chances, Table, in_order
from reliacore.exercises.working import Fixed, Working, h_given, pivots_for

_MOST_LISTED = 12


def birnbaum(table: Table, seed: int) -> Problem:
    at = _chosen(table, seed)
    name, left = table.names[at], symbol("I", table.names[at])
    critical = (
        f"the chance that {name} is critical: that the system works with it and fails without it"
    )
    value, steps = _difference(table, at, table.p, left, f"The Birnbaum importance is {critical}.")
    asks = f"The Birnbaum importance of {name}"
    part = number_part("birnbaum", asks, left, value, _birnbaum_mistakes(table, at, value))
    hints = [
        f"It is {critical}.",
        f"Compute the reliability given that {name} works, and given that it has failed.",
        f"Take the second from the first. The p of {name} itself plays no part.",
    ]
    task = f"Compute the Birnbaum importance of component {name}."
    return Problem(task, [part], hints, steps, showing(pointed=[name]))


def structural(table: Table, seed: int) -> Problem:
    at = _chosen(table, seed)
    name, left, others = table.names[at], symbol("J", table.names[at]), len(table.names) - 1
    states, bit = 2**others, 1 << at
    share = (
        f"the share of the states of the other components in which {name} is critical: the "
        "system works with it and fails without it"
    )
    opening = (
        f"The structural importance is {share}. That is Birnbaum's measure with every p = 1/2."
    )
    value, steps = _difference(table, at, _halves(table), left, opening)
    critical = in_order(
        s for s in range(table.everything + 1) if table.works(s) and not table.works(s & ~bit)
    )
    count = len(critical)
    formulas = [equation(left, math(f"{count}/", power(2, others)), ratio(count, states))]
    text = f"So {name} is critical in {count} of the {counted(states, 'state')} of the others."
    if count <= _MOST_LISTED:
        text += " These sets say what works in each."
        formulas.insert(0, line(joined(",", [set_of(table.named(each)) for each in critical])))
    first = showing(table.named(critical[0]), table.named(table.everything ^ critical[0]), [name])
    steps.append(Step(text, tuple(formulas), first))
    asks = f"The structural importance of {name}"
    mistakes = _structural_mistakes(table, at, count)
    part = number_part("structural", asks, left, value, mistakes, ratio(count, states))
    hints = [
        f"It is {share}.",
        f"The others have {counted(states, 'state')}. Count those in which the system works with "
        f"{name} working, and take away those in which it works with {name} failed.",
        "Instead of counting, you can compute the Birnbaum importance with every p = 1/2.",
    ]
    task = f"Compute the structural importance of component {name}."
    return Problem(task, [part], hints, steps, showing(pointed=[name]), needs_probabilities=False)


def _chosen(table: Table, seed: int) -> int:
    """The same for both measures, so that a sheet can compare them."""
    pivots_for(frozenset(table.paths))  # So that the seed has no say in what is too large.
    return in_turn(table.relevant, seed)


def _halves(table: Table) -> Chances:
    return [Fraction(1, 2)] * len(table.names)


def _slope(table: Table, at: int, p: Chances) -> Fraction:
    return table.h({at: 1}, p) - table.h({at: 0}, p)


def _difference(
    table: Table, at: int, p: Chances, left: Math, opening: str
) -> tuple[Fraction, list[Step]]:
    name, working = table.names[at], Working(table, p)
    cases = joined("−", [h_given((Fixed(name, (name,), works),)) for works in (True, False)])
    opening += f" Compute h with {name} working and with {name} failed, and take the difference."
    first = Step(opening, (equation(left, cases),), showing(pointed=[name]))
    high, low = working.solve((at, True)), working.solve((at, False))
    result = equation(left, joined("−", map(operand, (high, low))), number(high - low))
    last = Step("Take the second case from the first.", (result,), showing(pointed=[name]))
    return high - low, [first, *working.steps, last]


def _half_done(table: Table, at: int, p: Chances) -> Iterator[Mistake]:
    name, high, low = table.names[at], table.h({at: 1}, p), table.h({at: 0}, p)
    works, fails = showing(working=[name]), showing(failed=[name])
    message = (
        f"That is only the case in which {name} works. Take away the case in which it has failed."
    )
    yield Mistake("working case alone", high, message, works)
    message = (
        f"That is only the case in which {name} has failed. Take it from the case in which it "
        "works."
    )
    yield Mistake("failed case alone", low, message, fails)
    message = "The sign is wrong. Take the failed case from the working one."
    yield Mistake("sign", low - high, message)
    message = f"That is the chance that {name} is not critical."
    yield Mistake("complement", 1 - high + low, message)


def _of_others(table: Table, p: Chances) -> Iterator[Mistake]:
    for other in table.relevant:
        name = table.names[other]
        message = f"That is the importance of {name}, which is another component."
        yield Mistake("other component", _slope(table, other, p), message, showing(pointed=[name]))


def _birnbaum_mistakes(table: Table, at: int, value: Fraction) -> Iterator[Mistake]:
    name, p, h = table.names[at], table.p[at], table.h()
    show = showing(pointed=[name])
    yield from _half_done(table, at, table.p)
    message = "That is the structural importance, with every p = 1/2. Use the given reliabilities."
    yield Mistake("structural for Birnbaum", _slope(table, at, _halves(table)), message, show)
    message = (
        f"That is what h gains if {name} is made perfect. Compare with {name} failed, not with h."
    )
    yield Mistake("improvement potential", (1 - p) * value, message, show)
    message = f"That is what h loses if {name} fails. Compare with {name} working, not with h."
    yield Mistake("weighted", p * value, message, show)
    if h < 1:
        message = "That is the criticality importance: Birnbaum's measure times q, over Q."
        yield Mistake("criticality", (1 - p) * value / (1 - h), message, show)
    yield Mistake("h for importance", h, "That is the reliability h of the system.")
    yield from _of_others(table, table.p)


def _structural_mistakes(table: Table, at: int, count: int) -> Iterator[Mistake]:
    name, size = table.names[at], len(table.names)
    states, show = 2 ** (size - 1), showing(pointed=[name])
    message = (
        f"You divided by {2 * states}, the states of all components. Count the states of the "
        f"others only, without {name}."
    )
    yield Mistake("all states", Fraction(count, 2 * states), message, show)
    message = "That is the Birnbaum importance. The structural one does not use the reliabilities."
    yield Mistake("Birnbaum for structural", _slope(table, at, table.p), message, show)
    message = (
        "That is the number of critical states. Divide it by the number of all the others' states."
    )
    yield Mistake("count", Fraction(count), message, show)
    own = sum(path >> at & 1 for path in table.paths)
    message = (
        f"That counts only the minimal paths through {name}. It is critical in other states too."
    )
    yield Mistake("minimal paths only", Fraction(own, states), message, show)
    yield from _half_done(table, at, _halves(table))
    message = f"That is the share of the minimal paths that hold {name}. Count states, not paths."
    yield Mistake("share of paths", Fraction(own, len(table.paths)), message, show)
    for step, word in ((-1, "few"), (1, "many")):
        message = f"That is one critical state too {word}."
        yield Mistake("miscounted", Fraction(count + step, states), message, show)
    yield from _of_others(table, _halves(table))
