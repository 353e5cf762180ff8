"""Where the nodes of a raw graph lie."""

import math
import re
from collections.abc import Sequence
from typing import Any

from reliacore.formats import cells
from reliacore.formats.raw_graph import RawEdge, RawNode, first_of

_LONGITUDE, _LATITUDE = ("longitude", "lon", "lng", "long"), ("latitude", "lat")
_LINE = re.compile(r"LINESTRING ?Z? ?\(", re.IGNORECASE)
POSITION_TITLES = {"x", "y", "pos", *_LONGITUDE, *_LATITUDE}


def _pair(texts: Sequence[str] | None, y_is_up: bool) -> tuple[float, float] | None:
    x, y = (cells.number_in(text) for text in texts or ("", ""))
    if x is None or y is None or not math.isfinite(x + y):
        return None
    return x, 0.0 - y if y_is_up else y


def with_line_ends(nodes: list[RawNode], edges: list[RawEdge]) -> tuple[list[RawNode], str | None]:
    """Bare nodes get the ends of their edges' geometry, if an attribute holds that as well-known
    text. Also returns its title."""
    attributes = edges[0].attributes if edges else {}
    title = next((key for key, value in attributes.items() if _LINE.search(value[:60])), None)
    if title is None or any(node.attributes or node.position for node in nodes):
        return nodes, None
    places: dict[str, list[str]] = {}
    for edge in edges:
        line = edge.attributes.get(title, "")
        points = line.partition("(")[2].replace("(", "").replace(")", "").split(",")
        for end, point in ((edge.source, points[0]), (edge.target, points[-1])):
            if len(numbers := point.split()[:2]) == 2:
                places.setdefault(end, numbers)
    pairs = [_pair(each, False) or (0, 0) for each in places.values()]
    is_mapped = all(abs(x) <= 180 and abs(y) <= 90 for x, y in pairs)
    keys = ("lon", "lat") if is_mapped else ("x", "y")
    placed = [
        RawNode(
            node.id,
            dict(zip(keys, places.get(node.id, ()), strict=False)),
            node.label,
            y_is_up=True,
        )
        for node in nodes
    ]
    return placed, title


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
