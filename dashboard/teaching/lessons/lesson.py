"""What a lesson is made of."""

from dataclasses import dataclass

import reliacore as rc
from dashboard.session.view import View


@dataclass(frozen=True)
class Scene:
    """A system on a page."""

    system: rc.System
    page: str
    view: View
    failed: tuple[str, ...] = ()
    start: bool = False  # The page's simulation.


@dataclass(frozen=True)
class Step:
    """The texts still have their gaps for numbers."""

    scene: Scene
    then: Scene | None  # What the reveal changes to.
    say: str
    ask: str
    choices: tuple[str, ...]
    answer: str
    explain: str

    @property
    def outcome(self) -> Scene:
        return self.then or self.scene

    @property
    def would_tell(self) -> bool:
        """Whether the page would give the answer away, and so is covered until the reveal."""
        return bool(self.ask) and self.then is None


@dataclass(frozen=True)
class Lesson:
    title: str
    summary: str
    steps: tuple[Step, ...]
