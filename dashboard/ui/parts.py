"""Parts of a page that run again by themselves."""

from collections.abc import Callable
from typing import ParamSpec

import streamlit as st

from dashboard.server.scheduler import scheduler

Given = ParamSpec("Given")


def fragment(
    run_every: float | None = None,
) -> Callable[[Callable[Given, None]], Callable[Given, None]]:
    """Streamlit's fragment, which waits for its turn like a page, in a box of its own.

    When a fragment runs right after the page, Streamlit may not send what the page drew for it.
    Without the box, the next element would move up into its place and be drawn over.
    """

    def boxed(draw: Callable[Given, None]) -> Callable[Given, None]:
        run = st.fragment(scheduler.page()(draw), run_every=run_every)

        def show(*args: Given.args, **kwargs: Given.kwargs) -> None:
            with st.container():
                run(*args, **kwargs)

        return show

    return boxed
