"""How much the run gains over crude Monte Carlo: at each point, in all, and in time."""

from contextlib import suppress

import numpy as np
import pandas as pd

import reliacore as rc
from dashboard.experiments.curve import CurveSettings
from dashboard.session.state import kept
from dashboard.ui import text, work
from dashboard.ui.numbers import NO_VALUE, number, probability, times
from dashboard.widgets.table import table

_TIMED_POINTS, _TIMED_SECONDS, _TIMED_SAMPLES = 5, 0.1, (2**12, 2**22)
_EXPLANATIONS = {
    "Guaranteed (eq. 8)": "The least that a run at this p gains, from Q_min and Q_max alone",
    "A run at this p": "Crude's variance over that of Fishman's method, if it sampled at this p",
    "This run, λ (eq. 21)": "Crude's variance over that of the better of a and b",
}


def show(given: CurveSettings, estimate: rc.CurveEstimate, exact: pd.DataFrame | None) -> None:
    if (total := estimate.total_ratio) is None:
        text.note("The samples show no spread at any point, so there is no gain to measure.")
    else:
        _totals(given, estimate, total, exact)
    rows = [
        {
            "p": probability(p),
            "Guaranteed (eq. 8)": number(row["ratio_bound"], 3),
            "A run at this p": _marked(row["ratio_point"], row["doubtful"]),
            "This run, λ (eq. 21)": _marked(row["ratio_best"], row["doubtful"]),
            **({} if exact is None else {"Exact λ": number(exact.ratio_best[at], 3)}),
        }
        for at, (p, row) in enumerate(
            zip(given.values, estimate.table.to_dict("records"), strict=True)
        )
    ]
    table("curve gains", "Variance ratios", rows, explanations=_EXPLANATIONS, height=260)
    text.small(
        "Each number is a variance ratio: how many crude samples one sample is worth. The paper "
        "writes q for our p, and p for the sampling point."
    )


def _marked(ratio: float, is_doubtful: bool) -> str:
    return NO_VALUE if np.isnan(ratio) else "✕ " * is_doubtful + number(ratio, 3)


def _about(factor: float) -> str:
    words = times(factor)
    return f"about {words}" if words[0].isdigit() else words


def _totals(
    given: CurveSettings, estimate: rc.CurveEstimate, total: float, exact: pd.DataFrame | None
) -> None:
    true = ""
    if exact is not None and exact.ratio_best.isna().equals(estimate.table.ratio_best.isna()):
        true = f" (exact: {times(exact.ratio_best.sum())})"  # Both sums are over the same points.
    sentences = [
        f"Equation 22: at each p, one sample is worth λ crude ones. Summed over the points, it is "
        f"worth {_about(total)}{true}."
    ]
    if (limit := _ratio_where_sampled(given, estimate)) > 0:
        sentences.append(
            "Equation 23: as more components vary, that sum falls to λ at the sampling point "
            f"alone, here {_about(limit)}."
        )
    efficiency = kept(
        "curve efficiency",
        estimate,
        lambda: work.compute("crude's speed", lambda: _efficiency(given, estimate)),
    )
    if efficiency:
        sentences.append(
            f"Equations 24 and 25: crude runs as accurate would take {_about(efficiency)} "
            "times as long. That is timed on this machine, without set-up."
        )
    text.points("Against a crude run at each point", sentences)
    if not estimate.ratio_is_sound:
        text.note("These figures rest in part on ratios marked ✕, and may be far off.", "caution")


def _ratio_where_sampled(given: CurveSettings, estimate: rc.CurveEstimate) -> float:
    if (value := given.value(estimate.sampling_point)) in given.values:
        return float(estimate.table.ratio_best[given.values.index(value)])
    with suppress(rc.ReliacoreError):  # The run may have kept only its listed points.
        return float(estimate.at([estimate.sampling_point]).ratio_best[0])
    return np.nan


def _efficiency(given: CurveSettings, estimate: rc.CurveEstimate) -> float | None:
    """Crude's speed changes slowly with p, so each point takes that of the nearest one timed."""
    points = given.points
    timed = np.unique(np.linspace(0, len(points) - 1, _TIMED_POINTS).round().astype(int))
    samples = int(np.clip(_TIMED_SECONDS * estimate.samples / estimate.seconds, *_TIMED_SAMPLES))
    runs = [
        rc.estimate(given.system.with_probabilities(p=points[at]), "crude", samples, given.seed)
        for at in timed
    ]
    return estimate.efficiency(runs[np.abs(timed - at).argmin()] for at in range(len(points)))
