"""What common causes do: to h, to the correlations and to the bounds."""

from dataclasses import dataclass
from itertools import pairwise
from typing import TYPE_CHECKING, Any

import numpy as np

from reliacore.errors import InvalidSystemError
from reliacore.exact.compiler import diagram_of
from reliacore.exact.probability import H, Q, outcomes
from reliacore.kernels.declare import Array
from reliacore.logarithms import log_of
from reliacore.measures.bounds import bounds_table
from reliacore.measures.marginals import marginals, without_causes
from reliacore.model.common_p import common_p_rows
from reliacore.model.component import Component
from reliacore.model.names import UniqueNames
from reliacore.model.numbers import checked_probability, complement
from reliacore.model.system import System, checked_system, logic_of, needs_of, probabilities_of

if TYPE_CHECKING:
    import pandas as pd

MAX_CORRELATED = 60
_NEAR_ENDS = 10.0 ** -np.arange(2.5, 6.1, 0.5)
_POINTS = np.unique([*np.linspace(0, 1, 101).round(2), *_NEAR_ENDS, *(1 - _NEAR_ENDS)])


@dataclass(frozen=True, eq=False)
class Dependence:
    """The result of ``dependence``.

    Attributes
    ----------
    true, independent : (h, Q)
        As the system is, and as if its components had the same reliabilities but no common cause.
    curve : DataFrame
        The ``true`` and the ``independent`` h, against the own reliability r of every component
        that is not a cause.
    crossings : tuple of float
        Each r between 0 and 1 at which the two curves cross.
    correlations : DataFrame
        Between the states of the components that some cause fails; the first 60 of them. NaN for
        one that surely works or has surely failed.
    """

    true: tuple[float, float]
    independent: tuple[float, float]
    curve: "pd.DataFrame"
    crossings: tuple[float, ...]
    correlations: "pd.DataFrame"


def dependence(system: System) -> Dependence:
    """Compare the true h with the h that ignores the common causes' dependence.

    Examples
    --------
    >>> import reliacore as rc
    >>> round(rc.dependence(rc.load_sample("common_cause")).crossings[0], 9) == round(6 / 7, 9)
    True
    """
    import pandas as pd
    from scipy.optimize import brentq

    diagrams = diagram_of(logic_of(system)), diagram_of(logic_of(without_causes(system)))

    def both(p: Array, q: Array) -> tuple[Array, Array]:
        return outcomes(diagrams[0], p, q), outcomes(diagrams[1], *marginals(system, p, q))

    def gaps(points: Any) -> Array:
        """True minus independent, as a share of the smaller of h and Q."""
        true, other = both(*common_p_rows(system, points, keep_causes=True)[1:])
        gap = np.where(true[:, H] < 0.5, true[:, H] - other[:, H], other[:, Q] - true[:, Q])
        return gap / np.maximum(true.min(axis=1), 1e-300)

    signs = [
        (r, gap > 0) for r, gap in zip(_POINTS, gaps(_POINTS), strict=True) if abs(gap) > 1e-10
    ]
    crossings = tuple(
        brentq(lambda r: gaps([r])[0], left, right, xtol=1e-14)
        for (left, before), (right, after) in pairwise(signs)
        if before != after
    )
    true, other = both(*common_p_rows(system, _POINTS, keep_causes=True)[1:])
    curve = pd.DataFrame(
        {"true": true[:, H], "independent": other[:, H]}, pd.Index(_POINTS, name="r")
    )
    p, q = probabilities_of(system)
    now = [tuple(each[0].tolist()) for each in both(p[None], q[None])]
    return Dependence(now[0], now[1], curve, crossings, _correlations(system, p, q))


def _correlations(system: System, p: Array, q: Array) -> "pd.DataFrame":
    import pandas as pd

    needs = {name: set(each) for name, each in needs_of(system).items()}
    names = [name for name, each in needs.items() if len(each) > 1][:MAX_CORRELATED]
    logs = log_of(p, q)
    total = np.array([logs[list(needs[name])].sum() for name in names])
    # With S = P(all that both need works), E[XY] = E[X] E[Y] / S. In logarithms nothing overflows.
    shared = np.array([[logs[list(needs[a] & needs[b])].sum() for b in names] for a in names])
    shared, spread = shared.reshape(len(names), len(names)), np.sqrt(0.0 - np.expm1(total))
    with np.errstate(all="ignore"):
        values = np.exp((total[:, None] + total) / 2 - shared) * (0.0 - np.expm1(shared))
        values /= np.outer(spread, spread)
    is_constant = np.isinf(total) | (total == 0)
    values[is_constant[:, None] | is_constant] = np.nan
    return pd.DataFrame(values, pd.Index(names, name="component"), names)


def alpha_model(system: System, p: Any, alpha: Any) -> "pd.DataFrame":
    """From independence, at ``alpha`` = 0, to complete dependence, at 1.

    Every component works with probability p: a shock that hits them all spares them with
    p**alpha, and each survives on its own with p**(1 - alpha). The system's own probabilities and
    causes are set aside. ``p`` and ``alpha`` are numbers or sequences. The result has a row for
    each pair, with the columns of ``bounds_curve`` and the ``correlation`` of two components.

    Examples
    --------
    >>> import reliacore as rc
    >>> vote = rc.load_sample("two_out_of_three")
    >>> rc.alpha_model(vote, 0.9, [0, 1]).reliability.round(3).tolist()
    [0.972, 0.9]
    """
    p, alpha = (
        [checked_probability(each, name) for each in np.atleast_1d(np.array(values, object))]
        for name, values in (("p", p), ("alpha", alpha))
    )
    if len(p) != len(alpha) and 1 not in (len(p), len(alpha)):
        raise InvalidSystemError(
            f"p has {len(p)} values and alpha {len(alpha)}. Give as many of each, or one of either."
        )
    p, alpha = np.broadcast_arrays(p, alpha)
    shock = UniqueNames(checked_system(system).components).fresh("shock")
    shocked = system.replace(
        components=[*system.components.values(), Component(shock, p=1)],
        common_causes={shock: list(system.components)},
    )
    q = np.array([complement(each) for each in p])
    powers = np.column_stack([*[1 - alpha] * len(system.components), alpha])
    with np.errstate(invalid="ignore"):
        logs = np.where(powers > 0, powers * log_of(p, q)[:, None], 0)
        correlation = (0.0 - np.expm1(logs[:, -1])) * p ** (1 - alpha) / q
    correlation[p == 0] = np.nan
    table = bounds_table(shocked, np.exp(logs), 0.0 - np.expm1(logs))
    return table.assign(p=p, alpha=alpha, correlation=correlation).set_index(["p", "alpha"])
