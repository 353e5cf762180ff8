"""What is my system?"""

import streamlit as st

import reliacore as rc
from dashboard.pages.build import components, importing, menus, typed
from dashboard.session.state import kept, workspace
from dashboard.ui import guard, text
from dashboard.widgets.diagram import diagram, shown_form
from dashboard.widgets.editor import editor

TITLE = "Build"
QUESTION = (
    "The system works while its terminals, the filled nodes, are connected. A component works "
    "with probability p and fails with q."
)


def show() -> None:
    system = workspace().system
    is_network = isinstance(system.structure, rc.Network)
    with st.container(horizontal=True, gap="xsmall"):
        menus.new_and_generate()
        importing.menu()
        if is_network:
            with st.popover("Type it in", icon=":material/function:"):
                typed.form(system)
        menus.export(system)
        menus.recent_drafts()
    if importing.is_under_way():
        importing.show()
        return
    picture, details = st.columns([13, 7])
    with picture, guard.section():
        if is_network and shown_form(system) == "blocks":
            editor(system, "clamp(20rem, 100vh - 19rem + var(--spare, 0rem), 47.5rem)")
        else:
            diagram(
                "build diagram",
                system,
                height="clamp(15rem, 100vh - 27rem + var(--spare, 0rem), 37.5rem)",
                gates="chances",
            )
            typed.form(system)
    with details:
        with st.container():
            if hint := system.unfinished or _loose_ends(system):
                text.note(hint)
        components.show(system)


def _loose_ends(system: rc.System) -> str | None:
    network = system.structure
    if not isinstance(network, rc.Network) or len(network.nodes) == 1:
        return None
    if not kept("connected", system.structure_key, lambda: rc.diagnose(system).works):
        return (
            "The terminals are not all connected, so h is 0. Check the edges and their directions."
        )
    on_edges = {end for edge in network.edges for end in (edge.source, edge.target)}
    loose = [node.id for node in network.nodes if node.id not in on_edges]
    return f"Not connected to anything yet: {text.names(loose, 6)}." if loose else None
