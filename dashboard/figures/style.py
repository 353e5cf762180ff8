"""What all figures share. A figure is Plotly's own dictionary form, which is far quicker to build
than its classes. The colour "ink" stands for the theme's text colour."""

import math
from collections.abc import Hashable, Iterable, Sequence
from html import escape
from typing import Any, NamedTuple

Figure = dict[str, Any]
Trace = dict[str, Any]

# From Okabe and Ito's palette, which is safe for colour-blind readers.
BLUE, ORANGE, GREEN, PINK, RED, SKY = (
    "#2B8CCE",
    "#E69F00",
    "#009E73",
    "#CC79A7",
    "#D55E00",
    "#56B4E9",
)
GREY, PLUM, INK = "#8A8F98", "#8E6BC8", "ink"
SERIES = (BLUE, ORANGE, GREEN, PINK, RED, SKY)


class Look(NamedTuple):
    name: str
    colour: str
    symbol: str


METHODS = {
    "crude": Look("Crude (CMC)", ORANGE, "circle"),
    "rvr": Look("RVR", BLUE, "square"),
    "one_step_rvr": Look("One-step RVR", SKY, "triangle-down"),
    "fishman": Look("Fishman", GREEN, "diamond"),
    "conditional": Look("Conditional", PINK, "triangle-up"),
    "zero_variance_rvr": Look("Zero-variance RVR", RED, "star"),
    "frontier": Look("Frontier", PLUM, "hexagon"),
}


def literal(words: str, most: int = 24) -> str:
    """A user's words for Plotly, which reads HTML and %{…} templates in text."""
    words = words if len(words) <= most else words[: most - 1] + "…"
    return escape(words, quote=False).replace("%{", "%&#123;").replace("$", "&#36;")


def channels(colour: str) -> list[int]:
    return [int(colour[at : at + 2], 16) for at in (1, 3, 5)]


def faded(colour: str, opacity: float = 0.18) -> str:
    return "rgba({}, {}, {}, {})".format(*channels(colour), opacity)


def axis(title: str, *, log: bool = False, **more: Any) -> dict[str, Any]:
    scale = (
        {"type": "log", "minorloglabels": "complete", "nticks": 7}
        if log
        else {"type": "linear", "minexponent": 5}
    )
    return {
        "title": {"text": title, "standoff": 6, "font": {"size": 14}},
        "exponentformat": "e",
        **scale,
        **more,
    }


def figure(
    title: str,
    traces: Sequence[Trace],
    x: dict[str, Any],
    y: dict[str, Any],
    *,
    zoom_key: Hashable = "",
    **layout: Any,
) -> Figure:
    """The viewer's zoom is kept for as long as ``zoom_key`` and the axes' titles stay the same."""
    return {
        "data": list(traces),
        "layout": {
            "title": {"text": title, "x": 0.01, "y": 0.99, "yanchor": "top", "font": {"size": 16}},
            "xaxis": x,
            # With more ticks, Plotly labels every digit of a short log axis, and they overlap.
            "yaxis": y | {"nticks": 4} if y.get("type") == "log" else y,
            "margin": {"l": 50, "r": 14, "t": 28, "b": 24},
            "legend": {"orientation": "h", "yref": "container", "y": 0, "yanchor": "bottom"}
            | {
                "font": {"size": 13},
                "tracegroupgap": 0,
                "itemwidth": 30,
                "xref": "container",
                "x": 0.02,
            },
            "uirevision": repr((zoom_key, x.get("title"), y.get("title"))),
            **layout,
        },
    }


def line(name: str, x: Any, y: Any, colour: str, dash: str = "solid", **more: Any) -> Trace:
    style = {"color": colour, "dash": dash, "width": 2.5 if dash == "solid" else 1.8}
    return {"type": "scatter", "mode": "lines", "name": name, "x": x, "y": y, "line": style} | more


def marked_line(look: Look, x: Any, y: Any, is_doubtful: Sequence[bool] = (), **more: Any) -> Trace:
    """Doubtful points are crosses, whatever the method."""
    if is_doubtful and is_doubtful[0]:  # The legend takes its symbol from the first point.
        x, y, is_doubtful = [None, *x], [None, *y], [False, *is_doubtful]
    symbols = ["x-thin-open" if each else look.symbol for each in is_doubtful] or look.symbol
    marker: Trace = {
        "symbol": symbols,
        "size": 8,
        "color": look.colour,
        "line": {"width": 1.5, "color": look.colour},
    }
    style = {"mode": "lines+markers", "marker": marker, "legendgroup": look.name}
    return line(look.name, x, y, look.colour) | style | more


def band(name: str, x: Any, low: Any, high: Any, colour: str, **more: Any) -> Trace:
    outline = line(name, [*x, *list(x)[::-1]], [*high, *list(low)[::-1]], colour)
    fill = {"fill": "toself", "fillcolor": faded(colour), "line": {"width": 0}, "hoverinfo": "skip"}
    return outline | fill | {"showlegend": False, "legendgroup": name} | more


def between(name: str, x: Any, low: Any, high: Any, colour: str) -> list[Trace]:
    """Proved bounds: a band with both edges drawn, so that it still shows where they meet."""
    edges = [
        line(name, x, end, colour, legendgroup=name, showlegend=end is low) for end in (low, high)
    ]
    return [band(name, x, low, high, colour), *edges]


def point(name: str, x: float, y: float, colour: str = INK, **more: Any) -> Trace:
    marker = {"size": 12, "color": colour, "symbol": "diamond"}
    return {
        "type": "scatter",
        "mode": "markers",
        "name": name,
        "x": [x],
        "y": [y],
        "marker": marker,
    } | more


def name_axis(names: Iterable[str], letters: int = 14) -> dict[str, Any]:
    """Names at 0, 1, 2 and so on. As categories, Plotly would read some as numbers or dates."""
    labels = [literal(name, letters) for name in names]
    plain: dict[str, Any] = {"showgrid": False, "zeroline": False, "ticklabeloverflow": "allow"}
    if len(labels) > 12 and max(map(len, labels)) <= 2:
        plain |= {"tickangle": 0, "tickfont": {"size": 12}}
    return {"tickvals": list(range(len(labels))), "ticktext": labels, **plain}


def whole_ticks(count: int) -> dict[str, Any]:
    return {"dtick": 1} if count <= 12 else {}


DOUBTFUL = point("doubtful", math.nan, math.nan) | {
    "marker": {"symbol": "x-thin-open", "size": 8, "color": INK, "line": {"width": 2}}
}


def upright(x: float, name: str | None = None) -> dict[str, Any]:
    """A vertical line across the plot; with a name it stands in the legend."""
    place = {"type": "line", "x0": x, "x1": x, "yref": "paper", "y0": 0, "y1": 1, "layer": "below"}
    return place | {
        "line": {"color": INK, "width": 1.2, "dash": "dot"},
        "name": name or "",
        "showlegend": bool(name),
    }
