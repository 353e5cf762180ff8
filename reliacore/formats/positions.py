"""Where the nodes of a raw graph lie."""

import math
import re
from collections.abc import Sequence
from typing import Any

from reliacore.formats import cells
from reliacore.formats.raw_graph import RawNode, first_of

_LONGITUDE, _LATITUDE = ("longitude", "lon", "lng", "long"), ("latitude", "lat")
POSITION_TITLES = {"x", "y", "pos", *_LONGITUDE, *_LATITUDE}


def _pair(texts: Sequence[str] | None, y_is_up: bool) -> tuple[float, float] | None:
    x, y = (cells.number_in(text) for text in texts or ("", ""))
    if x is None or y is None or not math.isfinite(x + y):
        return None
    return x, 0.0 - y if y_is_up else y


def positions_of(nodes: list[RawNode]) -> list[tuple[Any, Any]]:
    """From whichever source places the most nodes, since a map and a drawing do not mix."""
    drawn, mapped = [], []
    for node in nodes:
        given, pos = node.attributes, re.findall(r"[^\s,()\[\]]+", first_of(node.attributes, "pos"))
        plain = node.position or (first_of(given, "x"), first_of(given, "y"))
        drawn.append(_pair(plain, node.y_is_up) or _pair(pos[:2] if len(pos) > 1 else None, True))
        place = first_of(given, *_LONGITUDE), first_of(given, *_LATITUDE)
        mapped.append(_pair(place, True))
    if (known := [each for each in mapped if each]) and mapped.count(None) <= drawn.count(None):
        squeeze = math.cos(math.radians(min(abs(sum(y for _, y in known) / len(known)), 80)))
        drawn = [
            each and (round(100 * squeeze * each[0], 4), round(100 * each[1], 4)) for each in mapped
        ]
    return [each or (None, None) for each in drawn]
