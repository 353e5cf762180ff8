"""The one-step estimator of Canale, Cancela, Robledo and Romero (2014), from which RVR is built.

It takes RVR's first cut, and then draws all the rest as crude Monte Carlo does. Its variance is
(Q - Q_C)(1 - Q), equation 6, and every further step of RVR can only lower that.
"""

import math
from collections.abc import Callable, Sequence
from numbers import Integral
from random import Random

import numpy as np

from reliacore.errors import InvalidSystemError, shown
from reliacore.model.system import System
from reliacore.sampling.engine.estimator import Truth
from reliacore.sampling.estimators.fishman import Fishman
from reliacore.sampling.estimators.rvr import Rvr
from reliacore.sampling.structure.partial import DOWN, UP


def plain_sample(
    phi: Callable[[list[bool]], bool], C: Sequence[int], p: Sequence[float], random: Random
) -> float:
    """Z of the report's equation 4."""
    Q_C = math.prod(1 - p[member] for member in C)
    # B_i: the members before the i-th have failed, and it works.
    P_B = [math.prod(1 - p[member] for member in C[:i]) * p[C[i]] for i in range(len(C))]
    [i] = random.choices(range(len(C)), weights=P_B)
    given = {**dict.fromkeys(C[:i], False), C[i]: True}
    X_i = [given.get(j, random.random() < p_j) for j, p_j in enumerate(p)]
    return Q_C + (1 - Q_C) * (1 - phi(X_i))


class OneStepRvr(Fishman):
    """Over all i, X_i is a state in which the cut has not failed. So the same samples come from
    Fishman's method with that one cut and no path, whose bounds are Q_C and 1."""

    def __init__(self, system: System, steps: int, cut_rule: str | None = None) -> None:
        if not isinstance(steps, Integral) or isinstance(steps, bool) or steps != 1:
            raise InvalidSystemError(
                f"steps must be 1, for the one-step estimator, or None, not {shown(steps)}."
            )
        self._rvr: Rvr = Rvr(system, cut_rule)
        names, start = list(system.components), self._rvr.rules.start[:-2]
        cut, all_fail = self._rvr.first_cut()
        # RVR leaves out the components with a p of 0 or 1, but a whole path or cut needs them.
        if len(cut) or all_fail:
            members = [*cut, *np.flatnonzero(start == DOWN)]
            super().__init__(system, paths=[], cuts=[[names[each] for each in members]])
        else:
            members = [*np.flatnonzero(start == UP)]
            super().__init__(system, paths=[[names[each] for each in members]], cuts=[])

    def least_ratio(self, truth: Truth) -> float | None:
        """RVR's bound, which this estimator meets exactly."""
        return self._rvr.least_ratio(truth)
