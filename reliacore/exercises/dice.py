"""Random choices that are the same on every machine, and in every version of Python and NumPy."""

import hashlib
from collections.abc import Iterable, Sequence
from typing import TypeVar

T = TypeVar("T")


class Dice:
    """Each throw is a hash of the purpose, the seed and the number of the throw."""

    def __init__(self, purpose: str, seed: int) -> None:
        self._start, self._throws = f"{purpose} {seed:x}", 0

    def below(self, count: int) -> int:
        self._throws += 1
        digest = hashlib.sha256(f"{self._start} {self._throws}".encode()).digest()
        return int.from_bytes(digest[:8], "big") % count

    def pick(self, choices: Sequence[T]) -> T:
        return choices[self.below(len(choices))]

    def shuffled(self, items: Iterable[T]) -> list[T]:
        left = list(items)
        return [left.pop(self.below(len(left))) for _ in range(len(left))]


def in_turn(choices: Sequence[T], seed: int) -> T:
    """Seeds in a row go through all the choices, so that the next exercise is another one."""
    return choices[(seed - 1) % len(choices)]
