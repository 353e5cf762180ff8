"""The band that comes from the counts, beside the intervals at the listed points."""

from contextlib import suppress

import numpy as np
import pandas as pd
import streamlit as st

import reliacore as rc
from dashboard.experiments.curve import CurveSettings
from dashboard.figures import curve as figures
from dashboard.pages.sensitivity_curve.paper.counts import NOT_KEPT
from dashboard.session.state import kept
from dashboard.ui import text, work
from dashboard.ui.numbers import probability, span
from dashboard.ui.results import csv_button
from dashboard.widgets.chart import chart
from dashboard.widgets.table import table

_DRAWN_POINTS = 81
_COLUMNS = {"From K_a (eq. 52)": "_a", "From K_b (eq. 53)": "_b", "From both": ""}


def show(given: CurveSettings, estimate: rc.CurveEstimate, exact: pd.DataFrame | None) -> None:
    if not estimate.keeps_counts:
        text.note(NOT_KEPT)
        return
    listed, wider = kept(
        "curve band", estimate, lambda: work.compute("the band", lambda: _bands(given, estimate))
    )
    if not (listed.high > listed.low).any():
        text.note("Q_min equals Q_max here, so the band has no width: it is the exact answer.")
        return
    text.plain(
        "Intervals for all the counts at once give a band that holds, with 99% confidence, at "
        "every p at once. More points do not widen it."
    )
    left, right = st.columns(2)
    with left:
        chart("curve band", figures.band_over_counts(wider, given.values, exact), 330)
    with right:
        chart("curve widths", figures.widths(given.values, estimate.table, listed), 330)
    rows = [
        {"p": probability(p)}
        | {title: span(row[f"low{end}"], row[f"high{end}"], 4) for title, end in _COLUMNS.items()}
        for p, row in zip(given.values, listed.to_dict("records"), strict=True)
    ]
    table("curve band table", "The band", rows, height=220)
    text.small(
        "These are narrower than the paper's formulas: each count has an exact binomial interval, "
        "and no coefficient may pass the bounds that the disjoint sets prove."
    )
    csv_button("Band", listed.assign(point=given.values))


def _bands(given: CurveSettings, estimate: rc.CurveEstimate) -> tuple[pd.DataFrame, pd.DataFrame]:
    """At the listed points, and by p over a wider range."""
    listed, values = estimate.band(), np.linspace(*given.surroundings()[:2], _DRAWN_POINTS)
    values = values[(values > 0) & (values < 1)]  # There a bound of 0 would stretch the axis.
    with suppress(rc.InvalidSystemError):  # A run at one fixed point reaches no other.
        return listed, estimate.band(map(given.point, values.tolist())).set_index(values)
    return listed, listed.set_index(np.array(given.values))
