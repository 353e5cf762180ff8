"""What every estimator provides, and what it returns."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import NamedTuple

from reliacore.kernel import Array


class Summary(NamedTuple):
    unreliability: float
    standard_error: float
    interval: tuple[float, float]
    warnings: tuple[str, ...] = ()
    saw_variance: bool = True


def known_exactly(unreliability: float) -> Summary:
    return Summary(unreliability, 0.0, (unreliability, unreliability), saw_variance=False)


class Sampler(ABC):
    """Draws chunks of samples. It never changes and can be pickled, so a chunk can run anywhere."""

    nanoseconds: float  # A guess at the time of one sample, from the structure alone.

    @abstractmethod
    def draw(self, stream: Array, start: int, count: int) -> Array:
        """A tally of samples ``start`` to ``start + count``. Its size does not grow with them."""

    def merge(self, tally: Array, other: Array) -> Array:
        return tally + other


class Estimator(Sampler):
    fewest_samples = 2

    @abstractmethod
    def summarise(self, tally: Array, samples: int, confidence: float) -> Summary: ...


@dataclass(frozen=True)
class Estimate:
    """An estimate of Q.

    Attributes
    ----------
    method : str
    unreliability : float
    standard_error : float
        0 only where the method gives Q exactly. If the samples show no spread although there is
        some, as when no failure was seen, it is a cautious stand-in and there is a warning.
    interval : (low, high)
    variance_ratio : float or None
        Crude Monte Carlo's variance over this method's. None if no spread was seen.
    samples : int
    seconds : float
        Processor time spent drawing, summed over the workers; set-up and compilation are left out.
    warnings : tuple of str
        Reasons not to trust the standard error, the variance ratio or the interval.
    seed : int
        Pass it as ``rng`` to repeat the run.
    """

    method: str
    unreliability: float
    standard_error: float
    interval: tuple[float, float]
    variance_ratio: float | None
    samples: int
    seconds: float
    warnings: tuple[str, ...]
    seed: int

    @property
    def relative_error(self) -> float:
        """The standard error over the estimate; NaN where the estimate is 0."""
        return self.standard_error / self.unreliability if self.unreliability else math.nan

    @property
    def samples_per_second(self) -> float:
        return self.samples / self.seconds

    def samples_needed(self, relative_error: float) -> float:
        """How many samples would give this relative error; NaN if no spread was seen."""
        if self.variance_ratio is None:
            return math.nan if self.warnings else 1.0
        return max(self.samples * (self.relative_error / relative_error) ** 2, 1.0)

    def efficiency(self, crude: "Estimate") -> float | None:
        """How many times sooner than that crude run this one reaches a given error."""
        if self.variance_ratio is None:
            return None
        return self.variance_ratio * self.samples_per_second / crude.samples_per_second
