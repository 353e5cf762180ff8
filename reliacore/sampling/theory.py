"""What each estimator's variance truly is. This alone in the package uses the exact diagram."""

import math
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from reliacore.errors import TooLargeError
from reliacore.exact.by_count import failure_by_count
from reliacore.exact.compiler import diagram_of
from reliacore.exact.probability import outcomes
from reliacore.kernel import Array
from reliacore.model.system import System, logic_of, probabilities_of
from reliacore.sampling.conditional import Conditional
from reliacore.sampling.disjoint import disjoint_sets_of
from reliacore.sampling.fishman import Fishman
from reliacore.sampling.insight import rvr_steps
from reliacore.sampling.run import estimator_for
from reliacore.sampling.rvr import Rvr
from reliacore.sampling.rvr_variance import rvr_variance

_ROUNDING = 1e-13


@dataclass(frozen=True)
class ExactVariance:
    """The result of ``exact_variance``.

    Attributes
    ----------
    unreliability : float
    variance : float or None
        Of one sample. None where it is out of reach, or would be lost in rounding.
    ratio : float or None
        Crude's variance over it: infinite for a method that is exact here, None where Q is 0 or 1.
    ratio_bound : float or None
        For "rvr", the least that the ratio can be: Q / (Q - the first cut's probability).
    """

    unreliability: float
    variance: float | None
    ratio: float | None
    ratio_bound: float | None

    def relative_error(self, samples: int) -> float:
        """The standard error over Q; NaN where it is not known."""
        if self.variance is None or not self.unreliability:
            return math.nan
        return math.sqrt(self.variance / samples) / self.unreliability

    def samples_needed(self, relative_error: float) -> float:
        return max((self.relative_error(1) / relative_error) ** 2, 1.0)


def exact_variance(system: System, method: str, *, cut_rule: str | None = None) -> ExactVariance:
    """The true variance of one of ``estimate``'s methods, for a system with an exact answer.

    Examples
    --------
    >>> import reliacore as rc
    >>> round(rc.exact_variance(rc.load_sample("dodecahedron"), "fishman").ratio, 1)
    49.7
    """
    logic, (p, q) = logic_of(system), probabilities_of(system)
    h, unreliability = outcomes(diagram_of(logic), p, q).tolist()
    estimator, crude = estimator_for(system, method, cut_rule), h * unreliability
    variance: float | None = crude
    bound = None
    if isinstance(estimator, Fishman):
        bounds = disjoint_sets_of(logic).bounds(p, q)
        above, below = bounds.distances(h, unreliability)
        is_lost = min(above, below) < 1e3 * _ROUNDING * min(h, unreliability)
        variance = 0.0 if not estimator.gap else None if is_lost else float(above * below)
    elif isinstance(estimator, Conditional):
        variance = None
        with suppress(TooLargeError):
            shares = exact_failure_shares(system, estimator.law)[estimator.sampled]
            chances = estimator.law[estimator.sampled]
            variance = float(np.sum(chances**2 * shares * (1 - shares) / estimator.shares))
    elif isinstance(estimator, Rvr):
        variance = rvr_variance(estimator.flat, estimator.rules)
        rest = unreliability - rvr_steps(system, 0, cut_rule=cut_rule)[0].total
        if not estimator.is_guided and rest > _ROUNDING * unreliability:
            bound = unreliability / rest
    if variance is not None and math.sqrt(variance) < _ROUNDING * min(h, unreliability):
        variance = 0.0
    ratio = None if variance is None or not crude else crude / variance if variance else math.inf
    return ExactVariance(unreliability, variance, ratio, bound)


def exact_failure_shares(system: System, law: Array) -> Array:
    """P(the system fails | f components have failed), given the law of f."""
    joint = failure_by_count(diagram_of(logic_of(system)), *probabilities_of(system))
    with np.errstate(invalid="ignore", divide="ignore"):
        shares = np.minimum(joint[::-1][: len(law)] / law, 1)
    return np.where(shares > 1 - _ROUNDING, 1.0, shares)
