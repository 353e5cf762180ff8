"""The ways to declare a kernel, and what happens when one is called before it is compiled."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

from numba.core.registry import CPUDispatcher
from numpy.typing import NDArray

from reliacore.budget import report_compiling
from reliacore.clocks import standing_still
from reliacore.kernels import helper, interpreter
from reliacore.kernels.disk import DiskCache, cache_folder

Array = NDArray[Any]
Function = TypeVar("Function", bound=Callable[..., Any])


def kernel(function: Function) -> Function:
    """Compile when it pays, and keep the machine code on disk."""
    return _declared(function, _nrt=True)


def kernel_in_place(function: Function) -> Function:
    """A kernel that allocates nothing. It counts no references to its arrays either, which in a
    tight loop can cost more than the work."""
    return _declared(function, _nrt=False)


def summing_kernel(function: Function) -> Function:
    """An in-place kernel whose sums may be taken in any order, so that they become vector code."""
    return _declared(function, _nrt=False, fastmath={"reassoc"})


def inlined(function: Function) -> Function:
    """A small helper that is copied into the kernels that call it."""
    return _declared(function, inline="always")


def inner(function: Function) -> Function:
    """An in-place kernel that only other kernels call. With no way in from Python, which is dear
    for tuples of arrays, it compiles much sooner."""
    return _declared(function, _nrt=False, no_cpython_wrapper=True)


def inlined_in_place(function: Function) -> Function:
    """The same for a helper with loops of its own, which LLVM copies in far sooner than Numba."""
    return _declared(function, _nrt=False, forceinline=True, no_cpython_wrapper=True)


def _declared(function: Function, **options: Any) -> Function:
    # Kernels release the GIL and run on ordinary threads. Numba's own parallel mode can abort
    # the process when two visitors enter it at once.
    options |= {"nopython": True, "nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}
    declared = _Kernel(function, targetoptions=options)
    if folder := cache_folder():
        declared._cache = DiskCache(function, folder)
    return cast(Function, declared)


class _Kernel(CPUDispatcher):
    def _compile_for_args(self, *_arguments: Any) -> Callable[..., Any]:
        """Numba calls this only while no code for these types is loaded, then calls the result."""
        return self._call_without_code

    def _call_without_code(self, *arguments: Any) -> Any:
        with standing_still():
            if not self._is_on_disk(arguments):
                try:
                    return interpreter.run(self.py_func, arguments)
                except interpreter.NeedsCompiling:
                    report_compiling()
                while not self._is_on_disk(arguments) and helper.is_still_at_work():
                    report_compiling()
            compiled = super()._compile_for_args(*arguments)
        return compiled(*arguments)

    def _is_on_disk(self, arguments: tuple[Any, ...]) -> bool:
        return isinstance(self._cache, DiskCache) and self._cache.holds(
            map(self.typeof_pyval, arguments), self.targetctx
        )
