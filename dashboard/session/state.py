"""What belongs to one visitor: the system on show and its history. It survives a page switch."""

from collections import deque
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from itertools import count
from typing import Any, TypeVar

import streamlit as st

import reliacore as rc

Value = TypeVar("Value")

_UNDO_STEPS = 100
_UNDO_COMPONENTS = 300_000  # Summed over the steps, so that huge systems keep fewer.
_VIEWS = count()


@dataclass
class Workspace:
    system: rc.System
    # New when the editor should fit the drawing anew. Each has its own place in Drafts.
    view: int = field(default_factory=_VIEWS.__next__)
    complaint: str | None = None  # Why the last change was refused.
    past: deque[tuple[rc.System, bool]] = field(default_factory=lambda: deque(maxlen=_UNDO_STEPS))
    future: list[tuple[rc.System, bool]] = field(default_factory=list)
    baseline: rc.System | None = None  # Pinned in What if.
    _gesture: Hashable = None  # The one that the newest step in ``past`` belongs to.

    def change(self, system: rc.System, *, refit: bool = False, gesture: Hashable = None) -> None:
        """Changes in a row with the same ``gesture``, as in a drag, are undone as one."""
        if gesture is None or gesture != self._gesture:
            if system == self.system:
                gesture = None
            else:
                self.past.append((self.system, refit))
                self.future.clear()
                while len(self.past) > 1 + _UNDO_COMPONENTS // (1 + len(system.components)):
                    self.past.popleft()
        elif system == self.past[-1][0]:  # Back where it began, so there is nothing to undo.
            self.past.pop()
            gesture = None
        self._show(system, refit, gesture)

    @property
    def is_in_gesture(self) -> bool:
        return self._gesture is not None

    def end_gesture(self) -> None:
        self._gesture = None

    def restore(self, draft: rc.System, *, behind: bool) -> None:
        """Show a stored draft, or put it ``behind`` what is on show, where Undo finds it."""
        if draft == self.system:
            return
        if behind:
            self.past.appendleft((draft, True))
        else:
            complaint = self.complaint  # About a link, which the draft must not be taken for.
            self._show(draft, refit=True)
            self.complaint = complaint

    def become(self, other: "Workspace") -> None:
        """In place, since a script can be cut off wherever it touches the session's state."""
        vars(self).update(vars(other))

    def undo(self) -> None:
        if self.past:
            system, refit = self.past.pop()
            self.future.append((self.system, refit))
            self._show(system, refit)

    def redo(self) -> None:
        if self.future:
            system, refit = self.future.pop()
            self.past.append((self.system, refit))
            self._show(system, refit)

    def _show(self, system: rc.System, refit: bool, gesture: Hashable = None) -> None:
        self.system, self.complaint, self._gesture = system, None, gesture
        if refit:
            self.view, self.baseline = next(_VIEWS), None


def workspace() -> Workspace:
    return st.session_state["workspace"]


def start_workspace(system: rc.System) -> None:
    st.session_state["workspace"] = Workspace(system)


def kept(name: str, while_same: Hashable, make: Callable[[], Value]) -> Value:
    """A value that is kept across reruns and pages, and made anew when ``while_same`` changes."""
    values: dict[str, tuple[Hashable, Any]] = st.session_state.setdefault("kept", {})
    if name not in values or values[name][0] != while_same:
        values[name] = (while_same, make())
    return values[name][1]


def shape_of(system: rc.System) -> Hashable:
    """What stays the same while only probabilities and positions change."""
    return system.structure_key, tuple(system.components)
