"""Lifetime distributions as functions of u = ln t, where every time unit looks the same."""

import math
from typing import NamedTuple

import numpy as np

from reliacore.kernels.declare import Array
from reliacore.model.lifetime import Lifetime

# Tail probabilities that mark where a law changes, from its very start to its very end.
_EARLY = np.array([1e-20, 1e-12, 1e-6, 1e-3, 0.05, 0.5])
_LATE = np.array([0.05, 1e-3, 1e-8, 1e-20, 1e-60, 1e-150, 1e-300])


class Values(NamedTuple):
    survival: Array
    failure: Array
    density: Array  # By u, so t f(t).


def _shape_and_log_scale(law: Lifetime) -> tuple[float, float]:
    given = law.parameters
    if law.distribution == "exponential":
        return 1.0, -math.log(given["rate"])
    if law.distribution == "lognormal":
        return given["sigma"], math.log(given["median"])
    return given["shape"], math.log(given["scale"])


def stretched(law: Lifetime, factor: float) -> Lifetime:
    """The law of a time that is so many times as long."""
    given = law.parameters
    for name in given.keys() & {"scale", "median", "rate"}:
        given[name] = given[name] / factor if name == "rate" else given[name] * factor
    return Lifetime(law.distribution, **given)


def log_scale_of(law: Lifetime) -> float:
    return _shape_and_log_scale(law)[1]


@np.errstate(over="ignore", under="ignore")
def values_at(law: Lifetime, log_times: Array) -> Values:
    from scipy import special

    shape, log_scale = _shape_and_log_scale(law)
    u = log_times - log_scale
    if law.distribution == "lognormal":
        z = u / shape
        density = np.exp(-(z**2) / 2) / (shape * math.sqrt(2 * math.pi))
        return Values(special.ndtr(-z), special.ndtr(z), density)
    if law.distribution == "gamma":
        x = np.exp(u)
        # With a small shape, x underflows long before the probability does.
        early = np.minimum(shape * u - special.gammaln(shape + 1), 0)
        failure = np.where(u < -40, np.exp(early), special.gammainc(shape, x))
        survival = np.where(u < -40, -np.expm1(early), special.gammaincc(shape, x))
        return Values(survival, failure, np.exp(shape * u - x - special.gammaln(shape)))
    hazard = np.exp(shape * u)  # The cumulative one.
    return Values(np.exp(-hazard), -np.expm1(-hazard), shape * np.exp(shape * u - hazard))


@np.errstate(divide="ignore")
def landmarks(law: Lifetime) -> Array:
    """Rising values of ln t, between which the law is smooth and outside which nothing is left."""
    from scipy import special

    shape, log_scale = _shape_and_log_scale(law)
    if law.distribution == "lognormal":
        return log_scale + shape * np.append(special.ndtri(_EARLY), -special.ndtri(_LATE))
    if law.distribution == "gamma":
        x = np.append(special.gammaincinv(shape, _EARLY), special.gammainccinv(shape, _LATE))
        early = (np.append(np.log(_EARLY), np.log1p(-_LATE)) + special.gammaln(shape + 1)) / shape
        return log_scale + np.where(x > 1e-17, np.log(x), early)
    return log_scale + np.log(np.append(-np.log1p(-_EARLY), -np.log(_LATE))) / shape
