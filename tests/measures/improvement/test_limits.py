"""The search's first guess is so often the best that a false bound would seldom change a result."""

import random
from itertools import product

import numpy as np
import pytest

import reliacore as rc
from reliacore.exact.compiler import diagram_of
from reliacore.exact.probability import Q, outcomes
from reliacore.exact.reduction import reduction_of
from reliacore.measures.improvement.spares import search
from reliacore.measures.improvement.spares.limits import tighten
from reliacore.model.system import logic_of


def knotted_system(dice):
    """Few of its components are in series or in parallel."""
    names = list("abcdef")
    sets = [dice.sample(names, dice.randint(2, 3)) for _ in range(6)]
    deepest = dice.choice([0.3, 1, 4])
    components = [rc.Component(name, q=0.9 * 10 ** -dice.uniform(0, deepest)) for name in names]
    return rc.System(dice.choice([rc.Paths, rc.Cuts])(sets), components)


@pytest.mark.parametrize("seed", range(30))
def test_no_bound_is_above_its_branch_and_no_better_choice_is_struck_off(seed, monkeypatch):
    dice = random.Random(seed)
    system = knotted_system(dice)
    logic = reduction_of(logic_of(system)).logic
    diagram, bounds_seen = diagram_of(logic), []

    def checked(menu, unit, branches, points, order, by_ratios, to_beat):
        before = branches[1].copy()
        tighten(menu, unit, branches, points, order, by_ratios, to_beat)
        cost, parts = menu[0], np.arange(len(menu[0]))
        for first, last, left, bound, old_last in zip(*branches, before, strict=True):
            choices = np.array(list(product(*map(range, first, old_last + 1))))
            choices = choices[(cost[parts, choices] - cost[parts, first]).sum(axis=1) <= left]
            p, q = np.zeros((2, len(choices), logic.component_count))
            p[:, diagram.variables], q[:, diagram.variables] = (t[parts, choices] for t in menu[1:])
            values = outcomes(diagram, p, q)[:, Q]
            assert bound <= values.min()
            assert (values[(choices > last).any(axis=1)] >= to_beat).all()
            bounds_seen.append(bound)

    monkeypatch.setattr(search, "tighten", checked)
    costs = {name: dice.choice([1, 1.5, 1.237]) for name in system.components if seed % 2}
    assert rc.best_spares(system, 5, costs).is_optimal and max(bounds_seen) > 0
