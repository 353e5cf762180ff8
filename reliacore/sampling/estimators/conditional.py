"""Conditional Monte Carlo, as in problem 3 of the STK3405 exam of 2018.

It stratifies on S, the number of components that work: of all, or of a chosen subset. The law of S,
and the draws given it, come from one table, also for unequal p. Strata whose outcome is certain are
not sampled. Each of the others gets at least the share of the samples that crude Monte Carlo would
give it, so the variance is never above crude's. Proportional allocation gives it just that share.
"""

import math
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from numbers import Integral

import numpy as np

from reliacore.errors import InvalidSystemError, TooLargeError, did_you_mean, shown
from reliacore.exact.by_count import failure_by_count
from reliacore.exact.diagram import FIRST, Diagram
from reliacore.kernels.declare import Array
from reliacore.model.system import System, logic_of, probabilities_of
from reliacore.sampling.engine.estimator import Batch, Estimator, Summary, Truth, known_exactly
from reliacore.sampling.engine.evidence import Evidence
from reliacore.sampling.engine.intervals import FEW_EVENTS, clopper_pearson, normal_quantile
from reliacore.sampling.engine.marks import Variance, marked, other_method
from reliacore.sampling.engine.streams import LANES, fill_uniforms
from reliacore.sampling.estimators.certain_strata import certain_strata
from reliacore.sampling.estimators.given_sum import draw_given_sum, plan_sum
from reliacore.sampling.structure.flat import flat_of

_EVEN_SHARE = 0.15  # Of the samples that the certain strata free; the rest go by probability.
_MOST_GROUPS = 32
_FAR_TAIL = 1e-10  # Pooling only strata this rare leaves the textbook's variance as it is.
NEGLIGIBLE = 1e-290
_GOLDEN = (math.sqrt(5) - 1) / 2


