"""When does the system work, and when does it fail?"""

from dataclasses import dataclass, field
from functools import partial
from typing import Literal

import streamlit as st

import reliacore as rc
from dashboard.session.state import kept, shape_of, workspace
from dashboard.ui import guard, numbers, text, work
from dashboard.ui.results import csv_button
from dashboard.widgets.diagram import Mark, diagram
from dashboard.widgets.table import table

TITLE = "Paths and cuts"
QUESTION = (
    "A path is a set of components whose working is enough; a cut is a set whose failure is "
    "fatal. Choose a set to light it up, or click components to fail them."
)
_THEORY = """
A path or a cut is **minimal** when no component can be left out of it, and its **order** is its
size. The system works exactly when all of some minimal path works, and fails exactly when all of
some minimal cut has failed. The probability shown is that of this one set. The sets overlap, so
their probabilities do not add up to h or Q.

A component is **critical** when the system's state hangs on it alone: while the system works, its
failure would end it; once the system has failed, its repair would restore it.
"""
_LISTED = 100
_IN_CSV = 10_000
_FINDERS = {"path": rc.minimal_paths, "cut": rc.minimal_cuts}


@dataclass
class _Marks:
    failed: set[str] = field(default_factory=set)
    lit: tuple[str, tuple[str, ...]] | None = None  # "path" or "cut", and its members.

    def toggle(self, name: str) -> None:
        self.lit = None
        self.failed ^= {name}


def show() -> None:
    system = workspace().system
    marks = kept("paths and cuts", shape_of(system), _Marks)
    marks.failed &= system.components.keys()
    picture, lists = st.columns([11, 9])
    with picture:
        _picture(system, marks)
    with lists, guard.section():
        tables = st.container()
        order = st.radio(
            "List first",
            ["the smallest", "the likeliest"],
            horizontal=True,
            key="set order",
            persist_state="session",
            label_visibility="collapsed",
            format_func=lambda which: f"{which.capitalize()} first",
        )
        with tables:
            for kind in _FINDERS:
                _list(system, kind, "order" if order == "the smallest" else "probability", marks)
    text.theory(_THEORY)


def _picture(system: rc.System, marks: _Marks) -> None:
    state = rc.diagnose(system, marks.failed)
    shown: dict[str, Mark] = {name: {"state": "down"} for name in state.down}
    shown |= {name: {"state": "critical"} for name in state.critical - state.down}
    if marks.lit:
        kind, members = marks.lit
        shown = {name: {"state": "lit" if kind == "path" else "failed"} for name in members}
    has_reach = isinstance(system.structure, rc.Network) and not marks.lit
    diagram(
        "sets diagram",
        system,
        shown,
        height="clamp(300px, 100vh - 330px, 700px)",
        dim_rest=bool(marks.lit),
        reached=state.reached if has_reach else None,
        on_click=marks.toggle,
    )
    critical = text.names(name for name in system.components if name in state.critical)
    if marks.lit and kind == "path":
        text.note(f"Path {text.as_set(members)}: while these work, the system works.")
    elif marks.lit:
        text.note(f"Cut {text.as_set(members)}: once these have failed, the system has failed.")
    elif state.works:
        rest = f"Critical now (!): {critical}." if critical else "No component is critical now."
        text.note(f"✓ The system works. {rest}", "good")
    else:
        rest = f"Critical now, as one repair would do: {critical}." if critical else ""
        text.note(f"✕ The system has failed. {rest or 'No single repair restores it.'}", "error")
    st.button("Repair all", on_click=marks.failed.clear, disabled=not marks.failed)


def _list(system: rc.System, kind: str, by: Literal["order", "probability"], marks: _Marks) -> None:
    sets = work.compute(f"the minimal {kind}s", partial(_FINDERS[kind], system))
    count, frame = kept(f"{kind}s", (system, by), lambda: (sets.count, sets.table(_LISTED, by=by)))
    with st.container(horizontal=True, vertical_alignment="center"):
        first = f", the first {_LISTED}" if count > _LISTED else ""
        text.heading(numbers.counted(count, f"minimal {kind}") + first)
        csv_button(
            f"{kind.capitalize()}s" if count <= _IN_CSV else f"{_IN_CSV:,} {kind}s",
            lambda: (every := sets.table(_IN_CSV, by=by)).assign(
                components=every.components.map(", ".join)
            ),
        )
    if not count:
        text.note(f"The system {'can never work' if kind == 'path' else 'can never fail'}.")
        return
    listed = list(frame.components)
    chance = "P(all work)" if kind == "path" else "P(all failed)"
    rows = [
        {
            kind.capitalize(): text.as_set(members),
            "Order": str(size),
            chance: numbers.probability(p),
        }
        for members, size, p in frame.itertuples(index=False)
    ]

    def choose(row: int | None) -> None:
        marks.lit = None if row is None else (kind, listed[row])

    is_lit = marks.lit and marks.lit[0] == kind and marks.lit[1] in listed
    chosen = listed.index(marks.lit[1]) if marks.lit and is_lit else None
    table(f"{kind}s", f"Minimal {kind}s", rows, height=205, chosen=chosen, on_choose=choose)
