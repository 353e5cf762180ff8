"""The strata of conditional Monte Carlo, for teaching."""

from contextlib import suppress
from typing import TYPE_CHECKING

import numpy as np

from reliacore.errors import TooLargeError
from reliacore.exact.compiler import diagram_of
from reliacore.kernels.declare import Array
from reliacore.model.system import System, logic_of
from reliacore.sampling.engine.chunks import Chunks, Seed, checked_samples
from reliacore.sampling.estimators.conditional import NEGLIGIBLE, Conditional, by_failures

if TYPE_CHECKING:
    import pandas as pd


def strata(system: System, samples: int = 100_000, rng: Seed = None) -> "pd.DataFrame":
    """The strata of the "conditional" run with this seed, by the number of working components.

    The columns are the stratum's ``probability``, its ``samples`` (none where the outcome is
    certain), the ``failures`` among them, their ``share``, the stratum's ``contribution`` to the
    estimate, and the ``exact_share``, which is NaN for a system that is too large. In a large
    system rare strata share their samples, and the ``share`` of one that got none is NaN.

    Examples
    --------
    >>> import reliacore as rc
    >>> rc.strata(rc.load_sample("bridge"), 1000, rng=1).exact_share.round(3).tolist()
    [0.0, 0.0, 0.2, 0.8, 1.0, 1.0]
    """
    import pandas as pd

    estimator = Conditional(system)
    chunks = Chunks(
        estimator, checked_samples(samples, estimator.fewest_samples), rng, "conditional"
    )
    chunks.finish(None)
    law = estimator.law
    counts = np.zeros((2, len(law)), np.int64)
    counts[:, estimator.sampled] = chunks.tally
    share = np.where(counts[0] > 0, counts[1] / np.maximum(counts[0], 1), estimator.surely_fails)
    # Rare strata may share their samples, and each failure then stands for a part of them all.
    contribution, groups = law * share, estimator.groups
    steps = estimator.chances / np.bincount(groups, chunks.tally[0])
    contribution[estimator.sampled] = steps[groups] * chunks.tally[1]
    share[estimator.sampled[chunks.tally[0] == 0]] = np.nan
    exact = np.full(len(law), np.nan)
    with suppress(TooLargeError):
        exact = np.where(estimator.surely_fails, 1.0, _exact_shares(system, law))
    table = pd.DataFrame(
        {"probability": law, "samples": counts[0], "failures": counts[1], "share": share}
        | {"contribution": contribution, "exact_share": exact},
        index=pd.Index(len(system.components) - np.arange(len(law)), name="working"),
    )
    # A stratum too rare to be sampled has no share to show, and few digits for an exact one.
    return table[law > np.where(estimator.surely_fails, 0, NEGLIGIBLE)]


def _exact_shares(system: System, law: Array) -> Array:
    """P(the system fails | f components have failed), given the law of f."""
    joint = by_failures(diagram_of(logic_of(system)), system)
    with np.errstate(invalid="ignore", divide="ignore"):
        shares = np.minimum(joint[: len(law)] / law, 1)
    return np.where(shares > 1 - 1e-13, 1.0, shares)
