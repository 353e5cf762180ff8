"""The disjoint paths and cuts on the drawing, and the fields in which to type one's own."""

import re
from collections.abc import Sequence
from contextlib import suppress

import streamlit as st

import reliacore as rc
from dashboard.drawing.labels import labels_of
from dashboard.experiments.curve import CurveSettings
from dashboard.figures import style
from dashboard.session.state import kept, shape_of
from dashboard.ui import text, work
from dashboard.ui.numbers import counted
from dashboard.widgets.diagram import Mark, diagram

_LISTED = 8
_MEMBER = re.compile(r"[^{}\[\],;]+")

Family = Sequence[Sequence[str]]


def typed(system: rc.System) -> tuple[str | None, str | None]:
    """The visitor's paths and cuts; None leaves a family to the search."""
    state, shape = st.session_state, shape_of(system)
    is_new, state["curve sets system"] = state.get("curve sets system", shape) != shape, shape
    if not state.get("curve own sets"):
        return None, None
    paths, cuts = (_by_names(system, state.get(f"curve {kind}s", "")) for kind in ("path", "cut"))
    if is_new and _fault(system, paths, cuts):  # They were another system's. The text is kept.
        state["curve own sets"] = False
        return None, None
    return paths, cuts


def _by_names(system: rc.System, entry: str) -> str | None:
    """An edge may be typed as the drawing labels it."""
    if not entry.strip():
        return None
    names = {text.folded(label): name for name, label in labels_of(system).items()}

    def stored(member: re.Match[str]) -> str:
        word = member[0].strip()
        name = None if word in system.components else names.get(text.folded(word))
        return rc.Paths([[name]]).text[1:-1] if name else member[0]

    return _MEMBER.sub(stored, entry)


def _fault(system: rc.System, paths: str | None, cuts: str | None) -> str | None:
    try:  # An empty family spares the search.
        rc.disjoint_sets(system, paths=paths or [], cuts=cuts or [])
    except rc.InvalidSystemError as error:
        return error.problem
    return None


def show(given: CurveSettings) -> bool:
    """Returns whether the sets can be used."""
    system = given.system
    with st.container(
        horizontal=True, horizontal_alignment="distribute", vertical_alignment="center"
    ):
        kind = st.radio(
            "Disjoint sets",
            ["path", "cut"],
            format_func=lambda kind: f"Disjoint {kind}s",
            horizontal=True,
            label_visibility="collapsed",
            key="curve sets shown",
            persist_state="session",
        )
        is_own = st.toggle("My own", key="curve own sets", persist_state="session")
    if is_own:
        st.text_input(
            f"My own {kind}s",
            key=f"curve {kind}s",
            placeholder=f"Type {kind}s as {{1, 2}}, {{3, 4}}, or leave empty to keep these",
            label_visibility="collapsed",
            persist_state="session",
        )
    own = (given.paths, given.cuts)
    fault = kept("own sets", (shape_of(system), own), lambda: _fault(system, *own))
    with st.container():
        if fault:
            text.note(fault, "error")
    sets = _family(system, kind, own[kind == "cut"])
    marks: dict[str, Mark] = {
        name: {"colour": style.SERIES[index % len(style.SERIES)], "note": f"{kind} {index + 1}"}
        for index, members in enumerate(sets)
        for name in members
    }
    diagram("disjoint diagram", system, marks, height=330, dim_rest=True)
    if not fault:
        labels = labels_of(system)
        listing = ",  ".join(text.as_set(labels.of(members), 40) for members in sets[:_LISTED])
        text.small(f"{counted(len(sets), kind)}: {listing}{' …' * (len(sets) > _LISTED)}")
    return not fault


def _family(system: rc.System, kind: str, entry: str | None) -> Family:
    """Sets that are refused are lit too, as far as they can be read, so that the fault shows."""
    paths, cuts = (entry, ()) if kind == "path" else ((), entry)
    with suppress(rc.InvalidSystemError):
        found = work.compute(
            "the disjoint sets", lambda: rc.disjoint_sets(system, paths=paths, cuts=cuts)
        )
        return found[kind == "cut"]
    with suppress(rc.InvalidSystemError):
        if isinstance(read := rc.from_paths(entry or "", p=1).structure, rc.Paths):
            return [[name for name in each if name in system.components] for each in read.sets]
    return []
