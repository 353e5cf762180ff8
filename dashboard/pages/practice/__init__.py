"""Practice."""

TITLE = "Practice"
QUESTION = ""


def show() -> None:
    raise NotImplementedError
