"""The one way that Reliacore compiles a function with Numba, and where the code is kept."""

import hashlib
import os
import re
import shutil
import tempfile
from collections.abc import Callable, Iterator
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numpy.typing import NDArray

Array = NDArray[Any]
Function = TypeVar("Function", bound=Callable[..., Any])

_HAS_KERNELS = re.compile(rb"\n@(kernel|summing_kernel|inner|inlined|intrinsic)")
_PACKAGE = Path(__file__).parents[1]


def kernel(function: Function) -> Function:
    """Compile on first call, and keep the machine code on disk."""
    return _compiled(function, _nrt=True)


def kernel_in_place(function: Function) -> Function:
    """A kernel that allocates nothing. It counts no references to its arrays either, which in a
    tight loop can cost more than the work."""
    return _compiled(function, _nrt=False)


def summing_kernel(function: Function) -> Function:
    """An in-place kernel whose sums may be taken in any order, so that they become vector code."""
    return _compiled(function, _nrt=False, fastmath={"reassoc"})


def inlined(function: Function) -> Function:
    """A small helper that is copied into the kernels that call it."""
    return _compiled(function, inline="always")


def inner(function: Function) -> Function:
    """An in-place kernel that only other kernels call. With no way in from Python, which is dear
    for tuples of arrays, it compiles much sooner."""
    return _compiled(function, _nrt=False, no_cpython_wrapper=True)


def inlined_in_place(function: Function) -> Function:
    """The same for a helper with loops of its own, which LLVM copies in far sooner than Numba."""
    return _compiled(function, _nrt=False, forceinline=True, no_cpython_wrapper=True)


def _compiled(function: Function, **options: Any) -> Function:
    # Kernels release the GIL and run on ordinary threads. Numba's own parallel mode can abort
    # the process when two visitors enter it at once.
    options |= {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}
    folder = _cache_folder()
    callers_folder, numba.config.CACHE_DIR = numba.config.CACHE_DIR, folder or ""
    try:
        return cast(Function, numba.njit(cache=folder is not None, **options)(function))
    finally:
        numba.config.CACHE_DIR = callers_folder


@cache
def _cache_folder() -> str | None:
    """A writable folder named after all kernel sources; None if there is no such place.

    Numba only watches a kernel's own file, so it would go on using stale code after a change
    to a helper in another one.
    """
    sources = (path.read_bytes() for path in sorted(_PACKAGE.rglob("*.py")))
    version = hashlib.sha256(b"".join(text for text in sources if _HAS_KERNELS.search(text)))
    for root in _cache_roots():
        folder = root / f"kernels-{version.hexdigest()[:12]}"
        try:
            folder.mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=folder).close()
        except OSError:
            continue
        if root.parent == _PACKAGE:  # Elsewhere, another installation may use the others.
            for outdated in set(root.glob("kernels-*")) - {folder}:
                shutil.rmtree(outdated, ignore_errors=True)
        return str(folder)
    return None


def _cache_roots() -> Iterator[Path]:
    if chosen := os.environ.get("NUMBA_CACHE_DIR"):
        yield Path(chosen)
    yield _PACKAGE / "__pycache__"
    home = os.environ.get("LOCALAPPDATA") or os.environ.get("XDG_CACHE_HOME")
    if os.path.isabs(base := home or os.path.expanduser("~/.cache")):
        yield Path(base, "reliacore")
