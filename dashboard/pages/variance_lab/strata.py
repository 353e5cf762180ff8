"""The strata of conditional Monte Carlo."""

import math
from contextlib import suppress
from typing import Any, NamedTuple

import pandas as pd
import streamlit as st

import reliacore as rc
from dashboard.drawing.labels import labels_of
from dashboard.experiments.contest import Contest
from dashboard.figures import lab
from dashboard.session.state import kept
from dashboard.ui import controls, text, work
from dashboard.ui.numbers import number, percent, probability, supported_span
from dashboard.ui.results import csv_button, python_lines
from dashboard.widgets.chart import chart
from dashboard.widgets.table import table

_ROWS = 60
_ALLOCATIONS = {
    "uncertain": "Only to uncertain strata",
    "proportional": "In proportion to P(S = s)",
}


class _Study(NamedTuple):
    strata: pd.DataFrame
    estimate: rc.Estimate
    ratio: float | None
    splits: dict[str, tuple[float, float]]  # E[Var] and Var[E], by what S counts.


def show(contest: Contest) -> None:
    system, seed = contest.system, contest.seed
    samples, options = _settings(system)
    strata, estimate, ratio, splits = kept(
        "strata",
        (system, samples, seed, repr(options)),
        lambda: work.compute("the strata", lambda: _study(system, samples, seed, options)),
    )
    subset = options.get("subset")
    text.plain(
        f"S is how many {'of the chosen ' * bool(subset)}components work, and φ is 1 if the "
        "system does. Each value of S is a stratum. "
        + _gain(ratio, is_exact=strata.exact_share.notna().all())
    )
    if splits:
        chart("variance split", lab.variance_split(splits), 75 + 30 * len(splits))
    if "allocation" in options and (words := _left_empty(strata, samples)):
        text.note(words)
    likeliest = strata[strata.probability >= strata.probability.nlargest(_ROWS).min()]
    left, right = st.columns(2)
    with left:
        chart("strata bars", lab.strata_bars(likeliest, samples), 260)
    with right:
        chart("strata shares", lab.strata_shares(likeliest), 260)
    rows = [
        {
            "Working, s": str(row.Index),
            "P(S = s)": probability(row.probability),
            "Samples": f"{row.samples:,}" if row.samples else _why_none(row.share),
            "Share that failed": number(row.share, 4),
            "Exact share": number(row.exact_share, 4),
            "Part of Q": probability(row.contribution),
        }
        for row in likeliest.itertuples()
    ]
    table("strata", "Strata", rows, height=250)
    part = f" Shown: the {len(rows)} likeliest of {len(strata):,} strata." * (
        len(rows) < len(strata)
    )
    text.plain(f"The parts add up to the estimate, {_with_interval(estimate)}.{part}")
    if estimate.warnings:
        text.note(" ".join(estimate.warnings), "info" if estimate.interval_is_sound else "caution")
    record = {"subset": ", ".join(subset or ()), "allocation": options.get("allocation")}
    csv_button("Strata", strata.assign(system=system.name, seed=seed, **record))
    given = "".join(f", {name}={value!r}" for name, value in options.items())
    python_lines(system, [f"print(rc.strata(system, samples={samples:_}, rng={seed}{given}))"])


def _settings(system: rc.System) -> tuple[int, dict[str, Any]]:
    """The number of samples, and the options of ``rc.strata`` that are not at their defaults."""
    with st.container(horizontal=True, vertical_alignment="center"):
        samples = controls.sample_count(
            "strata samples", [10**n for n in range(3, 7)], 10**5, "in all"
        )
        allocation = controls.choice(
            "Allocation", list(_ALLOCATIONS), _ALLOCATIONS.__getitem__, "strata allocation"
        )
        subset = st.multiselect(
            "Components that S counts",
            list(system.components),
            format_func=labels_of(system).__getitem__,
            key="strata subset",
            placeholder="S counts all components. Choose a subset",
            label_visibility="collapsed",
            persist_state="session",
        )
    options: dict[str, Any] = {"subset": subset} if subset else {}
    return samples, options | ({"allocation": allocation} if allocation == "proportional" else {})


def _study(system: rc.System, samples: int, seed: int, options: dict[str, Any]) -> _Study:
    strata = rc.strata(system, samples, seed, **options)
    estimate = rc.estimate(system, "conditional", samples, seed, **options)
    if not sum(_split(strata)) > 0:
        return _Study(strata, estimate, None, {})
    splits = {"The chosen" if "subset" in options else "All components": _split(strata)}
    if "subset" in options:
        with suppress(rc.TooLargeError):  # It is only there to compare with.
            if sum(of_all := _split(rc.strata(system, samples, seed))) > 0:
                splits["All components"] = of_all
    ratio = rc.exact_variance(system, "conditional", **options).ratio
    return _Study(strata, estimate, ratio, splits)


def _split(strata: pd.DataFrame) -> tuple[float, float]:
    return float(strata.within.sum(skipna=False)), float(strata.between.sum(skipna=False))


def _gain(ratio: float | None, *, is_exact: bool) -> str:
    if not is_exact:
        return "This system is too large for an exact split of the variance."
    if ratio is None:
        return "The system's state is certain, so there is no variance to split."
    if math.isinf(ratio):
        return "Here S decides the system, so no variance is left."
    return f"A long run has the variance ratio {number(ratio, 3)}."


def _left_empty(strata: pd.DataFrame, samples: int) -> str:
    """What the textbook's rule would do if it were followed to the letter."""
    was_spared = (strata.samples >= 2) | strata.share.isna()
    empty = strata[(samples * strata.probability < 0.5) & was_spared]
    if empty.empty:
        return ""
    parts = strata.probability * strata.exact_share
    lost = parts[empty.index].sum(skipna=False)
    effect = f"would miss {percent(lost / parts.sum())} of Q" if lost > 0 else "might be too low"
    which = "1 rare stratum" if len(empty) == 1 else f"{len(empty):,} rare strata"
    return (
        f"Strict proportion would leave {which} empty, and the estimate {effect}. "
        "So a few samples are set aside for rare strata."
    )


def _with_interval(estimate: rc.Estimate) -> str:
    value = probability(estimate.unreliability)
    if not estimate.standard_error:
        return f"{value}, which is exact"
    interval = supported_span(*estimate.interval, estimate.standard_error)
    return f"{value}. Its 95% interval is {'⚠ ' * (not estimate.interval_is_sound)}{interval}"


def _why_none(share: float) -> str:
    return "none: shared with its neighbours" if math.isnan(share) else "none: certain"
