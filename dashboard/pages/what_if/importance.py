"""One importance measure, on the drawing and as bars."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import streamlit as st

import reliacore as rc
from dashboard import answers
from dashboard.answers.answer import Answer
from dashboard.answers.values import Measure
from dashboard.drawing.labels import labels_of
from dashboard.figures import importance as figures
from dashboard.session.state import kept, workspace
from dashboard.ui import text, work
from dashboard.ui.numbers import number
from dashboard.widgets.chart import chart
from dashboard.widgets.diagram import MOST_SENT, Legend, Mark, diagram

# With more components, those under a share of the largest value are left grey.
_ALL_COLOURED, _FAINT = 45, 0.01
_KINDS = {"exact": "", "bounded": " (proved lower bound)", "estimated": " (estimated)"}


class _Words(NamedTuple):
    name: str
    meaning: str


MEASURES = {
    "birnbaum": _Words("Birnbaum", "the chance that the component decides the system's state"),
    "structural": _Words("Structural", "the share of states in which it decides"),
    "improvement": _Words("Improvement potential", "the gain in h if it were perfect"),
    "criticality": _Words("Criticality", "the share of Q that would go if it were perfect"),
    "raw": _Words("Risk achievement worth", "the factor by which Q grows if it fails"),
    "rrw": _Words("Risk reduction worth", "the factor by which Q falls if it were perfect"),
    "fussell_vesely": _Words("Fussell–Vesely", "the share of failures with it in a failed cut"),
}


@dataclass(frozen=True)
class Shown:
    key: str
    measure: Measure

    def marks_of(self, names: list[str], noted: int | None = None) -> dict[str, Mark]:
        """Only so many of the first get their value in words."""
        sizes = self.measure.size
        shares = figures.shares(sizes, self.floor)[sizes.index.get_indexer(names)].round(3).tolist()
        marks: dict[str, Mark] = {
            name: {"colour": colour, "weight": share}
            for name, share, colour in zip(names, shares, figures.colours_of(shares), strict=True)
        }
        for rank, note in enumerate(self.measure.texts(names[:noted], 3)):
            marks[names[rank]] |= {"note": note, "rank": rank}
        return marks

    @property
    def floor(self) -> float:
        """The value of a component that does not matter."""
        return 1 if self.key in ("raw", "rrw") else 0


def answer_with_slopes() -> Answer:
    answer = answers.current("the answer")
    work.compute("the slopes", lambda: (answer.pivots, answer.measure("birnbaum")))
    return answer


def measure_of(answer: Answer, key: str, what: str) -> Measure | None:
    if key != "fussell_vesely" or (workspace().is_in_gesture and answer.pivots is None):
        return work.compute(what, lambda: answer.measure(key))

    def closer() -> Measure:
        found = rc.fussell_vesely_bounds(answer.system)
        if rough := answer.measure(key):
            return Measure(np.fmax(found.low, rough.low), np.fmin(found.high, rough.high))
        return Measure(found.low, found.high)

    slot = "baseline shares" if answer.system is not workspace().system else "shares"
    return work.compute(what, lambda: kept(slot, id(answer), lambda: (answer, closer()))[1], key)


def show(answer: Answer, baseline: Answer | None) -> Shown | None:
    key = st.selectbox(
        "Importance measure",
        list(MEASURES),
        format_func=lambda key: "{}: {}".format(*MEASURES[key]),
        key="measure",
        persist_state="session",
        label_visibility="collapsed",
    )
    system, measure = answer.system, measure_of(answer, key, "the importance")
    if measure is None:
        text.note(
            "This measure needs the exact answer. It is Birnbaum's with every p at 0.5, so choose "
            "that one and set All to 0.5."
        )
        return None
    if answer.outcome.q == 0 and measure.size.replace(np.inf, np.nan).isna().all():
        text.note("Q is 0, and this measure divides by Q. Lower a reliability to see it.")
        return None
    shown, title = Shown(key, measure), MEASURES[key].name + _KINDS[measure.kind]
    count = len(system.components)
    has_bars_in_view = count <= figures.MOST_BARS
    if count > _ALL_COLOURED:
        count = int((figures.shares(measure.size, shown.floor) >= _FAINT).sum())
    legend: Legend = {
        "title": title,
        "colours": figures.colours_of([0, 0.5, 1]),
        "ends": (number(shown.floor), number(figures.largest(measure.size), 2)),
    }
    diagram(
        "importance diagram",
        system,
        shown.marks_of(measure.ranked(count), MOST_SENT),
        height=f"clamp(240px, 100vh - {425 if has_bars_in_view else 190}px, 860px)",
        dim_rest=True,
        legend=legend,
    )
    before = measure_of(baseline, key, "the baseline") if baseline else None
    bars = figures.importance_bars(title, measure, before, labels_of(system), shown.floor)
    chart("importance", bars, 230 if has_bars_in_view else 330)
    return shown
