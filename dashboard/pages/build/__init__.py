"""What is my system?"""

import streamlit as st

import reliacore as rc
from dashboard.drawing import own_form
from dashboard.pages.build import components, importing, menus, trees, typed
from dashboard.session.state import kept, workspace
from dashboard.ui import guard, text
from dashboard.widgets.diagram import diagram, shown_form
from dashboard.widgets.editor import editor

TITLE = "Build"
_QUESTIONS = {
    "blocks": "The system works while its terminals, the filled nodes, are connected. A component "
    "works with probability p and fails with q.",
    "tree": "The system fails when the top event occurs. A component fails with probability q, "
    "and a gate's event occurs with P.",
}


def __getattr__(name: str) -> str:
    """The page's ``QUESTION`` depends on how the system is drawn."""
    if name != "QUESTION":
        raise AttributeError(name)
    return _QUESTIONS[shown_form(workspace().system)]


def show() -> None:
    system = workspace().system
    is_tree = isinstance(system.structure, rc.FaultTree)
    has_editor = is_tree or isinstance(system.structure, rc.Network)
    with st.container(horizontal=True, gap="xsmall"):
        menus.new_and_generate()
        trees.menu(system)
        importing.menu()
        if has_editor:
            with st.popover("Type it in", icon=":material/function:"):
                typed.form(system)
        menus.export(system)
        menus.recent_drafts()
    if importing.is_under_way():
        importing.show()
        return
    for_causes = 2 * bool(system.common_causes)
    picture, details = st.columns([13, 7])
    with picture, guard.section():
        if not has_editor:
            height = "clamp(15rem, 100vh - 27rem + var(--spare, 0rem), 37.5rem)"
            diagram("build diagram", system, height=height, gates="chances")
            typed.form(system)
        elif shown_form(system) == own_form(system):
            editor(system, _height(rest=(18 if is_tree else 19) + for_causes))
        else:
            diagram("build diagram", system, height=_height(rest=15 + for_causes), gates="chances")
            trees.way_to_edit(system)
    with details:
        with st.container():
            if hint := system.unfinished or _loose_ends(system):
                text.note(hint)
        components.show(system)


def _height(rest: int) -> str:
    return f"clamp(20rem, 100vh - {rest}rem + var(--spare, 0rem), 47.5rem)"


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
