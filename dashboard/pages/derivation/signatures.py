"""The signature, and the survival signature by type."""

from fractions import Fraction

import pandas as pd
import streamlit as st

import reliacore as rc
from dashboard.figures.derivation import signature_bars
from dashboard.session.state import kept, shape_of
from dashboard.ui import guard, text, work
from dashboard.ui.numbers import probability
from dashboard.ui.results import csv_button
from dashboard.widgets.chart import chart
from dashboard.widgets.table import table

_ROWS = 300


def show(system: rc.System) -> None:
    left, right = st.columns(2)
    with left, guard.section():
        _signature(system)
    with right, guard.section(offer_way_out=False):
        _survival_signature(system)


def _cells(value: Fraction) -> dict[str, str]:
    exact = str(value) if value.denominator < 10**12 else "(too long)"
    return {"Fraction": exact, "Probability": probability(float(value), float(1 - value))}


def _signature(system: rc.System) -> None:
    entries = kept(
        "signature",
        shape_of(system),
        lambda: work.compute("the signature", lambda: rc.signature(system)),
    )
    if not any(entries):
        text.note("The system never works or never fails, so no failure ends it.")
        return
    chart("signature", signature_bars(entries), 240)
    rows = [{"k": str(k), **_cells(entry)} for k, entry in enumerate(entries[:_ROWS], start=1)]
    table("signature table", "Signature", rows, height=240)
    values = {"fraction": map(str, entries), "probability": map(float, entries)}
    csv_button("Signature", pd.DataFrame(values, pd.RangeIndex(1, len(entries) + 1, name="k")))


def _survival_signature(system: rc.System) -> None:
    types = tuple(each.type for each in system.components.values())
    signature = kept(
        "survival signature",
        (shape_of(system), types),
        lambda: work.compute("the survival signature", lambda: rc.survival_signature(system)),
    )
    text.heading("Survival signature")
    possible = signature[signature > 0]
    more = f" The first {_ROWS} are shown." * (len(possible) > _ROWS)
    text.small(f"P(the system works), by how many of each type work. Rows of 0 are left out.{more}")
    titles = [f"# {kind}" for kind in signature.index.names] if any(types) else ["# working"]
    rows = [
        dict(zip(titles, map(str, working), strict=True)) | _cells(value)
        for working, value in possible.head(_ROWS).items()
    ]
    if rows:
        table("survival signature", "Survival signature", rows, height=420)
    frame = signature.index.to_frame(index=False).set_axis(titles, axis=1)
    csv_button("Survival signature", frame.assign(probability=signature.to_numpy(float)))
