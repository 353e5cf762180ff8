"""Lessons."""

TITLE = "Lessons"
QUESTION = ""


def show() -> None:
    raise NotImplementedError
