"""The strata of conditional Monte Carlo."""

import math

import streamlit as st

import reliacore as rc
from dashboard.experiments.contest import Contest
from dashboard.figures import lab
from dashboard.session.state import kept
from dashboard.ui import controls, text, work
from dashboard.ui.numbers import number, probability
from dashboard.ui.results import csv_button, python_lines
from dashboard.widgets.chart import chart
from dashboard.widgets.table import table

_ROWS = 60


def show(contest: Contest) -> None:
    system, seed = contest.system, contest.seed
    with st.container(horizontal=True, vertical_alignment="center"):
        samples = controls.sample_count(
            "strata samples", [10**n for n in range(3, 7)], 10**5, "in all"
        )
        text.plain("Conditional Monte Carlo samples each stratum, S = s working components, apart.")
    strata = kept(
        "strata",
        (system, samples, seed),
        lambda: work.compute("the strata", lambda: rc.strata(system, samples, seed)),
    )
    likeliest = strata[strata.probability >= strata.probability.nlargest(_ROWS).min()]
    left, right = st.columns(2)
    with left:
        chart("strata bars", lab.strata_bars(likeliest), 280)
    with right:
        chart("strata shares", lab.strata_shares(likeliest), 280)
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
    text.plain(f"The parts add up to the estimate, {probability(strata.contribution.sum())}.{part}")
    csv_button("Strata", strata.assign(system=system.name, seed=seed))
    python_lines(system, [f"print(rc.strata(system, samples={samples:_}, rng={seed}))"])


def _why_none(share: float) -> str:
    return "none: shared with its neighbours" if math.isnan(share) else "none: certain"