class Conditional(Estimator[Array]):
    """Stratum f holds the states in which f of the counted components have failed.

    An unsampled stratum would make Q come out low, so each *group* gets two samples first. A group
    is one stratum, unless there are so many that those samples would be a waste: then rare
    neighbours share one, and a sample draws its stratum within the group.
    """

    options = ("subset", "allocation")

    def __init__(
        self, system: System, subset: Iterable[str] | None = None, allocation: str | None = None
    ) -> None:
        logic, is_proportional = logic_of(system), _is_proportional(allocation)
        self.flat = flat_of(logic)
        self.plan = plan_sum(*probabilities_of(system), _counted(system, subset))
        self.law = law = self.plan.law
        surely_works, self.surely_fails = certain_strata(logic, self.plan)
        is_uncertain = ~surely_works & ~self.surely_fails
        is_open = is_uncertain & (law > NEGLIGIBLE)
        self._left_out = float(law[is_uncertain & ~is_open].sum())
        self.sampled, chances = np.flatnonzero(is_open), law[is_open]
        # Proportional allocation spends samples on certain strata too. Those need no draw.
        self.idle = np.flatnonzero(~is_uncertain & (law > 0) & is_proportional)
        if is_proportional:
            shares, enough = chances, _FAR_TAIL * chances.sum()
        else:
            even = _EVEN_SHARE / max(len(chances), 1)
            extra = (1 - _EVEN_SHARE) * chances / chances.sum() + even
            shares, enough = chances + law[~is_open].sum() * extra, 1 / (8 * _MOST_GROUPS)
        self.groups = _groups(shares, enough)  # By sampled stratum.
        self.chances, self._shares = (np.bincount(self.groups, each) for each in (chances, shares))
        within = np.cumsum(chances / self.chances[self.groups])
        ends = np.where(np.diff(self.groups, append=-1), self.groups + 1, within)
        self._ends = np.append(ends, len(self.chances) + 1 + np.arange(len(self.idle)))
        self.fewest_samples = max(2, 2 * len(self.chances))
        self.nanoseconds = 20 + 0.9 * self.flat.extent

    def draw(self, stream: Array, start: int, count: int) -> Array:
        """The trials and the failures: by sampled stratum, and then by idle one."""
        strata = np.append(self.sampled, self.idle)
        if not len(strata):
            return np.zeros((2, 0), np.int64)
        chosen = self._strata(stream, start, count)
        drawn = chosen[chosen < len(self.sampled)] if len(self.idle) else chosen
        failed = draw_given_sum(self.flat, self.plan, self.sampled[drawn], stream)[0]
        trials, failures = (
            np.bincount(each, None, len(strata)) for each in (chosen, drawn[failed])
        )
        return np.array([trials, np.where(self.surely_fails[strata], trials, failures)])

    def batch(self, stream: Array, start: int, count: int) -> Batch:
        """A failure counts for its group's probability over the group's share of the samples."""
        chosen = self._strata(stream, self.fewest_samples + start, count)
        fails, rows = draw_given_sum(self.flat, self.plan, self.sampled[chosen], stream)
        worth = (self.chances / self._shares)[self.groups[chosen]]
        return Batch(self.split()[0] + worth * fails, fails, rows)

    def _strata(self, stream: Array, start: int, count: int) -> Array:
        groups = len(self.chances)
        # Two rounds of all groups, and then a sequence that keeps close to their shares.
        numbers = np.arange(start, start + count)
        turns = (start * _GOLDEN % 1 + np.arange(count) * _GOLDEN) % 1
        shares = np.append(self._shares, self.law[self.idle])
        by_share = np.searchsorted(np.cumsum(shares[:-1]), turns)
        chosen = np.where(numbers < 2 * groups, numbers % max(groups, 1), by_share)
        if groups == len(self.sampled):
            return chosen
        uniforms = np.empty(LANES * (count // LANES + 1))
        fill_uniforms(stream, uniforms)
        return np.searchsorted(self._ends, chosen + uniforms[:count] * (1 - 1e-12), "right")

    def split(self) -> tuple[float, float]:
        return min(float(self.law[self.surely_fails].sum()), 1.0), float(self.chances.sum())

    def summarise(
        self, tally: Array, samples: int, confidence: float, evidence: Evidence
    ) -> Summary:
        floor = self.split()[0]
        if not len(self.sampled):
            if floor + self._left_out == floor:
                return known_exactly(floor)
            doubt = "The uncertain strata are too rare to sample, so Q is only bounded."
            interval = (floor, floor + self._left_out)
            return Summary(floor, self._left_out, interval, False, ratio_doubt=doubt)
        found = self._stratified(tally, confidence, floor)
        variance = Variance.ROUGH if found.ratio_doubt else Variance.KNOWN
        why, bounds = "The strata that hold most of Q saw too few failures.", evidence.bounds()
        return marked(found, bounds, variance, why, other_method(bounds))

    def _stratified(self, tally: Array, confidence: float, floor: float) -> Summary:
        trials, failures = (
            np.bincount(self.groups, each) for each in tally[:, : len(self.sampled)]
        )
        span = float(self.chances.sum())
        steps = self.chances / span / trials  # What one more failure would add.
        share = min(float(steps @ failures), 1.0)
        spreads = failures * (trials - failures) / (trials - 1)
        variance = float(steps**2 @ spreads)
        # A stratum with one outcome only shows no variance, but may hide a few of the other.
        hidden = [float(steps[failures == edge].max(initial=0)) for edge in (trials, 0)]
        room = -math.log((1 - confidence) / 2)
        below = above = 0.0
        if variance > 0:  # Korn and Graubard: as many plain trials as would give this variance.
            equivalent = min(max(share * (1 - share), 0) / variance, 1e15)
            low, high = clopper_pearson(share * equivalent, equivalent, confidence)
            below, above = share - low, high - share
        low = max(share - math.hypot(below, room * hidden[0]), 0.0)
        high = min(share + math.hypot(above, room * hidden[1]), 1.0)

        error, doubt = math.sqrt(variance), None
        if variance == 0:
            error = (high - low) / normal_quantile(confidence)
            what = "No stratum showed both outcomes" if failures.any() else "No failure seen"
            doubt = f"{what}, so the variance is unknown."
        elif max(hidden) > error or variance**2 < FEW_EVENTS * float(steps**4 @ spreads):
            doubt = "The likeliest strata saw few failures, so the variance is a rough guess."
        doubt = doubt and f"{doubt} Take more samples, or use the frontier method."
        value, low, high = (min(floor + span * each, 1.0) for each in (share, low, high))
        interval = (low, min(high + self._left_out, 1.0))
        return Summary(value, span * error, interval, variance > 0, ratio_doubt=doubt)

    def true_variance(self, truth: Truth) -> float | None:
        """Σ P(S = s)² Var(φ | S = s) / (the stratum's share of the samples), from problem 3a."""
        with suppress(TooLargeError):
            fails, works = (
                np.bincount(self.groups, each[self.sampled])
                for each in self.outcomes_by_stratum(truth.diagram)
            )
            return float(np.sum(fails / self._shares * works))
        return None

    def outcomes_by_stratum(self, diagram: Diagram) -> list[Array]:
        """P(stratum f, and the system fails), and the same with "works".

        Each outcome has its own sum, since 1 - a share near 1 has no digits left.
        """
        given = (self.plan.p, self.plan.q, self.plan.counted)
        by_working = (failure_by_count(each, *given) for each in (diagram, _negated(diagram)))
        return [each[::-1][: len(self.law)] for each in by_working]


def _counted(system: System, subset: Iterable[str] | None) -> Array:
    numbers = {name: number for number, name in enumerate(system.components)}
    if subset is None:
        return np.arange(len(numbers))
    if isinstance(subset, str) or not isinstance(subset, Iterable):
        raise InvalidSystemError(
            f'subset must be a list of names such as ["1", "2"], not {shown(subset)}.'
        )
    names = [str(each) if isinstance(each, Integral) else each for each in subset]
    for name in names:
        if not isinstance(name, str) or name not in numbers:
            hint = did_you_mean(str(name), numbers)
            raise InvalidSystemError(f"subset names {shown(name)}, which is no component.{hint}")
    return np.unique(np.array([numbers[name] for name in names], np.int64))


def _is_proportional(allocation: object) -> bool:
    if allocation is not None and not (
        isinstance(allocation, str) and allocation == "proportional"
    ):
        raise InvalidSystemError(
            f'allocation must be "proportional" or None, not {shown(allocation)}.'
        )
    return allocation is not None


def _negated(diagram: Diagram) -> Diagram:
    root = diagram.root ^ (diagram.root < FIRST)
    return replace(diagram, children=diagram.children ^ (diagram.children < FIRST), root=root)


def _groups(shares: Array, enough: float) -> Array:
    if len(shares) <= _MOST_GROUPS:
        return np.arange(len(shares))
    # A group ends once it has its part of the samples, or where the next stratum has that alone.
    groups, number, held = [], -1, 1.0
    for share in shares:
        if max(held, share) >= enough:
            number, held = number + 1, 0.0
        groups.append(number)
        held += share
    return np.array(groups)
