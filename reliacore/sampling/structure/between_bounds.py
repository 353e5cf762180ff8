"""Draw only states in which none of the disjoint paths works and none of the cuts has failed.

Components are drawn one at a time. Given those so far, that event has the probability A - B, where
A = P(every path fails) and B = P(some cut fails), so each outcome is weighted by what it leaves of
A - B. Going path by path makes A a constant of the step, and B needs one update.
"""

from typing import NamedTuple

import numpy as np

from reliacore.kernels.bits import int64
from reliacore.kernels.declare import Array, inlined, kernel
from reliacore.logarithms import log_of, log_of_complement
from reliacore.sampling.engine.streams import BATCH, LANES, draw_independent, fill_uniforms
from reliacore.sampling.structure.disjoint import DisjointSets

_COMPONENT, _PATH, _CUT = range(3)
_P, _Q, _LATER_PATHS_FAIL, _REST_OF_PATH_FAILS, _REST_OF_CUT_FAILS = range(5)


class DrawPlan(NamedTuple):
    p: Array
    q: Array
    free: Array  # The components in no set, which are drawn as usual.
    steps: Array  # For each of the others: itself, its path and its cut. Set 0 stands for none.
    chances: Array  # By step.
    set_count: int
    some_cut_fails: float
    # A - B cancels where both are near 1. Then working and failing swap roles, as do the sets.
    is_dual: bool


def plan_draws(sets: DisjointSets, p: Array, q: Array) -> DrawPlan:
    bounds = sets.bounds(p, q)
    is_dual = bool(bounds.q_max > bounds.h_max)
    paths, cuts = (sets.cuts, sets.paths) if is_dual else (sets.paths, sets.cuts)
    up, down = (q, p) if is_dual else (p, q)
    log_up = log_of(up, down)

    steps = np.zeros((len(p), 3), np.int64)
    steps[:, _COMPONENT] = np.arange(len(p))
    chances = np.column_stack([up, down, np.ones((len(p), 3))])
    later = 1.0
    for number, path in reversed(list(enumerate(paths, start=1))):
        from_here = np.cumsum(np.append(log_up[path], 0.0)[::-1])[::-1]
        fails_from_here = np.exp(log_of_complement(from_here))
        steps[path, _PATH] = number
        chances[path, _LATER_PATHS_FAIL], chances[path, _REST_OF_PATH_FAILS] = (
            later,
            fails_from_here[1:],
        )
        later *= fails_from_here[0]
    for number, cut in enumerate(cuts, start=1 + len(paths)):
        steps[cut, _CUT] = number
    only_in_cuts = np.flatnonzero((steps[:, _PATH] == 0) & (steps[:, _CUT] > 0))
    order = np.concatenate([*paths, only_in_cuts])
    rest_fails = np.ones(1 + len(paths) + len(cuts))
    for component in order[::-1]:
        chances[component, _REST_OF_CUT_FAILS] = rest_fails[steps[component, _CUT]]
        rest_fails[steps[component, _CUT]] *= down[component]
    free = np.flatnonzero(~steps[:, _PATH:].any(axis=1))
    floor = float(bounds.h_min if is_dual else bounds.q_min)
    return DrawPlan(p, q, free, steps[order], chances[order], len(rest_fails), floor, is_dual)


@kernel
def draw_between_bounds(plan: DrawPlan, stream: Array, working: Array) -> None:
    """Fill the components' rows with one batch."""
    draw_independent(stream, plan.free, plan.p, plan.q, working)
    # A set is undecided in a trial while its path has only worked, or its cut has only failed.
    undecided = np.empty((plan.set_count, LANES), np.int64)
    for number in range(plan.set_count):
        for lane in range(LANES):
            undecided[number, lane] = -(number > 0)
    cut_fails, uniforms = np.empty(BATCH), np.empty(BATCH)
    for trial in range(BATCH):
        cut_fails[trial] = plan.some_cut_fails
    for step in range(len(plan.steps)):
        fill_uniforms(stream, uniforms)
        path, cut = plan.steps[step, _PATH], plan.steps[step, _CUT]
        for lane in range(LANES):
            trials = slice(64 * lane, 64 * lane + 64)
            works = _draw_word(
                plan.chances[step],
                undecided[path, lane],
                undecided[cut, lane],
                cut_fails[trials],
                uniforms[trials],
            )
            undecided[path, lane] &= works
            undecided[cut, lane] &= ~works
            working[plan.steps[step, _COMPONENT], lane] = ~works if plan.is_dual else works


@inlined
def _draw_word(chances: Array, path_open: int, cut_open: int, b: Array, uniforms: Array) -> int:
    p, q, a_if_fails = chances[_P], chances[_Q], chances[_LATER_PATHS_FAIL]
    a_if_path_goes_on = a_if_fails * chances[_REST_OF_PATH_FAILS]
    rest = chances[_REST_OF_CUT_FAILS]
    own_cut = q * rest
    without_own_cut = 1 / (1 - own_cut) if own_cut < 1 else 0.0
    word = 0
    for bit in range(64):
        in_path, in_cut = (path_open >> bit) & 1 == 1, (cut_open >> bit) & 1 == 1
        a_if_works = a_if_path_goes_on if in_path else a_if_fails
        b_if_works = (b[bit] - own_cut) * without_own_cut if in_cut else b[bit]
        b_if_fails = b_if_works + (1 - b_if_works) * rest if in_cut else b[bit]
        weight_works = p * (a_if_works - b_if_works)
        weight_fails = q * (a_if_fails - b_if_fails)
        works = uniforms[bit] * (weight_works + weight_fails) < weight_works
        # Rounding must never complete a path or a cut.
        works = (works | (in_cut & (rest == 1))) & (a_if_works > 0)
        b[bit] = b_if_works if works else b_if_fails
        word |= int64(works) << bit
    return word
