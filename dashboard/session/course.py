"""Where a visitor is in a lesson, and their own system, which is set aside meanwhile."""

from dataclasses import dataclass, field
from typing import Any, Literal

import streamlit as st

import reliacore as rc
from dashboard.session.state import Workspace
from dashboard.session.view import View


@dataclass
class Place:
    """In a lesson."""

    lesson: str  # The name of a shipped one, or else the text of its file.
    own: Workspace  # With its history.
    step: int = 0
    is_revealed: bool = False
    guess: int | None = None
    # What has yet to be put on show. After a refresh the system is already as the visitor left it.
    pending: Literal["all", "view", None] = "all"
    staged: rc.System | None = None  # The step's own system.


@dataclass
class Course:
    place: Place | None = None
    finished: list[str] = field(default_factory=list)  # Names of shipped lessons.
    is_offered: bool = False  # To a first visitor.
    wants_list: bool = False
    own_views: dict[str, View] | None = None  # By page, from before the lesson.

    def leave(self, space: Workspace) -> None:
        if self.place:
            self.replace(space, self.place.own)
        self.place = None

    def replace(self, space: Workspace, other: Workspace) -> None:
        """A system that was made during the lesson stays within reach of Undo."""
        if self.place and self.place.staged is not None:
            seen = [system for system, _ in space.past] + [space.system]
            made = [each for each in seen if not self.has_staged(each)]
            other.past.extend((each, True) for each in made[-1:])
        space.become(other)

    def has_staged(self, system: rc.System) -> bool:
        """Whether it is the lesson's system, but for the probabilities: no work of one's own."""
        staged = self.place.staged if self.place else None
        return staged is not None and system.structure == staged.structure

    def for_browser(self) -> dict[str, Any]:
        place = self.place and {
            "lesson": self.place.lesson,
            "step": self.place.step,
            "isRevealed": self.place.is_revealed,
            "guess": self.place.guess,
        }
        return {"place": place, "finished": self.finished, "isOffered": self.is_offered}

    def restore(self, stored: Any, own: rc.System, *, resume: bool) -> None:
        """``stored`` is from ``for_browser``, or damaged. A lesson that a link opened goes on."""
        match stored:
            case {"finished": list(names)}:
                self.finished = [each for each in names[:100] if isinstance(each, str)]
        match stored:
            case _ if self.place:
                self.place.own = Workspace(own)
            case {
                "place": {"lesson": str(lesson), "step": int(step), "guess": int() | None} as place
            } if resume:
                is_revealed = bool(place.get("isRevealed"))
                self.place = Place(
                    lesson, Workspace(own), step, is_revealed, place["guess"], "view"
                )
            case {"isOffered": True}:
                self.is_offered = True


def course() -> Course:
    return st.session_state.setdefault("course", Course())
