"""Fishman's table 1, for both estimators."""

import numpy as np
import pandas as pd

import reliacore as rc
from dashboard.experiments.curve import CurveSettings
from dashboard.session.state import kept
from dashboard.ui import text, work
from dashboard.ui.numbers import NO_VALUE, number, probability
from dashboard.ui.results import csv_button
from dashboard.widgets.table import table

_STEPS_EACH_WAY = 15  # For the paper's range, this gives the paper's rows.


def show(given: CurveSettings, estimate: rc.CurveEstimate, exact: pd.DataFrame | None) -> None:
    found = kept("curve table 1", given, lambda: work.compute("table 1", lambda: _bounds(given)))
    what = "variance" if given.criterion == "absolute" else "variance ÷ Q²"
    text.plain(
        f"For each sampling point: the highest {what} that one sample can have anywhere on the "
        "curve, whatever Q is, and the p at which that is reached."
        + "".join(
            f" For {name} it is lowest at {probability(found.sampling_point[bounds.idxmin()])}."
            for name in "ba"
            if 0 < (bounds := found[f"bound_{name}"]).min() < np.inf
        )
    )
    rows = [
        {"Sampling point": probability(row["sampling_point"])}
        | _cells("b", row["bound_b"], row["point_b"])
        | _cells("a", row["bound_a"], row["point_a"])
        for row in found.to_dict("records")
    ]
    table("curve worst cases", "Worst cases", rows)
    text.small(
        "The paper's table 1 is that for b. For its example it says that a's bound picks the same "
        "sampling point, but the substitution that it gives under theorem 3 picks a higher one."
    )
    csv_button("Worst cases", found)


def _cells(name: str, bound: float, point: float) -> dict[str, str]:
    return {
        f"Bound for {name}": number(bound, 4),
        f"{name} reaches it at p": probability(point) if bound else NO_VALUE,
    }


def _bounds(given: CurveSettings) -> pd.DataFrame:
    low, high = given.values[0], given.values[-1]
    step = float(f"{(high - low or 0.2) / 10:.1g}")
    span = (low + step * np.arange(-_STEPS_EACH_WAY, _STEPS_EACH_WAY)).round(14)
    values = np.unique(span[(span > 0) & (span < 1)]).tolist()
    columns = {"sampling_point": values}
    for name in ("b", "a"):
        found = rc.worst_case_bounds(
            given.system,
            given.points,
            map(given.point, values),
            criterion=given.criterion,
            estimator=name,
            as_table=True,
            **given.sets,
        )
        columns[f"bound_{name}"] = found.bound.tolist()
        columns[f"point_{name}"] = [given.value(point) for point in found.point]
    return pd.DataFrame(columns)
