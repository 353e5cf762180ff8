"""The worked solution, a step at a time, with each step shown on the drawing."""

import streamlit as st

from dashboard.pages.practice.attempt import Attempt
from dashboard.ui import text
from dashboard.widgets.diagram import diagram
from dashboard.widgets.exercise import HEIGHT, marks_for


def show(attempt: Attempt, at: int) -> None:
    exercise = attempt.exercise
    step, count = exercise.solution[at], len(exercise.solution)
    text.plain(exercise.task)
    has_long_names = any(len(name) > 2 for name in exercise.system.components)
    left, right = st.columns([1, 1] if has_long_names else [2, 3])  # Or the drawing drops them.
    with left:
        marks = marks_for(step.show)
        diagram("practice solution", exercise.system, marks, height=HEIGHT, by_ends=False)
        text.plain("\u2003".join(each.text.replace(" ", "\u00a0") for each in exercise.given))
    with right:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.button("Back", on_click=attempt.go_to_step, args=(at - 1,), disabled=not at)
            st.button(
                "Next step",
                type="primary",
                on_click=attempt.go_to_step,
                args=(at + 1,),
                disabled=at + 1 == count,
            )
            st.button("Close the solution", on_click=attempt.go_to_step, args=(None,))
        text.heading(f"Step {at + 1} of {count}")
        text.note(step.text)
        for formula in step.formulas:
            st.latex(formula.latex, width="content")
