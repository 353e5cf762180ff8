"""How far the student has come with one exercise."""

import secrets
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import count
from typing import Any

import reliacore as rc
from dashboard.widgets.progress import Help, Solved

_PICKS = {"paths": "path", "cuts": "cut", "factoring": "pivot"}
_turns = count()


@dataclass
class Attempt:
    id: str
    exercise: rc.Exercise
    round: int = 0
    found: list[list[str]] = field(default_factory=list)
    pivot: str | None = None
    entries: dict[str, str] = field(default_factory=dict)
    marked: dict[str, rc.Feedback] = field(default_factory=dict)
    verdict: dict[str, Any] | None = None
    show: Mapping[str, str] = field(default_factory=dict)
    hints: int = 0
    help: Help = "alone"
    step: int | None = None  # Of the solution, while that is on show.
    solved: Solved | None = None

    def add_set(self, members: Sequence[str]) -> None:
        feedback = self.exercise.mark([*self.found, members])
        if not (feedback.correct or feedback.mistake == "incomplete"):
            return self._say(feedback.message, "caution", feedback.show)
        self.found.append([name for name in self.exercise.system.components if name in members])
        if feedback.correct:
            return self._solve(feedback)
        words = f"{_braced(self.found[-1])} is a minimal {_PICKS[self.exercise.kind]}."
        return self._say(f"{words} {feedback.message}", "info", feedback.show)

    def choose_pivot(self, name: str) -> None:
        feedback = self.exercise.mark(name, "pivot")
        if feedback.correct and name != self.pivot:
            self.exercise, self.pivot = self.exercise.with_pivot(name), name
            self.entries, self.marked = {}, {}
        self._say(feedback.message, "info" if feedback.correct else "caution", feedback.show)

    def check(self, entries: Mapping[str, str]) -> None:
        """Marks the fields that are filled in, and speaks of the first that is wrong."""
        parts = self._numbers()
        self.entries = {part.name: entries.get(part.name, "") for part in parts}
        self.marked = {
            name: self.exercise.mark(entry, name)
            for name, entry in self.entries.items()
            if entry.strip()
        }
        for part in parts:
            if (feedback := self.marked.get(part.name)) and not feedback.correct:
                which = f"{part.symbol.text}: " * (len(parts) > 1)
                return self._say(which + feedback.message, "caution", feedback.show)
        if not self.marked:
            return self._say("Type an answer first.", "info", {})
        if left := len(parts) - len(self.marked):
            return self._say(f"Right so far, with {left} to go.", "info", {})
        if len(parts) > 1:
            results = ", ".join(part.result.text for part in parts)
            return self._solve(rc.Feedback(True, f"All right: {results}."))
        return self._solve(*self.marked.values())

    def give_hint(self) -> None:
        self.hints = min(self.hints + 1, len(self.exercise.hints))
        if self.help == "alone":
            self.help = "hints"

    def go_to_step(self, step: int | None) -> None:
        self.step = None if step is None else min(max(step, 0), len(self.exercise.solution) - 1)
        self.help = "solution"

    def afresh(self) -> "Attempt":
        return Attempt(self.id, self.exercise, self.round + 1, help=self.help)

    def card(self) -> dict[str, Any]:
        """What the browser may know. It holds no answer and no hint that is still to be given."""
        exercise = self.exercise
        fields = [
            {
                "name": part.name,
                "asks": part.asks,
                "symbol": part.symbol.text,
                "entry": self.entries.get(part.name, ""),
                "isRight": self.marked[part.name].correct if part.name in self.marked else None,
            }
            for part in self._numbers()
        ]
        return {
            "id": self.id,
            "round": self.round,
            "task": exercise.task,
            "given": [each.text for each in exercise.given],
            "names": list(exercise.system.components),
            "picks": None if self.solved else _PICKS.get(exercise.kind),
            "pivot": self.pivot,
            "found": [_braced(each) for each in self.found],
            "fields": fields,
            "verdict": self.verdict,
            "hints": exercise.hints[: self.hints],
            "hintsLeft": len(exercise.hints) - self.hints,
            "isSolved": self.solved is not None,
        }

    def _numbers(self) -> list[Any]:
        """Until a pivot is chosen, the parts would name the best one."""
        if self.exercise.kind == "factoring" and self.pivot is None:
            return []
        return [part for part in self.exercise.parts if part.form == "number"]

    def _solve(self, feedback: rc.Feedback) -> None:
        self.solved = self.solved or Solved(token=secrets.token_hex(8), id=self.id, help=self.help)
        self._say(feedback.message, "good", feedback.show)

    def _say(self, text: str, tone: str, show: Mapping[str, str]) -> None:
        self.verdict, self.show = {"text": text, "tone": tone, "turn": next(_turns)}, show


def _braced(names: Sequence[str]) -> str:
    return "{" + ", ".join(names) + "}"
