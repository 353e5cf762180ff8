"""Every component's importance from one simulation.

Birnbaum's measure is Q given that the component has failed, less Q given that it works. Crude
samples give both at once for all components: sort the same trials by each one's state. Where
failures are too rare for that, a pass of the frontier method is a polynomial in the probabilities
whose mean is Q, so its slopes estimate the measures.
"""

from itertools import pairwise
from typing import TYPE_CHECKING

import numpy as np

from reliacore.budget import report_progress
from reliacore.errors import InvalidSystemError, shown
from reliacore.exact.reduction import reduction_of
from reliacore.exact.sweep.passes import FIRST, Pass, Plan
from reliacore.exact.sweep.program import FAILS
from reliacore.exact.sweep.widening import MOST_NODES, widest_for
from reliacore.kernels.bits import count_ones
from reliacore.kernels.declare import Array, kernel
from reliacore.measures.importance import by_measure
from reliacore.model.system import System, logic_of, probabilities_of
from reliacore.sampling.engine.chunks import Seed, checked_samples, checked_seed
from reliacore.sampling.engine.streams import BATCH, LANES, draw_independent, fill_uniforms, stream
from reliacore.sampling.estimators.frontier import Frontier
from reliacore.sampling.structure.flat import Flat, batch_rows, find_failures, flat_of

if TYPE_CHECKING:
    import pandas as pd

_PASSES = 20
_EXTENT_BETWEEN_REPORTS = 2e8


def estimate_importance(
    system: System, method: str = "crude", samples: int = 1_000_000, rng: Seed = None
) -> "pd.DataFrame":
    """Estimates of the importance measures, for a system too large for ``importance``.

    Parameters
    ----------
    system : System
    method : {"crude", "frontier"}
        Take "frontier" where crude samples would see fewer than some hundred failures.
    samples : int
        As in ``estimate``.
    rng : int, numpy.random.Generator or None

    Returns
    -------
    DataFrame
        A row for each component. Under each of "birnbaum", "improvement", "criticality", "raw" and
        "rrw" stand its ``value`` and standard ``error``. Both are NaN for a component that the
        run cannot judge, such as one that never failed.

    Examples
    --------
    >>> import reliacore as rc
    >>> found = rc.estimate_importance(rc.load_sample("bridge"), rng=1)
    >>> found.birnbaum.value.round(2).tolist()
    [0.11, 0.11, 0.02, 0.11, 0.11]
    """
    if method not in ("crude", "frontier"):
        raise InvalidSystemError(f'method must be "crude" or "frontier", not {shown(method)}.')
    draw = _crude if method == "crude" else _frontier
    (mean, spread), birnbaum = draw(system, checked_samples(samples), checked_seed(rng))
    (p, q), (value, error) = probabilities_of(system), birnbaum
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        # I and Q err together, so to take them as independent is on the safe side.
        share = np.array([value, np.hypot(error, value * spread / mean)]) / mean
        criticality = np.array([np.minimum(q * share[0], 1), q * share[1]])
        left = 1 - criticality[0]
        measures = {
            "birnbaum": birnbaum,
            "improvement": q * birnbaum,
            "criticality": criticality,
            "raw": p * share + [[1], [0]],
            "rrw": np.array([1 / left, criticality[1] / left**2]),
        }
    return by_measure(system, ("value", "error"), measures)


