"""Importance as bars and as colours, and h against a common p."""

import math
from typing import Any

import numpy as np
import pandas as pd

from dashboard.answers.values import Measure
from dashboard.drawing.labels import Labels
from dashboard.figures import style
from dashboard.figures.style import Figure

MOST_BARS, _TOP_BARS = 30, 12
_RAMP = np.array([style.channels(each) for each in ("#9DB4C8", style.ORANGE, "#C8321E")])


def shares(values: pd.Series, floor: float = 0) -> Any:
    """Each value's place from the floor to the largest finite one; an infinite one is 1."""
    reach = max(largest(values) - floor, 0) or 1
    return np.nan_to_num(((values.to_numpy() - floor) / reach).clip(0, 1))


def colours_of(shares: list[float]) -> list[str]:
    channels = (np.interp(shares, [0, 0.5, 1], channel).tolist() for channel in _RAMP.T)
    return ["rgb({:.0f}, {:.0f}, {:.0f})".format(*each) for each in zip(*channels, strict=True)]


def largest(values: pd.Series) -> float:
    numbers = values.to_numpy()
    return float(numbers[np.isfinite(numbers)].max(initial=0))


def importance_bars(
    title: str, measure: Measure, baseline: Measure | None, labels: Labels, floor: float
) -> Figure:
    """A few components keep their order, so that no bar jumps about while a slider moves. Of many,
    the largest lie on their sides, where long names have room."""
    names, is_upright = measure.size.index.tolist(), len(measure.size) <= MOST_BARS
    if not is_upright:
        title = f"{title}: the {_TOP_BARS} largest of {len(names):,}"
        names = measure.ranked(_TOP_BARS)
    values, top = measure.size[names], largest(measure.size)
    # In steps, so that the axis mostly stands still while the bars move.
    ceiling = 1.5 ** math.ceil(math.log(1.1 * top, 1.5)) if 0 < top < 1e300 else 1
    if baseline is not None and ceiling < (highest := largest(baseline.size)):
        ceiling = 1.1 * highest
    along, across = "xy" if is_upright else "yx"
    places, lengths = list(range(len(names))), np.minimum(values.to_numpy(), ceiling)
    is_roomy = len(names) <= 10 or not is_upright
    notes = zip(measure.texts(names, 3), values, strict=True)
    bars: style.Trace = {
        "type": "bar",
        "name": "now",
        "orientation": "v" if is_upright else "h",
        along: places,
        across: lengths,
        "customdata": names,
        "marker": {"color": colours_of(shares(values, floor))},
        "text": [note if is_roomy or value == math.inf else "" for note, value in notes],
        "textposition": "outside" if is_upright else "auto",
        "cliponaxis": False,
        "hovertext": [
            f"{style.literal(label, 80)}: {note}"
            for label, note in zip(labels.of(names), measure.texts(names), strict=True)
        ],
        "hoverinfo": "text",
        "showlegend": False,
    }
    if not measure.is_exact:
        low, high = np.array(measure.ends(names)).T.clip(0, ceiling)
        whiskers = {"array": high - lengths, "arrayminus": lengths - low, "symmetric": False}
        bars[f"error_{across}"] = whiskers | {"color": style.INK, "thickness": 1.2}
    traces = [bars]
    if baseline is not None:
        mark = {
            "symbol": "line-ew-open" if is_upright else "line-ns-open",
            "size": min(16, 260 // len(names)),
            "color": style.INK,
            "line": {"width": 3},
        }
        heights = baseline.size.reindex(names).to_numpy()
        traces.append(
            {"type": "scatter", "mode": "markers", "name": "baseline", "marker": mark}
            | {along: places, across: heights}
        )
    axes = [style.name_axis(labels.of(names), 14 if is_upright else 34)]
    axes.append(style.axis("", range=[0, ceiling]))
    if not is_upright:
        axes = [axes[1], axes[0] | {"range": [len(names) - 0.4, -0.6]}]
    margin = {"l": 50, "r": 14, "t": 40, "b": 24}
    legend = {"x": 1, "xanchor": "right", "y": 1, "yanchor": "top", "bgcolor": "rgba(0,0,0,0)"}
    return style.figure(title, traces, *axes, zoom_key=title, margin=margin, legend=legend)


def _the_system(
    x: Any, curve: pd.DataFrame, exact: str, ends: tuple[str, str]
) -> list[style.Trace]:
    if exact in curve:
        return [style.line("the system", x, curve[exact], style.BLUE)]
    return style.between("the system, proved", x, curve[ends[0]], curve[ends[1]], style.BLUE)


def common_p_curve(curve: pd.DataFrame, now: tuple[float, float] | None, whose: str) -> Figure:
    traces = [
        *_the_system(curve.index, curve, "reliability", ("h_low", "h_high")),
        style.line("one component", [0, 1], [0, 1], style.GREY, "dot"),
    ]
    if now:
        traces.append(style.point("now", *now))
    axes = style.axis(f"p of {whose}"), style.axis("h")
    return style.figure("Reliability h against a common p", traces, *axes)


def common_q_curve(curve: pd.DataFrame, now: tuple[float, float] | None, whose: str) -> Figure:
    q = 1 - curve.index
    traces = [
        *_the_system(q, curve, "unreliability", ("low", "high")),
        style.line("one component", q, q, style.GREY, "dot"),
    ]
    if now and all(0 < each < math.inf for each in now):
        traces.append(style.point("now", *now))
    axes = style.axis(f"q of {whose}", log=True), style.axis("Q", log=True)
    return style.figure("The same near p = 1: Q against a common q", traces, *axes)
