"""The strata of conditional Monte Carlo whose outcome is known without sampling."""

import math

import numpy as np

from reliacore.kernels.declare import Array
from reliacore.model.logic import Logic
from reliacore.sampling.estimators.given_sum import SumPlan
from reliacore.sampling.structure.disjoint import disjoint_sets_of
from reliacore.sampling.structure.kinds import structure_of

_MOST_TRIED = 12  # Every state of a subset this small is tried.


def certain_strata(logic: Logic, plan: SumPlan) -> tuple[Array, Array]:
    """By the number of the counted that fail: whether the system surely works, and surely fails.

    A certain stratum may be missed, which only wastes its samples.
    """
    failures, size = np.arange(len(plan.law)), len(plan.counted)
    if len(plan.others) and size <= _MOST_TRIED:
        fewest_fatal, fewest_needed = _by_trying(logic, plan)
    else:
        fewest_fatal, fewest_needed = _by_disjoint_sets(logic, plan)
    surely_fails = size - failures < fewest_needed
    return (failures < fewest_fatal) & ~surely_fails, surely_fails


def _by_trying(logic: Logic, plan: SumPlan) -> tuple[float, float]:
    """The fewest failures that can fail the system, and the fewest working that can be enough."""
    size = len(plan.counted)
    states = np.arange(1 << size)
    everywhere, working = (1 << len(states)) - 1, np.bitwise_count(states).astype(int)

    def works(others_work: Array) -> Array:
        scenarios = [everywhere if each else 0 for each in others_work]
        for index, component in enumerate(plan.counted):
            scenarios[component] = int.from_bytes(
                np.packbits(states >> index & 1, None, "little"), "little"
            )
        outcomes = logic.works(scenarios, everywhere)
        return np.array([outcomes >> state & 1 for state in range(len(states))], bool)

    at_worst, at_best = works(plan.q == 0), works(plan.p > 0)
    return min(size - working[~at_worst], default=math.inf), min(working[at_best], default=math.inf)


def _by_disjoint_sets(logic: Logic, plan: SumPlan) -> tuple[float, float]:
    """Lower bounds on the same. A cut meets each of the disjoint paths among the counted."""
    sets, structure = disjoint_sets_of(logic), structure_of(logic)
    is_counted = np.isin(np.arange(len(plan.p)), plan.counted)

    def fewest(is_path: bool, crossing: tuple[Array, ...]) -> float:
        if not all(map(len, crossing)):
            return math.inf
        least = structure.least_size(is_path=is_path) - len(plan.others)
        return max(sum(bool(is_counted[members].all()) for members in crossing), least)

    return fewest(False, sets.paths), fewest(True, sets.cuts)
