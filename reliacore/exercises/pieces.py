"""What an exercise is made of."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Literal

from reliacore.exercises.notation import Line

Role = Literal["working", "failed", "pointed"]
Show = Mapping[str, Role]
Answer = float | str | tuple[tuple[str, ...], ...]


@dataclass(frozen=True)
class Feedback:
    """The verdict on an answer.

    Attributes
    ----------
    correct : bool
    message : str
        Plain text, which may hold components' names.
    mistake : str
        A short, fixed name for what is wrong, such as "not minimal". It is empty for a correct
        answer, and "wrong" for a mistake that is not recognised.
    show : mapping from a name to "working", "failed" or "pointed"
        What to show on the drawing. The message is about the components that are pointed at.
    """

    correct: bool
    message: str
    mistake: str = ""
    show: Show = field(default_factory=dict)


@dataclass(frozen=True)
class Part:
    """One thing to answer. ``asks`` says it in words, and ``result`` is the answer, typeset."""

    name: str
    form: Literal["sets", "pivot", "number"]
    asks: str
    symbol: Line | None
    answer: Answer
    result: Line
    _mark: Callable[[object], Feedback] = field(repr=False, compare=False)


@dataclass(frozen=True)
class Step:
    """One step of a worked solution: plain words, then formulas. ``show`` is as in Feedback."""

    text: str
    formulas: tuple[Line, ...] = ()
    show: Show = field(default_factory=dict)


@dataclass(frozen=True)
class Problem:
    task: str
    parts: list[Part]
    hints: list[str]
    solution: list[Step]
    show: Show = field(default_factory=dict)
    needs_probabilities: bool = True


def showing(
    working: Iterable[str] = (), failed: Iterable[str] = (), pointed: Iterable[str] = ()
) -> Show:
    roles: dict[Role, Iterable[str]] = {"working": working, "failed": failed, "pointed": pointed}
    return {name: role for role, names in roles.items() for name in names}
