"""What a sheet is made of, whatever it is then written as.

A plain string is our own words, with formulas between dollar signs. Users' words stand only in a
``Key``, which every writer sets literally.
"""

import hashlib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from dashboard.teaching.sheets.picture import Picture

TITLE = "System reliability"
_NOTATION = (
    r"A component works with the chance $p$, its reliability, and $q = 1 - p$. A system has the "
    r"reliability $h$, and $Q = 1 - h$. The coproduct $a \amalg b$ is $1 - (1 - a)(1 - b)$."
)


class Display(NamedTuple):
    """A formula on lines of its own, which the writer breaks."""

    latex: str


class Table(NamedTuple):
    """The first row holds the titles. Each cell is a formula."""

    rows: Sequence[Sequence[str]]


class Key(NamedTuple):
    """From the symbols on the sheet to the lecturer's names."""

    names: Sequence[tuple[str, str]]


Block = str | Display | Table | Key | Picture


class Part(NamedTuple):
    question: Sequence[Block]
    answer: Sequence[Block]


class Problem(NamedTuple):
    title: str
    setting: Sequence[Block]
    parts: Sequence[Part]


@dataclass(frozen=True)
class Sheet:
    letter: str
    origin: str
    problems: Sequence[Problem]

    @property
    def label(self) -> str:
        """The code follows from the questions, so it changes whenever one of them does."""
        asked = repr(list(_without_answers(self.problems))).encode(errors="replace")
        return f"Variant {self.letter}, code {hashlib.sha256(asked).hexdigest()[:4].upper()}"


class Paper(NamedTuple):
    """One of a sheet's two papers. A writer gets only this, so it cannot let an answer slip."""

    title: str
    label: str
    preface: str
    problems: Sequence[Problem]


def exercises_of(sheet: Sheet) -> Paper:
    """It has no seed either, since whoever has the seed can make the solutions."""
    problems = list(_without_answers(sheet.problems))
    preface = f"{_NOTATION} Show your working, and keep at least four significant digits."
    return Paper(f"{TITLE}: exercises", sheet.label, preface, problems)


def solutions_of(sheet: Sheet) -> Paper:
    preface = (
        f"Made with Reliacore from {sheet.origin}. {_NOTATION} Each result is computed before it "
        "is rounded, so its last digit may differ from one found by hand."
    )
    return Paper(f"{TITLE}: solutions", sheet.label, preface, sheet.problems)


def _without_answers(problems: Sequence[Problem]) -> Iterator[Problem]:
    for problem in problems:
        yield problem._replace(parts=[Part(part.question, ()) for part in problem.parts])
