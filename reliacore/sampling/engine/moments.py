"""The mean and spread of samples, kept so that a tiny Q cannot underflow."""

import math
from typing import NamedTuple

import numpy as np

from reliacore.kernels.declare import Array, summing_kernel


class Moments(NamedTuple):
    size: float
    mean: float
    root_squares: float  # The root of the sum of squares about the mean.
    lowest: float
    highest: float

    @staticmethod
    def of(values: Array) -> "Moments":
        return Moments(len(values), *_describe(values))

    @property
    def spread(self) -> float:
        return self.root_squares / math.sqrt(max(self.size - 1, 1))

    @property
    def events(self) -> float:
        """How many samples like the most extreme one would give this variance."""
        farthest = max(self.highest - self.mean, self.mean - self.lowest)
        return (self.root_squares / farthest) ** 2 if farthest else 0.0

    def merged(self, other: "Moments") -> "Moments":
        """The update of Chan, Golub and LeVeque."""
        size, shift = self.size + other.size, other.mean - self.mean
        between = shift * math.sqrt(self.size * other.size / size)
        return Moments(
            size,
            self.mean + shift * other.size / size,
            math.hypot(self.root_squares, other.root_squares, between),
            min(self.lowest, other.lowest),
            max(self.highest, other.highest),
        )


@summing_kernel
def _describe(values: Array) -> tuple[float, float, float, float]:
    lowest = highest = values[0]
    for value in values:
        lowest, highest = min(lowest, value), max(highest, value)
    excess = squares = 0.0
    for index in range(len(values)):
        excess += max(values[index] - lowest, 0.0)
    mean, unit = lowest + excess / len(values), max(highest - lowest, 5e-324)
    for index in range(len(values)):
        offset = (values[index] - mean) / unit
        squares += offset * offset
    return mean, unit * math.sqrt(squares), lowest, highest


def norm(values: Array) -> float:
    largest = float(np.abs(values).max(initial=0))
    return largest and largest * math.sqrt(np.square(values / largest).sum())
