"""The errors that Reliacore raises on purpose, and helpers that word them."""

from collections.abc import Iterable
from difflib import get_close_matches
from itertools import islice


class ReliacoreError(Exception):
    """Base of every error that Reliacore raises on purpose.

    Its message is the ``problem``, and then any ``advice`` on how to call the library instead.
    """

    def __init__(self, *args: object, advice: str = "") -> None:
        super().__init__(*args)
        self.advice = advice

    @property
    def problem(self) -> str:
        return super().__str__()

    def __str__(self) -> str:
        return f"{self.problem} {self.advice}" if self.advice else self.problem


class InvalidSystemError(ReliacoreError, ValueError):
    """A system, file or setting is wrong. The message names the place and the mend."""


class TooLargeError(ReliacoreError):
    """A limit was met. The message says which, and what to do instead."""


def shown(value: object, width: int = 60) -> str:
    """A user's value as it appears in a message, cut short if it is long."""
    text = repr(value)
    if isinstance(value, str):  # With what is invisible spelt out.
        visible = value[:width]
        if not visible.isprintable():
            visible = "".join(c if c.isprintable() else repr(c)[1:-1] for c in visible)
        text = f'"{visible}"'
    return text if len(text) <= width else text[: width - 1] + "…"


def listed(names: Iterable[str], most: int = 8) -> str:
    """The first few names, for a message."""
    names = list(names)
    more = f" and {len(names) - most:,} more" if len(names) > most else ""
    return ", ".join(shown(name) for name in names[:most]) + more


def did_you_mean(word: str, known: Iterable[str]) -> str:
    """A sentence, with a leading space, that suggests the nearest known word; or nothing."""
    # Fuzzy matching is slow, and a refusal must be quick however large the system is.
    folded = {name.casefold()[:100]: name for name in islice(known, 2_000)}
    nearest = get_close_matches(word.strip().casefold()[:100], folded, n=1)
    return f" Did you mean {shown(folded[nearest[0]])}?" if nearest else ""
