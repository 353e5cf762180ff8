"""What each estimator's variance truly is. This alone in the package uses the exact diagram."""

import math
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from reliacore.errors import InvalidSystemError, TooLargeError, shown
from reliacore.exact.by_count import failure_by_count
from reliacore.exact.compiler import diagram_of
from reliacore.exact.diagram import FIRST, Diagram
from reliacore.exact.minimal_sets import minimal_cuts, minimal_paths
from reliacore.exact.probability import outcomes
from reliacore.kernel import Array
from reliacore.model.component import as_number
from reliacore.model.system import System, logic_of, probabilities_of
from reliacore.sampling.engine.chunks import checked_samples
from reliacore.sampling.engine.run import estimator_for
from reliacore.sampling.estimators.conditional import Conditional
from reliacore.sampling.estimators.fishman import Fishman
from reliacore.sampling.estimators.rvr import Rvr
from reliacore.sampling.estimators.walks.variance import rvr_variance
from reliacore.sampling.insight import disjoint_sets, walk
from reliacore.sampling.structure.disjoint import disjoint_sets_of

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
        samples = checked_samples(samples, fewest=1)
        if self.variance is None or not self.unreliability:
            return math.nan
        return math.sqrt(self.variance / samples) / self.unreliability

    def samples_needed(self, relative_error: float) -> float:
        if not as_number(relative_error) > 0:
            raise InvalidSystemError(
                f"relative_error must be a number above 0, not {shown(relative_error)}."
            )
        ratio = self.relative_error(1) / relative_error
        return max(ratio * ratio, 1.0)  # A power would raise where this overflows.


def exact_variance(system: System, method: str, *, cut_rule: str | None = None) -> ExactVariance:
    """The true variance of one of ``estimate``'s methods, for a system with an exact answer.

    Examples
    --------
    >>> import reliacore as rc
    >>> round(rc.exact_variance(rc.load_sample("dodecahedron"), "fishman").ratio, 1)
    49.7
    """
    logic, (p, q) = logic_of(system), probabilities_of(system)
    diagram = diagram_of(logic)
    h, unreliability = outcomes(diagram, p, q).tolist()
    estimator, crude = estimator_for(system, method, cut_rule), h * unreliability
    variance: float | None = crude
    bound = None
    if isinstance(estimator, Fishman):
        bounds = disjoint_sets_of(logic).bounds(p, q)
        above, below = bounds.distances(h, unreliability)
        is_lost = min(above, below) < 1e3 * _ROUNDING * min(h, unreliability)
        variance = float(above * below)
        if is_lost or not estimator.gap:
            variance = None if estimator.gap and not _has_a_tight_bound(system) else 0.0
    elif isinstance(estimator, Conditional):
        variance = None
        with suppress(TooLargeError):
            # Each outcome has its own sum, since 1 - a share near 1 has no digits left.
            fails, works = (
                _by_failures(each, p, q)[estimator.sampled] for each in (diagram, _negated(diagram))
            )
            variance = float(np.sum(fails * works / estimator.shares))
    elif isinstance(estimator, Rvr):
        variance = rvr_variance(estimator.flat, estimator.rules)
        if variance is not None and math.sqrt(variance) < _ROUNDING * min(h, unreliability):
            variance = 0.0
        if not estimator.is_guided:
            rest = unreliability - next(walk(estimator, list(system.components), 0)).total
            bound = unreliability / rest if rest > _ROUNDING * unreliability else None
    ratio = None if variance is None or not crude else crude / variance if variance else math.inf
    return ExactVariance(unreliability, variance, ratio, bound)


def exact_failure_shares(system: System, law: Array) -> Array:
    """P(the system fails | f components have failed), given the law of f."""
    joint = _by_failures(diagram_of(logic_of(system)), *probabilities_of(system))
    with np.errstate(invalid="ignore", divide="ignore"):
        shares = np.minimum(joint[: len(law)] / law, 1)
    return np.where(shares > 1 - _ROUNDING, 1.0, shares)


def _by_failures(diagram: Diagram, p: Array, q: Array) -> Array:
    """Entry f: P(the diagram fails and f components have failed)."""
    return failure_by_count(diagram, p, q)[::-1]


def _negated(diagram: Diagram) -> Diagram:
    root = diagram.root ^ (diagram.root < FIRST)
    return replace(diagram, children=diagram.children ^ (diagram.children < FIRST), root=root)


def _has_a_tight_bound(system: System) -> bool:
    """The disjoint paths, or cuts, are all that there are: every sample has the same outcome."""
    with suppress(TooLargeError):
        for minimal, chosen in zip(
            (minimal_paths, minimal_cuts), disjoint_sets(system), strict=True
        ):
            every = minimal(system)
            if every.count == len(chosen) and set(every) == set(map(frozenset, chosen)):
                return True
    return False
