"""The factoring algorithm, with the student choosing the pivots."""

from collections.abc import Iterator
from dataclasses import dataclass, field

import streamlit as st

import reliacore as rc
from dashboard.session.state import kept
from dashboard.ui import controls, text, work
from dashboard.ui.numbers import counted, probability
from dashboard.widgets.diagram import diagram

Turns = tuple[bool, ...]

_MOST_PIVOTS = 24


@dataclass
class _Progress:
    start: rc.Subsystem
    pivots: dict[Turns, str] = field(default_factory=dict)  # In the order they were made.

    def at(self, turns: Turns) -> rc.Subsystem:
        subsystem = self.start
        for depth, works in enumerate(turns):
            subsystem = subsystem.split(self.pivots[turns[:depth]])[0 if works else 1]
        return subsystem

    def take_back(self) -> None:
        if self.pivots:
            self.pivots.popitem()

    def unsolved(self, turns: Turns = ()) -> Iterator[Turns]:
        if turns in self.pivots:
            for works in (True, False):
                yield from self.unsolved((*turns, works))
        elif not self.at(turns).is_solved:
            yield turns


def show(system: rc.System) -> None:
    progress = kept(
        "factoring",
        system,
        lambda: _Progress(work.compute("the reductions", lambda: rc.factoring(system))),
    )
    turns = next(progress.unsolved(), None)
    with st.container(horizontal=True, vertical_alignment="center"):
        if turns is not None and len(progress.pivots) < _MOST_PIVOTS:
            _choose_pivot(progress, turns)
        elif turns is None:
            text.note(
                f"Solved with {counted(len(progress.pivots), 'pivot')}: "
                f"h = {probability(rc.reliability(system), rc.unreliability(system))}.",
                "good",
            )
        else:
            text.note(
                f"Cut short at {_MOST_PIVOTS} pivots: this system is too large to finish by hand."
            )
        st.button("Take back", on_click=progress.take_back, disabled=not progress.pivots)
        st.button("Start again", on_click=progress.pivots.clear, disabled=not progress.pivots)

    last = next(reversed(progress.pivots), None)
    shown: list[Turns] = [()] if last is None else [(*last, True), (*last, False)]
    if turns is not None and turns not in shown:
        shown.append(turns)
    for index, (column, each) in enumerate(zip(st.columns(len(shown)), shown, strict=True)):
        with column:
            _subsystem(index, progress.at(each), is_next=each == turns)
    if equations := progress.start.equations(progress.pivots):
        text.formulas(*equations)


def _condition(subsystem: rc.Subsystem) -> str:
    return ", ".join(
        f"{name} {'works' if works else 'has failed'}" for name, works in subsystem.given
    )


def _choose_pivot(progress: _Progress, turns: Turns) -> None:
    subsystem = progress.at(turns)
    suggested = work.compute("the best pivot", lambda: subsystem.suggested)

    def wording(pivot: str) -> str:
        further = subsystem.pivots[pivot]
        after = "" if further is None else f": {further} more" if further else ": finishes it"
        return f"Pivot on {pivot}{after}" + " (suggested)" * (pivot == suggested)

    key = f"pivot {turns} {list(subsystem.pivots)}"
    pivot = controls.choice("Pivot", list(subsystem.pivots), wording, key, suggested, 340)
    st.button("Pivot", type="primary", on_click=progress.pivots.__setitem__, args=(turns, pivot))


def _subsystem(index: int, subsystem: rc.Subsystem, is_next: bool) -> None:
    title = f"Given that {_condition(subsystem)}" if subsystem.given else "The system"
    text.heading(title + " (pivot here next)" * (is_next and bool(subsystem.given)))
    diagram(
        f"subsystem {index}",
        subsystem.system,
        height=210 if subsystem.given else 300,
        by_ends=False,
    )
    facts = [f"Irrelevant: {text.names(subsystem.irrelevant)}."] if subsystem.irrelevant else []
    facts += subsystem.reductions[:12] or ["Nothing is in series or in parallel."] * (
        not subsystem.is_solved
    )
    value = probability(rc.reliability(subsystem.system), rc.unreliability(subsystem.system))
    text.plain(" ".join([*facts, f"Here h = {value}."])[:1500])
