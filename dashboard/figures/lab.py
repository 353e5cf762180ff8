"""Rarer failures, strata, and the part of Q that each method computes."""

from collections.abc import Mapping, Sequence
from typing import Any

import pandas as pd

from dashboard.experiments.sweep import Trial
from dashboard.figures import style
from dashboard.figures.style import METHODS, Figure
from dashboard.ui.numbers import number

_IN_THE_BAR = {
    "textposition": "inside",
    "insidetextanchor": "middle",
    "textangle": 0,
    "constraintext": "none",
}


def split(shares: Mapping[str, float], whole: str) -> Figure:
    """A bar of length Q for each method. ``shares`` are the parts of it that are computed."""
    colours, places = [METHODS[method].colour for method in shares], list(range(len(shares)))
    hatched = {"shape": "/", "fgcolor": colours, "bgcolor": "rgba(0,0,0,0)", "solidity": 0.12}
    traces = []
    for name, parts, marker, ink in (
        ("computed", list(shares.values()), {"color": colours}, "#111"),
        ("sampled", [1 - each for each in shares.values()], {"pattern": hatched}, style.INK),
    ):
        traces.append(
            {"type": "bar", "orientation": "h", "name": name, "y": places, "x": parts}
            | {"marker": marker | {"line": {"color": colours, "width": 2}}, "hoverinfo": "skip"}
            | {"text": [f"<b>{_percent(part)} {name}</b>" * (part > 0.14) for part in parts]}
            | {"textfont": {"color": ink, "size": 15}, **_IN_THE_BAR}
        )
    x = style.axis(whole, range=[-0.003, 1.003], tickformat=".0%", showgrid=False)
    y = style.name_axis((METHODS[method].name for method in shares), 20)
    y |= {"autorange": "reversed", "ticksuffix": " ", "ticklabelstandoff": 8}
    title = "The part of Q that is computed before the first draw (solid), and the rest (hatched)"
    return style.figure(title, traces, x, y, barmode="stack", showlegend=False, bargap=0.25)


def _percent(share: float) -> str:
    """Never rounded to all of it."""
    return "over 99%" if 0.995 <= share < 1 else f"{number(100 * share, 2)}%"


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
    y = style.axis("seconds, at least 0.001", log=True)
    return style.figure(
        "Time for 1% error", [*traces, style.DOUBTFUL], _falling_q(), y, showlegend=True
    )


def variance_split(splits: Mapping[str, tuple[float, float]]) -> Figure:
    """A bar of length Var(φ) for each choice of S, from its E[Var] and its Var[E]."""
    colour, total = METHODS["conditional"].colour, sum(next(iter(splits.values())))
    hatched = {"shape": "/", "fgcolor": colour, "bgcolor": "rgba(0,0,0,0)", "solidity": 0.12}
    traces = []
    for name, side, marker, ink in (
        (
            "E[Var(φ | S)]: within the strata",
            0,
            {"pattern": hatched},
            style.INK,
        ),
        (
            "Var[E(φ | S)]: between them, and removed",
            1,
            {"color": colour},
            "#111",
        ),
    ):
        parts = [each[side] for each in splits.values()]
        words = [f"<b>{_percent(part / total)}</b>" * (part > 0.1 * total) for part in parts]
        traces.append(
            {"type": "bar", "orientation": "h", "name": name, "y": list(range(len(splits)))}
            | {"x": [part / total for part in parts], "hovertext": [*map(number, parts)]}
            | {"marker": marker | {"line": {"color": colour, "width": 2}}, "hoverinfo": "text"}
            | {"text": words, "textfont": {"color": ink, "size": 15}, **_IN_THE_BAR}
        )
    x = style.axis("", range=[-0.003, 1.003], visible=False, fixedrange=True)
    y = style.name_axis(splits, 24) | {"autorange": "reversed", "ticklabelstandoff": 8}
    within, between = (number(part, 3) for part in next(iter(splits.values())))
    title = f"Var(φ) = E[Var] + Var[E] = {within} + {between}"
    figure = style.figure(title, traces, x, y, barmode="stack", bargap=0.15)
    figure["layout"]["legend"]["traceorder"] = "normal"
    return figure


def strata_bars(strata: pd.DataFrame, samples: int) -> Figure:
    colour = METHODS["conditional"].colour
    bars = [
        ("P(S = s)", strata.probability, style.GREY),
        ("its part of Q", strata.contribution, colour),
    ]
    traces = [
        {"type": "bar", "name": name, "x": strata.index, "y": y, "marker": {"color": shade}}
        for name, y, shade in bars
    ]
    look, drawn = (
        style.Look("its share of the samples", style.INK, "circle"),
        strata.samples / samples,
    )
    traces.append(style.marked_line(look, strata.index, drawn.where(drawn > 0), mode="markers"))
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
