"""The strata of conditional Monte Carlo, for teaching."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

import numpy as np

from reliacore.errors import TooLargeError
from reliacore.exact.compiler import diagram_of
from reliacore.kernels.declare import Array
from reliacore.model.system import System, logic_of
from reliacore.sampling.engine.chunks import Chunks, Seed, checked_samples
from reliacore.sampling.estimators.conditional import NEGLIGIBLE, Conditional

if TYPE_CHECKING:
    import pandas as pd


def strata(
    system: System,
    samples: int = 100_000,
    rng: Seed = None,
    *,
    subset: Iterable[str] | None = None,
    allocation: str | None = None,
) -> "pd.DataFrame":
    """The strata of the "conditional" run with this seed, by S, the number of working components.

    The columns are the stratum's ``probability``, its ``samples``, the ``failures`` among them,
    their ``share``, the stratum's ``contribution`` to the estimate, and the ``exact_share``. In a
    large system rare strata share their samples, and the ``share`` of one that got none is NaN.

    The columns ``within`` and ``between`` add up to E[Var(φ | S)] and Var[E(φ | S)], the two parts
    of Var(φ). They are exact, and like ``exact_share`` NaN for a system that is too large.

    Parameters
    ----------
    subset : collection of names, optional
        S counts only these components.
    allocation : {"proportional"}, optional
        By default a stratum whose outcome is certain gets no samples. "proportional" gives every
        stratum its probability's share, for a variance per sample that tends to E[Var(φ | S)].
        That rule alone would leave rare strata empty and the estimate too low, so every uncertain
        stratum gets two samples first.

    Examples
    --------
    >>> import reliacore as rc
    >>> rc.strata(rc.load_sample("bridge"), 1000, rng=1).exact_share.round(3).tolist()
    [0.0, 0.0, 0.2, 0.8, 1.0, 1.0]
    >>> table = rc.strata(rc.load_sample("bridge"), 1000, rng=1, subset=["1", "2"])
    >>> table[["within", "between"]].sum().round(5).tolist()
    [0.01137, 0.00968]
    """
    import pandas as pd

    estimator = Conditional(system, subset, allocation)
    chunks = Chunks(
        estimator, checked_samples(samples, estimator.fewest_samples), rng, "conditional"
    )
    chunks.finish(None)
    law, sampled, groups = estimator.law, estimator.sampled, estimator.groups
    counts = np.zeros((2, len(law)), np.int64)
    counts[:, np.append(sampled, estimator.idle)] = chunks.tally
    trials, failures = counts[:, sampled]
    share = np.where(counts[0] > 0, counts[1] / np.maximum(counts[0], 1), estimator.surely_fails)
    # Rare strata may share their samples, and each failure then stands for a part of them all.
    contribution = law * share
    contribution[sampled] = (estimator.chances / np.bincount(groups, trials))[groups] * failures
    share[sampled[trials == 0]] = np.nan
    table = pd.DataFrame(
        {"probability": law, "samples": counts[0], "failures": counts[1], "share": share}
        | {"contribution": contribution, **_exact_columns(system, estimator)},
        index=pd.Index(len(estimator.plan.counted) - np.arange(len(law)), name="working"),
    )
    # A stratum too rare to be sampled has no share to show, and few digits for an exact one.
    return table[law > np.where(estimator.surely_fails, 0, NEGLIGIBLE)]


def _exact_columns(system: System, estimator: Conditional) -> dict[str, Array | float]:
    try:
        fails, works = estimator.outcomes_by_stratum(diagram_of(logic_of(system)))
    except TooLargeError:
        return dict.fromkeys(("exact_share", "within", "between"), np.nan)
    law = estimator.law
    with np.errstate(invalid="ignore", divide="ignore"):
        failing, working = np.minimum(fails / law, 1), np.minimum(works / law, 1)
    # The share less Q, in a form that keeps its digits where both are near 1.
    above, below = failing * works.sum(), working * fails.sum()
    offset = np.where(abs(above - below) > 1e-13 * above, above - below, 0.0)
    return {
        "exact_share": np.where(estimator.surely_fails | (failing > 1 - 1e-13), 1.0, failing),
        "within": fails * working,
        "between": law * offset**2,
    }
