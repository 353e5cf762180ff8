"""The strata of conditional Monte Carlo, for teaching."""

from contextlib import suppress
from typing import TYPE_CHECKING

import numpy as np

from reliacore.errors import TooLargeError
from reliacore.model.system import System
from reliacore.sampling.engine.chunks import Chunks, Seed, checked_samples
from reliacore.sampling.estimators.conditional import NEGLIGIBLE, Conditional
from reliacore.sampling.theory import exact_failure_shares

if TYPE_CHECKING:
    import pandas as pd


def strata(system: System, samples: int = 100_000, rng: Seed = None) -> "pd.DataFrame":
    """The strata of the "conditional" run with this seed, by the number of working components.

    The columns are the stratum's ``probability``, its ``samples`` (none where the outcome is
    certain), the ``failures`` among them, their ``share``, the stratum's ``contribution`` to the
    estimate, and the ``exact_share``, which is NaN for a system that is too large.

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
    exact = np.full(len(law), np.nan)
    with suppress(TooLargeError):
        exact = np.where(estimator.surely_fails, 1.0, exact_failure_shares(system, law))
    table = pd.DataFrame(
        {"probability": law, "samples": counts[0], "failures": counts[1], "share": share}
        | {"contribution": law * share, "exact_share": exact},
        index=pd.Index(len(system.components) - np.arange(len(law)), name="working"),
    )
    # A stratum too rare to be sampled has no share to show, and few digits for an exact one.
    return table[law > np.where(estimator.surely_fails, 0, NEGLIGIBLE)]
