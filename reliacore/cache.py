"""Keeps what is expensive to compute from a structure, within a bound in bytes."""

import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable
from typing import Any, Protocol, TypeVar
from weakref import WeakValueDictionary

from reliacore.budget import report_progress

CAPACITY_BYTES = 1_000_000_000
_ENTRY_BYTES = 2_000  # The key and the Python objects around the arrays.
_WAIT_SECONDS = 0.05


class Sized(Protocol):
    @property
    def nbytes(self) -> int: ...


Value = TypeVar("Value", bound=Sized)


class ByteBoundedCache:
    """Drops the least recently used first. Threads that want the same key build it once."""

    def __init__(self, capacity: int) -> None:
        self._capacity = capacity
        self._entries: OrderedDict[Hashable, tuple[Any, int]] = OrderedDict()
        self._building: WeakValueDictionary[Hashable, Any] = WeakValueDictionary()
        self._lock = threading.Lock()
        self.nbytes = 0

    def peek(self, key: Hashable) -> Any:
        """The value, or None if it is not there. Never waits for a build."""
        with self._lock:
            if key not in self._entries:
                return None
            self._entries.move_to_end(key)
            return self._entries[key][0]

    def get(self, key: Hashable, build: Callable[[], Value]) -> Value:
        if (value := self.peek(key)) is not None:
            return value
        with self._lock:
            builder = self._building.setdefault(key, threading.Lock())
        while not builder.acquire(timeout=_WAIT_SECONDS):
            report_progress(0.0)  # So that waiting for another thread's build can be cancelled too.
        try:
            if (value := self.peek(key)) is None:
                value = build()
                self._keep(key, value)
            return value
        finally:
            builder.release()

    def clear(self) -> None:
        with self._lock:
            self._entries.clear()
            self.nbytes = 0

    def _keep(self, key: Hashable, value: Sized) -> None:
        size = value.nbytes + _ENTRY_BYTES
        with self._lock:
            self._entries[key] = (value, size)
            self.nbytes += size
            # The newest stays even if it alone is too large: its caller is about to use it.
            while self.nbytes > self._capacity and len(self._entries) > 1:
                self.nbytes -= self._entries.popitem(last=False)[1][1]


# Keys are (logic.digest, what was computed).
structure_cache = ByteBoundedCache(CAPACITY_BYTES)
