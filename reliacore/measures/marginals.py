"""Components as seen from outside: with their common causes folded in."""

from collections.abc import Iterable

import numpy as np

from reliacore.arguments import checked_list
from reliacore.kernel import Array
from reliacore.logs import log_of
from reliacore.model.component import checked_probability, complement
from reliacore.model.system import System, needs_of, probabilities_of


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


def common_p_rows(system: System, points: Iterable[float]) -> tuple[Array, Array, Array]:
    """The points, and a row of p and of q for each. Common causes keep their own."""
    points = checked_list(points, "points")
    values = np.array([checked_probability(point, "A point") for point in points], np.float64)
    complements = np.array([complement(value) for value in values], np.float64)
    is_cause = np.array([bool(system.common_causes.get(name)) for name in system.components], bool)
    p, q = probabilities_of(system)
    return (
        values,
        np.where(is_cause, p, values[:, None]),
        np.where(is_cause, q, complements[:, None]),
    )
