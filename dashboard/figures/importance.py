"""Importance as bars and as colours, and h against a common p."""

import math

import numpy as np
import pandas as pd

from dashboard.figures import style
from dashboard.figures.style import Figure
from dashboard.numbers import number

MOST_BARS = 30
_RAMP = np.array([style.channels(each) for each in ("#9DB4C8", style.ORANGE, "#C8321E")])


def shares(values: pd.Series) -> pd.Series:
    """Each value as a share of the largest finite one; an infinite one is 1."""
    largest = values[np.isfinite(values)].max()
    return (values / (largest if largest > 0 else 1)).clip(0, 1).fillna(0)


def colour_of(share: float) -> str:
    red, green, blue = (round(np.interp(share, [0, 0.5, 1], channel)) for channel in _RAMP.T)
    return f"rgb({red}, {green}, {blue})"


def importance_bars(title: str, values: pd.Series, baseline: pd.Series | None) -> Figure:
    """The components keep their order, so that no bar jumps about while a slider moves."""
    if len(values) > MOST_BARS:
        title = f"{title}: the {MOST_BARS} largest of {len(values):,}"
        values = values[values.index.isin(values.nlargest(MOST_BARS).index)]
    largest = values[np.isfinite(values)].max()
    # In steps, so that the axis mostly stands still while the bars move.
    ceiling = 1.5 ** math.ceil(math.log(1.1 * largest, 1.5)) if 0 < largest < 1e300 else 1
    if baseline is not None and ceiling < (highest := baseline[np.isfinite(baseline)].max()):
        ceiling = 1.1 * highest
    places = list(range(len(values)))
    labels = [number(value, 3) for value in values]
    is_roomy = len(values) <= 10
    traces = [
        {
            "type": "bar",
            "name": "now",
            "x": places,
            "y": values.clip(upper=ceiling).to_numpy(),
            "marker": {"color": [colour_of(share) for share in shares(values)]},
            "text": [label if is_roomy or label == "∞" else "" for label in labels],
            "textposition": "outside",
            "cliponaxis": False,
            "hovertext": [
                f"{style.literal(name, 80)}: {number(value)}" for name, value in values.items()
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
    x = style.name_axis(values.index)
    y = style.axis("", range=[0, ceiling])
    margin = {"l": 50, "r": 14, "t": 40, "b": 24}
    legend = {"x": 1, "xanchor": "right", "y": 1, "yanchor": "top", "bgcolor": "rgba(0,0,0,0)"}
    return style.figure(title, traces, x, y, zoom_key=title, margin=margin, legend=legend)


def common_p_curve(curve: pd.DataFrame, now: tuple[float, float] | None) -> Figure:
    traces = [
        style.line("the system", curve.index, curve.reliability, style.BLUE),
        style.line("one component", [0, 1], [0, 1], style.GREY, "dot"),
    ]
    if now:
        traces.append(style.point("now", *now))
    axes = style.axis("p of every component"), style.axis("h")
    return style.figure("Reliability h against a common p", traces, *axes)


def common_q_curve(curve: pd.DataFrame, now: tuple[float, float] | None) -> Figure:
    q = 1 - curve.index
    traces = [
        style.line("the system", q, curve.unreliability, style.BLUE),
        style.line("one component", q, q, style.GREY, "dot"),
    ]
    if now and all(0 < each < math.inf for each in now):
        traces.append(style.point("now", *now))
    axes = style.axis("q of every component", log=True), style.axis("Q", log=True)
    return style.figure("The same near p = 1: Q against a common q", traces, *axes)
