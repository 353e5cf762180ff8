"""The one way that Reliacore compiles a function with Numba."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

Function = TypeVar("Function", bound=Callable[..., Any])


def _compiled(function: Function, **options: Any) -> Function:
    # Kernels release the GIL and run on ordinary threads. Numba's own parallel mode can abort
    # the process when two visitors enter it at once.
    options |= {"nogil": True, "error_model": "numpy"}
    try:
        return cast(Function, numba.njit(cache=True, **options)(function))
    except RuntimeError:  # No folder is writable, so every launch compiles afresh.
        return cast(Function, numba.njit(**options)(function))


def kernel(function: Function) -> Function:
    """Compile on first call, and keep the machine code on disk."""
    return _compiled(function)


def inlined(function: Function) -> Function:
    """A small helper that is copied into the kernels that call it."""
    return _compiled(function, inline="always")
