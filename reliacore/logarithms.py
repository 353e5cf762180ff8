"""Logarithms of probabilities that keep their digits near 0 and near 1."""

import numpy as np

from reliacore.kernels.declare import Array


def log_of(chance: Array, complement: Array) -> Array:
    """ln(chance), with all its digits also near 1."""
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.where(chance > 0.5, np.log1p(-complement), np.log(chance))


def log_of_complement(log_chance: Array) -> Array:
    return log_of(0.0 - np.expm1(log_chance), np.exp(log_chance))
