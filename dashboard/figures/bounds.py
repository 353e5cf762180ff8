"""Bounds against the exact h, and what ignoring dependence does."""

from collections.abc import Sequence
from typing import Any

import pandas as pd

from dashboard.figures import style
from dashboard.figures.style import Figure
from dashboard.ui.numbers import number

_LINES = {
    "l1": (style.SKY, "dot"),
    "u1": (style.ORANGE, "dot"),
    "l2": (style.BLUE, "dash"),
    "u2": (style.RED, "dash"),
}


def bounds_plot(
    title: str, x: Any, x_title: str, table: pd.DataFrame, now: float | None = None
) -> Figure:
    traces = [
        style.line(name.upper(), x, table[name], *look)
        for name, look in _LINES.items()
        if table[name].notna().any()
    ]
    if table.lower.notna().all() and table.upper.notna().all():
        traces.insert(
            0, style.band("best pair", x, table.lower, table.upper, style.GREEN, showlegend=True)
        )
    if table.reliability.notna().any():
        traces.append(style.line("exact", x, table.reliability, style.INK))
    if "h_low" in table:
        traces += style.between("bracket", x, table.h_low, table.h_high, style.PLUM)
    shapes = [] if now is None else [style.upright(now)]
    return style.figure(title, traces, style.axis(x_title), style.axis("h"), shapes=shapes)


def true_and_independent(curve: pd.DataFrame, crossings: Sequence[float]) -> Figure:
    traces = [
        style.line("true h", curve.index, curve.true, style.BLUE),
        style.line("ignoring dependence", curve.index, curve.independent, style.RED, "dash"),
    ]
    shapes = [style.upright(r, f"crossing at {number(r, 4)}") for r in crossings[:3]]
    axes = style.axis("r, each component's own reliability"), style.axis("h")
    return style.figure(
        "The true h, and the h that ignores dependence", traces, *axes, shapes=shapes
    )


def correlation_map(correlations: pd.DataFrame) -> Figure:
    cells = {
        "type": "heatmap",
        "z": correlations.to_numpy(),
        "zmin": 0,
        "zmax": 1,
        "xgap": 2,
        "ygap": 2,
    }
    cells |= {
        "colorscale": [[0, "#E3EEF7"], [1, "#0B5A8F"]],
        "hoverinfo": "z",
        "showscale": len(correlations) > 8,
    }
    if len(correlations) <= 8:
        cells |= {"texttemplate": "%{z:.3~f}", "textfont": {"size": 15}}
    ticks = style.name_axis(correlations.index)
    return style.figure(
        "Correlations between components", [cells], ticks, ticks | {"autorange": "reversed"}
    )
