"""The arithmetic of the format's expressions, and its laws of failure."""

import math
import operator
from collections.abc import Callable, Container
from functools import reduce
from typing import NamedTuple


class Operation(NamedTuple):
    counts: Container[int]
    function: Callable[..., float]


def _folding(step: Callable[[float, float], float]) -> Operation:
    return Operation(_ANY, lambda *numbers: reduce(step, numbers))


def _provided(is_sound: bool, number: float) -> float:
    return number if is_sound else math.nan


def _lognormal_mean(first: float, second: float, level: float | None = None) -> float:
    """Three numbers are the mean, the error factor and its level. Two are mu and sigma."""
    if level is None:
        return _provided(second >= 0, math.exp(first + second * second / 2))
    return _provided(first >= 0 and second >= 1 and 0 < level < 1, first)


def _switch(*numbers: float) -> float:
    cases = zip(numbers[:-1:2], numbers[1::2], strict=True)
    return next((value for holds, value in cases if holds), numbers[-1])


_ANY = range(1, 10**9)
_OF_ONE = "acos asin atan cos cosh exp log log10 sin sinh tan tanh sqrt ceil floor"
_COMPARISONS = {"eq": "eq", "df": "ne", "lt": "lt", "gt": "gt", "leq": "le", "geq": "ge"}

# In a calculation without sampling, a random deviate stands for its mean. The histogram is left
# out, since SCRAM and the specification give it different means.
DEVIATES = {
    "uniform-deviate": Operation((2,), lambda low, high: _provided(low <= high, (low + high) / 2)),
    "normal-deviate": Operation((2,), lambda mean, sigma: _provided(sigma >= 0, mean)),
    "lognormal-deviate": Operation((2, 3), _lognormal_mean),
    "gamma-deviate": Operation((2,), lambda k, theta: _provided(min(k, theta) > 0, k * theta)),
    "beta-deviate": Operation((2,), lambda a, b: _provided(min(a, b) > 0, a / (a + b))),
}
OPERATIONS = {
    **{name: Operation((1,), getattr(math, name)) for name in _OF_ONE.split()},
    **{tag: Operation((2,), getattr(operator, name)) for tag, name in _COMPARISONS.items()},
    "pi": Operation((0,), lambda: math.pi),
    "neg": Operation((1,), operator.neg),
    "abs": Operation((1,), abs),
    "add": _folding(operator.add),
    "sub": _folding(operator.sub),
    "mul": _folding(operator.mul),
    "div": _folding(operator.truediv),
    "min": _folding(min),
    "max": _folding(max),
    "mean": Operation(_ANY, lambda *numbers: math.fsum(numbers) / len(numbers)),
    "mod": Operation((2,), lambda first, second: math.fmod(int(first), int(second))),
    "pow": Operation((2,), math.pow),
    "not": Operation((1,), operator.not_),
    "and": Operation(_ANY, lambda *numbers: all(numbers)),
    "or": Operation(_ANY, lambda *numbers: any(numbers)),
    "ite": Operation((3,), _switch),
    "switch": Operation(range(1, 10**9, 2), _switch),
    **DEVIATES,
}


def exponential(rate: float, time: float) -> float:
    return -math.expm1(-rate * time)


def repaired(on_demand: float, rate: float, repair_rate: float, time: float) -> float:
    """The probability to be down at that time, which the format calls GLM."""
    both = rate + repair_rate
    share = rate / both if both else 0.0
    return share * exponential(both, time) + on_demand * math.exp(-both * time)


def weibull(scale: float, shape: float, shift: float, time: float) -> float:
    if time <= shift:
        return 0.0
    return exponential(1, math.exp(min(shape * (math.log(time - shift) - math.log(scale)), 700)))


def tested(rate: float, interval: float, first: float, time: float) -> float:
    """Each test finds a failure, which is mended at once. At the time of a test it is still due."""
    if time > first:
        time = math.fmod(time - first, interval) or interval
    return exponential(rate, time)


def tested_and_repaired(
    rate: float, repair_rate: float, interval: float, first: float, time: float
) -> float:
    """A test starts the repair of what has failed. Only the probability q to be down at the last
    test matters, and from one test to the next it becomes a + b q."""
    if time <= first:
        return exponential(rate, time)

    def step(span: float) -> tuple[float, float]:
        """The probabilities to be down after a span, if up and if under repair before it."""
        slower, gap = min(rate, repair_rate), abs(rate - repair_rate)
        mended_and_up = math.exp(-slower * span) * (exponential(gap, span) / gap if gap else span)
        return exponential(rate, span), 1 - repair_rate * mended_and_up

    rest = math.fmod(time - first, interval) or interval
    tests = round((time - first - rest) / interval)
    a, down_again = step(interval)
    b, q = down_again - a, exponential(rate, first)
    q = q * b**tests + a * (tests if b == 1 else (1 - b**tests) / (1 - b))
    if_up, if_down = step(rest)
    return (1 - q) * if_up + q * if_down
