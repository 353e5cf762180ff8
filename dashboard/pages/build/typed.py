"""A system typed as a formula, or as its paths or cuts."""

import streamlit as st

import reliacore as rc
from dashboard.session import edits
from dashboard.session.state import kept, workspace
from dashboard.ui import text

_FORMS = {
    "Formula": (rc.from_formula, "series(a, parallel(b, c), at_least(2, d, e, f))"),
    "Paths": (rc.from_paths, "{1, 4, 5}, {2, 6}"),
    "Cuts": (rc.from_cuts, "{1, 2}, {3, 4, 5}"),
}


def form(system: rc.System) -> None:
    structure, state = system.structure, st.session_state
    own = None
    if not isinstance(structure, rc.Network | rc.FaultTree):
        own = (type(structure).__name__, structure.text)

    def fill() -> list[str]:
        """Once for each structure, so that a refused text stays there to be mended."""
        state["typed form"], state["typed text"] = own or ("Formula", "")
        return []

    refusal = kept("typed", own, fill)

    def apply() -> None:
        refusal.clear()
        try:
            typed = _FORMS[state["typed form"]][0](state["typed text"], p=edits.NEW_P)
            workspace().change(edits.with_typed(workspace().system, typed), refit=True)
        except rc.ReliacoreError as error:
            refusal.append(error.problem)

    if is_tree := isinstance(structure, rc.FaultTree):
        text.small("What you type takes the place of the whole fault tree. Undo brings it back.")
    with st.container(
        horizontal=True, vertical_alignment="center", horizontal_alignment="distribute"
    ):
        kind = st.radio(
            "Given by",
            list(_FORMS),
            key="typed form",
            horizontal=True,
            label_visibility="collapsed",
            persist_state="session",
        )
        st.button("Replace the tree" if is_tree else "Draw it", type="primary", on_click=apply)
    st.text_area(
        "The structure as text",
        key="typed text",
        placeholder=_FORMS[kind][1],
        height=80,
        width="stretch" if own else 520,
        label_visibility="collapsed",
        persist_state="session",
    )
    for words in refusal:
        text.note(words, "error")
