"""Mounts a widget, and delivers its messages once each and in order. See mailbox.js."""

import secrets
import threading
from collections.abc import Callable, Hashable
from functools import cache
from pathlib import Path
from typing import Any

import streamlit as st

from dashboard.server import site
from dashboard.server.parcels import Parcel
from dashboard.session.state import kept
from dashboard.ui import guard

FOLDER = Path(__file__).parents[1]

Message = dict[str, Any]

# The scripts are served as modules, so that they can import one another with no build step.
_LOADER = """
const widget = await import(new URL("{path}", location.origin));
export default widget.default;
"""
_WITH_PLOTLY = ("chart", "board")  # It keeps its styles in the page's head, so no shadow root.
_SHARED_STYLES = {
    "board": ["chart", "table"],
    "editor": ["diagram"],
    "exercise": ["diagram"],
    "watch": ["diagram", "table"],
    "what_if": ["diagram", "sliders"],
}


@cache
def _component(name: str) -> Callable[..., Any]:
    is_isolated = name not in _WITH_PLOTLY
    sheets = ["base"] * is_isolated + _SHARED_STYLES.get(name, []) + [name]
    css = "\n".join((FOLDER / each / f"{each}.css").read_text(encoding="utf-8") for each in sheets)
    return st.components.v2.component(
        f"reliacore_{name}",
        js=_LOADER.format(path=site.path_of_widget(name)),
        css=css if is_isolated else f"[data-testid^=stBidiComponent] {{ {css} }}",
        isolate_styles=is_isolated,
    )


def mount(
    name: str, key: str, data: dict[str, Any], on_message: Callable[[Message], None] | None = None
) -> None:
    """Streamlit can cut a script off wherever it touches ``st.session_state``, and the message is
    then delivered again. So ``on_message`` must fetch what it needs before it changes anything."""
    post: _Post = st.session_state.setdefault("post", _Post())

    def deliver() -> None:
        if on_message and (mail := st.session_state[key].get("mail")):
            post.deliver(key, mail, on_message)

    envelope = {"receipt": post.receipts.get(key), "session": post.session}
    _component(name)(key=key, data=data | envelope, on_mail_change=deliver)


def packed(name: str, while_same: Hashable, make: Callable[[], Any], *, is_large: bool) -> Any:
    """A value for a widget's data. A large one is made once, and sent as a parcel."""
    if not is_large:
        return make()
    return {"parcel": kept(f"parcel {name}", while_same, lambda: Parcel(make())).token}


class _Post:
    def __init__(self) -> None:
        self.session = secrets.token_hex(4)
        self.receipts: dict[str, tuple[str, int]] = {}
        # A script that has been replaced may still be at work on the same message.
        self._lock = threading.Lock()

    def deliver(self, key: str, mail: Message, on_message: Callable[[Message], None]) -> None:
        sender = mail["sender"]
        with self._lock:
            for message in mail["messages"]:
                last_sender, last = self.receipts.get(key, (None, 0))
                if sender != last_sender or message["number"] > last:
                    with guard.callback():
                        on_message(message | {"sender": sender})
                    self.receipts[key] = (sender, message["number"])
