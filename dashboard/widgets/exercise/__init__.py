"""An exercise to answer: the drawing, the fields, the feedback and the hints."""

from collections.abc import Callable, Mapping
from typing import Any, Literal

import reliacore as rc
from dashboard.widgets.base.mount import Message, mount
from dashboard.widgets.diagram import Mark, diagram_data

HEIGHT = 320
_STATES: dict[str, Literal["lit", "failed", "critical"]] = {
    "working": "lit",
    "failed": "failed",
    "pointed": "critical",
}


def marks_for(show: Mapping[str, str]) -> dict[str, Mark]:
    """From what feedback or a step of a solution shows, to marks on the diagram."""
    return {name: {"state": _STATES[role]} for name, role in show.items()}


def exercise_card(
    system: rc.System,
    show: Mapping[str, str],
    data: dict[str, Any],
    on_message: Callable[[Message], None],
) -> None:
    """``data`` is described in types.js."""
    picture = diagram_data(system, marks_for(show), height=HEIGHT, by_ends=False, may_switch=False)
    mount("exercise", "practice card", data | {"picture": picture}, on_message)
