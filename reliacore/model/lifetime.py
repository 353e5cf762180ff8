"""The law of a time to failure, and the probabilities that follow from it."""

import math
from dataclasses import dataclass

from reliacore.errors import InvalidSystemError, did_you_mean, shown
from reliacore.model.numbers import as_number

LIFETIME_PARAMETERS = {
    "exponential": ("rate",),
    "weibull": ("shape", "scale"),
    "gamma": ("shape", "scale"),
    "lognormal": ("sigma", "median"),
}


@dataclass(frozen=True, init=False)
class Lifetime:
    """The law of a component's time to failure.

    The distributions and their parameters: ``exponential`` (rate), ``weibull`` (shape, scale),
    ``gamma`` (shape, scale) and ``lognormal`` (sigma, median).

    Examples
    --------
    >>> Lifetime("weibull", shape=2, scale=1000).parameters
    {'shape': 2.0, 'scale': 1000.0}
    """

    distribution: str
    _values: tuple[float, ...]

    def __init__(self, distribution: str, /, **parameters: float) -> None:
        if distribution not in LIFETIME_PARAMETERS:
            raise InvalidSystemError(
                f"The distribution {shown(distribution)} is not one of "
                f"{', '.join(LIFETIME_PARAMETERS)}."
                + did_you_mean(str(distribution), LIFETIME_PARAMETERS)
            )
        names = LIFETIME_PARAMETERS[distribution]
        takes = f"The {distribution} distribution takes {' and '.join(names)}"
        for name, value in parameters.items():
            if name not in names:
                raise InvalidSystemError(f"{takes}, not {shown(name)}.{did_you_mean(name, names)}")
            if not as_number(value) > 0:
                raise InvalidSystemError(f"{name} must be a number above 0, not {shown(value)}.")
        for name in names:
            if name not in parameters:
                raise InvalidSystemError(f"{takes}; {name} is missing.")
        object.__setattr__(self, "distribution", distribution)
        object.__setattr__(self, "_values", tuple(float(parameters[name]) for name in names))

    @property
    def parameters(self) -> dict[str, float]:
        return dict(zip(LIFETIME_PARAMETERS[self.distribution], self._values, strict=True))

    @property
    def mean(self) -> float:
        """The mean time to failure; infinite if it is past the range of a float."""
        if self.distribution == "exponential":
            return 1 / self._values[0]
        shape, scale = self._values
        try:
            if self.distribution == "lognormal":
                return scale * math.exp(shape * shape / 2)
            return scale * (shape if self.distribution == "gamma" else math.gamma(1 + 1 / shape))
        except OverflowError:
            return math.inf

    def __repr__(self) -> str:
        parameters = ", ".join(f"{name}={value!r}" for name, value in self.parameters.items())
        return f"Lifetime({self.distribution!r}, {parameters})"


def over_mission(law: Lifetime, time: float) -> tuple[float, float]:
    """The probabilities to last so long and to fail before, each with all its digits."""
    if law.distribution == "exponential":
        hazard = law._values[0] * time
        return math.exp(-hazard), -math.expm1(-hazard)
    shape, scale = law._values
    if law.distribution == "gamma":
        from scipy.special import gammainc, gammaincc

        return float(gammaincc(shape, time / scale)), float(gammainc(shape, time / scale))
    log_age = math.log(time) - math.log(scale)
    if law.distribution == "lognormal":
        z = log_age / shape / math.sqrt(2)
        return math.erfc(z) / 2, math.erfc(-z) / 2
    hazard = math.exp(min(shape * log_age, 700))
    return math.exp(-hazard), -math.expm1(-hazard)


def under_repair(law: Lifetime, mttr: float) -> tuple[float, float]:
    """The shares of time up and down in the long run, each with all its digits."""
    up = law.mean
    if up + mttr == math.inf:
        return 1 / (1 + mttr / up), 1 / (1 + up / mttr)
    return up / (up + mttr), mttr / (up + mttr)
