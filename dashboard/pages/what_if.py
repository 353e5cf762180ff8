"""How reliable is the system, and which component matters?"""

from contextlib import suppress
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd
import streamlit as st

import reliacore as rc
from dashboard.figures import importance as figures
from dashboard.server.scheduler import scheduler
from dashboard.session import edits
from dashboard.session.state import kept, shape_of, workspace
from dashboard.ui import guard, text, work
from dashboard.ui.numbers import number, probability
from dashboard.ui.results import csv_button
from dashboard.widgets.base.mount import Message
from dashboard.widgets.chart import chart
from dashboard.widgets.diagram import Mark, diagram
from dashboard.widgets.sliders import sliders
from dashboard.widgets.table import table

TITLE = "What if"
QUESTION = "Drag a component's reliability p, and watch the exact h and what matters most."
_THEORY = r"""
The system works with probability $h$ and fails with $Q = 1 - h$; component $i$ works with $p_i$ and
fails with $q_i$. Write $h(1_i)$ for $h$ given that $i$ works, and $h(0_i)$ given that it has
failed. Then $h = p_i\,h(1_i) + q_i\,h(0_i)$: a straight line in each $p_i$, whose slope is
Birnbaum's measure.

| Measure | Definition |
|---|---|
| Birnbaum | $I_i = h(1_i) - h(0_i)$ |
| Structural | $I_i$ with every $p = 1/2$ |
| Improvement potential | $q_i I_i$ |
| Criticality | $q_i I_i / Q$ |
| Risk achievement worth (RAW) | $Q(0_i) / Q$ |
| Risk reduction worth (RRW) | $Q / Q(1_i)$ |
| Fussell–Vesely | $P(\text{a minimal cut that holds } i \text{ has failed}) / Q$ |
"""
_TABLE_ROWS = 200
_POINTS = sorted({*np.linspace(0, 1, 41).round(3), *(1 - 10 ** -np.arange(1, 6.1, 0.5))})


class _Measure(NamedTuple):
    name: str
    meaning: str


_MEASURES = {
    "birnbaum": _Measure("Birnbaum", "the chance that the component decides the system's state"),
    "structural": _Measure("Structural", "the share of states in which it decides"),
    "improvement": _Measure("Improvement potential", "the gain in h if it were perfect"),
    "criticality": _Measure("Criticality", "the share of Q that would go if it were perfect"),
    "raw": _Measure("Risk achievement worth", "the factor by which Q grows if it fails"),
    "rrw": _Measure("Risk reduction worth", "the factor by which Q falls if it were perfect"),
    "fussell_vesely": _Measure("Fussell–Vesely", "the share of failures with it in a failed cut"),
}


@dataclass
class _Pinned:
    system: rc.System | None = None

    def pin(self) -> None:
        self.system = workspace().system

    def unpin(self) -> None:
        self.system = None


def show() -> None:
    system = workspace().system
    if not system.components:
        text.note("Nothing in this system can fail, so there is nothing to vary.")
        guard.link("build", "Add components in Build")
        return
    st.session_state["drag has ended"] = False
    _follow_sliders()
    with guard.section(offer_simulation=False):
        if work.outcome_if_possible(system, "the details"):
            _curves(system)
            _table(system)
    text.theory(_THEORY)


def _slide(message: Message) -> None:
    st.session_state["drag has ended"] = message["isFinal"]
    space, drag = workspace(), (message["sender"], *message["names"])
    space.change(edits.with_message(space.system, message), gesture=drag)
    if message["isFinal"]:
        space.end_gesture()


