"""What was read, what was assumed, and what the file lacks."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import streamlit as st

import reliacore as rc
from dashboard.pages.build.importing import fault_tree
from dashboard.pages.build.importing.job import Job
from dashboard.session import edits
from dashboard.session.entries import parse_probability
from dashboard.session.state import kept, workspace
from dashboard.ui import guard, text
from dashboard.ui.numbers import counted, probability
from dashboard.widgets.columns import columns
from dashboard.widgets.diagram import diagram

_ROLES = {
    "from": "From",
    "to": "To",
    "id": "Id",
    "p": "Reliability p",
    "q": "Failure prob. q",
    "name": "Name",
    "component": "Component",
    "type": "Type",
    "directed": "Direction",
    "in_service": "In service",
    "parallel": "No. in parallel",
    "mtbf": "MTBF",
    "mttr": "MTTR",
    "failure_rate": "Failure rate",
    "repair_rate": "Repair rate",
    "mission_time": "Mission time",
    "x": "Position x",
    "y": "Position y",
}


def show(job: Job) -> None:
    questions, picture = st.columns([2, 3])
    system = None
    with questions:
        text.heading(" and ".join(file[0] for file in (job.file, job.nodes) if file))
        _ask_sheet(job)
        with guard.section():
            system = fault_tree.answers(job) if job.is_fault_tree else _answers(job)
            if system and (warning := replace(job.found, system=system).warning):
                text.note(warning, "caution")
        with st.container(horizontal=True, gap="xsmall"):
            if st.button("Open it", type="primary", disabled=system is None) and system:
                workspace().change(system, refit=True)
                _end()
                st.rerun()
            st.button("Cancel", on_click=_end)
            _offer_node_table(job)
        if job.found.notes and not job.fault:
            text.points("Assumed or ignored", job.found.notes)
    with picture:
        if system and job.system:
            _draw(job, system if job.is_fault_tree else job.system, system)
        _ask_roles(job)


def _end() -> None:
    st.session_state.pop("import", None)


def _ask_sheet(job: Job) -> None:
    sheets, key = job.found.sheets, f"sheet {job.serial}"

    def choose() -> None:
        with guard.callback():
            sheet, st.session_state[key] = st.session_state[key], sheets[0]
            st.session_state["import"] = Job(job.file, job.nodes, sheet)

    if len(sheets) > 1:
        st.selectbox("The sheet with the edges", sheets, key=key, on_change=choose)


def _offer_node_table(job: Job) -> None:
    if job.found.node_titles or job.is_fault_tree or not job.system:
        return
    key = f"nodes {job.serial} {st.session_state['uploads']}"
    with st.popover("Add a node table", type="tertiary", key=f"menu of {key}", on_change="rerun"):
        label = "A row for each node: its id, and any of label, p, q, x and y"
        file = st.file_uploader(label, key=key, max_upload_size=rc.MAX_FILE_BYTES // 10**6)
    if file:
        with guard.callback():
            nodes = file.name, file.getvalue()
            st.session_state["import"] = Job(job.file, nodes, job.sheet, job.columns)
        st.session_state["uploads"] += 1
        st.rerun()


def _answers(job: Job) -> rc.System | None:
    """The system as it would be opened."""
    found, system = job.found, job.system
    if job.fault:
        text.note(f"{job.fault} Mend the file, or change the role of that column.", "error")
    elif found.question:
        text.note(f"{found.problem} Choose the roles above the columns.", "caution")
        if {"from", "to"} <= {*job.roles} or "from" not in found.roles:
            st.button("Use the roles as they are", on_click=job.settle)
    if system is None or not isinstance(network := system.structure, rc.Network):
        return system
    facts = st.container()
    terminals = _ask_terminals(job, network)
    system = system.replace(structure=rc.Network(terminals, network.edges, network.nodes))
    if found.lacking:
        label = f"Reliability for the {counted(len(found.lacking), 'component')} without one"
        given = parse_probability(st.text_input(label, str(edits.NEW_P)), "The reliability")
        system = edits.with_message(system, {"names": found.lacking, **given})
    with facts:
        text.plain(_facts(job, system, network))
    return system


def _facts(job: Job, system: rc.System, network: rc.Network) -> str:
    found = job.found
    pieces = kept("pieces", (job.serial, *job.columns.items()), lambda: found.pieces)
    one_way = sum(edge.directed for edge in network.edges)
    sentences = [
        f"{found.format[0].upper()}{found.format[1:]}: {counted(len(network.nodes), 'node')} and "
        f"{counted(len(network.edges), 'edge')}{f' ({one_way:,} one-way)' * bool(one_way)}, in "
        + ("one piece." if pieces == 1 else f"{pieces:,} separate pieces.")
    ]
    components = system.components.values()
    if len(found.lacking) == len(components):
        sentences.append("The file gives no p." if components else "Nothing in it can fail.")
    else:
        ends = (extreme(components, key=lambda each: (each.p, -each.q)) for extreme in (min, max))
        low, high = (probability(each.p, each.q) for each in ends)
        sentences.append(f"Every p is {low}." if low == high else f"p is from {low} to {high}.")
    if failing := sum(node.component is not None for node in network.nodes):
        sentences.append(f"{counted(failing, 'node')} can fail.")
    return " ".join(sentences)


def _ask_terminals(job: Job, network: rc.Network) -> list[str]:
    nodes = dict.fromkeys(node.id for node in network.nodes)
    chosen = network.terminals if job.terminals is None else job.terminals
    chosen = [each for each in chosen if each in nodes]
    place = st.container()
    is_all = st.checkbox("All nodes must stay connected", key=f"all nodes {job.serial}")
    key = f"terminals {job.serial} {hash(tuple(chosen))}"  # A click on the drawing renews it.

    def choose() -> None:
        job.terminals = st.session_state[key]

    place.multiselect(
        "Terminals; the first is the source",
        list(nodes),
        chosen,
        key=key,
        on_change=choose,
        placeholder="All nodes" if is_all else "Search here, or click the drawing",
        disabled=is_all,
    )
    return list(dict.fromkeys([*chosen, *nodes])) if is_all else chosen


def _draw(job: Job, as_read: rc.System, system: rc.System) -> None:
    """As it was read, so that the picture stands still while terminals are chosen."""
    chosen = list(system.structure.terminals) if isinstance(system.structure, rc.Network) else []

    def toggle(node: str) -> None:
        now = chosen if job.terminals is None else job.terminals
        job.terminals = [each for each in now if each != node] + [node] * (node not in now)

    below = "27rem" if job.found.titles or job.found.node_titles else "18rem"
    height = f"clamp(15rem, 100vh - {below} + var(--spare, 0rem), 44rem)"
    diagram("import diagram", as_read, height=height, terminals=chosen, on_node=toggle)


def _ask_roles(job: Job) -> None:
    found = job.found
    if found.titles:
        _ask_roles_in(job, "Edges", found.titles, found.rows)
    if found.node_titles:
        if found.titles:
            text.small("The nodes")
        _ask_roles_in(job, "Nodes", found.node_titles, found.node_rows)


def _ask_roles_in(
    job: Job, label: str, titles: Sequence[str], rows: Sequence[Sequence[str]]
) -> None:
    of_nodes = label == "Nodes"

    def own(roles: dict[str, str]) -> dict[str, str]:
        return {t: role for role, t in roles.items() if role.startswith("node_") == of_nodes}

    # In a wide table, the columns that change h would be out of sight.
    first = own(job.first_roles) if len(titles) > 5 else {}
    rank = {title: role.endswith(("name", "type")) for title, role in first.items()}
    order = sorted(range(len(titles)), key=lambda at: rank.get(titles[at], 2))
    options = {
        role: _ROLES[role.removeprefix("node_")]
        for role in job.found.roles
        if role.startswith("node_") == of_nodes
    }
    columns(
        f"import {label} {job.serial}",
        label,
        {titles[at]: [row[at] for row in rows] for at in order},
        roles=own(job.roles),
        options=options,
        on_choose=partial(job.choose, of_nodes=of_nodes),
    )
