"""Extra walks that weigh the branches which a run of RVR has never taken.

At small q those branches can hold most of the variance, and of Q, while the samples look calm. They
are the ones on which most of some likely cut fails. So each extra walk follows outcomes in which
one such cut is made to fail, or in which all failures are made likelier, and is weighted back by
the density of that whole mixture (the balance heuristic of Veach and Guibas).
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from reliacore.kernels.declare import Array
from reliacore.logarithms import log_of
from reliacore.sampling.engine.moments import Moments, norm
from reliacore.sampling.estimators.walks import Walker
from reliacore.sampling.estimators.walks.rules import Rules
from reliacore.sampling.estimators.walks.variance import rvr_variance
from reliacore.sampling.structure.kinds import Structure
from reliacore.sampling.structure.likeliest import likely_cuts
from reliacore.sampling.structure.partial import DOWN, UP

_MOST_WALKS, _MOST_CUTS, _WALKS_A_CUT = 6_000, 70, 6
_NEVER = -1e9  # For ln 0: finite, so that 0 times it is 0.
_CELL_NANOSECONDS = 20  # To draw and to weigh one component's outcome in one walk.
_CELLS_NEAR_CUTS = 1000  # What weighing a walk under the tilts of all the cuts adds to that.
_ENOUGH_WALKS = 24
_MOST_MISSED = 4
_ROUNDING = 1e-13


class Unseen(NamedTuple):
    """What the values beyond all those of a run would add to one sample's spread and mean."""

    spread: float
    shift: float


class Audit(NamedTuple):
    values: Array
    chances: Array  # The probability that each walk stands for.
    true_spread: float | None  # Of one sample, where the whole tree is small enough to go through.

    @property
    def nbytes(self) -> int:
        return 2 * self.values.nbytes

    @property
    def is_thorough(self) -> bool:
        return len(self.values) >= _ENOUGH_WALKS

    def unseen_by(self, run: Moments) -> Unseen:
        rounding = _ROUNDING * run.mean
        is_unseen = (self.values < run.lowest - rounding) | (self.values > run.highest + rounding)
        offsets, chances = self.values[is_unseen] - run.mean, self.chances[is_unseen]
        # What a run has never met cannot be common, whatever a few noisy weights say.
        chances = chances / max(chances.sum() * run.size / _MOST_MISSED, 1)
        return Unseen(norm(offsets * np.sqrt(chances)), abs(float(offsets @ chances)))


def audit(structure: Structure, rules: Rules, walker: Walker, nanoseconds: float) -> Audit:
    from scipy.special import logsumexp

    size, random = structure.flat.size, np.random.default_rng(0)
    each = _CELL_NANOSECONDS * (size + min(6 * size, _CELLS_NEAR_CUTS)) + 1
    walks = int(np.clip(0.3 * nanoseconds / each, 1, _MOST_WALKS))
    most_cuts = min(_MOST_CUTS, walks // _WALKS_A_CUT + 1)
    cuts = likely_cuts(structure.flat, rules.start, rules.weights, most_cuts, 0.2 * nanoseconds)
    tilts = list(_tilts(structure, rules, cuts))
    shares = np.array([tilt.share for tilt in tilts])
    shares /= shares.sum()

    uniforms = random.random((walks, size))
    fails = uniforms < rules.q
    for walk, chosen in enumerate(random.choice(len(tilts), walks, p=shares)):
        _, components, chances = tilts[chosen]
        fails[walk, components] = uniforms[walk, components] < chances
    outcomes = np.where(fails, DOWN, UP).astype(np.int8)
    values, weights = walker.follow(outcomes, 0.5 * nanoseconds).T
    variance = rvr_variance(structure.flat, rules, nanoseconds / 25)
    spread = None if variance is None or variance < 1e-300 else math.sqrt(variance)
    if not len(values):
        return Audit(values, weights, spread)
    densities = _log_densities(tilts, rules, outcomes[: len(values)])
    with np.errstate(all="ignore"):
        mixture = logsumexp(densities + np.log(shares)[:, None], axis=0)
        chances = np.nan_to_num(np.exp(np.log(weights) - mixture)) / len(values)
    return Audit(values[weights > 0], np.minimum(chances[weights > 0], 1), spread)


class _Tilt(NamedTuple):
    """Other chances to fail for some components, and the share of the walks that get them."""

    share: float
    components: Array
    q: Array


def _tilts(structure: Structure, rules: Rules, cuts: list[Array]) -> Iterator[_Tilt]:
    can_rise = (rules.q > 0) & (rules.q < 0.5)
    every = np.flatnonzero(can_rise)
    q = rules.q[every]
    for raised in (q + 2 / (len(q) + 1), q**0.6, q**0.3, q + 0.4):
        yield _Tilt(0.08, every, np.minimum(raised, 0.5))
    # The likelier a cut, the more of the walks go to it.
    weights = np.array([rules.weights[0, cut].sum() for cut in cuts])
    by_rank, by_root = (
        1 / np.arange(1, len(cuts) + 1),
        np.exp((weights[:1] - weights).clip(max=0) / 2),
    )
    shares = 0.28 * by_rank / by_rank.sum() + 0.4 * by_root / by_root.sum()
    for share, cut in zip(shares, cuts, strict=True):
        yield _Tilt(share / 4, cut, np.ones(len(cut)))
        # Failures nearby change the order in which a walk meets the cut, and so what it banks.
        near = cut
        for _ in range(3):
            near = structure.around(near)
            others = np.setdiff1d(near[can_rise[near]], cut, assume_unique=True)
            raised = np.maximum(rules.q[others], min(3 / (len(others) + 1), 0.4))
            yield _Tilt(share / 4, np.append(cut, others), np.append(np.ones(len(cut)), raised))


def _log_densities(tilts: list[_Tilt], rules: Rules, outcomes: Array) -> Array:
    """By tilt and by walk: ln of how much likelier the tilt makes the outcomes consulted."""
    from scipy.sparse import csr_matrix

    components, raised = (np.concatenate(each) for each in list(zip(*tilts, strict=True))[1:])
    starts = np.append(0, np.cumsum([len(tilt.q) for tilt in tilts]))
    p, q = rules.p[components], rules.q[components]
    with np.errstate(divide="ignore"):
        logs = {DOWN: np.log(raised) - log_of(q, p), UP: np.log1p(-raised) - log_of(p, q)}
    shape = (len(tilts), outcomes.shape[1])
    if_down, if_up = (
        csr_matrix((np.maximum(each, _NEVER), components, starts), shape) @ (state == outcomes.T)
        for state, each in logs.items()
    )
    return if_down + if_up
