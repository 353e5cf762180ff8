"""Another q for all components, or the dodecahedron, without leaving the lab."""

import secrets
from dataclasses import dataclass
from functools import cache

import streamlit as st

import reliacore as rc
from dashboard.session.state import workspace
from dashboard.ui import guard
from dashboard.ui.numbers import number

_QS = (0.5, 0.3, 0.2, 0.1, 0.05, 0.01, 1e-3, 1e-4, 1e-5, 1e-6)
_UNEVEN = -1.0


@dataclass
class _WaysBack:
    uneven: rc.System | None = None  # Before all its components got the same q.
    own: rc.System | None = None  # Before the dodecahedron.


@cache
def _dodecahedron() -> rc.System:
    return rc.load_sample("dodecahedron")


def _ways_back() -> _WaysBack:
    return st.session_state.setdefault("ways back", _WaysBack())


def common_q(system: rc.System) -> float | None:
    qs = {each.q for each in system.components.values()}
    return qs.pop() if len(qs) == 1 else None


def show() -> None:
    system, back = workspace().system, _ways_back()
    if system.components:
        q = common_q(system)
        is_levelled = (
            q is not None and back.uneven and back.uneven.with_probabilities(q=q) == system
        )
        options = [_UNEVEN] * bool(q is None or is_levelled)
        key = _key_showing(_UNEVEN if q is None else q)
        st.selectbox(
            "q of every component",
            options + sorted(_QS if q is None else {*_QS, q}, reverse=True),
            format_func=lambda q: "q as given" if q == _UNEVEN else f"All q = {number(q)}",
            key=key,
            on_change=guard.changing(lambda: _with_q(st.session_state[key])),
            label_visibility="collapsed",
            width=150,
        )
    if system.structure_key != _dodecahedron().structure_key:
        to_dodecahedron("Dodecahedron")
    elif own := back.own:
        st.button("Switch back", on_click=guard.changing(lambda: own, refit=True))


def to_dodecahedron(label: str) -> None:
    def switch() -> rc.System:
        system = _ways_back().own = workspace().system
        q = common_q(system)
        is_usual = not q or q in (1, common_q(_dodecahedron()))
        return _dodecahedron() if is_usual else _dodecahedron().with_probabilities(q=q)

    words = "The network of 30 edges on which the papers compare these methods"
    st.button(label, on_click=guard.changing(switch, refit=True), help=words)


def _key_showing(q: float) -> str:
    """The list is made anew when something else has changed q. While a simulation runs, the browser
    could otherwise send back the old value, which would count as a choice."""
    state = st.session_state
    if state.get(state.get("lab q key", "lab q")) != q:
        state["lab q key"] = f"lab q {secrets.token_hex(4)}"
    state[state["lab q key"]] = q
    return state["lab q key"]


def _with_q(q: float) -> rc.System:
    system, back = workspace().system, _ways_back()
    if q == _UNEVEN:
        return back.uneven or system
    if common_q(system) is None:
        back.uneven = system
    return system.with_probabilities(q=q)
