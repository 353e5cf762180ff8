"""When does the system work, and when does it fail?"""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

import pandas as pd
import streamlit as st

import reliacore as rc
from dashboard import answers
from dashboard.answers.values import Outcome
from dashboard.drawing.labels import labels_of
from dashboard.drawing.spelling import Speller
from dashboard.session.state import kept, shape_of, workspace
from dashboard.session.view import held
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
their shares of h or of Q add up to more than 100%. Where failures are rare the cuts hardly
overlap, and a cut's share is close to its part in the system's failures.

A component is **critical** when the system's state hangs on it alone: while the system works, its
failure would end it; once the system has failed, its repair would restore it.
"""
_LISTED, _LIKELIEST = 100, 40
_IN_CSV = 10_000
_LETTERS = 70  # Of a set in the list.
_FAMILIES = {"path": rc.minimal_paths, "cut": rc.minimal_cuts}
_SEARCHES = {"path": rc.likeliest_paths, "cut": rc.likeliest_cuts}
_COUNT_THEM = "Count them all"


Order = Literal["order", "probability"]


class _Sets(NamedTuple):
    title: str
    frame: pd.DataFrame
    file_name: str
    for_file: Callable[[], pd.DataFrame]
    remark: str = ""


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
    if (failed := held().pop("failed", None)) is not None:
        marks.failed, marks.lit = set(failed), None
    marks.failed &= system.components.keys()
    picture, lists = st.columns(2)
    with picture:
        _picture(system, marks)
    with lists, guard.section():
        tables, controls = st.container(), st.container(horizontal=True)
        with tables:
            outcome = answers.current("the shares").outcome
        with controls:
            is_counted = _is_quick_to_count(system) or answers.insists(_COUNT_THEM)
            by = _order() if is_counted else None
        with tables:
            for kind in ("path", "cut") if is_counted else ("cut", "path"):
                _list(system, kind, _sets(system, kind, by), outcome, marks)
    text.theory(_THEORY)


def _is_quick_to_count(system: rc.System) -> bool:
    def attempt() -> bool:
        with suppress(rc.TooLargeError), rc.budget(answers.QUICK_NODES):
            return all(family(system) is not None for family in _FAMILIES.values())
        return False

    return not answers.is_large() and work.compute("the minimal sets", attempt)


def _order() -> Order:
    order = st.radio(
        "List first",
        ["the smallest", "the likeliest"],
        horizontal=True,
        key="set order",
        persist_state="session",
        label_visibility="collapsed",
        format_func=lambda which: f"{which.capitalize()} first",
    )
    return "order" if order == "the smallest" else "probability"


def _picture(system: rc.System, marks: _Marks) -> None:
    failed, labels = frozenset(marks.failed), labels_of(system)
    state = kept("diagnosis", (shape_of(system), failed), lambda: rc.diagnose(system, failed))
    shown: dict[str, Mark] = {name: {"state": "down"} for name in state.down}
    shown |= {name: {"state": "critical"} for name in state.critical - state.down}
    cut_off = []
    if marks.lit:
        kind, members = marks.lit
        shown = {name: {"state": "lit" if kind == "path" else "failed"} for name in members}
    elif isinstance(system.structure, rc.Network):
        cut_off = [node.id for node in system.structure.nodes if node.id not in state.reached]
    diagram(
        "sets diagram",
        system,
        shown,
        height="clamp(19rem, 100vh - 20.5rem + var(--spare, 0rem), 44rem)",
        dim_rest=bool(marks.lit),
        cut_off=cut_off,
        on_click=marks.toggle,
        gates="states" if marks.lit or failed else "chances",  # They assume nothing has failed.
    )
    critical = text.names(
        labels.of(name for name in system.components if name in state.critical), 40, _LETTERS
    )
    if marks.lit:
        spelt = Speller(system, labels, 3 * _LETTERS).one(kind, members)
        if kind == "path":
            text.note(f"Path {spelt}: while these work, the system works.")
        else:
            text.note(f"Cut {spelt}: once these have failed, the system has failed.")
    elif state.works:
        rest = f"Critical now (!): {critical}." if critical else "No component is critical now."
        text.note(f"✓ The system works. {rest}", "good")
    else:
        rest = f"Critical now, as one repair would do: {critical}." if critical else ""
        text.note(f"✕ The system has failed. {rest or 'No single repair restores it.'}", "error")
    st.button("Repair all", on_click=marks.failed.clear, disabled=not marks.failed)


def _sets(system: rc.System, kind: str, by: Order | None) -> _Sets:
    """Without an order, or where they cannot be counted, the likeliest."""

    def counted(by: Order) -> _Sets:
        family = _FAMILIES[kind](system)
        title = numbers.counted(family.count, f"minimal {kind}")
        title += f", the first {_LISTED}" * (family.count > _LISTED)
        name = f"{kind.capitalize()}s" if family.count <= _IN_CSV else f"{_IN_CSV:,} {kind}s"
        return _Sets(
            title, family.table(_LISTED, by=by), name, lambda: family.table(_IN_CSV, by=by)
        )

    def likeliest(remark: str) -> _Sets:
        with rc.budget(answers.QUICK_NODES):
            found = _SEARCHES[kind](system, _LIKELIEST)
        place = {name: index for index, name in enumerate(system.components)}
        members = [tuple(sorted(each, key=place.__getitem__)) for each in found]
        columns = {"components": members, "order": [*map(len, found)]}
        frame = pd.DataFrame(columns | {"probability": found.probabilities})
        title = f"The {len(found)} likeliest {kind}s"
        if not found.is_exact:
            title = numbers.counted(len(found), f"likely {kind}")
            remark += "A good guess: these are minimal, but likelier ones may be missing."
        elif len(found) < _LIKELIEST:
            title = numbers.counted(len(found), f"minimal {kind}")
        return _Sets(title, frame, f"{kind.capitalize()}s", lambda: frame, remark)

    def find() -> _Sets:
        with suppress(rc.TooLargeError):
            return counted(by) if by else likeliest("")
        return likeliest("There are too many to count. ")

    return work.compute(f"the minimal {kind}s", lambda: kept(f"{kind}s", (system, by), find))


def _list(system: rc.System, kind: str, sets: _Sets, outcome: Outcome, marks: _Marks) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        text.heading(sets.title)
        csv_button(
            sets.file_name,
            lambda: (every := sets.for_file()).assign(components=every.components.map(", ".join)),
        )
    with st.container():
        if sets.remark:
            text.small(sets.remark)
    if sets.frame.empty:
        text.note(f"The system {'can never work' if kind == 'path' else 'can never fail'}.")
        return
    listed = list(sets.frame.components)
    words = Speller(system, labels_of(system), _LETTERS).each(kind, listed)
    chance, share = ("P(all work)", "Of h") if kind == "path" else ("P(all failed)", "Of Q")
    rows = [
        {
            kind.capitalize(): spelt,
            "Order": str(len(members)),
            chance: numbers.probability(p),
            share: outcome.share_text(p, "h" if kind == "path" else "q"),
        }
        for spelt, members, p in zip(words, listed, sets.frame.probability, strict=True)
    ]

    def choose(row: int | None) -> None:
        marks.lit = None if row is None else (kind, listed[row])

    is_lit = marks.lit and marks.lit[0] == kind and marks.lit[1] in listed
    table(
        f"{kind}s",
        f"Minimal {kind}s",
        rows,
        explanations={share: f"Its probability as a share of {share[-1]}"},
        height=205,
        chosen=listed.index(marks.lit[1]) if marks.lit and is_lit else None,
        on_choose=choose,
        lights=listed,
    )
