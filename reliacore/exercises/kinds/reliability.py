"""Compute h, in any way or by factoring on a pivot of the student's own choice."""

from collections.abc import Iterator

from reliacore.derivation.reductions import pivoted
from reliacore.errors import InvalidSystemError, did_you_mean, shown
from reliacore.exercises.marking import Mistake, number_part
from reliacore.exercises.mistakes import reliability_mistakes
from reliacore.exercises.notation import (
    counted,
    equation,
    joined,
    line,
    math,
    number,
    set_of,
    symbol,
    times,
)
from reliacore.exercises.pieces import Feedback, Part, Problem, Step, showing
from reliacore.exercises.table import Table
from reliacore.exercises.working import Fixed, Working, h_given, pivots_for, preference, weighed

_ASKS = "The reliability of the system"
_RULES = (
    "In series, multiply the reliabilities. In parallel, multiply the chances of failure, and "
    "take the product from 1."
)
_FACTORING = (
    "h is the pivot's p times the reliability given that it works, plus the pivot's q times the "
    "reliability given that it has failed."
)


def reliability(table: Table, seed: int) -> Problem:
    working = Working(table)
    h = working.solve()
    if pivots_for(frozenset(table.paths))[0]:
        hints = [
            "The paths share components, so they are not independent. Split into two cases: one "
            "component, the pivot, works or has failed.",
            f"Try {table.names[_best_pivots(table)[0]]} as the pivot. {_RULES}",
            _FACTORING,
        ]
    else:
        hints = ["Series and parallel steps are enough. Start with the innermost group.", _RULES]
    part = number_part("h", _ASKS, math("h"), h, reliability_mistakes(table, {}, "h"))
    return Problem("Compute the reliability h of the system.", [part], hints, working.steps)


def factoring(table: Table, seed: int, pivot: str | None = None) -> Problem:
    if pivot is not None and pivot not in table.names:
        hint = did_you_mean(str(pivot), table.names)
        raise InvalidSystemError(f"There is no component {shown(pivot)}.{hint}")
    best = _best_pivots(table)
    at = best[0] if pivot is None else table.names.index(pivot)
    name, p = table.names[at], table.p[at]
    left = [h_given((Fixed(name, (name,), works),)) for works in (True, False)]
    terms = [times(symbol(letter, name), h) for letter, h in zip("pq", left, strict=True)]

    working = Working(table)
    text = f"Pivot on {name}." + " No other pivot leaves less to do." * (at in best)
    formula = equation(math("h"), joined("+", terms))
    working.steps.append(Step(text, (formula,), showing(pointed=[name])))
    high, low = working.solve((at, True)), working.solve((at, False))
    h = p * high + (1 - p) * low
    formula = equation(math("h"), weighed(p, high, low), number(h))
    working.steps.append(Step(f"Put the two cases of {name} together.", (formula,)))

    def mark_pivot(answer: object) -> Feedback:
        return _mark_pivot(table, str(answer))

    asks = [f"The reliability given that {name} {state}" for state in ("works", "has failed")]
    parts = [
        Part("pivot", "pivot", "The pivot", None, name, line(set_of([name])[1:-1]), mark_pivot),
        number_part("working", asks[0], left[0], high, _case_mistakes(table, at, 1)),
        number_part("failed", asks[1], left[1], low, _case_mistakes(table, at, 0)),
        number_part("h", _ASKS, math("h"), h, _total_mistakes(table, at)),
    ]
    task = (
        "Choose a component as the pivot. Compute the reliability of the system given that it "
        "works, and given that it has failed. Put the two together to get the reliability h."
    )
    hints = [
        "A good pivot is one that keeps the rest from being in series and parallel.",
        "A component that works is a plain wire. One that has failed is taken out, together with "
        f"whatever then leads nowhere. {_RULES}",
        _FACTORING,
    ]
    return Problem(task, parts, hints, working.steps)


def _further(table: Table, at: int) -> list[int]:
    """The pivots that are still needed with this component working, and with it failed."""
    return [pivots_for(side)[0] for side in pivoted(frozenset(table.paths), at)]


def _best_pivots(table: Table) -> list[int]:
    pivots_for(frozenset(table.paths))  # Refuses a system that is too large after one search.
    further = {at: sum(_further(table, at)) for at in table.relevant}
    best = [at for at, count in further.items() if count == min(further.values())]
    return sorted(best, key=lambda at: preference(frozenset(table.paths), at))


def _mark_pivot(table: Table, name: str) -> Feedback:
    if name not in table.names:
        hint = did_you_mean(name, table.names)
        return Feedback(False, f"There is no component {shown(name)}.{hint}", "unknown")
    at, show = table.names.index(name), showing(pointed=[name])
    if at not in table.relevant:
        message = (
            f"The system does not depend on {name}, so both cases are the whole problem again."
        )
        return Feedback(False, message, "irrelevant pivot", show)
    further, least = sum(_further(table, at)), sum(_further(table, _best_pivots(table)[0]))
    if not further:
        message = f"{name} is a good pivot: series and parallel steps finish both cases."
    elif further == least:
        message = (
            f"{name} is a good pivot. It leaves {counted(further, 'more pivot')}, and none leaves "
            "fewer."
        )
    else:
        message = (
            f"You can factor on {name}, but it leaves {counted(further, 'more pivot')} to do. "
            f"Another choice leaves {least or 'none'}."
        )
    return Feedback(True, message, show=show)


def _case_mistakes(table: Table, at: int, state: int) -> Iterator[Mistake]:
    name, truth = table.names[at], table.h({at: state})
    shows = showing(failed=[name]), showing(working=[name])
    message = f"That is the other case, in which {name} {'has failed' if state else 'works'}."
    yield Mistake("cases swapped", table.h({at: 1 - state}), message, shows[1 - state])
    letter, weight = ("p", table.p[at]) if state else ("q", 1 - table.p[at])
    message = f"That is already multiplied by the {letter} of {name}. Here its state is given."
    yield Mistake("weighted", weight * truth, message, shows[state])
    message = f"That is h of the whole system. Here the state of {name} is given."
    yield Mistake("h for a case", table.h(), message, shows[state])
    for mistake in reliability_mistakes(table, {at: state}, "the answer"):
        yield mistake._replace(show={**shows[state], **(mistake.show or {})})


def _total_mistakes(table: Table, at: int) -> Iterator[Mistake]:
    name, p, high, low = table.names[at], table.p[at], table.h({at: 1}), table.h({at: 0})
    show = showing(pointed=[name])
    message = f"The weights are swapped. The case in which {name} works gets its p."
    yield Mistake("weights swapped", (1 - p) * high + p * low, message, show)
    message = f"That leaves out the case in which {name} has failed."
    yield Mistake("one case", p * high, message, showing(failed=[name]))
    message = f"Each case needs its weight: the p of {name} for one, and its q for the other."
    for value in (high + low, (high + low) / 2):
        yield Mistake("unweighted", value, message, show)
    yield from reliability_mistakes(table, {}, "h")
