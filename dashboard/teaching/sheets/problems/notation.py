"""Numbers, sets and worked steps as the formulas of a sheet."""

import math
import re
from collections.abc import Iterable, Iterator

import reliacore as rc
from dashboard.teaching.sheets.document import Block, Display
from dashboard.ui import numbers

Members = tuple[str, ...]


def figure(value: float, complement: float | None = None) -> str:
    """With its complement it is a probability, and is never rounded to 1."""
    value *= 1 + 1e-14  # So that 0.3796875 rounds up, as by hand, whichever float stands for it.
    text = numbers.number(value) if complement is None else numbers.probability(value, complement)
    return re.sub(r"e(-?\d+)", r" \\times 10^{\1}", text.replace("−", "-"))


def factor(value: float, complement: float | None = None) -> str:
    """A figure that can stand inside a sum, a product or a quotient."""
    text = figure(value, complement)
    return f"({text})" if " " in text else text


def result(value: float, complement: float | None = None) -> str:
    """The end of an equation, whose sign says whether the figure is rounded."""
    text = figure(value, complement)
    is_exact = " " not in text and math.isclose(float(text), value, rel_tol=1e-13)
    return f"= {text}" if is_exact else rf"\approx {text}"


def outcome(system: rc.System) -> tuple[float, float]:
    return rc.reliability(system), rc.unreliability(system)


def minimal(system: rc.System, kind: str) -> list[Members]:
    """The smallest first, and each in the order of the components."""
    family = rc.minimal_paths(system) if kind == "paths" else rc.minimal_cuts(system)
    return list(family.table(family.count).components)


def braced(members: Iterable[str]) -> str:
    return rf"\{{{', '.join(members)}\}}"


def in_words(formulas: Iterable[str]) -> str:
    *others, last = (f"${each}$" for each in formulas)
    return f"{', '.join(others)} and {last}" if others else last


def set_list(sets: Iterable[Members]) -> str:
    return in_words(map(braced, sets))


def worked(exercise: rc.Exercise) -> Iterator[Block]:
    """Its solution, less the step that defines the coproduct, which a sheet does at its top."""
    for step in exercise.solution:
        if not any(formula.text.startswith("a ∐ b = 1") for formula in step.formulas):
            yield re.sub(r"\b[hpq]\b", r"$\g<0>$", step.text)
            yield from (Display(formula.latex) for formula in step.formulas)
