"""Sheets and handout."""

TITLE = "Sheets and handout"
QUESTION = ""


def show() -> None:
    raise NotImplementedError
