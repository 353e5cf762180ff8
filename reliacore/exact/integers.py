"""Exact integers of any size from kernels that can only add machine words."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from reliacore.budget import report_progress
from reliacore.kernels.declare import Array


def exact_integers(modulo: Callable[[int], Any], bits: float) -> Array:
    """Numbers below 2**bits from their remainders, by the Chinese remainder theorem.

    ``modulo(m)`` returns the array of remainders; two of those can be added without overflow.
    """
    product, modulus = 1, 2**62
    numbers: Any = 0
    while product == 1 or product.bit_length() <= bits + 1:
        modulus -= 1
        if math.gcd(product % modulus, modulus) == 1:
            report_progress(min(product.bit_length() / (bits + 1), 1))
            remainders = np.atleast_1d(modulo(modulus)).astype(object)
            step = (remainders - numbers) % modulus * pow(product, -1, modulus) % modulus
            numbers, product = numbers + product * step, product * modulus
    return numbers
