"""What is known before any sample: the disjoint sets, and where it is best to sample."""

import numpy as np
import pandas as pd
import streamlit as st

import reliacore as rc
from dashboard import answers
from dashboard.experiments.curve import CurveSettings
from dashboard.figures.curve import proved_curve, worst_bound
from dashboard.pages.sensitivity_curve import disjoint_sets
from dashboard.session.state import kept
from dashboard.ui import text, work
from dashboard.widgets.chart import chart

_HOPELESS = 1e40


def show(given: CurveSettings, *, has_run: bool) -> None:
    left, right = st.columns(2)
    with right:
        has_sets = disjoint_sets.show(given)
    with left:
        if not has_run and answers.current("the answer") and answers.is_large():
            _proved_curve(given)
        elif has_sets:
            _worst_case(given)
        else:
            text.note("Mend your sets, or switch off My own, to go on.")


def _proved_curve(given: CurveSettings) -> None:
    def find() -> pd.DataFrame:
        return work.compute("the bracket", lambda: rc.bracket_curve(given.system, given.points))

    found = kept("proved curve", (given.system, given.varied_type, given.values), find)
    chart("proved curve", proved_curve(given.values, found), 380)


def _worst_case(given: CurveSettings) -> None:
    bounds, chosen = kept(
        "worst bounds", given, lambda: work.compute("the bound", lambda: _bounds(given))
    )
    if not bounds.any():
        text.note(
            "Q_min equals Q_max here: the bounds are the exact answer, and any point will do."
        )
    elif bounds.min() > _HOPELESS:
        text.note(
            "With this many components no one sampling point serves the whole range: the weights "
            "would vary beyond all use. Narrow the range under Curve.",
            "caution",
        )
    else:
        chart("worst bound", worst_bound(bounds, given.criterion, chosen), 380)


def _bounds(given: CurveSettings) -> tuple[pd.Series, float]:
    own = None if given.sampling_value is None else given.point(given.sampling_value)
    run = rc.CurveRun(
        given.system, given.points, own, 2, 0, criterion=given.criterion, **given.sets
    )
    chosen = given.value(run.sampling_point)
    low, high, places = given.surroundings()
    span = np.linspace(low, high, 36).round(places)
    values = sorted({*span[(span > 0) & (span < 1)].tolist(), chosen})
    candidates = map(given.point, values)
    bounds = rc.worst_case_bounds(
        given.system, given.points, candidates, criterion=given.criterion, **given.sets
    )
    return pd.Series(bounds, values), chosen
