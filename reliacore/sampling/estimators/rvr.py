"""Recursive variance reduction (Cancela and El Khadiri), with a check on its own error bars.

At small q the variance lies in branches that a run seldom takes, and the samples then look far
more alike than they are. So a few extra walks, tilted towards such branches, audit each run: they
weigh the values that lie outside all those the run has seen.
"""

import hashlib
import math

import numpy as np

from reliacore.cache import structure_cache
from reliacore.errors import InvalidSystemError, shown
from reliacore.kernel import Array, kernel_in_place
from reliacore.model.system import System, logic_of, probabilities_of
from reliacore.sampling.engine.estimator import Estimator, Summary, known_exactly
from reliacore.sampling.engine.intervals import normal_quantile
from reliacore.sampling.engine.streams import stream
from reliacore.sampling.estimators.walks.tree import LIKELIEST, ORDERED, SOURCE, Rules, Walker
from reliacore.sampling.structure.cuts import both_weightings, cut_weights
from reliacore.sampling.structure.flat import flat_of
from reliacore.sampling.structure.partial import open_where_uncertain

CUT_RULES = {"source": SOURCE, "likeliest": LIKELIEST, "ordered": ORDERED}

_AUDIT_WALKS = (30, 8_000)
_AUDIT_NANOSECONDS = 200e6
_ROUNDING = 1e-13
_COUNT, _MEAN, _ROOT_SQUARES, _LOWEST, _HIGHEST = range(5)


class Rvr(Estimator):
    is_guided = False

    def __init__(self, system: System, cut_rule: str | None = None) -> None:
        self.flat = flat = flat_of(logic_of(system))
        p, q = probabilities_of(system)
        rule = self._checked_rule(cut_rule)
        weights = both_weightings(flat, cut_weights(q))
        self.rules = Rules(p, q, weights, open_where_uncertain(flat, p, q), rule, self.is_guided)
        self.nanoseconds = self._guess_nanoseconds()
        probabilities = hashlib.blake2b(p.tobytes() + q.tobytes()).digest()
        self._audit_key = (logic_of(system).digest, "audit", probabilities, rule, self.is_guided)
        self._idle_walkers: list[Walker] = []

    def __getstate__(self) -> dict[str, object]:
        return self.__dict__ | {"_idle_walkers": []}

    def _checked_rule(self, name: str | None) -> int:
        if name is None:
            return SOURCE if self.flat.is_graph and not self.is_guided else LIKELIEST
        if name not in CUT_RULES:
            raise InvalidSystemError(
                f"cut_rule must be one of {', '.join(CUT_RULES)}, not {shown(name)}."
            )
        if name == "source" and not self.flat.is_graph:
            raise InvalidSystemError('Only a network has a source. Use "likeliest" or "ordered".')
        return CUT_RULES[name]

    def _guess_nanoseconds(self) -> float:
        flat = self.flat
        one_cut = flat.extent * max(len(flat.targets), 1) * (12 if flat.has_repeats else 4)
        step = {SOURCE: 10 * math.sqrt(flat.extent), LIKELIEST: one_cut, ORDERED: 8 * flat.extent}
        uncached = (flat.size + 1) * (step[self.rules.cut_rule] + 3 * one_cut * self.is_guided)
        # In a small system nearly every walk stays within the remembered tree.
        return 20 + uncached * min(1, (flat.size / 200) ** 2)

    def draw(self, stream: Array, start: int, count: int) -> Array:
        try:
            walker = self._idle_walkers.pop()
        except IndexError:
            walker = Walker(self.flat, self.rules)
        values, _ = walker.walk(stream, count)
        self._idle_walkers.append(walker)
        return np.array([count, *_describe(values)])

    def merge(self, tally: Array, other: Array) -> Array:
        """Chan's update, on the root of the sum of squares, so that a tiny Q cannot underflow."""
        count, shift = tally[_COUNT] + other[_COUNT], other[_MEAN] - tally[_MEAN]
        between = shift * math.sqrt(tally[_COUNT] * other[_COUNT] / count)
        return np.array(
            [
                count,
                tally[_MEAN] + shift * other[_COUNT] / count,
                math.hypot(tally[_ROOT_SQUARES], other[_ROOT_SQUARES], between),
                min(tally[_LOWEST], other[_LOWEST]),
                max(tally[_HIGHEST], other[_HIGHEST]),
            ]
        )

    def _audit(self) -> Array:
        """Values, and the probability that each stands for."""
        walks = int(np.clip(_AUDIT_NANOSECONDS / self.nanoseconds, *_AUDIT_WALKS)) // 2
        tilts = (0.4, min(0.15, 3 / (self.flat.size + 1)))
        parts = [
            Walker(self.flat, self.rules, tilts[i]).walk(stream(0, i), walks) for i in range(2)
        ]
        return np.concatenate(parts, axis=1) / [[1], [2 * walks]]

    def summarise(self, tally: Array, samples: int, confidence: float) -> Summary:
        mean, lowest, highest = (float(tally[each]) for each in (_MEAN, _LOWEST, _HIGHEST))
        values, chances = structure_cache.get(self._audit_key, self._audit)
        rounding = _ROUNDING * mean
        is_unseen = (values < lowest - rounding) | (values > highest + rounding)
        saw_variance = highest - lowest > rounding
        if not saw_variance and not is_unseen.any():
            return known_exactly(min(mean, 1.0))

        spread = float(tally[_ROOT_SQUARES]) / math.sqrt(max(samples - 1, 1))
        offsets, chances = values[is_unseen] - mean, chances[is_unseen]
        unseen_spread, unseen_shift = (
            _norm(offsets * np.sqrt(chances)),
            abs(float(offsets @ chances)),
        )
        warnings: tuple[str, ...] = ()
        if not saw_variance:
            spread = max(unseen_spread, unseen_shift * math.sqrt(samples))
            warnings = (
                "Every sample had the same value, because the branches that differ are too rare "
                "to have been drawn. The variance is unknown, and the interval is a guess.",
            )
        elif unseen_spread > 3 * spread or unseen_shift > spread / math.sqrt(samples):
            warnings = (
                "Rare branches that this run never took hold much of the variance. The interval "
                "is too narrow and the variance ratio too high. Take more samples.",
            )
        error = max(spread / math.sqrt(samples), rounding)
        reach = normal_quantile(confidence) * error
        interval = (min(max(mean - reach, 0.0), 1.0), min(mean + reach, 1.0))
        return Summary(mean, error, interval, warnings, saw_variance)


class ZeroVarianceRvr(Rvr):
    """Draws each branch in proportion to a guess at its share of Q: its likeliest cut. Were the
    guess perfect, every sample would equal Q."""

    is_guided = True


@kernel_in_place
def _describe(values: Array) -> tuple[float, float, float, float]:
    """The mean, the root of the sum of squares about it, the lowest and the highest."""
    lowest = highest = values[0]
    for value in values:
        lowest, highest = min(lowest, value), max(highest, value)
    excess = squares = 0.0
    for value in values:
        excess += value - lowest
    mean, unit = lowest + excess / len(values), max(highest - lowest, 5e-324)
    for value in values:
        squares += ((value - mean) / unit) ** 2
    return mean, unit * math.sqrt(squares), lowest, highest


def _norm(values: Array) -> float:
    largest = float(np.abs(values).max(initial=0))
    return largest and largest * math.sqrt(np.square(values / largest).sum())
