"""The rest of Fishman's report, for the run on show and under the paper's own numbers."""

import pandas as pd
import streamlit as st

import reliacore as rc
from dashboard.experiments.curve import CurveSettings
from dashboard.pages.sensitivity_curve.paper import band, counts, gain, worst_case
from dashboard.ui import controls, guard

_VIEWS = {
    "Gain (eq. 8, 21–25)": gain.show,
    "Counts (section 6)": counts.show,
    "Worst case (table 1)": worst_case.show,
    "Band (eq. 52, 53)": band.show,
}


def show(given: CurveSettings, estimate: rc.CurveEstimate, exact: pd.DataFrame | None) -> None:
    fold = st.expander("More from Fishman's paper", key="curve paper fold", on_change="rerun")
    if fold.open:
        with fold:
            view = controls.view("curve paper view", _VIEWS)
            with guard.section(offer_way_out=False):
                view(given, estimate, exact)
