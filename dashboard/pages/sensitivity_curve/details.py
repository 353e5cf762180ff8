"""After a run: any new point from the kept counts, the table, and how to repeat it."""

import pandas as pd
import streamlit as st

import reliacore as rc
from dashboard.experiments.curve import CurveSettings, Point
from dashboard.pages.sensitivity_curve import paper
from dashboard.pages.sensitivity_curve.paper.counts import NOT_KEPT
from dashboard.pages.sensitivity_curve.settings import is_simultaneous
from dashboard.ui import guard, text
from dashboard.ui.numbers import number, probability
from dashboard.ui.parts import fragment
from dashboard.ui.results import csv_button, python_lines
from dashboard.widgets.table import table

_MOST_TYPE_SLIDERS = 6
_EXPLANATIONS = {
    "Best mix": "Slightly biased, since Θ is estimated from the same run",
    "Θ": "The share of estimator a in the best mix",
}


def show(given: CurveSettings, estimate: rc.CurveEstimate, exact: pd.DataFrame | None) -> None:
    if estimate.keeps_counts:
        _read_off(given, estimate)
    else:
        text.note(NOT_KEPT)
    prefix = "simultaneous_" * is_simultaneous()
    rows = [
        {
            "p": probability(p),
            "Estimate of Q": probability(row["unreliability"]),
            "99% interval": " to ".join(probability(row[prefix + end]) for end in ("low", "high")),
            **({} if exact is None else {"Exact Q": probability(exact.unreliability[at])}),
            **{
                title: number(row[key], 4)
                for title, key in (("a", "a"), ("b", "b"), ("Best mix", "mix"))
            },
            "Θ": number(row["theta"], 2),
        }
        for at, (p, row) in enumerate(
            zip(given.values, estimate.table.to_dict("records"), strict=True)
        )
    ]
    with st.expander("The table"):
        table("curve table", "Curve", rows, explanations=_EXPLANATIONS)
    paper.show(given, estimate, exact)
    record = {
        "system": given.system.name,
        "varied": given.varied_type or "all",
        "sampling_point": given.value(estimate.sampling_point),
        "samples": estimate.samples,
        "seed": estimate.seed,
        "confidence": 0.99,
        **given.sets,
    }
    csv_button("Curve", estimate.table.assign(point=given.values, **record))
    own = "".join(f", {kind}={sets!r}" for kind, sets in given.sets.items())
    python_lines(
        given.system,
        [
            f"points = {given.points}",
            f"curve = rc.estimate_curve(system, points, {estimate.sampling_point}, "
            f"samples={estimate.samples:_}, rng={estimate.seed}{own})",
            "print(curve.table)",
        ],
    )


@fragment()
def _read_off(given: CurveSettings, estimate: rc.CurveEstimate) -> None:
    sliders, answer = st.columns(2, vertical_alignment="center")
    with sliders:
        low, high, places = given.surroundings()
        middle = round((given.values[0] + given.values[-1]) / 2, places)
        label, step = "Read off any p, with no new sample", 10.0**-places
        point = given.point(st.slider(label, low, high, middle, step, "%.12g"))
        if not isinstance(point, float):
            point = {**_other_types(given), **point}
    with answer, guard.section(offer_way_out=False):
        _answer(estimate, point)


def _other_types(given: CurveSettings) -> dict[str, float]:
    """A slider for each other type whose components have one uncertain reliability."""
    by_type: dict[str, list[rc.Component]] = {}
    for each in given.system.components.values():
        if each.type and each.type != given.varied_type:
            by_type.setdefault(each.type, []).append(each)
    uniform = [of for of in by_type.values() if len({c.p for c in of}) == 1 and 0 < of[0].p < 1]
    chosen: dict[str, float] = {}
    for number_of_type, members in enumerate(uniform[:_MOST_TYPE_SLIDERS], start=1):
        name, slider = st.columns([1, 3], vertical_alignment="center")
        with name:
            text.plain(str(members[0].type))
        label, now = f"Reliability of further type {number_of_type}", members[0].p
        p = slider.slider(label, 0.0, 1.0, now, 0.001, "%g", label_visibility="collapsed")
        chosen |= {each.name: p for each in members if p != now}
    return chosen


def _answer(estimate: rc.CurveEstimate, point: Point) -> None:
    row = estimate.at([point]).iloc[0]
    words = (
        f"There, Q ≈ {probability(row.unreliability)}; with 99% confidence it lies from "
        f"{probability(row.low)} to {probability(row.high)}."
    )
    if row.doubtful:
        words += " Few samples carry the weight there, so rely on the interval, which still holds."
    text.note(words, "info" if row.doubtful else "good")
