"""Sets an exercise of any kind, on a given system or on a generated one."""

from collections.abc import Callable, Mapping
from numbers import Integral
from types import MappingProxyType
from typing import ClassVar

from reliacore.errors import InvalidSystemError, did_you_mean, listed, shown
from reliacore.exercises import generating
from reliacore.exercises.kinds import bounds, importance, reliability, rvr, sets
from reliacore.exercises.notation import equation, number, symbol
from reliacore.exercises.pieces import Feedback, Problem
from reliacore.exercises.table import Table
from reliacore.model.system import System, checked_system

_KINDS: dict[str, tuple[str, Callable[[Table, int], Problem]]] = {
    "paths": ("Minimal paths", sets.paths),
    "cuts": ("Minimal cuts", sets.cuts),
    "reliability": ("Reliability", reliability.reliability),
    "factoring": ("Factoring", reliability.factoring),
    "birnbaum": ("Birnbaum importance", importance.birnbaum),
    "structural": ("Structural importance", importance.structural),
    "bounds": ("Bounds", bounds.bounds),
    "rvr": ("One step of RVR", rvr.rvr),
}


class Exercise:
    """A task on a small system, from ``exercise``.

    All words are plain text, and ASCII apart from components' names. Each formula has ``latex``,
    for math mode, and ``text``, in plain Unicode.

    Attributes
    ----------
    KINDS : mapping from each kind to its title
    LEVELS : tuple of str
    kind, title, task : str
    system : System
    given : tuple of formulas
        Each component's reliability. Empty if the task needs none.
    show : mapping
        What the task is about, to show on the drawing, as in ``Feedback``.
    parts : tuple
        What there is to answer. Each has a ``name``, a ``form`` ("sets", "pivot" or "number"),
        what it ``asks`` in words, and two formulas: its ``symbol`` (None unless it is a number)
        and its ``result``.
    answers : dict
        By the name of the part: tuples of names, a name, or a float.
    hints : tuple of str
        Each gives away more than the one before.
    solution : tuple of steps
        Each has ``text``, then ``formulas``, and what to ``show``.
    """

    KINDS: ClassVar[Mapping[str, str]] = MappingProxyType(
        {kind: title for kind, (title, _) in _KINDS.items()}
    )
    LEVELS: ClassVar[tuple[str, ...]] = tuple(generating.LEVELS)

    def __init__(self, kind: str, table: Table, problem: Problem) -> None:
        self._table = table
        self.kind, self.title, self.system = kind, self.KINDS[kind], table.system
        self.task, self.show = problem.task, problem.show
        self.given = tuple(
            equation(symbol("p", name), number(p))
            for name, p in zip(table.names, table.p, strict=True)
            if problem.needs_probabilities
        )
        self.parts = tuple(problem.parts)
        self.answers = {part.name: part.answer for part in self.parts}
        self.hints, self.solution = tuple(problem.hints), tuple(problem.solution)

    def mark(self, answer: object, part: str | None = None) -> Feedback:
        """Marks the answer to one part, by default the last.

        A number may be text such as "0,95", "95%", "7/32" or "1 - 2e-6". Sets are lists of names,
        or text such as "{1, 4}, {2, 5}". While all are right but some are missing, the mistake is
        "incomplete". An answer that cannot be read gets feedback too, and raises nothing.
        """
        for each in reversed(self.parts):
            if part in (None, each.name):
                return each._mark(answer)
        raise InvalidSystemError(f"There is no part {shown(part)}. Choose {listed(self.answers)}.")

    def with_pivot(self, pivot: str) -> "Exercise":
        """A factoring exercise with its answers and solution for this pivot, not for a best one."""
        if self.kind != "factoring":
            raise InvalidSystemError(f'Only "factoring" has a pivot, and this is "{self.kind}".')
        return Exercise(self.kind, self._table, reliability.factoring(self._table, 0, pivot))

    def __repr__(self) -> str:
        return f"<Exercise {self.kind!r} on {self.system.name!r}>"


def exercise(
    kind: str, system: System | None = None, *, seed: int = 1, level: str = "medium"
) -> Exercise:
    """An exercise to work by hand, with its marking, hints and solution.

    Parameters
    ----------
    kind : str
        One of ``Exercise.KINDS``.
    system : System, optional
        Of up to 12 components. Without it, one is generated from the seed and the level alone,
        which is the same for every kind and on every machine.
    seed : int
        It also picks the component or the cut that the task is about.
    level : "easy", "medium" or "hard"

    Examples
    --------
    >>> import reliacore as rc
    >>> cuts = rc.exercise("cuts", rc.load_sample("bridge"))
    >>> cuts.mark("{1, 2, 3}").message
    '{1, 2, 3} is a cut, but it is still one without 3.'
    >>> rc.exercise("reliability", cuts.system).mark("0,9973").mistake
    'independent paths'
    """
    _check_choice("kind", kind, list(_KINDS))
    _check_choice("level", level, list(generating.LEVELS))
    if isinstance(seed, bool) or not isinstance(seed, Integral) or not 0 <= int(seed) < 2**128:
        raise InvalidSystemError("seed must be a whole number from 0 up, and below 2**128.")
    seed = int(seed)
    table = Table(generating.generated(seed, level) if system is None else checked_system(system))
    if not table.relevant:
        outcome = "always" if table.works(0) else "never"
        raise InvalidSystemError(
            f"This system {outcome} works, whatever its components do, so there is nothing to "
            "work out."
        )
    return Exercise(kind, table, _KINDS[kind][1](table, seed))


def _check_choice(name: str, value: object, choices: list[str]) -> None:
    if value not in choices:
        hint = did_you_mean(str(value), choices)
        raise InvalidSystemError(
            f"{name} must be one of {listed(choices)}, not {shown(value)}.{hint}"
        )
