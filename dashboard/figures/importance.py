"""Importance as bars and as colours, and h against a common p."""

import math

import numpy as np
import pandas as pd

from dashboard.figures import style
from dashboard.figures.style import Figure
from dashboard.ui.numbers import number

MOST_BARS = 30
_RAMP = np.array([style.channels(each) for each in ("#9DB4C8", style.ORANGE, "#C8321E")])


def shares(values: pd.Series) -> list[float]:
    """Each value as a share of the largest finite one; an infinite one is 1."""
    return np.nan_to_num((values.to_numpy() / (_largest(values) or 1)).clip(0, 1)).tolist()


def colours_of(shares: list[float]) -> list[str]:
    channels = (np.interp(shares, [0, 0.5, 1], channel).tolist() for channel in _RAMP.T)
    return ["rgb({:.0f}, {:.0f}, {:.0f})".format(*each) for each in zip(*channels, strict=True)]


def _largest(values: pd.Series) -> float:
    return max(filter(math.isfinite, values.tolist()), default=0.0)


def importance_bars(title: str, values: pd.Series, baseline: pd.Series | None) -> Figure:
    """The components keep their order, so that no bar jumps about while a slider moves."""
    if len(values) > MOST_BARS:
        title = f"{title}: the {MOST_BARS} largest of {len(values):,}"
        values = values[values.index.isin(values.nlargest(MOST_BARS).index)]
    names, largest = values.index.tolist(), _largest(values)
    # In steps, so that the axis mostly stands still while the bars move.
    ceiling = 1.5 ** math.ceil(math.log(1.1 * largest, 1.5)) if 0 < largest < 1e300 else 1
    if baseline is not None and ceiling < (highest := _largest(baseline)):
        ceiling = 1.1 * highest
    places = list(range(len(values)))
    is_roomy = len(values) <= 10
    traces = [
        {
            "type": "bar",
            "name": "now",
            "x": places,
            "y": np.minimum(values.to_numpy(), ceiling),
            "marker": {"color": colours_of(shares(values))},
            "text": [number(value, 3) if is_roomy or value == math.inf else "" for value in values],
            "textposition": "outside",
            "cliponaxis": False,
            "hovertext": [
                f"{style.literal(name, 80)}: {number(value)}"
                for name, value in zip(names, values, strict=True)
            ],
            "hoverinfo": "text",
            "showlegend": False,
        }
    ]
    if baseline is not None:
        mark = {
            "symbol": "line-ew-open",
            "size": min(16, 260 // len(values)),
            "color": style.INK,
            "line": {"width": 3},
        }
        heights = baseline.reindex(values.index).to_numpy()
        traces.append(
            {"type": "scatter", "mode": "markers", "name": "baseline", "x": places, "y": heights}
            | {"marker": mark}
        )
    x = style.name_axis(names)
    y = style.axis("", range=[0, ceiling])
    margin = {"l": 50, "r": 14, "t": 40, "b": 24}
    legend = {"x": 1, "xanchor": "right", "y": 1, "yanchor": "top", "bgcolor": "rgba(0,0,0,0)"}
    return style.figure(title, traces, x, y, zoom_key=title, margin=margin, legend=legend)


def common_p_curve(curve: pd.DataFrame, now: tuple[float, float] | None, whose: str) -> Figure:
    traces = [
        style.line("the system", curve.index, curve.reliability, style.BLUE),
        style.line("one component", [0, 1], [0, 1], style.GREY, "dot"),
    ]
    if now:
        traces.append(style.point("now", *now))
    axes = style.axis(f"p of {whose}"), style.axis("h")
    return style.figure("Reliability h against a common p", traces, *axes)


def common_q_curve(curve: pd.DataFrame, now: tuple[float, float] | None, whose: str) -> Figure:
    q = 1 - curve.index
    traces = [
        style.line("the system", q, curve.unreliability, style.BLUE),
        style.line("one component", q, q, style.GREY, "dot"),
    ]
    if now and all(0 < each < math.inf for each in now):
        traces.append(style.point("now", *now))
    axes = style.axis(f"q of {whose}", log=True), style.axis("Q", log=True)
    return style.figure("The same near p = 1: Q against a common q", traces, *axes)
