"""Small controls that several pages use. Each keeps its value when the visitor changes page."""

from collections.abc import Callable, Mapping, Sequence
from typing import TypeVar

import streamlit as st

Option = TypeVar("Option")


def view(key: str, views: Mapping[str, Option]) -> Option:
    """Tabs of which only the chosen one is computed."""
    title = st.segmented_control(
        "View",
        list(views),
        default=next(iter(views)),
        required=True,
        key=key,
        persist_state="session",
        label_visibility="collapsed",
    )
    return views[title]


def choice(
    label: str,
    options: Sequence[Option],
    wording: Callable[[Option], str],
    key: str,
    default: Option | None = None,
    width: int = 250,
) -> Option:
    """A list whose options speak for themselves, so its label is left to screen readers."""
    if default is not None:  # So that the browser forgets a value that a lesson has taken back.
        st.session_state.setdefault(key, default)
    return st.selectbox(
        label,
        options,
        0 if default is None else options.index(default),
        wording,
        key,
        label_visibility="collapsed",
        width=width,
        persist_state="session",
    )


def sample_count(key: str, options: list[int], default: int | None, each: str = "each") -> int:
    return choice("Samples", options, lambda count: f"{count:,} samples {each}", key, default, 270)


def seed_input() -> int:
    return st.number_input("Seed", 0, 2**32, 1, key="seed", persist_state="session")
