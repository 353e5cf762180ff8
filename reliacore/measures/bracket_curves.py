"""Proved bounds along a curve: over a common p, or over time.

A bracket holds for any probabilities, but is tight only near its own and at more reliable ones. So
a few are made along the curve, each where those before it begin to part.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from reliacore.budget import report_progress
from reliacore.exact.sweep.partial_diagram import NOTHING_KNOWN, Bounds
from reliacore.exact.sweep.plans import Planner
from reliacore.kernels.declare import Array
from reliacore.measures.bracket import proved
from reliacore.measures.lifetimes import Laws
from reliacore.model.common_p import common_p_rows
from reliacore.model.logic import Logic
from reliacore.model.system import System, logic_of
from reliacore.sampling.curve.points import Point, checked_points

if TYPE_CHECKING:
    import pandas as pd

_NODES = 1_500_000  # Of each bracket along a curve.
_SCOUT_NODES = 100_000
_TIMES = 64


def bracket_curve(
    system: System, points: Iterable[Point], *, keep_causes: bool = False
) -> "pd.DataFrame":
    """A row for each point, with ``low`` and ``high`` on Q, and ``h_low`` and ``h_high``.

    A point is a common p, or a mapping as in ``with_probabilities(p=...)``. With ``keep_causes``,
    common causes keep their own p, and all points must be numbers.

    Examples
    --------
    >>> import reliacore as rc
    >>> rc.bracket_curve(rc.load_sample("bridge"), [0.5, 0.9]).h_low.round(6).tolist()
    [0.5, 0.97848]
    """
    import pandas as pd

    if keep_causes:
        _, p, q = common_p_rows(system, points, keep_causes=True)  # type: ignore[arg-type]
    else:
        checked = checked_points(system, points)
        p, q = checked.p, checked.q
    return pd.DataFrame(_along(logic_of(system), p, q, _NODES), columns=Bounds._fields[:4])


@dataclass(frozen=True, eq=False)
class SurvivalBracket:
    """The result of ``bracket_survival``.

    Attributes
    ----------
    survival : DataFrame
        By time, the ``low`` and the ``high`` bound on the probability that the system still works.
    mttf : (low, high)
    """

    survival: "pd.DataFrame"
    mttf: tuple[float, float]


def bracket_survival(system: System) -> SurvivalBracket:
    """Proved bounds on the survival curve and on the mean time to failure, for any size.

    Examples
    --------
    >>> import reliacore as rc
    >>> system = rc.with_exponential_lifetimes(rc.load_sample("bridge"))
    >>> low, high = rc.bracket_survival(system).mttf
    >>> low < rc.mttf(system) < high < 1.1 * low
    True
    """
    import pandas as pd

    laws, logic = Laws(system), logic_of(system)
    laws.check_that_it_ends(must_work=True)

    def survival(log_times: Array, nodes: int) -> Array:
        rows = [np.concatenate(each) for each in zip(*laws.batches(log_times), strict=True)]
        return _along(logic, rows[0], rows[1], nodes)[:, 2:]

    scouted = np.interp(
        np.linspace(0, len(laws.edges) - 1, _TIMES), range(len(laws.edges)), laws.edges
    )
    rough = survival(scouted, _SCOUT_NODES)
    last = scouted[np.argmax(rough[:, 1] < 2e-3)]
    if rough[:, 0].max() > 0.5:  # A loose upper bound must not stretch the axis without end.
        last = min(last, scouted[np.argmax(rough[:, 0] < 2e-3)] + 1)
    fine = last + np.log(np.linspace(1 / _TIMES, 1, _TIMES))
    log_times = np.append(scouted, fine)
    order = np.argsort(log_times)
    ends = np.concatenate([rough, survival(fine, _NODES)])[order]
    # Survival never rises, so each bound also holds to one side of its own time.
    low = np.maximum.accumulate(ends[::-1, 0])[::-1]
    high = np.minimum.accumulate(ends[:, 1])
    times = np.exp(np.clip(log_times[order], -690, 690))
    steps = np.diff(times, prepend=0)
    mttf = float(steps @ low), float(steps @ np.append(1, high[:-1]))
    shown = (log_times[order] <= last) & (high > 0) & (log_times[order] > last - 8)
    curve = pd.DataFrame({"low": low, "high": high}, pd.Index(times, name="time"))[shown]
    return SurvivalBracket(curve[~curve.index.duplicated()], mttf)


def _along(logic: Logic, p: Array, q: Array, nodes: int) -> Array:
    """For each row: the bounds on Q, then those on h."""
    bounds = [NOTHING_KNOWN] * len(p)
    if not len(p):
        return np.empty((0, 4))
    width = 1 + nodes // (1 + Planner(logic, p[0], q[0]).size)
    by_risk = np.argsort(q.sum(axis=1), kind="stable").tolist()
    anchor = min(by_risk, key=lambda row: abs(q[row].mean() - 0.03)) if p.size else 0
    for looseness in (0.05, 0.5, 0):
        proof = proved(logic, p[anchor], q[anchor], width)[0]
        for row in by_risk:
            report_progress(row / len(p))
            if not _is_tight(bounds[row], 1e-6):
                bounds[row] = bounds[row].within(proof.bounds(p[row], q[row]))
        loose = [row for row in by_risk if not _is_tight(bounds[row], looseness or 1)]
        if not looseness or not loose or loose[0] == anchor:
            break
        anchor = loose[0]
    return np.array([each[:4] for each in bounds])


def _is_tight(bounds: Bounds, share: float) -> bool:
    return bounds.is_exact or bounds.high - bounds.low <= share * bounds.high
