"""A table of results with its download."""

from collections.abc import Callable
from typing import Any

import pandas as pd
import streamlit as st

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def csv_button(name: str, frame: pd.DataFrame | Callable[[], pd.DataFrame]) -> None:
    st.download_button(
        f"{name} as CSV",
        lambda: csv_bytes(frame() if callable(frame) else frame),
        f"{name.lower().replace(' ', '_')}.csv",
        "text/csv",
        on_click="ignore",
        type="tertiary",
        icon=":material/download:",
    )


def csv_bytes(frame: pd.DataFrame) -> bytes:
    """With all digits, and with a byte-order mark so that Excel reads it as UTF-8."""
    frame = frame.reset_index() if frame.index.name else frame
    cells = frame.astype(object).map(_inert).rename(columns=_inert)
    return cells.to_csv(index=False).encode("utf-8-sig")


def _inert(cell: Any) -> Any:
    """A leading apostrophe keeps a spreadsheet from running a name as a formula."""
    is_risky = isinstance(cell, str) and cell.lstrip(" ").startswith(_FORMULA_STARTS)
    return f"'{cell}" if is_risky else cell
