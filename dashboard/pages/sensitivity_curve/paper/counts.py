"""The run's counts, and the coefficients of the reliability polynomial that they estimate."""

from contextlib import suppress
from typing import Any

import pandas as pd

import reliacore as rc
from dashboard.experiments.contest import EXACT_NODES
from dashboard.experiments.curve import CurveSettings
from dashboard.session.state import kept
from dashboard.ui import text, work
from dashboard.ui.numbers import count, number, probability, span
from dashboard.ui.results import csv_button
from dashboard.widgets.table import table

NOT_KEPT = (
    "The components have too many different reliabilities to keep counts by, so this run "
    "gives only the listed points."
)
_MOST_ROWS = 200
_EXPLANATIONS = {
    "K_a": "The samples in which the system works (equation 35)",
    "K_b": "The samples in which the system fails (equation 36)",
    "u_L": "The chance that one of the disjoint paths works (equation 34)",
    "u_U": "The chance that none of the disjoint cuts has failed (equation 34)",
    "u_a": "The estimate of u − u_L, from K_a",
    "u_b": "The estimate of u_U − u, from K_b",
    "u, 99%": "These intervals hold in all rows at once",
    "Exact u": "The survival signature",
}


def show(given: CurveSettings, estimate: rc.CurveEstimate, exact: pd.DataFrame | None) -> None:
    if not estimate.keeps_counts:
        text.note(NOT_KEPT)
        return
    counts = work.compute("the coefficients", lambda: estimate.counts)
    seen = (counts.works + counts.fails).loc[lambda samples: samples > 0]
    if seen.empty:
        text.note("Q_min equals Q_max here, so no sample was drawn and there is nothing to count.")
        return
    text.plain(
        "The run keeps only K_a and K_b: how many samples worked and failed, by the number z of "
        "working components. They estimate u, the chance that the system works given z. The "
        "disjoint sets prove that u lies from u_L to u_U."
    )
    shown = counts.loc[seen.nlargest(_MOST_ROWS).sort_index().index]
    truth = None if exact is None else _exact_coefficients(given.system, counts.index)
    titles = _titles(counts.index)
    rows = [
        dict(zip(titles, map(str, z), strict=True))
        | _cells(row)
        | ({} if truth is None else {"Exact u": probability(float(truth[z]), float(1 - truth[z]))})
        for z, row in zip(shown.index, shown.to_dict("records"), strict=True)
    ]
    table("curve counts", "Counts and coefficients", rows, explanations=_EXPLANATIONS)
    text.small(
        f"Of {count(len(counts))} rows, the {count(len(shown))} with "
        f"{'the most samples' if len(seen) > len(shown) else 'samples'} are shown. Where a count "
        "is small, u_a or u_b is very rough: rely on the interval."
    )
    csv_button("Counts", lambda: counts.reset_index(names=titles))


def _titles(index: pd.Index) -> list[str]:
    return (
        ["z"]
        if index.nlevels == 1 and index.names[0] == "(no type)"
        else [f"z of {name}" for name in index.names]
    )


def _cells(row: dict[Any, Any]) -> dict[str, str]:
    return {
        "K_a": count(row["works"]),
        "K_b": count(row["fails"]),
        "u_L": probability(row["u_min"]),
        "u_U": probability(row["u_max"]),
        "u_a": number(row["u_a"], 3),
        "u_b": number(row["u_b"], 3),
        "u, 99%": span(row["low"], row["high"], 3),
    }


def _exact_coefficients(system: rc.System, index: pd.Index) -> pd.Series | None:
    def find() -> pd.Series | None:
        with suppress(rc.TooLargeError), rc.budget(EXACT_NODES):
            return rc.survival_signature(system)
        return None

    found = kept("curve signature", system, lambda: work.compute("the signature", find))
    # It has the same rows only if the run counted by whole types, and by all of them.
    is_alike = found is not None and found.index.names == index.names and found.index.equals(index)
    return found if is_alike else None
