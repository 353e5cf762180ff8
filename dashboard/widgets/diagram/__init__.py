"""The system as a picture."""

from collections.abc import Callable, Collection, Mapping
from typing import Literal, TypedDict

import reliacore as rc
from dashboard.drawing import TOO_LARGE, drawing_of
from dashboard.ui import text
from dashboard.widgets.base.mount import mount


class Mark(TypedDict, total=False):
    state: Literal["lit", "cut", "critical", "failed", "down"]
    colour: str
    weight: float  # The thickness, from 0 to 1.
    note: str


def diagram(
    key: str,
    system: rc.System,
    marks: Mapping[str, Mark] | None = None,
    *,
    height: int | str = 320,
    dim_rest: bool = False,
    reached: Collection[str] | None = None,
    on_click: Callable[[str], None] | None = None,
) -> None:
    """``height`` is in pixels, or any CSS length."""
    drawing = drawing_of(system)
    if drawing is None:
        text.note(TOO_LARGE)
        return
    data = {
        "drawing": drawing,
        "marks": {
            "components": marks or {},
            "dimRest": dim_rest,
            "reached": None if reached is None else sorted(reached),
        },
        "height": height if isinstance(height, str) else f"{height}px",
        "canClick": on_click is not None,
    }
    mount("diagram", key, data, on_click and (lambda message: on_click(message["component"])))
