"""Exercise sheets and their solutions."""

from collections.abc import Callable, Sequence
from functools import cache, partial

import streamlit as st

import reliacore as rc
from dashboard.pages.materials.shared import finished_system, preview
from dashboard.session.state import kept
from dashboard.teaching.sheets import MOST_VARIANTS, sheets
from dashboard.teaching.sheets.document import Key, Paper, Sheet, exercises_of, solutions_of
from dashboard.teaching.sheets.subject import keeps_reliabilities
from dashboard.teaching.sheets.writers.html import as_html
from dashboard.teaching.sheets.writers.latex import as_latex
from dashboard.teaching.sheets.writers.latex_text import can_be_set
from dashboard.ui import controls, guard, text, work

_Writer = Callable[[Sequence[Paper]], str]

_SOURCES = ("Generated systems", "The current system")
_PAPERS = {"Exercises": exercises_of, "Solutions": solutions_of}
_FORMATS: dict[str, tuple[_Writer, str, str]] = {
    "HTML": (as_html, "html", "text/html"),
    "LaTeX": (as_latex, "tex", "application/x-tex"),
}


def show() -> None:
    settings, paper = st.columns([1, 2])
    with settings:
        source = st.radio(
            "Set the problems on", _SOURCES, key="sheet source", persist_state="session"
        )
        level = st.selectbox(
            "Level", rc.Exercise.LEVELS, 1, str.capitalize, "sheet level", persist_state="session"
        )
        with st.container(horizontal=True, wrap=False):
            count = st.number_input(
                "Variants", 1, MOST_VARIANTS, 3, key="sheet variants", persist_state="session"
            )
            seed = st.number_input("Seed", 0, 2**32, 1, key="sheet seed", persist_state="session")
    with paper, guard.section(offer_way_out=False):
        system = finished_system() if source == _SOURCES[1] else None
        if source == _SOURCES[1] and system is None:
            return
        asked = seed, level, 1, system
        make = partial(kept, "sheets", asked, partial(sheets, *asked))
        [first] = work.compute("the sheets", make)
        with settings:
            _downloads(cache(partial(sheets, seed, level, count, system)))
            if system:
                _remarks(system, first)
        with st.container(horizontal=True):
            paper_of = controls.view("sheet preview", _PAPERS)
        preview(as_html([paper_of(first)]), "Preview of variant A")


def _downloads(all_variants: Callable[[], list[Sheet]]) -> None:
    """The other variants are made only for a download."""

    def content(write: _Writer, paper_of: Callable[[Sheet], Paper]) -> str:
        return write([*map(paper_of, all_variants())])

    for title, paper_of in _PAPERS.items():
        with st.container(horizontal=True, gap="xsmall"):
            for name, (write, suffix, kind) in _FORMATS.items():
                st.download_button(
                    f"{title}, {name}",
                    partial(content, write, paper_of),
                    f"{title.lower()}.{suffix}",
                    kind,
                    on_click="ignore",
                    icon=":material/download:",
                )
    text.small("Each file holds all variants. The preview shows the first.")


def _remarks(system: rc.System, sheet: Sheet) -> None:
    if keeps_reliabilities(system):
        text.small("Variant A has your reliabilities, to four decimals. The others have new ones.")
    else:
        text.small(
            "Some of your reliabilities are at or near 0 or 1, so all variants get new ones."
        )
    keys = (block for block in sheet.problems[0].setting if isinstance(block, Key))
    if unset := [name for key in keys for _, name in key.names if not can_be_set(name)]:
        text.small(
            f"pdflatex lacks letters of {text.names(unset, 3, 60)}, so the key in LaTeX gives "
            "their Unicode numbers. The HTML has them as they are."
        )
