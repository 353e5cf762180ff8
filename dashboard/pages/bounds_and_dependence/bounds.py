"""The bounds against the exact h: over p, and over the strength of a dependence."""

import math
from typing import Any

import numpy as np
import pandas as pd
import streamlit as st

import reliacore as rc
from dashboard import answers
from dashboard.figures.bounds import bounds_plot
from dashboard.session.state import kept, shape_of
from dashboard.ui import text, work
from dashboard.ui.numbers import NO_VALUE, number, probability
from dashboard.ui.results import csv_button
from dashboard.widgets.chart import chart
from dashboard.widgets.table import table

_POINTS = np.linspace(0, 1, 41).round(3)
_NEAR_ONE = (1 - np.geomspace(0.002, 0.14, 14)).round(4)  # Where h of a long network rises.
_ALPHAS = np.linspace(0, 1, 21).round(2)
_ROWS = {
    "u2": "U2: all paths",
    "u1": "U1: the worst cut",
    "upper": "Best upper bound",
    "reliability": "Exact",
    "lower": "Best lower bound",
    "l1": "L1: the best path",
    "l2": "L2: all cuts",
}
_BRACKET_ROWS = {
    "u1": _ROWS["u1"],
    "bracket_high": "Bracket, upper end",
    "bracket_low": "Bracket, lower end",
    "l1": _ROWS["l1"],
}
_LARGE_NODES = 200_000  # For a system that is known to be large, the sets get only a glance.


def show(system: rc.System) -> None:
    outcome, is_large = answers.current("the exact h").outcome, answers.is_large()
    points = _POINTS if len(system.components) < 200 else np.union1d(_POINTS, _NEAR_ONE)

    def find() -> tuple[Any, pd.DataFrame]:
        with rc.budget(_LARGE_NODES if is_large else None):
            found, curve = rc.bounds(system), rc.bounds_curve(system, points)
        if curve.reliability.isna().all():
            proved = rc.bracket_curve(system, points, keep_causes=True)
            curve[["h_low", "h_high"]] = proved[["h_low", "h_high"]].to_numpy()
        return found, curve

    found, curve = kept("bounds", system, lambda: work.compute("the bounds", find))
    pairs: dict[str, Any] = {
        name: (getattr(found, name), q) for name, q in found.complements.items()
    }
    titles = _ROWS
    if outcome.kind == "exact":
        pairs["reliability"] = outcome.h, outcome.q
    else:
        titles = _BRACKET_ROWS
        pairs["bracket_high"] = outcome.h_ends[1], outcome.q_ends[0]
        pairs["bracket_low"] = outcome.h_ends[0], outcome.q_ends[1]
    picture, numbers = st.columns([11, 9])
    with picture:
        x_title = "p of every component" + "; the common causes keep their own" * bool(
            system.common_causes
        )
        chart(
            "bounds",
            bounds_plot(
                "Bounds on h" if "h_low" in curve else "Bounds and the exact h",
                points,
                x_title,
                curve,
            ),
            440,
        )
        csv_button("Curves", curve)
    with numbers:
        text.heading("At the system's own reliabilities")
        rows = [
            {"Bound": title}
            | {
                column: NO_VALUE if pairs[name][0] is None else probability(*pairs[name][::step])
                for column, step in (("on h", 1), ("1 minus it", -1))
            }
            for name, title in titles.items()
        ]
        table("bounds table", "Bounds", rows)
        if lacking := [name.upper() for name in ("l2", "u2") if pairs[name][0] is None]:
            text.note(
                f"{' and '.join(lacking)} would need every minimal set, and there are too many."
                + " The bracket follows the likeliest states instead." * (outcome.kind != "exact")
            )
        csv_button("Bounds", pd.DataFrame(pairs, ["h", "q"]).T.rename_axis("bound"))


def alpha_model(system: rc.System) -> None:
    if not answers.is_within_reach(
        "The alpha model needs an exact h at each point of its curves, and this system is too "
        "large for that to be quick."
    ):
        return
    left, right = st.columns(2)
    alpha = left.slider(
        "α, from independence (0) to complete dependence (1)",
        0.0,
        1.0,
        0.5,
        0.05,
        key="alpha",
        persist_state="session",
    )
    p = right.slider(
        "p of every component", 0.01, 0.99, 0.81, 0.01, key="alpha p", persist_state="session"
    )

    def curve(name: str, *values: object) -> pd.DataFrame:
        key = (shape_of(system), repr(values))
        return kept(name, key, lambda: work.compute(name, lambda: rc.alpha_model(system, *values)))

    over_p, over_alpha = (
        curve("the curves over p", _POINTS, alpha),
        curve("the curves over α", p, _ALPHAS),
    )
    with left:
        chart("alpha over p", bounds_plot("Over p, at this α", _POINTS, "p", over_p, p), 330)
    with right:
        chart(
            "alpha over alpha",
            bounds_plot("Over α, at this p", _ALPHAS, "α", over_alpha, alpha),
            330,
        )
    here = over_alpha.iloc[int(np.abs(_ALPHAS - alpha).argmin())]
    titles = {"l2": "L2", "l1": "L1", "reliability": "Exact h", "u1": "U1", "u2": "U2"}
    row = {"Correlation": number(here.correlation, 3)}
    table(
        "alpha table",
        "Alpha model",
        [row | {title: probability(here[key]) for key, title in titles.items()}],
    )
    if math.isnan(here.l2) or math.isnan(here.u2):
        text.note("L2 and U2 need every minimal cut and path here, and there are too many to list.")
    csv_button("Alpha model", pd.concat([over_p, over_alpha]).reset_index())
