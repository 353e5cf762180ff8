"""Attributes that are computed when they are first read. The library's own are not public."""

import functools
from collections.abc import Callable
from contextlib import nullcontext
from typing import Any, TypeVar

Value = TypeVar("Value")


def cached_property(compute: Callable[[Any], Value]) -> functools.cached_property[Value]:
    """Without Python 3.11's one lock for all instances. A job that gave way while it held that
    lock would never get its seat back from a job that waits for the lock."""
    unlocked = functools.cached_property(compute)
    vars(unlocked)["lock"] = nullcontext()
    return unlocked
