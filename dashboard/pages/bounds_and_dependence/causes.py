"""Add and edit common causes, and see what ignoring them would do."""

import streamlit as st

import reliacore as rc
from dashboard import answers
from dashboard.drawing.labels import labels_of
from dashboard.figures import bounds as figures
from dashboard.pages.bounds_and_dependence import beta_factor
from dashboard.session import edits
from dashboard.session.state import kept, workspace
from dashboard.ui import guard, text, work
from dashboard.ui.numbers import entry_text, probability
from dashboard.ui.results import csv_button
from dashboard.widgets.chart import chart

_MOST_CAUSES = 20


def show(system: rc.System) -> None:
    editor, results = st.columns([2, 3])
    with editor:
        for number, cause in enumerate(list(system.common_causes)[:_MOST_CAUSES], start=1):
            _edit(system, number, cause)
        add = guard.changing(lambda: edits.with_new_cause(workspace().system))
        with st.container(horizontal=True, gap="xsmall"):
            st.button("Add a common cause", icon=":material/add:", on_click=add)
            beta_factor.menu(system)
        text.small(
            "Components with a common cause are associated: they tend to fail together. Ignoring "
            "that underrates a series system, where all must work, and overrates a parallel one, "
            "where all must fail."
        )
    with results:
        if not any(system.common_causes.values()):
            text.note("The components are independent. Add a common cause, or open that sample.")
        elif answers.is_within_reach(
            "The h in the sidebar counts the causes. To compare it with independence takes exact "
            "curves, and this system is too large for those to be quick."
        ):
            _compare(system)


def _edit(system: rc.System, number: int, cause: str) -> None:
    state, keys = st.session_state, [f"cause {number} {field}" for field in ("name", "p", "hits")]
    state.update(
        zip(
            keys,
            (cause, entry_text(system.components[cause]), list(system.common_causes[cause])),
            strict=True,
        )
    )

    def cell(column: str, key: str) -> rc.System:
        return edits.with_cell(workspace().system, cause, column, state[key])

    with st.container(border=True):
        with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"):
            st.text_input(
                f"Cause {number}",
                key=keys[0],
                on_change=guard.changing(lambda: cell("Name", keys[0])),
            )
            st.text_input(
                "Its p (θ)",
                key=keys[1],
                on_change=guard.changing(lambda: cell("p", keys[1])),
                width=90,
            )
            remove = guard.changing(lambda: edits.without_cause(workspace().system, cause))
            st.button("Remove", key=f"remove cause {number}", on_click=remove)
        st.multiselect(
            "Its failure also fails",
            [name for name in system.components if name != cause],
            format_func=labels_of(system).__getitem__,
            key=keys[2],
            on_change=guard.changing(
                lambda: edits.with_cause(workspace().system, cause, state[keys[2]])
            ),
        )


def _compare(system: rc.System) -> None:
    found = kept(
        "dependence", system, lambda: work.compute("the comparison", lambda: rc.dependence(system))
    )
    (h, q), (other_h, other_q) = found.true, found.independent
    excess = other_h - h if h < q else q - other_q
    verdict = (
        "the same" if abs(excess) <= 1e-10 * min(h, q) else "too high" if excess > 0 else "too low"
    )
    text.note(
        f"The true h is {probability(h, q)}. Ignoring dependence gives "
        f"{probability(other_h, other_q)}: {verdict}."
    )
    chart("dependence", figures.true_and_independent(found.curve, found.crossings), 290)
    chart(
        "correlations",
        figures.correlation_map(found.correlations),
        180 + 5 * len(found.correlations),
    )
    with st.container(horizontal=True):
        csv_button("Curves", found.curve)
        csv_button("Correlations", found.correlations)
