"""The controls of the sensitivity curve."""

import math
from statistics import fmean
from typing import Any

import numpy as np
import streamlit as st

import reliacore as rc
from dashboard.experiments.curve import CurveSettings
from dashboard.pages.sensitivity_curve import disjoint_sets
from dashboard.session.state import workspace
from dashboard.session.view import held
from dashboard.ui import controls

_CHOICES = {
    "absolute": "Best point for absolute error",
    "relative": "Best point for relative error",
    "own": "My own sampling point",
}
# Fishman's example, which is also where the page starts.
_PAPER = 0.80, 0.99
_PRESET = {
    "curve from": _PAPER[0],
    "curve to": _PAPER[1],
    "curve points": 20,
    "curve samples": 2**20,
    "curve choice": "absolute",
    "curve type": "",
}
_PAPERS_SETS = {
    "curve own sets": True,
    "curve paths": "{3, 9, 18, 27, 28}, {1, 5, 12, 21, 29}, {2, 7, 15, 24, 30}",
    "curve cuts": "{1, 2, 3}, {28, 29, 30}, {11, 12, 14, 15, 17, 18}, {4, 5, 6, 7, 8, 9}, "
    "{19, 21, 22, 24, 25, 27}",
}
_FEW = 100


def _range_for(system: rc.System) -> tuple[float, float]:
    """Among many components, reweighting reaches only as far as the number that fail varies."""
    if (count := len(system.components)) <= _FEW:
        return _PAPER
    q = min(max(fmean(each.q for each in system.components.values()), 1e-6), 0.9)
    reach = 2 * math.sqrt(q * (1 - q) / count)
    most, least = q + min(reach, 4 * q), max(q - reach, q / 5)
    places = 1 - math.floor(math.log10(most - least))
    return round(1 - most, places), round(1 - least, places)


def ask() -> CurveSettings:
    for key, value in _PRESET.items():
        st.session_state.setdefault(key, value)
    system = workspace().system
    suggestion, has_range = _range_for(system), held().pop("has range", False)
    if st.session_state.get("curve suggestion", _PAPER) != suggestion and not has_range:
        st.session_state["curve from"], st.session_state["curve to"] = suggestion
    st.session_state["curve suggestion"] = suggestion
    types = ["", *dict.fromkeys(each.type for each in system.components.values() if each.type)]
    state = st.session_state
    if state["curve type"] not in types:
        state["curve type"] = ""
    # Only while it is open: behind a shut menu, the browser would send back the values that it
    # last showed, and so undo a new system's range, the example or a lesson's step.
    menu = st.popover("Curve", icon=":material/tune:", key="curve menu", on_change="rerun")
    if menu.open:
        with menu:
            _fields(system, types)
    choice = controls.choice(
        "Sampling point", list(_CHOICES), _CHOICES.__getitem__, "curve choice", width=260
    )
    own = None
    if choice == "own":
        st.session_state.setdefault("curve own", 0.95)
        own = _probability(
            "Own sampling point", "curve own", label_visibility="collapsed", width=130
        )
    span = np.linspace(state["curve from"], state["curve to"], state["curve points"])
    values = tuple(np.unique(span.round(12)).tolist())
    criterion: Any = "relative" if choice == "relative" else "absolute"
    run = state["curve samples"], state.get("seed", 1), *disjoint_sets.typed(system)
    return CurveSettings(system, state["curve type"] or None, values, own, criterion, *run)


def _fields(system: rc.System, types: list[str]) -> None:
    st.selectbox(
        "Vary the reliability of",
        types,
        format_func=lambda kind: (
            f"type {kind}; the rest keep theirs"
            if kind
            else "all components" + " and causes" * bool(system.common_causes)
        ),
        key="curve type",
        persist_state="session",
    )
    for label in ("From", "To"):
        _probability(label, f"curve {label.lower()}")
    st.number_input("Points", 1, 200, key="curve points", persist_state="session")
    controls.sample_count("curve samples", [2**n for n in range(10, 29, 2)], None, "in all")
    st.checkbox("A band that holds at all points at once", key="band", persist_state="session")
    controls.seed_input()


def _probability(label: str, key: str, **options: Any) -> float:
    return st.number_input(
        label, 0.0, 1.0, step=0.01, format="%g", key=key, persist_state="session", **options
    )


def is_simultaneous() -> bool:
    return bool(st.session_state.get("band"))


def preset_button() -> None:
    def choose() -> None:
        workspace().change(rc.load_sample("dodecahedron"), refit=True)
        st.session_state.update(_PRESET | _PAPERS_SETS | {"curve preset chosen": True})

    st.button("The 1987 example", on_click=choose)


def preset_was_chosen() -> bool:
    return st.session_state.pop("curve preset chosen", False)
