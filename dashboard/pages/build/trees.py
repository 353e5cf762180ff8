"""Starting a fault tree, afresh or from the system on show."""

import streamlit as st

import reliacore as rc
from dashboard.session import tree_edits
from dashboard.session.state import workspace
from dashboard.session.view import held
from dashboard.ui import guard, text
from dashboard.widgets.diagram.trees import as_tree


def menu(system: rc.System) -> None:
    popover = st.popover(
        "Tree",
        icon=":material/account_tree:",
        key="tree menu",
        on_change="rerun",
    )
    if not popover.open:
        return
    with popover, st.container(width=340):
        st.button("Start a new fault tree", on_click=_show, args=(True,))
        if not isinstance(system.structure, rc.FaultTree):
            st.button(
                "Turn this system into a fault tree",
                on_click=_show,
                args=(False,),
                disabled=bool(system.unfinished),
            )
        text.small("Undo brings back the system on show.")


def way_to_edit(system: rc.System) -> None:
    """Under a drawing that is not in the system's own form."""
    if isinstance(system.structure, rc.FaultTree):
        text.small("These blocks are the fault tree, written out. Choose Fault tree to edit it.")
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        st.button("Edit it as a fault tree", on_click=_show, args=(False,))
        text.small("The tree then takes the network's place. Undo brings that back.")


def _show(is_new: bool) -> None:
    space, settings = workspace(), held()
    st.session_state["tree menu"] = False
    with guard.callback():
        space.change(tree_edits.new_tree() if is_new else as_tree(space.system), refit=True)
        settings.pop("drawing", None)
