"""Extra walks that weigh the branches which a run of RVR has never taken.

At small q those branches can hold most of the variance, and of Q, while the samples look calm. They
are the ones on which most of some likely cut fails. So each extra walk follows outcomes in which
one such cut is made to fail, or in which all failures are made likelier, and is weighted back by
the density of that whole mixture (the balance heuristic of Veach and Guibas).
"""

import math
from typing import NamedTuple

import numpy as np

from reliacore.kernel import Array
from reliacore.logs import log_of
from reliacore.sampling.engine.moments import Moments, norm
from reliacore.sampling.estimators.walks import Walker
from reliacore.sampling.estimators.walks.rules import Rules
from reliacore.sampling.structure.flat import Flat
from reliacore.sampling.structure.likeliest import likely_cuts
from reliacore.sampling.structure.partial import DOWN, UP

_MOST_WALKS, _MOST_CUTS, _WALKS_A_CUT = 6_000, 400, 4
_CELL_NANOSECONDS = 40  # To draw and to weigh one component's outcome in one walk.
_ENOUGH_WALKS = 24
_ROUNDING = 1e-13


class Unseen(NamedTuple):
    """What the values beyond all those of a run would add to one sample's spread and mean."""

    spread: float
    shift: float


class Audit(NamedTuple):
    values: Array
    chances: Array  # The probability that each walk stands for.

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
        return Unseen(norm(offsets * np.sqrt(chances)), abs(float(offsets @ chances)))


def audit(flat: Flat, rules: Rules, walker: Walker, nanoseconds: float) -> Audit:
    from scipy.special import logsumexp

    size, random = flat.size, np.random.default_rng(0)
    walks = int(np.clip(0.25 * nanoseconds / (_CELL_NANOSECONDS * size + 1), 1, _MOST_WALKS))
    most_cuts = min(_MOST_CUTS, walks // _WALKS_A_CUT + 1)
    cuts = likely_cuts(flat, rules.start, rules.weights, most_cuts, 0.25 * nanoseconds)
    p, q = rules.p, rules.q
    is_open = (p > 0) & (q > 0)
    raised = [q + p * min(2 / (size + 1), 0.3), q**0.6, q**0.3, np.maximum(q, 0.4)]
    tilts = np.where(is_open & (q < 0.5), np.minimum(raised, 0.5), q)
    # The likelier a cut, the more of the walks go to it.
    for_cuts = 1 / np.sqrt(np.arange(1, len(cuts) + 1))
    shares = np.append(np.full(len(tilts), 0.1), 0.6 * for_cuts / max(for_cuts.sum(), 1))
    shares /= shares.sum()

    chosen = random.choice(len(shares), walks, p=shares)
    fails = random.random((walks, size)) < np.vstack([tilts, q])[np.minimum(chosen, len(tilts))]
    for walk in np.flatnonzero(chosen >= len(tilts)):
        fails[walk, cuts[chosen[walk] - len(tilts)]] = True
    outcomes = np.where(fails, DOWN, UP).astype(np.int8)
    values, weights = walker.follow(outcomes, 0.5 * nanoseconds).T

    is_down, is_up = (outcomes[: len(values)] == state for state in (DOWN, UP))
    with np.errstate(all="ignore"):
        log_p, log_q = log_of(p, q), log_of(q, p)
        if_down = np.where(tilts != q, np.log(tilts) - log_q, 0)
        if_up = np.where(tilts != q, np.log1p(-tilts) - log_p, 0)
        densities = [
            *(if_down @ is_down.T + if_up @ is_up.T),
            *(
                np.where(is_up[:, cut].any(axis=1), -math.inf, is_down[:, cut] @ -log_q[cut])
                for cut in cuts
            ),
        ]
        mixture = logsumexp(np.array(densities) + np.log(shares)[:, None], axis=0)
        chances = np.nan_to_num(np.exp(np.log(weights) - mixture)) / max(len(values), 1)
    is_possible = weights > 0
    return Audit(values[is_possible], np.minimum(chances[is_possible], 1))
