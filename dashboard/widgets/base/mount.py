"""Mounts a widget, and delivers its messages once each and in order. See mailbox.js."""

import secrets
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import streamlit as st

from dashboard.ui import guard

FOLDER = Path(__file__).parents[1]
ROUTE = "/reliacore"

Message = dict[str, Any]

# The scripts are served as modules, so that they can import one another with no build step.
_LOADER = """
const widget = await import(new URL("{route}/widgets/{name}/{name}.js", location.origin));
export default widget.default;
"""
_SHARED_STYLES = {"editor": ["diagram"], "sliders": ["readout"]}


@cache
def _component(name: str) -> Callable[..., Any]:
    is_isolated = name != "chart"  # Plotly keeps its styles in the page's head.
    sheets = ["base"] * is_isolated + _SHARED_STYLES.get(name, []) + [name]
    return st.components.v2.component(
        f"reliacore_{name}",
        js=_LOADER.format(route=ROUTE, name=name),
        css="\n".join(
            (FOLDER / sheet / f"{sheet}.css").read_text(encoding="utf-8") for sheet in sheets
        ),
        isolate_styles=is_isolated,
    )


def mount(
    name: str, key: str, data: dict[str, Any], on_message: Callable[[Message], None] | None = None
) -> None:
    receipts = st.session_state.setdefault("receipts", {})

    def deliver() -> None:
        mail = st.session_state[key].get("mail")
        if on_message is None or not mail:
            return
        with guard.callback():
            for message in mail["messages"]:
                sender, last = receipts.get(key, (None, 0))
                if mail["sender"] != sender or message["number"] > last:
                    receipts[key] = (mail["sender"], message["number"])
                    on_message(message)

    session = st.session_state.setdefault("session", secrets.token_hex(4))
    envelope = {"receipt": receipts.get(key), "session": session}
    _component(name)(key=key, data=data | envelope, on_mail_change=deliver)
