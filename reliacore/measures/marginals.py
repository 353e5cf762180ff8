"""Components as seen from outside: with their common causes folded in."""

import numpy as np

from reliacore.kernels.declare import Array
from reliacore.logarithms import log_of
from reliacore.model.system import System, needs_of


def without_causes(system: System) -> System:
    return system.replace(common_causes={}) if system.common_causes else system


def marginals(system: System, p: Array, q: Array) -> tuple[Array, Array]:
    """By row and component: the probability that it and all its causes work, and the rest."""
    works, fails, logs = p.copy(), q.copy(), log_of(p, q)
    for own, *causes in needs_of(system).values():
        if causes:
            total = logs[:, [own, *causes]].sum(axis=1)
            works[:, own], fails[:, own] = np.exp(total), 0.0 - np.expm1(total)
    return works, fails