@st.fragment
@scheduler.page()
def _follow_sliders() -> None:
    """Only this part is run again during a drag."""
    if st.session_state["drag has ended"]:
        st.rerun()
    system = workspace().system
    pinned = kept("baseline", workspace().view, _Pinned)
    controls, pictures = st.columns([2, 3])
    outcome = pivots = None
    with pictures, guard.section():
        outcome = work.outcome(system, "the exact answer")
        pivots = work.compute("the slopes", lambda: rc.pivotal_decomposition(system))
        with guard.section(offer_simulation=False):
            _importance(system, pinned.system, outcome[1])
    with controls, guard.section():
        old = pinned.system
        baseline = kept(
            "baseline h", old, lambda: work.outcome(old, "the pinned h") if old else None
        )
        sliders(system, outcome, pivots, baseline, _slide)
        with st.container(horizontal=True, gap="xsmall"):
            st.button("Pin as baseline", on_click=pinned.pin, disabled=outcome is None)
            if old:
                st.button("Unpin", on_click=pinned.unpin)
                if st.button("Go back to it"):
                    workspace().change(old)
                    st.rerun()


def _values(system: rc.System, key: str, what: str) -> pd.Series:
    if key == "fussell_vesely":
        return work.compute(what, lambda: rc.fussell_vesely(system), same_work_as=key)
    return _measures(system, what)[key]


def _measures(system: rc.System, what: str) -> pd.DataFrame:
    return work.compute(what, lambda: kept("measures", system, lambda: rc.importance(system)))


def _importance(system: rc.System, baseline: rc.System | None, unreliability: float) -> None:
    key = st.selectbox(
        "Importance measure",
        list(_MEASURES),
        format_func=lambda key: "{}: {}".format(*_MEASURES[key]),
        key="measure",
        persist_state="session",
        label_visibility="collapsed",
    )
    values = _values(system, key, "the importance")
    if unreliability == 0 and values.replace(np.inf, np.nan).isna().all():
        text.note("Q is 0, and this measure divides by Q. Lower a reliability to see it.")
        return
    shares = figures.shares(values)
    looks = zip(system.components, values, shares, figures.colours_of(shares), strict=True)
    marks: dict[str, Mark] = {
        name: {"colour": colour, "weight": share, "note": number(value, 3)}
        for name, value, share, colour in looks
    }
    diagram("importance diagram", system, marks, height="clamp(240px, 100vh - 425px, 530px)")
    before = None
    if baseline:
        before = kept(
            "baseline bars", (baseline, key), lambda: _values(baseline, key, "the baseline")
        )
    chart("importance", figures.importance_bars(_MEASURES[key].name, values, before), 230)


def _curves(system: rc.System) -> None:
    curve = kept(
        "common p curve",
        shape_of(system),
        lambda: work.compute("the curve", lambda: rc.reliability_curve(system, _POINTS)),
    )
    (p, q), *others = {(each.p, each.q) for each in system.components.values()}
    whose = "every component" + ", and of the common causes too" * bool(system.common_causes)
    left, right = st.columns(2)
    with left:
        now = None if others else (p, rc.reliability(system))
        chart("common p", figures.common_p_curve(curve, now, whose))
    with right:
        now = None if others else (q, rc.unreliability(system))
        near_one = curve[(curve.index >= 0.5) & (curve.index < 1)]
        chart("common q", figures.common_q_curve(near_one, now, whose))
    csv_button("Curve", curve)


def _table(system: rc.System) -> None:
    measures = _measures(system, "the table")
    if st.session_state.get("measure") == "fussell_vesely":  # Too dear to work out unasked.
        with suppress(rc.TooLargeError, guard.Cancelled):
            measures = measures.assign(
                fussell_vesely=_values(system, "fussell_vesely", "its column")
            )
    shown = measures if len(measures) <= _TABLE_ROWS else measures.nlargest(_TABLE_ROWS, "birnbaum")
    titles = [_MEASURES[key].name for key in shown.columns]
    rows = [
        {"Component": name, "p": probability(system.components[name].p, system.components[name].q)}
        | dict(zip(titles, map(number, row), strict=True))
        for name, row in zip(shown.index.tolist(), shown.to_numpy().tolist(), strict=True)
    ]
    text.heading("All measures" + (len(shown) < len(measures)) * f", for the top {_TABLE_ROWS}")
    table("measures", "Importance measures", rows, explanations=dict(_MEASURES.values()))
    csv_button("Importance", measures)
