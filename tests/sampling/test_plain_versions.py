"""Each estimator's file opens with a plain version. The kernels are held to those here."""

import math
from collections import Counter
from random import Random

import numpy as np
import pytest
from hypothesis import given, settings
from scipy.stats import chi2_contingency

import reliacore as rc
from reliacore.model.system import logic_of, probabilities_of
from reliacore.sampling.engine.streams import BATCH, draw_independent, stream
from reliacore.sampling.estimators import crude, fishman, rvr
from reliacore.sampling.estimators.walks.rules import empty_node, expand
from reliacore.sampling.structure.between_bounds import draw_between_bounds
from reliacore.sampling.structure.disjoint import disjoint_sets_of
from reliacore.sampling.structure.flat import batch_rows
from reliacore.sampling.structure.partial import DOWN, UP, scratch_for
from tests.systems import MODERATE_PROBABILITY, close, grid, systems

UNEVEN = {"1": 0.9, "2": 0.55, "3": 0.3, "4": 0.8, "5": 0.65}
SYSTEMS = [
    rc.load_sample(name).with_probabilities(p=UNEVEN) for name in ("bridge", "five_components")
]


def assert_same_law(ours, plain):
    ours, plain = Counter(ours), Counter(plain)
    assert chi2_contingency([[ours[key], plain[key]] for key in ours | plain]).pvalue > 1e-4


def states_and_values(sample, system):
    """What a plain version draws, as its structure function sees it, and what it returns."""
    states, random = [], Random(1)

    def phi(state):
        states.append(tuple(state))
        return bool(logic_of(system).works(state))

    return states, [sample(phi, random) for _ in range(4 * BATCH)]


def kernel_states(estimator, fill):
    rows, state = batch_rows(estimator.flat), stream(1)
    for _ in range(8):
        fill(state, rows)
        bits = np.unpackbits(rows[: estimator.flat.size].view(np.uint8), axis=1)
        yield from map(tuple, bits.T.astype(bool).tolist())


def assert_same_mean(system, method, values):
    result = rc.estimate(system, method, 10**6, rng=1)
    assert abs(result.unreliability - np.mean(values)) < 4 * np.std(values) / math.sqrt(len(values))


@pytest.mark.parametrize("system", SYSTEMS)
def test_crude_draws_as_its_plain_version_does(system):
    estimator, (p, q) = crude.Crude(system), probabilities_of(system)
    plain, values = states_and_values(lambda phi, r: crude.plain_sample(phi, p.tolist(), r), system)
    ours = kernel_states(estimator, lambda s, rows: draw_independent(s, np.arange(5), p, q, rows))
    assert_same_law(ours, plain)
    assert_same_mean(system, "crude", values)


@pytest.mark.parametrize("system", SYSTEMS)
def test_fishman_draws_as_its_plain_version_does(system):
    estimator, sets = fishman.Fishman(system), disjoint_sets_of(logic_of(system))
    given = (sets.paths, sets.cuts, probabilities_of(system)[0].tolist())
    plain, values = states_and_values(lambda phi, r: fishman.plain_sample(phi, *given, r), system)
    ours = kernel_states(estimator, lambda s, rows: draw_between_bounds(estimator.plan, s, rows))
    assert_same_law(ours, plain)
    assert (min(values), max(values)) == close((estimator.floor, estimator.floor + estimator.gap))
    assert_same_mean(system, "fishman", values)


def cut_finder(estimator):
    flat, scratch, node = estimator.flat, scratch_for(estimator.flat), empty_node(estimator.flat)

    def find_cut(known):
        states = estimator.rules.start.copy()
        states[list(known)] = [UP if works else DOWN for works in known.values()]
        length, has_failed = expand(flat, estimator.rules, states, node, scratch)
        find_cut.latest = node.cut[:length].tolist()
        return find_cut.latest if length or has_failed else None

    return find_cut


def assert_same_walks(system, rule, walks):
    """Give the plain version the kernel's own draws, and it must come to the same value."""
    estimator = rvr.Rvr(system, rule)
    find_cut = cut_finder(estimator)
    for seed in range(walks):
        walker = estimator.walker(room=0)
        [value] = walker.walk(stream(seed), 1)

        class SameDraws:
            def choices(self, options, weights, states=walker.states):
                return [[states[member] for member in find_cut.latest].index(UP)]

        assert rvr.plain_sample(find_cut, estimator.rules.q, {}, SameDraws()) == close(value)


@settings(max_examples=150)
@given(systems(MODERATE_PROBABILITY, kinds=["network"]))
def test_the_source_kernel_sums_as_the_plain_rvr_does(system):
    assert_same_walks(system, "source", 4)


@given(systems(MODERATE_PROBABILITY))
def test_the_tree_kernel_does_too(system):
    assert_same_walks(system, "likeliest", 4)


@pytest.mark.parametrize("q", [0.45, 0.1, 1e-3])
@pytest.mark.parametrize("directed", [False, True])
def test_skipping_negligible_cuts_changes_no_digit_on_a_large_grid(q, directed):
    assert_same_walks(grid(22, directed, q=q), "source", 5)


@pytest.mark.parametrize("rule", ["source", "likeliest"])
def test_rvr_draws_its_branches_as_the_plain_version_does(rule):
    estimator, random = rvr.Rvr(SYSTEMS[0], rule), Random(1)
    find_cut = cut_finder(estimator)
    plain = [rvr.plain_sample(find_cut, estimator.rules.q, {}, random) for _ in range(5000)]
    assert_same_law(estimator.walker().walk(stream(1), 50_000).round(9), np.round(plain, 9))
