"""What an Open-PSA file leaves open, and what its tree holds."""

import streamlit as st

import reliacore as rc
from dashboard.pages.build.importing.job import Job
from dashboard.session import edits
from dashboard.session.entries import parse_probability
from dashboard.ui import text
from dashboard.ui.numbers import counted, probability


def answers(job: Job) -> rc.System | None:
    """The system as it would be opened."""
    facts = st.container()
    _ask_top(job)
    _ask_mission_time(job)
    found, system = job.found, job.system
    if job.fault:
        text.note(job.fault, "error")
    if system is None or not isinstance(tree := system.structure, rc.FaultTree):
        return None
    with facts:
        text.plain(_facts(found, system, tree))
    if found.lacking:
        label = f"Failure probability for the {counted(len(found.lacking), 'event')} without one"
        entry = st.text_input(label, f"{1 - edits.NEW_P:g}")
        given = parse_probability(entry, "The failure probability")
        if "=" not in entry:  # A bare number would be read as p.
            given = {"q" if letter == "p" else "p": value for letter, value in given.items()}
        system = edits.with_message(system, {"names": found.lacking, **given})
    return system


def _ask_top(job: Job) -> None:
    tops, key = job.found.tops, f"top gate {job.serial}"

    def choose() -> None:
        job.top = st.session_state[key]
        job.read_again()

    if len(tops) > 1:
        st.selectbox(
            f"The file has {len(tops):,} top gates. Which is the top event?",
            tops,
            index=tops.index(job.top) if job.top in tops else None,
            placeholder="Choose a gate",
            key=key,
            on_change=choose,
        )


def _ask_mission_time(job: Job) -> None:
    hours, key = job.found.mission_time, f"mission time {job.serial}"

    def choose() -> None:
        job.mission_time = st.session_state[key]
        job.read_again()

    if hours is not None:
        st.session_state.setdefault(key, job.mission_time or hours)
        st.number_input("Mission time, in hours", step=1.0, format="%g", key=key, on_change=choose)


def _facts(found: rc.Preview, system: rc.System, tree: rc.FaultTree) -> str:
    components, causes = system.components.values(), len(system.common_causes)
    gates = sum(bool(gate.inputs) for gate in tree.gates.values())
    sentences = [
        f"{found.format}: {counted(gates, 'gate')} and {counted(len(components), 'basic event')}"
        + (f", with {counted(causes, 'common cause')} among them." if causes else ".")
    ]
    lacking = set(found.lacking)
    if given := [each for each in components if each.name not in lacking]:
        ends = (extreme(given, key=lambda each: (each.q, -each.p)) for extreme in (min, max))
        low, high = (probability(each.q, each.p) for each in ends)
        sentences.append(f"Every q is {low}." if low == high else f"q is from {low} to {high}.")
    if system.time_unit:
        sentences.append(f"Times are in {system.time_unit}s.")
    return " ".join(sentences)
