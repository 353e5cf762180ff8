"""Tidying and sorting names, and making new ones."""

import re
import unicodedata
from collections.abc import Iterable


def natural_key(name: str) -> list[tuple[int, str]]:
    """Sorts "pump 2" before "pump 10"."""
    parts = re.split(r"([0-9]+)", name)
    return [(len(part) if index % 2 else 0, part) for index, part in enumerate(parts)]


class UniqueNames:
    """Hands out names, numbering one that is taken: "a-b", "a-b (2)"."""

    def __init__(self, taken: Iterable[str] = ()) -> None:
        self._last_number = dict.fromkeys(taken, 1)

    def fresh(self, wanted: str) -> str:
        name = wanted
        while name in self._last_number:
            self._last_number[wanted] += 1
            name = f"{wanted} ({self._last_number[wanted]})"
        self._last_number[name] = 1
        return name


def tidy(value: object) -> str:
    """As a person reads it: no stray or invisible spaces, and one form for each accented letter."""
    text = " ".join(("" if value is None else str(value)).split())
    if text.isascii():
        return text
    return unicodedata.normalize("NFC", re.sub("[\u200b\ufeff]", "", text)).strip()
