"""Where do I begin?"""

from functools import cache

import streamlit as st

from dashboard.session.course import course
from dashboard.teaching.lessons import player
from dashboard.teaching.lessons.reading import lesson_from, shipped, text_of
from dashboard.ui import guard, text

TITLE = "Lessons"
QUESTION = "Predict, then see. Your own system is set aside, and comes back when you leave."
_COLUMNS = 3


def show() -> None:
    names = list(shipped())
    columns = [each for _ in range(len(names) // _COLUMNS + 1) for each in st.columns(_COLUMNS)]
    cells = iter(columns)
    finished = course().finished
    following = next((name for name in names if name not in finished), None)
    for number, name in enumerate(names, start=1):
        title, summary = _blurb(name)
        with next(cells).container(border=True, height="stretch", gap="xsmall"):
            st.button(
                f"{number}\\. {title}{' ✓' * (name in finished)}",
                type="primary" if name == following else "secondary",
                on_click=player.start,
                args=(name,),
                width="stretch",
            )
            text.small(summary)
    with next(cells).container(border=True, height="stretch", gap="xsmall"):
        _own_lesson(names[0])


@cache
def _blurb(name: str) -> tuple[str, str]:
    lesson = lesson_from(name)
    return lesson.title, f"{lesson.summary} ({len(lesson.steps)}\N{NO-BREAK SPACE}steps)"


def _own_lesson(example: str) -> None:
    state = st.session_state
    key = f"lesson upload {state.setdefault('lesson uploads', 0)}"
    with st.popover(
        "Open a lesson file",
        icon=":material/upload:",
        key=f"menu of {key}",
        on_change="rerun",
        width="stretch",
    ):
        file = st.file_uploader("A lesson, as TOML text", key=key, max_upload_size=1, width=380)
        st.download_button(
            "An example to start from", shipped()[example], f"{example}.toml", on_click="ignore"
        )
    text.small("A lesson is a plain text file, so you can write your own.")
    # Not in a callback, which would not be called again if a click cut this script off.
    if file:
        with guard.callback():
            player.start(text_of(file.getvalue()))
        state["lesson uploads"] += 1
        st.rerun()
