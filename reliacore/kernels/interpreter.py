"""Runs a kernel's own source as Python. That is some hundred times slower than its machine code,
but a small system is done long before the compiler would be.

Numba widens integers to 64 bits before it computes, and NumPy does not. So the source is rewritten
to widen each number that it takes from an array, and to look at the clock in each loop.
"""

import ast
import inspect
import threading
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from copy import deepcopy
from functools import cache
from time import monotonic
from typing import Any

import numpy as np

_SECONDS_A_THREAD = 2.0  # About what it takes to compile one kernel.
_MOST_BYTES = 8_000_000
_NARROW = {np.int8, np.int16, np.int32, np.uint8, np.uint16, np.uint32}


class NeedsCompiling(Exception):
    """The arguments are as they were before the call."""


class _Allowance(threading.local):
    seconds = _SECONDS_A_THREAD
    deadline = 0.0


_allowance = _Allowance()


@contextmanager
def compiled_only() -> Iterator[None]:
    """For work whose speed is part of its result."""
    seconds, _allowance.seconds = _allowance.seconds, 0.0
    try:
        yield
    finally:
        _allowance.seconds = seconds


def run(function: Callable[..., Any], arguments: tuple[Any, ...]) -> Any:
    arrays = [array for array in _arrays_in(arguments) if array.flags.writeable]
    if _allowance.seconds <= 0 or sum(array.nbytes for array in arrays) > _MOST_BYTES:
        raise NeedsCompiling
    copies = [array.copy() for array in arrays]
    _allowance.deadline = monotonic() + _allowance.seconds
    try:
        with np.errstate(all="ignore"):
            return _unboxed(_as_python(function)(*map(_widened, arguments)))
    except Exception:  # Out of time, or at something that only the compiler can do.
        for array, copy in zip(arrays, copies, strict=True):
            if array.tobytes() != copy.tobytes():  # Other threads may be reading the rest.
                array[...] = copy
        raise NeedsCompiling from None
    finally:
        _allowance.seconds = _allowance.deadline - monotonic()


def _unboxed(result: Any) -> Any:
    """Numba hands Python's own numbers back."""
    if type(result) is tuple:
        return tuple(map(_unboxed, result))
    return result.item() if isinstance(result, np.generic) else result


def _arrays_in(values: tuple[Any, ...]) -> Iterator[Any]:
    for value in values:
        if isinstance(value, np.ndarray):
            yield value
        elif isinstance(value, tuple):
            yield from _arrays_in(value)


@cache
def _as_python(function: Callable[..., Any]) -> Callable[..., Any]:
    names = function.__globals__.copy()
    names.update(_widened=_widened, _each=_each, _in_time=_in_time)
    tree = ast.parse(inspect.getsource(function))
    for name in {node.id for node in ast.walk(tree) if isinstance(node, ast.Name)} & names.keys():
        if hasattr(names[name], "py_func"):
            names[name] = _as_python(names[name].py_func)
    tree = ast.fix_missing_locations(_Rewriter().visit(tree))
    exec(compile(tree, inspect.getfile(function), "exec"), names)
    return names[function.__name__]


class _Rewriter(ast.NodeTransformer):
    def visit_FunctionDef(self, node: ast.FunctionDef) -> ast.AST:
        node.decorator_list, node.returns = [], None
        return self.generic_visit(node)

    def visit_Subscript(self, node: ast.Subscript) -> ast.AST:
        self.generic_visit(node)
        return _call("_widened", node) if isinstance(node.ctx, ast.Load) else node

    def visit_AugAssign(self, node: ast.AugAssign) -> ast.AST:
        if isinstance(target := node.target, ast.Subscript):
            before = ast.Subscript(deepcopy(target.value), deepcopy(target.slice), ast.Load())
            return self.visit(ast.Assign([target], ast.BinOp(before, node.op, node.value)))
        return self.generic_visit(node)

    def visit_For(self, node: ast.For) -> ast.AST:
        node.iter = _call("_each", node.iter)
        return self.generic_visit(node)

    def visit_While(self, node: ast.While) -> ast.AST:
        node.test = ast.BoolOp(ast.And(), [_call("_in_time"), node.test])
        return self.generic_visit(node)


def _call(name: str, *arguments: ast.expr) -> ast.Call:
    return ast.Call(ast.Name(name, ast.Load()), list(arguments), [])


def _widened(value: Any) -> Any:
    return np.int64(value) if type(value) in _NARROW else value


def _each(values: Iterable[Any]) -> Iterator[Any]:
    for value in values:
        _in_time()
        yield _widened(value)


def _in_time() -> bool:
    if monotonic() > _allowance.deadline:
        raise NeedsCompiling
    return True
