"""What each estimator's variance truly is, in a system that has an exact answer."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

from reliacore.arguments import checked_positive
from reliacore.exact.compiler import diagram_of
from reliacore.exact.probability import outcomes
from reliacore.model.system import System, logic_of, probabilities_of
from reliacore.sampling.engine.chunks import checked_samples
from reliacore.sampling.engine.estimator import Truth
from reliacore.sampling.estimators import checked_choices, checked_method, estimator_for
from reliacore.sampling.structure.chosen import Family


@dataclass(frozen=True)
class ExactVariance:
    """The result of ``exact_variance``.

    Attributes
    ----------
    unreliability : float
    variance : float or None
        Of one sample. None where it is out of reach, would be lost in rounding, or depends on the
        number of samples, as that of "frontier" does.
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
        ratio = self.relative_error(1) / checked_positive(relative_error, "relative_error")
        return max(ratio * ratio, 1.0)  # A power would raise where this overflows.


def exact_variance(
    system: System,
    method: str,
    *,
    cut_rule: str | None = None,
    paths: Family | None = None,
    cuts: Family | None = None,
    subset: Iterable[str] | None = None,
    allocation: str | None = None,
    steps: int | None = None,
) -> ExactVariance:
    """The true variance of one of ``estimate``'s methods, for a system with an exact answer.

    The options are those of ``estimate``: ``cut_rule`` and ``steps`` for "rvr", ``paths`` and
    ``cuts`` for "fishman", and ``subset`` and ``allocation`` for "conditional".

    Examples
    --------
    >>> import reliacore as rc
    >>> round(rc.exact_variance(rc.load_sample("dodecahedron"), "fishman").ratio, 1)
    49.7
    """
    choices = checked_choices(
        checked_method(method),
        paths=paths,
        cuts=cuts,
        subset=subset,
        allocation=allocation,
        steps=steps,
    )
    diagram = diagram_of(logic_of(system))
    truth = Truth(system, diagram, *outcomes(diagram, *probabilities_of(system)).tolist())
    estimator = estimator_for(system, method, cut_rule=cut_rule, **choices)
    variance, crude = estimator.true_variance(truth), truth.h * truth.q
    ratio = None if variance is None or not crude else crude / variance if variance else math.inf
    return ExactVariance(truth.q, variance, ratio, estimator.least_ratio(truth))
