"""The best spares for a budget."""

from collections.abc import Callable, Mapping
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

import reliacore as rc
from dashboard import answers
from dashboard.drawing.labels import Labels, labels_of
from dashboard.figures.spares import against_the_budget
from dashboard.pages.what_if.improving import costs, words
from dashboard.session.state import kept, workspace
from dashboard.session.view import held
from dashboard.ui import guard, numbers, text, work
from dashboard.ui.results import csv_button
from dashboard.widgets.chart import chart
from dashboard.widgets.diagram import Mark, diagram

THEORY = r"""
A **spare** is a copy of a component, in parallel with it and failing by itself. With $k$ spares a
failure probability $q$ becomes $q^{k+1}$. A common cause still fails them all at once, unless the
cause has spares of its own.

To buy the best spare, then the next best, and so on, does not always give the lowest $Q$: the best
single spare need not be among the best two. So the search is by **branch and bound**. It splits the
choices in two, by whether a component gets one more spare, and drops a half once a bound proves
that nothing in it beats the best choice so far. If all are dropped, that choice is optimal.
"""
_MOST_BUDGET = 1_000_000.0


def show(system: rc.System, row: DeltaGenerator, after_adding: Callable[[], None]) -> None:
    with row, st.container(horizontal=True, vertical_alignment="center", width="content"):
        st.html('<span aria-hidden="true">Budget</span>', width="content")
        budget = st.number_input(
            "Budget",
            *(0.0, _MOST_BUDGET, 3.0, 1.0, "%g", "spares budget"),
            label_visibility="collapsed",
            width=150,
            persist_state="session",
        )
    with row:
        costs.menu(system)
    own, labels = costs.of(system), labels_of(system)
    with st.container():
        answers.current("the answer")
        found = work.compute(
            "the best spares",
            lambda: kept(
                "spares",
                (system, budget, (*own.items(),)),
                lambda: rc.best_spares(system, budget, own),
            ),
            same_work_as=f"spares for {budget}",
        )

    def add() -> None:
        space, settings = workspace(), held()
        if space.system == system:
            with guard.callback():
                settings["costs"] = costs.hand_on(system, found.system)
                space.change(found.system)
                after_adding()

    with st.container(horizontal=True, vertical_alignment="center"):
        text.note(*_verdict(found, labels))
        st.button("Add these spares", type="primary", on_click=add, disabled=not found.spares)
    picture, curve = st.columns([11, 9])
    with picture:
        most = sorted(found.spares, key=found.spares.__getitem__, reverse=True)
        marks: dict[str, Mark] = {
            name: {"state": "lit", "note": f"+{found.spares[name]}", "rank": rank}
            for rank, name in enumerate(most)
        }
        diagram("spares diagram", system, marks, height=words.height(17.5), dim_rest=bool(marks))
    with curve:
        choices = [_choice(each, labels) for each in found.curve.spares]
        chart("spares curve", against_the_budget(found.curve, choices, found.is_exact), 360)
        if (whole := _choice(found.spares, labels, 1000)) != _choice(found.spares, labels):
            text.small(f"Spares: {whole}.")
        csv_button("Spares", lambda: found.curve.assign(spares=found.curve.spares.map(_in_full)))


def _choice(spares: Mapping[str, int], labels: Labels, letters: int = 70) -> str:
    each = (f"+{count} for {labels[name]}" for name, count in spares.items())
    return text.names(each, 40, letters) if spares else "no spares"


def _in_full(spares: Mapping[str, int]) -> str:
    return ", ".join(f"{count} for {name}" for name, count in spares.items())


def _verdict(found: Any, labels: Labels) -> tuple[str, text.Tone]:
    before, after = found.curve.unreliability.iloc[0], found.unreliability
    if not found.spares:
        verb = "lowers" if found.is_optimal else "was found to lower"
        return f"No spare within this budget {verb} Q.", "info"
    choice = f"Spares: {_choice(found.spares, labels)}, at a cost of {found.cost:.12g}"
    q = words.q_text(after, is_exact=found.is_exact)
    if not found.is_exact:
        return (
            f"{choice}.\n{q}. Not proved optimal: this system is too large for an exact Q.",
            "caution",
        )
    result = f"{choice}.\n{q}, {words.fall_text(before, after)}."
    if found.is_optimal:
        return f"{result} ✓ Proved optimal: no choice within the budget does better.", "good"
    least = numbers.proved(found.lower_bound, float("inf"))
    floor = f" Any choice has Q {least}." * (found.lower_bound > 0)
    return f"{result} The best found, but not proved optimal.{floor}", "caution"
