"""A slider for each component, each type and all, reporting while it is dragged."""

from collections.abc import Callable

import pandas as pd

import reliacore as rc
from dashboard.widgets.base.mount import Message, mount


def sliders(
    system: rc.System,
    outcome: tuple[float, float] | None,
    pivots: pd.DataFrame | None,
    baseline: tuple[float, float] | None,
    on_change: Callable[[Message], None],
) -> None:
    """A message has ``names``, their ``p`` or ``q``, and ``isFinal`` once the thumb is let go."""
    components = system.components.values()
    h, unreliability = outcome or (None, None)
    data = {
        "names": list(system.components),
        "types": [each.type for each in components],
        "p": [each.p for each in components],
        "q": [each.q for each in components],
        "h": h,
        "unreliability": unreliability,
        "pivots": None if pivots is None else pivots.to_dict("list"),
        "baseline": baseline and {"h": baseline[0], "q": baseline[1]},
    }
    mount("sliders", "sliders", data, on_change)
