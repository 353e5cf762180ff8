"""Bit tricks for kernels. Numba turns a mix of signed and unsigned integers into floats, so
everything here is a signed 64-bit integer, and shifts to the right go through ``shift_right``."""

from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import intrinsic

from reliacore.kernels.declare import inlined

# Casts. A constant passed without one makes Numba compile the callee again for that very value.
int64: Any = np.int64
flag: Any = np.bool_

_GOLDEN = 0x9E3779B97F4A7C15 - 2**64


@intrinsic
def shift_right(_context: Any, word: Any, places: Any) -> Any:
    """Shift in zeros, whatever the sign."""
    return types.int64(types.int64, types.int64), lambda _c, build, _s, args: build.lshr(*args)


@intrinsic
def count_ones(_context: Any, word: Any) -> Any:
    return types.int64(types.int64), lambda _c, build, _s, args: build.ctpop(*args)


@intrinsic
def lowest_one(_context: Any, word: Any) -> Any:
    """The position of the lowest bit that is set."""
    defined_at_zero = ir.Constant(ir.IntType(1), 0)
    return types.int64(types.int64), lambda _c, build, _s, args: build.cttz(*args, defined_at_zero)


def _python_shift_right(word: int, places: int) -> int:
    return np.uint64(int(word) % 2**64 >> int(places)).view(np.int64)  # type: ignore[return-value]


def _python_count_ones(word: int) -> int:
    return (int(word) % 2**64).bit_count()


def _python_lowest_one(word: int) -> int:
    return (int(word) & -int(word)).bit_length() - 1 if word else 64


# What the interpreter runs in their place.
shift_right.py_func = _python_shift_right
count_ones.py_func = _python_count_ones
lowest_one.py_func = _python_lowest_one


@inlined
def scramble(word: int) -> int:
    """A hash whose highest bits are the best."""
    word = (word ^ shift_right(word, 29)) * _GOLDEN
    return word ^ (word << 23)


@inlined
def table_bits(entries: int) -> int:
    """The log of the size of a hash table that these entries fill by half at the most."""
    bits = 2
    while (1 << bits) < 2 * entries:
        bits += 1
    return bits
