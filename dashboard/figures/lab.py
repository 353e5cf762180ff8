"""Why variance reduction works: the scatter of repeated runs, rarer failures, and strata."""

from collections.abc import Hashable, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from dashboard.experiments.sweep import Trial
from dashboard.figures import style
from dashboard.figures.style import METHODS, Figure, Trace

_BINS = 24


def histograms(estimates: pd.DataFrame, exact: float | None, zoom_key: Hashable) -> Figure:
    """A row for each method. Each has bins of its own, so that zooming in shows its shape."""
    traces: list[Trace] = []
    rows: dict[str, Any] = {}
    count = len(estimates.columns)
    widest = float(np.ptp(estimates.to_numpy())) or float(estimates.max().max()) or 1e-3
    for row, (method, values) in enumerate(estimates.items()):
        look, suffix = METHODS[method], str(row + 1) if row else ""
        centres, heights, width = _binned(values.to_numpy(), widest / 1e4)
        marker = {"color": look.colour, "line": {"color": look.colour, "width": 1.5}}
        traces.append(
            {"type": "bar", "name": look.name, "x": centres, "y": heights, "width": 0.9 * width}
            | {"marker": marker, "yaxis": f"y{suffix}", "showlegend": False}
        )
        domain = [1 - (row + 0.93) / count, 1 - row / count]
        title = look.name.replace("-variance ", "-variance<br>")
        rows[f"yaxis{suffix}"] = style.axis(
            title, domain=domain, showticklabels=False, fixedrange=True
        )
    shapes = [] if exact is None else [style.upright(exact, "exact Q")]
    x = style.axis("estimate of Q", anchor=f"y{count}" if count > 1 else "y")
    first = rows.pop("yaxis")
    title = "How repeated estimates scatter (drag to zoom in)"
    return style.figure(
        title, traces, x, first, zoom_key=zoom_key, shapes=shapes, showlegend=True, **rows
    )


def _binned(values: Any, narrowest: float) -> tuple[Any, Any, float]:
    """Counts of failures lie on a lattice; bins that ignored it would show false gaps."""
    distinct = np.unique(values)
    step = max(np.diff(distinct).min(initial=np.inf) if len(distinct) > 1 else 0, narrowest)
    width = step * max(np.ceil(np.ptp(values) / step / _BINS), 1)
    bins, heights = np.unique((values - distinct[0] + step / 2) // width, return_counts=True)
    return distinct[0] + bins * width + (width - step) / 2, heights, width


def _by_method(trials: Sequence[Trial]) -> Mapping[str, list[Trial]]:
    methods = dict.fromkeys(trial.estimate.method for trial in trials)
    return {name: [each for each in trials if each.estimate.method == name] for name in methods}


def _falling_q() -> dict[str, Any]:
    return style.axis("q of every component", log=True, range=[-0.8, -6.2], dtick=1)


def sweep_errors(trials: Sequence[Trial]) -> Figure:
    traces = []
    for method, own in _by_method(trials).items():
        look, q = METHODS[method], [each.q for each in own]
        true = [each.true_error or None for each in own]
        traces.append(
            style.line(f"{look.name}, exact", q, true, look.colour, "dash", showlegend=False)
        )
        doubts = [not each.estimate.ratio_is_sound for each in own]
        traces.append(style.marked_line(look, q, [each.measured_error for each in own], doubts))
    y = style.axis("relative error", log=True)
    return style.figure("Relative error (dashed: exact)", traces, _falling_q(), y)


def sweep_times(trials: Sequence[Trial]) -> Figure:
    traces = [
        style.marked_line(
            METHODS[method],
            [each.q for each in own],
            [each.seconds_needed for each in own],
            [each.is_doubtful for each in own],
            showlegend=False,
        )
        for method, own in _by_method(trials).items()
    ]
    y = style.axis("seconds", log=True)
    return style.figure(
        "Time for 1% error", [*traces, style.DOUBTFUL], _falling_q(), y, showlegend=True
    )


def strata_bars(strata: pd.DataFrame) -> Figure:
    colour = METHODS["conditional"].colour
    bars = [
        ("P(S = s)", strata.probability, style.GREY),
        ("its part of Q", strata.contribution, colour),
    ]
    traces = [
        {"type": "bar", "name": name, "x": strata.index, "y": y, "marker": {"color": shade}}
        for name, y, shade in bars
    ]
    axes = _working(strata), style.axis("probability", log=True)
    return style.figure("Where the probability lies, and where Q does", traces, *axes)


def strata_shares(strata: pd.DataFrame) -> Figure:
    sampled, certain = strata[strata.samples > 0], strata[strata.samples == 0]
    look = METHODS["conditional"]._replace(name="sampled")
    traces = [
        style.line("exact", strata.index, strata.exact_share, style.INK, "dash"),
        style.marked_line(look, sampled.index, sampled.share, mode="markers"),
        style.marked_line(
            style.Look("certain", style.GREY, "square"),
            certain.index,
            certain.share,
            mode="markers",
        ),
    ]
    axes = _working(strata), style.axis("P(system fails | S = s)")
    return style.figure("How often each stratum fails", traces, *axes)


def _working(strata: pd.DataFrame) -> dict[str, Any]:
    return style.axis("s, the number of working components", **style.whole_ticks(len(strata)))
