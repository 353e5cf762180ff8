"""Attributes that are computed when they are first read."""

import functools
from collections.abc import Callable
from contextlib import nullcontext
from typing import Any, TypeVar

Value = TypeVar("Value")


def cached_property(compute: Callable[[Any], Value]) -> functools.cached_property[Value]:
    """As from Python 3.12 on. In 3.11 all instances share one lock, so a thread that waits in
    ``on_progress`` would stop every other that reads this attribute of any object."""
    unlocked = functools.cached_property(compute)
    vars(unlocked)["lock"] = nullcontext()
    return unlocked
