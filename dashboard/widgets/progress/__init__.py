"""What the student has solved. The browser keeps it, and Python never reads it back."""

from collections.abc import Iterable
from typing import Literal, TypedDict

import reliacore as rc
from dashboard.widgets.base.mount import mount

Help = Literal["alone", "hints", "solution"]
OWN = "own"  # In the place of a level, for the visitor's own system.


class Solved(TypedDict):
    token: str  # Each is stored once, so that progress that is cleared stays so.
    id: str  # The kind, the level and what tells the system, with spaces between.
    help: Help


def progress(current: str | None, solved: Iterable[Solved]) -> None:
    levels = [(level, level.capitalize()) for level in rc.Exercise.LEVELS]
    data = {
        "current": current,
        "solved": list(solved),
        "kinds": list(rc.Exercise.KINDS.items()),
        "levels": [*levels, (OWN, "My system")],
    }
    mount("progress", "practice progress", data)