def _crude(system: System, samples: int, seed: int) -> tuple[Array, Array]:
    """Q with its error; then a row of Birnbaum measures and a row of their errors."""
    flat, (p, q), source = flat_of(logic_of(system)), probabilities_of(system), stream(seed)
    counts, failures = np.zeros((2, flat.size), np.int64), 0
    chunk = BATCH * (1 + int(_EXTENT_BETWEEN_REPORTS / flat.extent) // BATCH)
    for done in range(0, samples, chunk):
        report_progress(done / samples)
        failures += _count_by_state(flat, p, q, source, min(chunk, samples - done), counts)
    down, failed_when_down = counts
    given_down = _share(failed_when_down, down)
    given_up = _share(failures - failed_when_down, samples - down)
    birnbaum = [(given_down[0] - given_up[0]).clip(0, 1), np.hypot(given_down[1], given_up[1])]
    return _share(np.array(failures), np.array(samples)), np.array(birnbaum)


@np.errstate(divide="ignore", invalid="ignore")
def _share(events: Array, trials: Array) -> Array:
    """With Agresti and Coull's error, which does not vanish when no event was seen."""
    centre = (events + 2) / (trials + 4)
    error = np.sqrt(centre * (1 - centre) / (trials + 4))
    return np.where(trials > 0, [events / trials, error], np.nan)


@kernel
def _count_by_state(
    flat: Flat, p: Array, q: Array, source: Array, trials: int, counts: Array
) -> int:
    """For each component add the trials in which it is down, and those in which the system is
    down too. Returns the system's failures."""
    rows, failed, failures = batch_rows(flat), np.empty(LANES, np.int64), 0
    components, wanted = np.arange(flat.size), np.empty(LANES, np.int64)
    for done in range(0, trials, BATCH):
        draw_independent(source, components, p, q, rows)
        failures += find_failures(flat, rows, trials - done, failed)
        for lane in range(LANES):
            left = min(max(trials - done - 64 * lane, 0), 64)
            wanted[lane] = -1 if left == 64 else (1 << left) - 1
        for component in range(flat.size):
            down = both = 0
            for lane in range(LANES):
                down += count_ones(~rows[component, lane] & wanted[lane])
                both += count_ones(~rows[component, lane] & failed[lane])
            counts[0, component] += down
            counts[1, component] += both
    return failures


def _frontier(system: System, samples: int, seed: int) -> tuple[Array, Array]:
    plan, reduction = Frontier(system, samples).plan, reduction_of(logic_of(system))
    p, q = reduction.chances(*probabilities_of(system))
    width = max(min(samples // _PASSES, widest_for(plan), MOST_NODES // 4 // len(plan.p)), 1)

    def by_component(by_level: Array) -> Array:
        by_part = np.zeros(len(p))
        # A part that cannot fail, or cannot work, leaves one side of its slope unexplored.
        by_part[plan.program.parts] = np.where(plan.p * plan.q > 0, by_level, np.nan)
        return reduction.spread(by_part, p, q)

    passes, quantum = [], 0.0
    for number in range(_PASSES):
        report_progress(number / _PASSES)
        sweep, slopes = _slopes_of_a_pass(plan, width, stream(seed, number))
        passes.append([sweep.failed, *by_component(slopes)])
        quantum = max(quantum, sweep.quantum)
    scale = np.nanmax(np.abs(passes), initial=0) or 1  # Squares of rare numbers would underflow.
    seen = scale * (np.array(passes) / scale).std(axis=0, ddof=1) / _PASSES**0.5
    # As though one more pass had met a state that none of them kept.
    rarer = np.minimum(plan.p, plan.q).clip(1e-300)
    unseen = quantum / _PASSES * np.append(1, by_component(1 / rarer))
    means, errors = np.mean(passes, axis=0), np.hypot(seen, unseen)
    # Passes can agree on a slope for want of rare states, so none claims more digits than Q has.
    errors[1:] = np.hypot(errors[1:], means[1:] * errors[0] / (means[0] or 1))
    found = np.array([means, errors])
    return found[:, 0], found[:, 1:].clip(0, 1)


def _slopes_of_a_pass(plan: Plan, width: int, source: Array) -> tuple[Pass, Array]:
    uniforms = np.empty(LANES * (len(plan.p) // LANES + 1))
    fill_uniforms(source, uniforms)
    sweep, levels = Pass(plan, width, is_guided=True, uniforms=uniforms), []
    for starts, children in sweep.blocks(keeps_diagram=True):
        levels += [(children[a:b], sweep.weights[a:b]) for a, b in pairwise(starts.tolist())]
    slopes, held = np.zeros(len(plan.p)), np.empty(0)  # By node below: its part of the estimate.
    for level, (children, weights) in reversed([*enumerate(levels)]):
        chances = np.array([plan.q[level], plan.p[level]])
        sent = np.bincount(children.ravel(), np.outer(weights, chances).ravel(), FIRST + len(held))
        # Resampling weighs a state up, and with it all that was sent there.
        worth = np.append(np.arange(FIRST) == FAILS, held / np.maximum(sent[FIRST:], 5e-324))
        if_failed, if_working = worth[children].T
        slopes[level] = weights @ (if_failed - if_working)
        held = weights * (chances[0] * if_failed + chances[1] * if_working)
    return sweep, slopes
